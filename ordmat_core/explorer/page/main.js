// Ties the parts together. Each change of a limit is a move, and only the latest one counts.

// A hard move is asked again with more time, so that the best so far shows meanwhile.
const PATIENCE_SECONDS = [1, 4, 15, 60, 240];
const REACH_SECONDS = 10;
// A search that takes longer than this is said to be going on.
const QUIET_MILLISECONDS = 250;

const state = {
  limits: quantities.map((own) => own.start),
  reach: quantities.map(() => null),
  chosen: null,
  pins: [],
  move: 0,
  pinned: 0,
  rows: ROWS_AT_FIRST,
};

const showLimits = quantities.map((own, k) =>
  limitControl(own, k, (moved, limit) => setLimits(state.limits.with(moved, limit), moved)));
const showMap = makeMap();
const showChart = makeChart((point) =>
  setLimits(point.values.map((value, k) => (k || quantities.length === 1 ? value : null))));

function say(text, isWarning = false) {
  Object.assign(byId("status"), { textContent: text, className: isWarning ? "warning" : "" });
  if (isWarning) byId("ticker").textContent = text;
}

function showControls(moved) {
  showLimits.forEach((show, k) => show(state.limits[k], state.reach[k], state.chosen?.values[k]));
  showChart(state, moved);
}

function showComparison(chosen) {
  const unpin = (pin) => {
    state.pins = state.pins.filter((own) => own !== pin);
    showComparison(chosen);
    showControls();
    byId("pin").focus();
  };
  showValues(chosen, state.pins, (pin) => setLimits(pin.limits), unpin);
}

function statusOf({ point, index, isProven, gap, isCompiling }, isLast) {
  if (isProven && !point) {
    return `No choice ${holdsSome ? "on this page " : ""}meets all these limits. Loosen one of them.`;
  }
  if (isProven) {
    return data.solves ? `Proven: nothing within these limits is ${bestWord === "best" ? "better" : "cheaper"}.`
      : `Choice ${count(index + 1)} of ${count(data.count)}.`;
  }
  const percent = gap?.toLocaleString("en", { style: "percent", maximumSignificantDigits: 2 });
  const found = !point ? "Nothing found so far." : `The best so far${percent ? `, within ${percent} of the best possible` : ""}.`;
  if (isLast) return `${found} The search has stopped.`;
  return `${found} Still searching${isCompiling ? ", slowly while ordmat compiles once" : ""}…`;
}

async function showAnswer(answer, limits, isLast, isCurrent) {
  const chosen = (state.chosen = answer.point && { ...answer, ...pointOf(answer.point), limits });
  document.body.classList.toggle("stale", !chosen);
  for (const button of [byId("pin"), ...byId("downloads").children]) button.disabled = !chosen;
  byId("command").textContent = chosen ? commandFor(chosen, limits) : "";
  if (chosen) {
    showHeadline(chosen);
    showComparison(chosen);
    showScales(chosen);
  } else {
    byId("headline").replaceChildren(element("strong", {}, "None"), element("br"), "\u00a0");
  }
  say(statusOf(answer, isLast), !chosen || !answer.isProven);
  showControls();
  byId("rows-card").hidden = !reference.basis;
  if (chosen?.basis) {
    showMap(chosen.basis);
    await showRows(chosen.basis, state.rows, isCurrent);
  }
}

async function setLimits(limits, moved) {
  const move = ++state.move;
  const isCurrent = () => move === state.move;
  Object.assign(state, { limits, rows: ROWS_AT_FIRST });
  document.body.setAttribute("aria-busy", true);
  showControls(moved);
  const slow = setTimeout(() => {
    if (!isCurrent()) return;
    document.body.classList.add("stale");
    say("Searching…");
  }, QUIET_MILLISECONDS);
  try {
    for (const seconds of PATIENCE_SECONDS) {
      const answer = await source.move(limits, move, seconds);
      clearTimeout(slow);
      if (!isCurrent()) return;
      await showAnswer(answer, limits, seconds === PATIENCE_SECONDS.at(-1), isCurrent);
      if (answer.isProven || !isCurrent()) break;
    }
    const reach = isCurrent() && (await source.reach(limits, move, REACH_SECONDS));
    if (!isCurrent()) return;
    state.reach = reach.map(big);
    showControls();
  } catch (error) {
    clearTimeout(slow);
    if (!isCurrent()) return;
    document.body.classList.add("stale");
    say(error.message, true);
  }
  document.body.setAttribute("aria-busy", false);
}

async function download(format) {
  try {
    const href = URL.createObjectURL(await source.file(state.chosen.basis, format));
    element("a", { href, download: `chosen${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    say(error.message, true);
  }
}

byId("reset").addEventListener("click", () => setLimits(quantities.map(() => null)));
byId("pin").addEventListener("click", () => {
  const isPinned = state.pins.some((pin) => String(pin.columns) === String(state.chosen.columns));
  if (!isPinned) state.pins.push({ ...state.chosen, letter: String.fromCharCode(65 + (state.pinned++ % 26)) });
  showComparison(state.chosen);
  showControls();
  say(`Pinned. Compare it under “${byId("pins-heading").textContent}”.`);
});
byId("more").addEventListener("click", () => {
  const { chosen } = state;
  if (chosen) showRows(chosen.basis, (state.rows *= 5), () => chosen === state.chosen).catch((error) => say(error.message, true));
});
byId("downloads").append(...source.formats.map((format, k) =>
  element("button", { type: "button", onclick: () => download(format) }, k ? format : `Download ${format}`)));

const holding = holdsSome
  ? `This page holds ${count(points.length)} well-spread ones, so a better one may lie between them.`
  : !data.solves && points.length < data.count ? `The chart shows ${count(points.length)}, and the sliders search all.` : "";
document.title = `${data.title} · ordmat`;
byId("title").textContent = data.title;
byId("about").textContent = [data.about[0], holding, ...data.about.slice(1)].filter(Boolean).join(" ");
byId("answer-heading").textContent = `The ${bestWord} choice within your limits`;
byId("reference-name").textContent = referenceName;
byId("reading").hidden = !data.notes.length;
byId("notes").append(...data.notes.map((note) => element("li", {}, note)));
setLimits(state.limits);

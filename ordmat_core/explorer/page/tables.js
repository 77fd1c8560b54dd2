// The chosen point in words and tables: its values, its rows, and the command that gives it.

const ROWS_AT_FIRST = 100;

function changeOf(value, before, { decimals }) {
  return value === before ? "0" : (value > before ? "+" : "") + pretty(value - before, decimals);
}

function showHeadline(chosen) {
  const [first, now, before] = [quantities[0], chosen.values[0], reference.values[0]];
  const share = before ? Math.abs((100 * Number(now - before)) / Number(before)) : 0;
  const percent = share ? ` (${share.toLocaleString("en", { maximumSignificantDigits: 2 })}%)` : "";
  const size = pretty(now > before ? now - before : before - now, first.decimals);
  const beside = now === before
    ? `the same as ${referenceName}`
    : `${size}${percent} ${now > before ? "more" : "less"} than ${referenceName}`;
  byId("headline").replaceChildren(
    `${first.name} `, element("strong", {}, pretty(now, first.decimals)), ` ${first.unit}`, element("br"), beside);
  byId("ticker").textContent = `${first.name} ${pretty(now, first.decimals)}: ${beside}`;
}

// Each column is its heading, and a function that gives its cell for a quantity.
function fillTable(id, columns) {
  const rows = quantities.flatMap((own, k) => {
    const name = element("th", { scope: "row" }, own.scale === null ? withUnit(own) : own.label);
    const row = element("tr", {}, name, ...columns.map(([, cell]) => element("td", {}, cell(own, k))));
    if (!opensScale(k)) return [row];
    const heading = element("th", { colSpan: columns.length + 1 }, `${own.scale} (${scaleUnit(own)})`);
    return [element("tr", { className: "scale" }, heading), row];
  });
  const headings = [[""], ...columns].map(([heading]) => element("th", { scope: "col" }, heading));
  byId(id).replaceChildren(element("thead", {}, element("tr", {}, ...headings)), element("tbody", {}, ...rows));
}

function showValues(chosen, pins, onRestore, onUnpin) {
  const valuesOf = (point) => (own, k) => pretty(point.values[k], own.decimals);
  const pinHeading = (pin) => element("span", {},
    element("button", { type: "button", title: `Go back to ${pin.letter}`, onclick: () => onRestore(pin) }, pin.letter),
    element("button", { type: "button", ariaLabel: `Unpin ${pin.letter}`, onclick: () => onUnpin(pin) }, "×"));
  const own = ["This choice", valuesOf(chosen)];
  const beside = [reference.isPlan ? "Plan" : bestWord.replace(/./, (c) => c.toUpperCase()), valuesOf(reference)];
  fillTable("values", [own, beside, ["Change", (of, k) => changeOf(chosen.values[k], reference.values[k], of)]]);
  fillTable("pins", [own, ...pins.map((pin) => [pinHeading(pin), valuesOf(pin)]), beside]);
  byId("pins-card").hidden = !pins.length;
}

function showScales(chosen) {
  byId("scales").replaceChildren(...data.scales.map(({ name, unit, categories, decimals, first }) => {
    const [bar, legend] = [element("div", { className: "bar" }), element("ul", { className: "legend" })];
    categories.forEach((category, k) => {
      const [value, background] = [chosen.columns[first + k], gradeColour(k, categories.length)];
      const part = element("span", { hidden: !value });
      Object.assign(part.style, { background, flex: `${value} 0 2px` });
      bar.append(part);
      legend.append(legendItem({ background }, `${category} ${pretty(value, decimals)}`));
    });
    return element("div", {}, element("p", { className: "hint" }, `${name}: ${unit} in each grade alone`), bar, legend);
  }));
}

// In a long list, what differs from the reference comes first.
async function showRows(basis, most, isCurrent) {
  const { added, dropped, kept } = differences(basis, reference.basis);
  const kinds = Object.entries(basis.length < ROWS_AT_FIRST / 2 ? { added, kept, dropped } : { added, dropped, kept });
  const listed = kinds.flatMap(([kind, rows]) => rows.slice(0, most).map((row) => [kind, row])).slice(0, most);
  const cells = await source.cells(listed.map(([, row]) => row));
  if (!isCurrent()) return;
  const line = (tag, texts, className = "") =>
    element("tr", { className }, ...texts.map((text) => element(tag, {}, text)));
  const words = { added: "+ added", dropped: "− dropped", kept: "kept" };
  byId("rows-heading").textContent = `Its ${count(basis.length)} ${basis.length === 1 ? "row" : "rows"}`;
  byId("changes").textContent =
    `Beside ${referenceName}: ${count(added.length)} added, ${count(dropped.length)} dropped.`;
  byId("rows").replaceChildren(
    element("thead", {}, line("th", ["", ...data.header])),
    element("tbody", {}, ...listed.map(([kind, row]) => line("td", [words[kind], ...cells[row]], kind))));
  byId("more").hidden = listed.length === basis.length + dropped.length;
}

function commandFor(chosen, limits) {
  const set = quantities.flatMap((own, k) => (limits[k] === null ? [] : [[own, plain(limits[k], own.decimals)]]));
  const byNumber = !data.solves && (holdsSome || !set.length);
  if (data.command.shell) {
    const ending = byNumber ? [`--point ${chosen.index + 1}`] : set.map(([own, text]) => own.words.shell + text);
    return [data.command.shell, ...ending, ...(data.solves ? ["--cheapest"] : [])].join(" ");
  }
  if (byNumber) return `front[${chosen.index}]`;
  const sides = Object.entries(Object.groupBy(set, ([own]) => (own.isGain ? "at_least" : "at_most")));
  const settings = sides.map(([side, bounds]) => {
    const entries = [...Map.groupBy(bounds, ([own]) => own.words.name)].map(([name, own]) => {
      const categories = own.map(([{ words }, text]) => `${words.category}: ${text}`);
      return `${name}: ${own[0][0].words.category === null ? own[0][1] : `{${categories.join(", ")}}`}`;
    });
    return `${side}={${entries.join(", ")}}`;
  });
  return data.solves ? `solve(${["...", ...settings, "cheapest=True"].join(", ")})[0]` : `front.pick(${settings.join(", ")})`;
}

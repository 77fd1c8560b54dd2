// One slider for each quantity. At its loose end it sets no limit.

const MOST_STEPS = 500n;

// The values that a slider can take: its two ends, and round numbers between them.
function stopsOf({ low, high }) {
  let step = 1n;
  for (let k = 0; (high - low) / step > MOST_STEPS; k++) step = k % 3 === 1 ? (step * 5n) / 2n : step * 2n;
  const stops = [low];
  for (let value = (low / step) * step; value < high; value += step) if (value > low) stops.push(value);
  return low < high ? [...stops, high] : stops;
}

function limitControl(quantity, k, onChange) {
  const { low, high, isGain, decimals } = quantity;
  const stops = stopsOf(quantity);
  const loose = isGain ? 0 : stops.length - 1;
  const side = isGain ? "at least" : "at most";
  const slider = element("input", { type: "range", id: `slider-${k}`, max: stops.length - 1, disabled: low === high });
  const entry = element("input", { type: "text", id: `limit-${k}`, placeholder: "no limit", inputMode: "decimal" });
  entry.setAttribute("aria-label", `${quantity.name}, ${side}`);
  const [whole, open, allowed, here] = ["whole", "open", "allowed", "here"].map((className) =>
    element("span", { className }));
  const [now, reachable] = [element("span", { className: "now" }), element("span")];
  const unit = quantity.unit ? element("small", {}, ` (${scaleUnit(quantity)})`) : "";
  const isSum = quantity.scale === null;
  slider.setAttribute("aria-label", withUnit(quantity));
  if (opensScale(k)) byId("limits").append(element("h3", {}, quantity.scale, unit));
  byId("limits").append(element("div", { className: isSum ? "limit sum" : "limit" },
    element("div", { className: "entry" },
      element("label", { htmlFor: slider.id }, quantity.label, isSum ? unit : ""), element("small", {}, side), entry),
    element("div", { className: "track" }, whole, open, allowed, here, slider),
    element("div", { className: "ends" }, reachable, now)));

  slider.addEventListener("input", () =>
    onChange(k, slider.valueAsNumber === loose ? null : stops[slider.valueAsNumber]));
  entry.addEventListener("change", () => {
    const limit = entry.value.trim() ? parsed(entry.value, quantity) : null;
    entry.setAttribute("aria-invalid", limit === undefined);
    if (limit !== undefined) onChange(k, limit);
  });

  const stopAt = (value) => stops.findIndex((stop) => stop >= clamp(value, low, high));
  // The thumb's centre keeps half its width from each end.
  const along = (steps) => `(100% - 18px) * ${steps / Math.max(1, stops.length - 1)}`;
  function span(bar, first, second) {
    const [start, end] = [stopAt(first), stopAt(second)].sort((a, b) => a - b);
    bar.style.left = `calc(9px + ${along(start)})`;
    bar.style.width = `calc(${along(end - start)})`;
  }

  let shownLimit;
  // `best` is the tightest limit that the others leave possible, if that is known.
  return function show(limit, best, value) {
    if (limit !== shownLimit) {
      shownLimit = limit;
      slider.value = limit === null ? loose : stopAt(limit);
      entry.value = limit === null ? "" : pretty(limit, decimals);
      entry.setAttribute("aria-invalid", false);
      slider.setAttribute("aria-valuetext", limit === null ? "no limit" : `${side} ${entry.value}`);
    }
    const tightest = best ?? (isGain ? high : low);
    span(open, tightest, stops[loose]);
    span(allowed, tightest, meets(tightest, limit, k) ? limit ?? stops[loose] : tightest);
    here.hidden = value === undefined;
    if (!here.hidden) here.style.left = `calc(8px + ${along(stopAt(value))})`;
    now.textContent = value === undefined ? "" : `now ${pretty(value, decimals)}`;
    reachable.textContent =
      best === null ? "\u00a0" : `can go ${isGain ? "up" : "down"} to ${pretty(best, decimals)}`;
  };
}

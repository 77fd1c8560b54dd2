// The first quantity against another, with a dot for each known point.

const MARGIN = { top: 24, right: 14, bottom: 44 };
const NEAR_PIXELS = 24;

function ticksOf(low, high, most, isWhole) {
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const round = [1, 2, 5, 10].map((own) => own * power).find((own) => (high - low) / own <= most);
  const step = isWhole ? Math.max(1, round) : round;
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step + 0);
}

function axisOf(k, extras, most) {
  const unit = 10 ** quantities[k].decimals;
  const ends = [quantities[k].low, quantities[k].high, ...extras.map((own) => own.values[k])];
  const numbers = ends.map((own) => Number(own) / unit);
  const [least, greatest] = [Math.min(...numbers), Math.max(...numbers)];
  const room = Math.max((greatest - least) * 0.05, 0.5 / unit, Math.abs(greatest) * 1e-12);
  const [low, high] = [least - room, greatest + room];
  return {
    unit,
    share: (value) => (Number(value) / unit - low) / (high - low),
    ticks: ticksOf(low, high, most, unit === 1),
  };
}

function drawShape(pen, x, y, radii, fill) {
  pen.beginPath();
  radii.forEach((radius, k) => {
    const angle = (2 * Math.PI * k) / radii.length;
    pen.lineTo(x + radius * Math.sin(angle), y - radius * Math.cos(angle));
  });
  pen.closePath();
  Object.assign(pen, { fillStyle: fill, strokeStyle: "white", lineWidth: 3 });
  pen.stroke();
  pen.fill();
}

function makeChart(onPick) {
  const [canvas, tooltip, axis] = ["chart", "tooltip", "axis"].map(byId);
  const choices = quantities.map((own, k) => element("option", { value: k }, own.name));
  axis.append(...(choices.length > 1 ? choices.slice(1) : choices));
  let state, placeOf, hovered;

  function draw() {
    const { pen, width, height } = blankCanvas(canvas);
    const k = Number(axis.value);
    const marked = [reference, ...state.pins, ...(state.chosen ? [state.chosen] : [])];
    const [across, up] = [axisOf(k, marked, width < 420 ? 4 : 7), axisOf(0, marked, 6)];
    const label = (tick) => tick.toLocaleString("en", { maximumFractionDigits: 12 });
    pen.font = `12px ${getComputedStyle(canvas).fontFamily}`;
    const left = 12 + Math.max(20, ...up.ticks.map((tick) => pen.measureText(label(tick)).width));
    const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
    const x = (value) => left + across.share(value) * (right - left);
    const y = (value) => bottom - up.share(value) * (bottom - MARGIN.top);
    placeOf = (point) => [x(point.values[k]), y(point.values[0])];

    const write = (text, at, level, textAlign, fillStyle = COLOURS.soft) =>
      Object.assign(pen, { textAlign, fillStyle, textBaseline: "middle" }).fillText(text, at, level);
    const rule = (colour, ...box) => Object.assign(pen, { fillStyle: colour }).fillRect(...box);
    for (const tick of across.ticks) {
      rule(COLOURS.line, x(tick * across.unit), MARGIN.top, 1, bottom - MARGIN.top);
      write(label(tick), x(tick * across.unit), bottom + 12, "center");
    }
    for (const tick of up.ticks) {
      rule(COLOURS.line, left, y(tick * up.unit), right - left, 1);
      write(label(tick), left - 6, y(tick * up.unit), "right");
    }
    write(withUnit(quantities[k]), (left + right) / 2, height - 10, "center", COLOURS.ink);
    write(withUnit(quantities[0]), 0, 9, "left", COLOURS.ink);

    const radius = points.length > 2000 ? 1.7 : points.length > 200 ? 2.5 : 4;
    for (const [wanted, colour] of [[false, "#ccd5dd"], [true, COLOURS.blue]]) {
      pen.beginPath();
      for (const point of points.filter((own) => isWithin(own, state.limits) === wanted)) {
        const [at, level] = placeOf(point);
        pen.moveTo(at + radius, level);
        pen.arc(at, level, radius, 0, 2 * Math.PI);
      }
      Object.assign(pen, { fillStyle: colour }).fill();
    }
    const [limitAcross, limitUp] = [state.limits[k], state.limits[0]];
    if (limitAcross !== null) rule(COLOURS.ink, clamp(x(limitAcross), left, right), MARGIN.top, 1, bottom - MARGIN.top);
    if (limitUp !== null) rule(COLOURS.ink, left, clamp(y(limitUp), MARGIN.top, bottom), right - left, 1);

    drawShape(pen, ...placeOf(reference), Array(4).fill(8), COLOURS.ink);
    for (const pin of state.pins) {
      drawShape(pen, ...placeOf(pin), Array(20).fill(9), COLOURS.soft);
      write(pin.letter, ...placeOf(pin), "center", "white");
    }
    if (state.chosen) drawShape(pen, ...placeOf(state.chosen), Array(5).fill([12, 5]).flat(), COLOURS.mark);
    if (hovered) drawShape(pen, ...placeOf(hovered), Array(20).fill(5), COLOURS.ink);
  }

  function hover(point) {
    if (point === hovered) return;
    hovered = point;
    tooltip.hidden = !point;
    if (point) {
      const [at, level] = placeOf(point);
      const lines = quantities.map((own, k) => `${own.name}  ${pretty(point.values[k], own.decimals)}`);
      tooltip.textContent = lines.join("\n");
      const left = at < canvas.clientWidth / 2 ? at + 14 : at - 14 - tooltip.offsetWidth;
      tooltip.style.left = `${Math.max(0, left)}px`;
      tooltip.style.top = `${Math.max(0, level - 14 - tooltip.offsetHeight)}px`;
    }
    draw();
  }

  function nearest({ offsetX, offsetY }) {
    let [found, least] = [undefined, NEAR_PIXELS];
    for (const point of points) {
      const [at, level] = placeOf(point);
      const distance = Math.hypot(at - offsetX, level - offsetY);
      if (distance < least) [found, least] = [point, distance];
    }
    return found;
  }

  // The keys move along the points that are best for each limit on this axis alone.
  function step(direction) {
    const k = Number(axis.value);
    const gap = (a, b, j) => Number(quantities[j].sign * (a.values[j] - b.values[j]));
    const edge = [];
    for (const point of points.toSorted((a, b) => gap(a, b, k) || gap(a, b, 0))) {
      if (!edge.length || gap(point, edge.at(-1), 0) < 0) edge.push(point);
    }
    if (quantities[k].isGain) edge.reverse();
    const from = hovered ?? state.chosen ?? reference;
    const onward = (point) => direction * Number(point.values[k] - from.values[k]) > 0;
    hover((direction > 0 ? edge.find(onward) : edge.findLast(onward)) ?? hovered);
  }

  canvas.addEventListener("pointermove", (event) => hover(nearest(event)));
  for (const name of ["pointerleave", "blur"]) canvas.addEventListener(name, () => hover(undefined));
  canvas.addEventListener("click", (event) => nearest(event) && onPick(nearest(event)));
  canvas.addEventListener("keydown", (event) => {
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (direction) step(direction);
    else if (event.key === "Enter" && hovered) onPick(hovered);
    else return;
    event.preventDefault();
  });
  axis.addEventListener("change", draw);
  new ResizeObserver(() => state && draw()).observe(canvas);
  return function show(next, moved) {
    state = next;
    if (moved) axis.value = moved;
    draw();
  };
}

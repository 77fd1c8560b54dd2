// What all parts share. Values are BigInts in units of their last decimal, so that none is rounded.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const COLOURS = { ink: "#1b2733", soft: "#52606d", line: "#e3e8ed", blue: "#1f6398", mark: "#c85200" };

// Strings among the children become text, never markup.
function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const big = (number) => (number === null ? null : BigInt(number));
const count = (number) => number.toLocaleString("en");
const clamp = (value, low, high) => (value < low ? low : value > high ? high : value);

const quantities = data.quantities.map((own) => ({
  ...own,
  low: big(own.low),
  high: big(own.high),
  start: big(own.start),
  sign: own.isGain ? -1n : 1n,
}));

function pointOf(flat) {
  const columns = flat.map(big);
  const values = quantities.map((own) => own.columns.reduce((sum, k) => sum + columns[k], 0n));
  return { columns, values };
}

const points = data.points.map(pointOf);
const reference = { ...data.reference, ...pointOf(data.reference.point ?? data.points[0]) };
const bestWord = !data.hasSum ? "first" : quantities[0].isGain ? "best" : "cheapest";
const referenceName = reference.isPlan ? "the plan" : `the ${bestWord} of all`;

const meets = (value, limit, k) =>
  limit === null || quantities[k].sign * value <= quantities[k].sign * limit;
const isWithin = (point, limits) => limits.every((limit, k) => meets(point.values[k], limit, k));

function plain(value, decimals) {
  const digits = (value < 0n ? -value : value).toString().padStart(decimals + 1, "0");
  const cut = digits.length - decimals;
  const part = digits.slice(cut).replace(/0+$/, "");
  return (value < 0n ? "-" : "") + digits.slice(0, cut) + (part && "." + part);
}

const pretty = (value, decimals) =>
  plain(value, decimals).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));

// Rounded toward what the limit allows. Undefined if the text is no number.
function parsed(text, { decimals, isGain }) {
  const match = /^(-?)(\d{1,3}(?:,\d{3})+|\d*)(?:\.(\d*))?$/.exec(text.trim());
  if (!match || !(match[2] || match[3]) || text.length > 30) return undefined;
  const [, minus, whole, part = ""] = match;
  const size = BigInt(whole.replaceAll(",", "") + part.padEnd(decimals, "0").slice(0, decimals) || 0);
  const roundsAway = /[1-9]/.test(part.slice(decimals)) && Boolean(minus) !== isGain;
  return (minus ? -1n : 1n) * (size + BigInt(roundsAway));
}

const withUnit = ({ name, unit }) => (unit ? `${name} (${unit})` : name);

// A scale's quantities stand under one heading, which goes before the first of them.
const opensScale = (k) => quantities[k].scale !== null && quantities[k].scale !== quantities[k - 1]?.scale;
const scaleUnit = ({ unit }) => (unit === "rows" ? "number of rows" : unit);

// From light to dark, which keeps its order in every kind of colour blindness.
function gradeColour(category, categories) {
  const stops = [[122, 200, 81], [34, 158, 138], [59, 96, 145], [68, 1, 84]];
  const place = (3 * category) / Math.max(1, categories - 1);
  const low = Math.min(2, Math.floor(place));
  return `rgb(${stops[low].map((own, k) => own + (stops[low + 1][k] - own) * (place - low))})`;
}

function legendItem(style, text) {
  const swatch = element("i");
  Object.assign(swatch.style, style);
  return element("li", {}, swatch, text);
}

// A clean canvas in CSS pixels, sharp on any screen.
function blankCanvas(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  return { pen, width, height };
}

function differences(basis, other) {
  const [ours, theirs] = [new Set(basis), new Set(other ?? basis)];
  return {
    added: basis.filter((row) => !theirs.has(row)),
    kept: basis.filter((row) => theirs.has(row)),
    dropped: [...theirs].filter((row) => !ours.has(row)),
  };
}

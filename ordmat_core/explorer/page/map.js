// The network, with a halo under what differs from the reference.

const HALOS = { added: "rgba(230, 110, 20, 0.6)", dropped: "rgba(27, 39, 51, 0.22)" };
const MOST_ZOOM = 64;
const KEY_PIXELS = 40;

function makeMap() {
  if (!data.map) return () => {};
  const { size, lines, grades } = data.map;
  const canvas = byId("map");
  const names = data.scales[0]?.categories ?? ["chosen"];
  const thinning = clamp(Math.sqrt(1000 / lines.length), 0.4, 1);
  const widthOf = (category) => 1.4 + (2 * category) / Math.max(1, names.length - 1);
  let [basis, zoom, centre, scale] = [[], 1, [size[0] / 2, size[1] / 2], 1];
  byId("map-card").hidden = false;
  byId("results").classList.add("mapped");

  function draw() {
    const { pen, width, height } = blankCanvas(canvas);
    scale = 0.95 * zoom * Math.min(width / (size[0] || 1), height / (size[1] || 1));
    function stroke(rows, strokeStyle, lineWidth, dashes = []) {
      pen.beginPath();
      for (const line of rows.flatMap((row) => lines[row])) {
        for (let k = 0; k < line.length; k += 2) {
          const place = [width / 2 + (line[k] - centre[0]) * scale, height / 2 - (line[k + 1] - centre[1]) * scale];
          k ? pen.lineTo(...place) : pen.moveTo(...place);
        }
      }
      Object.assign(pen, { strokeStyle, lineWidth: lineWidth * thinning, lineCap: "round", lineJoin: "round" });
      pen.setLineDash(dashes);
      pen.stroke();
    }
    const { added, dropped } = differences(basis, reference.basis);
    stroke([...lines.keys()], "#d3dae1", 1);
    stroke(dropped, HALOS.dropped, 8);
    stroke(dropped, COLOURS.soft, 1.2, [2, 4]);
    stroke(added, HALOS.added, 9);
    names.forEach((_, category) =>
      stroke(basis.filter((row) => grades[row] === category), gradeColour(category, names.length), widthOf(category)));
    byId("map-legend").replaceChildren(
      ...names.map((name, k) => legendItem({ background: gradeColour(k, names.length), height: `${widthOf(k) + 1}px` }, name)),
      legendItem({ background: HALOS.added }, `added (${count(added.length)})`),
      legendItem({ background: HALOS.dropped, borderBottom: `2px dotted ${COLOURS.soft}` }, `dropped (${count(dropped.length)})`));
  }

  function pan(right, down) {
    centre = [clamp(centre[0] + right / scale, 0, size[0]), clamp(centre[1] - down / scale, 0, size[1])];
    draw();
  }
  function zoomBy(factor) {
    zoom = clamp(zoom * factor, 1, MOST_ZOOM);
    if (zoom === 1) centre = [size[0] / 2, size[1] / 2];
    draw();
  }
  byId("zoom-in").addEventListener("click", () => zoomBy(2));
  byId("zoom-out").addEventListener("click", () => zoomBy(0.5));
  canvas.addEventListener("pointermove", (event) => event.buttons && pan(-event.movementX, -event.movementY));
  canvas.addEventListener("keydown", (event) => {
    const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!way) return;
    event.preventDefault();
    pan(way[0] * KEY_PIXELS, way[1] * KEY_PIXELS);
  });
  new ResizeObserver(draw).observe(canvas);
  return function show(next) {
    basis = next;
    draw();
  };
}

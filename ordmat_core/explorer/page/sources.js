// Where answers come from: the server, or in a saved page its own points.

function serverSource() {
  const page = Math.random().toString(36);
  async function post(path, asked) {
    let response;
    try {
      response = await fetch(path + location.search, { method: "POST", body: JSON.stringify(asked) });
    } catch {
      throw new Error("ordmat has stopped. Start it again, and open its new address.");
    }
    if (response.ok) return response;
    throw new Error((await response.json().catch(() => ({}))).error ?? "ordmat failed; see its terminal.");
  }
  const ask = (path) => async (limits, move, seconds) => {
    const texts = limits.map((limit) => limit?.toString() ?? null);
    return (await post(path, { limits: texts, page, move, seconds })).json();
  };
  return {
    formats: data.formats,
    move: ask("/move"),
    reach: ask("/reach"),
    cells: async (elements) => (await post("/cells", { elements })).json(),
    file: async (elements, format) => (await post("/file", { elements, format })).blob(),
  };
}

function savedSource() {
  function basisOf(place) {
    const { always, sometimes, bitmaps } = data.bases;
    const bytes = atob(bitmaps[place]);
    const own = sometimes.filter((_, k) => bytes.charCodeAt(k >> 3) & (1 << (k & 7)));
    return [...always, ...own].sort((a, b) => a - b);
  }
  return {
    formats: data.csv ? [".csv"] : [],
    async move(limits) {
      const place = points.findIndex((point) => isWithin(point, limits));
      if (place < 0) return { point: null, isProven: true };
      const basis = data.bases ? basisOf(place) : null;
      return { point: data.points[place], basis, index: data.indexes[place], isProven: true };
    },
    reach: async (limits) =>
      quantities.map(({ sign }, k) => {
        const others = limits.with(k, null);
        const values = points.filter((point) => isWithin(point, others)).map((own) => own.values[k]);
        return values.reduce((best, own) => (best === null || sign * own < sign * best ? own : best), null);
      }),
    cells: async () => data.cells,
    file: async (elements) => new Blob([data.csv.header, ...elements.map((row) => data.csv.lines[row])]),
  };
}

const isSaved = Boolean(data.indexes);
const holdsSome = isSaved && points.length < data.count;
const source = isSaved ? savedSource() : serverSource();

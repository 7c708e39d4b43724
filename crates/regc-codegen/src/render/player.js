// Colours the picture `svg` by the `marks` of one step. With the marks of the steps so far as
// `history`, only what those have reached is shown.
function paint(svg, marks, history) {
  const { from = [], to = [], edges = [], blocks, names } = marks ?? {};
  const pairs = list => new Set(list.map(String));
  const taken = pairs(edges);
  const reached = history && new Set(history.flatMap(each => each.to));
  const drawn = history && pairs(history.flatMap(each => [...each.edges, ...each.beside ?? []]));
  for (const shape of svg?.querySelectorAll(".state") ?? []) {
    const state = Number(shape.dataset.state);
    shape.classList.toggle("from", from.includes(state));
    shape.classList.toggle("to", to.includes(state));
    shape.classList.toggle("hidden", Boolean(history) && !reached.has(state));
    shape.classList.toggle("block", Boolean(blocks));
    const text = shape.querySelector("text");
    text.dataset.label ??= text.textContent;
    text.textContent = names?.[state] ?? text.dataset.label;
    shape.style.setProperty("--hue", 210 + 137.5 * (blocks?.[state] ?? 0));
  }
  for (const shape of svg?.querySelectorAll(".edge") ?? []) {
    const pair = `${shape.dataset.from},${shape.dataset.to}`;
    shape.classList.toggle("taken", taken.has(pair));
    shape.classList.toggle("hidden", Boolean(history) && !drawn.has(pair));
  }
}

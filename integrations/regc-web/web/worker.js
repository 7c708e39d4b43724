// Runs the compiler and Graphviz off the page's thread. The first message is the compiled module,
// and each later one a request.
const MOST_LAYOUTS = 50;
const layouts = new Map();

async function start(module) {
  const viz = await Viz.instance();
  const { exports } = await WebAssembly.instantiate(module, { graphviz: { lay_out: length => put(layOut(take(length))) } });
  // A call may move the memory, so its buffer is looked up afterwards.
  const view = length => {
    const address = exports.regc_buffer(length) >>> 0;
    return new Uint8Array(exports.memory.buffer, address, length);
  };
  const take = length => new TextDecoder().decode(view(length));
  const put = text => {
    const bytes = new TextEncoder().encode(text);
    view(bytes.length).set(bytes);
  };
  const layOut = graph => {
    if (layouts.size > MOST_LAYOUTS) layouts.clear();
    if (!layouts.has(graph)) layouts.set(graph, viz.render(graph, { format: "plain" }).output ?? "");
    return layouts.get(graph);
  };
  return request => {
    put(JSON.stringify(request));
    return JSON.parse(take(exports.regc_answer()));
  };
}

let started;
onmessage = async ({ data }) => {
  if (!started) {
    started = start(data);
    return;
  }
  try {
    postMessage((await started)(data));
  } catch (error) {
    postMessage({ crash: String(error) });
  }
};

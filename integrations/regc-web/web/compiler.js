// Asks the worker, one request at a time. A worker that takes too long is replaced.
const compiler = (() => {
  // The milliseconds for which a request may run at all, and for which it may hold up its successor.
  const PATIENCE = 20000, GRACE = 400;
  const unpacked = id => {
    const bytes = Uint8Array.from(atob(document.getElementById(id).textContent), c => c.charCodeAt(0));
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  };
  const parts = Promise.all([
    unpacked("worker").then(code => URL.createObjectURL(new Blob([code], { type: "text/javascript" }))),
    unpacked("compiler").then(code => WebAssembly.compile(code)),
  ]);
  // The request that waits for each purpose.
  const waiting = new Map();
  let worker, running;

  function finish(answer, isBroken) {
    clearTimeout(running.timer);
    running.resolve(answer);
    running = undefined;
    if (isBroken) {
      worker?.terminate();
      worker = undefined;
    }
    next();
  }

  const fail = why => running && finish({ error: `error: ${why}`, messages: [] }, true);

  function watch() {
    const isOutdated = waiting.has(running.purpose);
    clearTimeout(running.timer);
    running.timer = isOutdated
      ? setTimeout(() => finish(null, true), running.began + GRACE - performance.now())
      : setTimeout(() => fail("this takes too long here\n  = help: try a smaller source, or the `regc` command"), PATIENCE);
  }

  async function next() {
    const [script, module] = await parts;
    if (running || !waiting.size) return;
    if (!worker) {
      worker = new Worker(script);
      worker.onmessage = ({ data }) => data.crash ? fail(`the compiler stopped: ${data.crash}`) : finish(data, false);
      worker.onerror = event => fail(`the compiler did not start: ${event.message}`);
      worker.postMessage(module);
    }
    [running] = waiting.values();
    waiting.delete(running.purpose);
    running.began = performance.now();
    worker.postMessage(running.request);
    watch();
  }

  // The answer to `request`, or null if a later one for the same `purpose` has overtaken it.
  return (purpose, request) => new Promise((resolve, reject) => {
    waiting.get(purpose)?.resolve(null);
    waiting.set(purpose, { purpose, request, resolve });
    if (running?.purpose === purpose) watch();
    next().catch(reject);
  }).then(answer => waiting.has(purpose) ? null : answer, error => ({ error: `error: this browser cannot run the compiler: ${error}`, messages: [] }));
})();

// Times the entrants of each job in turns, and prints a line for it: their answers and best seconds.
const bytes = require("node:fs").readFileSync(process.argv[2]);

function race(entrants, count) {
  const answers = Array.from({ length: count }, (_, index) => exported.run(entrants, index) >>> 0);
  const best = answers.map(() => Infinity);
  const spent = answers.map(() => 0);
  for (let turn = 1; turn <= 20; turn++) {
    for (let index = 0; index < count; index++) {
      for (let isDue = turn <= 3; isDue || spent[index] < turn * 0.005; isDue = false) {
        const began = performance.now();
        exported.run(entrants, index);
        const seconds = (performance.now() - began) / 1000;
        best[index] = Math.min(best[index], seconds);
        spent[index] += seconds;
      }
    }
  }
  console.log(JSON.stringify([answers, best]));
}

const exported = new WebAssembly.Instance(new WebAssembly.Module(bytes), { host: { race } }).exports;
exported.race_all();

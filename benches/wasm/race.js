// Times the entrants of each job in turns, as src/timing.rs does, and prints a line of JSON for the
// job: their answers, and their best times in seconds.
const bytes = require("node:fs").readFileSync(process.argv[2]);

const TURNS = 20;
const SECONDS_PER_TURN = 0.005;
const FEWEST_RUNS = 3;

/**
 * @param {number} entrants The address of the job's entrants
 * @param {number} count
 */
function race(entrants, count) {
  const answers = Array.from({ length: count }, (_, index) => exported.run(entrants, index) >>> 0);
  const best = answers.map(() => Infinity);
  const spent = answers.map(() => 0);
  for (let turn = 1; turn <= TURNS; turn++) {
    for (let index = 0; index < count; index++) {
      let isDue = turn <= FEWEST_RUNS;
      while (isDue || spent[index] < turn * SECONDS_PER_TURN) {
        const began = performance.now();
        exported.run(entrants, index);
        const seconds = (performance.now() - began) / 1000;
        best[index] = Math.min(best[index], seconds);
        spent[index] += seconds;
        isDue = false;
      }
    }
  }
  console.log(JSON.stringify({ answers, seconds: best }));
}

const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), { host: { race } });
const exported = /** @type {{ race_all(): void, run(entrants: number, index: number): number }} */ (
  instance.exports
);
exported.race_all();

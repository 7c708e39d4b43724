// Runs the tests' driver, built for WebAssembly, on standard input.
const fs = require("node:fs");

const input = fs.readFileSync(0);
/** @type {(start: number, length: number) => Uint8Array} */
const bytes = (start, length) => new Uint8Array(exported.memory.buffer, start, length);
const host = {
  input_length: () => input.length,
  /** @type {(to: number) => void} */
  read_input: (to) => bytes(to, input.length).set(input),
  /** @type {(from: number, length: number) => void} */
  print_line: (from, length) => console.log(Buffer.from(bytes(from, length)).toString()),
};
const compiled = new WebAssembly.Module(fs.readFileSync(process.argv[2]));
const instance = new WebAssembly.Instance(compiled, { host });
const exported = /** @type {{ memory: WebAssembly.Memory, main(): void }} */ (instance.exports);
exported.main();

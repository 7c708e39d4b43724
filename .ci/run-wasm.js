// Runs the tests' driver, built for WebAssembly, on standard input.
const fs = require("node:fs");

const input = fs.readFileSync(0);
const bytes = (start, length) => new Uint8Array(exported.memory.buffer, start, length);
const host = {
  input_length: () => input.length,
  read_input: (to) => bytes(to, input.length).set(input),
  print_line: (from, length) => console.log(Buffer.from(bytes(from, length)).toString()),
};
const compiled = new WebAssembly.Module(fs.readFileSync(process.argv[2]));
const exported = new WebAssembly.Instance(compiled, { host }).exports;
exported.main();

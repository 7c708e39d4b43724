// Puts the page, the compiler and Graphviz into one file: node bundle.js COMPILER.wasm PAGE.html
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { gzipSync } from "node:zlib";

const [compiler, output] = process.argv.slice(2);
const read = path => readFileSync(new URL(path, import.meta.url), "utf8");
const packed = content => gzipSync(content, { level: 9 }).toString("base64");
const parts = {
  style: read("web/style.css"),
  script: ["../../crates/regc-codegen/src/render/player.js", "web/compiler.js", "web/page.js"].map(read).join("\n"),
  worker: packed(`${read("node_modules/@viz-js/viz/dist/viz-global.js")};\n${read("web/worker.js")}`),
  compiler: packed(readFileSync(compiler)),
};
mkdirSync(dirname(output), { recursive: true });
writeFileSync(output, read("web/index.html").replace(/@(style|script|worker|compiler)@/g, (_, name) => parts[name]));
console.log(output);

const byId = id => document.getElementById(id);
const all = selector => [...document.querySelectorAll(selector)];
const FIELDS = { source: "(a∪b)*abb", syntax: "course", alphabet: "", string: "", other: "" };
const STAGES = ["nfa", "dfa", "min"];
// The pictures of each tab, and the one that its steps build up.
const TABS = {
  automata: { shows: STAGES },
  thompson: { shows: ["nfa"], grows: "nfa", without: "Thompson's construction needs an expression that is small enough to draw." },
  subsets: { shows: ["nfa", "dfa"], grows: "dfa", without: "There are no steps to show." },
  rounds: { shows: ["dfa", "min"], without: "The rounds are shown for a DFA that is small enough to draw." },
  run: { shows: STAGES, without: "" },
  compare: { shows: [] },
  code: { shows: [] },
};
let tab = "automata", step = 0, lesson = {}, pending = 0;

const steps = () => lesson[tab] ?? [];
const reading = () => ({ source: byId("source").value, syntax: byId("syntax").value, alphabet: byId("alphabet").value });

async function ask(purpose, request) {
  document.body.setAttribute("aria-busy", ++pending > 0);
  const answer = await compiler(purpose, { ...reading(), ...request });
  document.body.setAttribute("aria-busy", --pending > 0);
  return answer;
}

function report(id, { error, messages }) {
  const block = message => Object.assign(document.createElement("pre"), { textContent: message, className: message.split(":")[0] });
  byId(id).replaceChildren(...[...messages, error].filter(Boolean).map(block));
}

function remember() {
  const changed = Object.entries(FIELDS).filter(([id, usual]) => id === "source" || byId(id).value !== usual);
  const state = new URLSearchParams(changed.map(([id]) => [id, byId(id).value]));
  if (tab !== "automata") state.set("tab", tab);
  if (step > 0) state.set("step", step + 1);
  try {
    history.replaceState(null, "", `#${state}`);
  } catch {
    // Some browsers limit how often the address may change. The next change catches up.
  }
}

function restore() {
  const state = new URLSearchParams(location.hash.slice(1));
  for (const [id, usual] of Object.entries(FIELDS)) byId(id).value = state.get(id) ?? usual;
  byId("syntax").value ||= FIELDS.syntax;
  tab = Object.hasOwn(TABS, state.get("tab")) ? state.get("tab") : "automata";
  step = Math.max(0, Number.parseInt(state.get("step")) - 1 || 0);
  update();
}

async function update() {
  for (const field of all("textarea")) field.rows = Math.min(12, field.value.split("\n").length);
  remember();
  showTab();
  const answer = await ask("lesson", { ask: "lesson", string: byId("string").value });
  if (!answer) return;
  report("messages", answer);
  byId("source").setAttribute("aria-invalid", !answer.automata);
  byId("reading").textContent = answer.reading ? `read as ${answer.reading}` : "";
  // While the source is half typed, the last pictures stay.
  byId("results").classList.toggle("stale", !answer.automata);
  if (!answer.automata) return;
  lesson = answer;
  STAGES.forEach(showAutomaton);
  byId("verdict").textContent = lesson.trace ? (lesson.accepts ? "accepted" : "rejected") : "";
  byId("verdict").className = lesson.accepts ? "yes" : "no";
  showStep(step);
}

function showAutomaton(stage) {
  const { states, svg, table } = lesson.automata[stage] ?? {}, figure = byId(`figure-${stage}`);
  figure.querySelector(".count").textContent = table ? `${states} state${states === 1 ? "" : "s"}` : "";
  // regc has escaped all text in its pictures.
  figure.querySelector(".picture").innerHTML = svg ?? `<p>${table ? "Too large to draw. The table has its first rows." : "Too large to build."}</p>`;
  figure.querySelector("pre").textContent = table ?? "";
  for (const button of figure.querySelectorAll("button")) button.disabled = !table;
}

function showTab() {
  for (const button of all("[role=tab]")) {
    button.setAttribute("aria-selected", button.dataset.tab === tab);
    button.tabIndex = button.dataset.tab === tab ? 0 : -1;
  }
  byId("results").setAttribute("aria-labelledby", `tab-${tab}`);
  for (const part of all("[data-tabs]")) part.hidden = !part.dataset.tabs.split(" ").includes(tab);
  for (const stage of STAGES) byId(`figure-${stage}`).hidden = !TABS[tab].shows.includes(stage);
  if (tab === "compare") compare();
  if (tab === "code") showCode();
}

function showStep(wanted) {
  const last = steps().length - 1, { grows, without } = TABS[tab];
  step = Math.max(0, Math.min(last, wanted));
  const current = steps()[step];
  for (const stage of STAGES) {
    paint(byId(stage), current?.[stage], current && grows === stage && steps().slice(0, step + 1).map(each => each[stage]));
  }
  byId("step").textContent = current?.text ?? without ?? "";
  byId("detail").textContent = (tab === "run" ? lesson.trace : current?.detail) ?? "";
  byId("position").textContent = current ? `${step + 1} of ${last + 1}` : "";
  Object.assign(byId("slider"), { max: Math.max(0, last), value: step });
  // A disabled button would lose the focus.
  for (const id of ["first", "back"]) byId(id).setAttribute("aria-disabled", step <= 0);
  for (const id of ["next", "last"]) byId(id).setAttribute("aria-disabled", step >= last);
  remember();
}

function choose(name) {
  tab = name;
  showTab();
  showStep(name === "run" ? Infinity : 0);
}

async function compare() {
  const other = byId("other").value;
  const answer = other.trim() ? await ask("compare", { ask: "compare", other }) : { messages: [] };
  if (!answer || other !== byId("other").value) return;
  report("compare-messages", answer);
  Object.assign(byId("comparison"), { textContent: answer.text ?? "", className: answer.holds ? "yes" : "no" });
}

function showCode() {
  for (const format of ["regex", "rust"]) {
    ask(format, { ask: format }).then(answer => answer && (byId(format).textContent = answer.text ?? answer.error));
  }
}

async function save(format, stage) {
  const answer = await ask("save", { ask: format, stage });
  if (answer?.error) {
    report("messages", answer);
    byId("messages").scrollIntoView({ block: "nearest" });
  } else if (answer) {
    const href = URL.createObjectURL(new Blob([answer.text]));
    Object.assign(document.createElement("a"), { href, download: stage ? `${stage}.${format}` : "pattern.rs" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }
}

async function openFile(file, id) {
  const isSmall = file.size <= 1 << 20;
  const answer = isSmall
    ? await ask("open", { ask: "open", bytes: [...new Uint8Array(await file.arrayBuffer())] })
    : { error: "error: this file is larger than 1 MiB\n  = help: use the `regc` command for it", messages: [] };
  if (answer?.error) return report(id === "source" ? "messages" : "compare-messages", answer);
  if (answer) byId(id).value = answer.text.trimEnd();
  update();
}

function insert(sign) {
  const field = byId("source");
  field.setRangeText(sign, field.selectionStart, field.selectionEnd, "end");
  field.focus();
  update();
}

for (const stage of STAGES) {
  const figure = byId(`figure-${stage}`);
  figure.append(byId("figure-parts").content.cloneNode(true));
  figure.querySelector("h2").textContent = figure.getAttribute("aria-label");
  for (const button of figure.querySelectorAll("[data-save]")) button.onclick = () => save(button.dataset.save, stage);
  figure.querySelector(".zoom").onclick = ({ target }) => target.setAttribute("aria-pressed", figure.classList.toggle("actual"));
}
for (const id of Object.keys(FIELDS)) {
  byId(id).oninput = () => {
    if (id !== "other") step = tab === "run" ? Number.MAX_SAFE_INTEGER : 0;
    update();
  };
}
for (const button of all("[role=tab]")) button.onclick = () => choose(button.dataset.tab);
for (const button of all("#signs button")) button.onclick = () => insert(button.textContent);
for (const button of all("[data-opens]")) {
  button.onclick = () => {
    byId("file").onchange = ({ target }) => target.files[0] && openFile(target.files[0], button.dataset.opens);
    byId("file").value = "";
    byId("file").click();
  };
}
byId("tabs").onkeydown = event => {
  const names = Object.keys(TABS), at = names.indexOf(tab);
  const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % names.length, Home: 0, End: -1 }[event.key];
  if (to === undefined) return;
  event.preventDefault();
  choose(names.at(to));
  byId(`tab-${tab}`).focus();
};
document.onkeydown = event => {
  const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (move && !event.altKey && !event.target.closest("input, textarea, select, pre, [role=tab], .picture")) showStep(step + move);
};
document.ondragover = event => {
  if (event.dataTransfer.types.includes("Files")) event.preventDefault();
};
document.ondrop = event => {
  const [file] = event.dataTransfer.files;
  if (!file) return;
  event.preventDefault();
  openFile(file, event.target.closest?.("#second") ? "other" : "source");
};
byId("first").onclick = () => showStep(0);
byId("back").onclick = () => showStep(step - 1);
byId("next").onclick = () => showStep(step + 1);
byId("last").onclick = () => showStep(Infinity);
byId("slider").oninput = ({ target }) => showStep(Number(target.value));
byId("save-rust").onclick = () => save("rust");
byId("link").onclick = async ({ target }) => {
  remember();
  const isCopied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  target.textContent = isCopied ? "Copied" : "Copy the address bar";
  setTimeout(() => target.textContent = "Copy link", 2000);
};
onhashchange = restore;
restore();

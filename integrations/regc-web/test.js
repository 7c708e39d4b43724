// Drives target/web/index.html in Chromium, from disk and with no network.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const PAGE = new URL("../../target/web/index.html", import.meta.url).href;
const onPath = name => process.env.PATH.split(delimiter).map(folder => join(folder, name)).find(existsSync);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath("chromium") });
after(() => browser.close());

const settled = page => page.waitForSelector("body[aria-busy=false]");
const shown = (page, selector) => page.locator(`${selector}:visible`).count();
const counts = page => page.locator(".count").allTextContents();

// Runs `act` on the page at `address`, which must raise no error and fetch nothing.
const visit = (address, act, options) => async () => {
  const context = await browser.newContext({ offline: true, ...options });
  const page = await context.newPage(), problems = [];
  page.on("pageerror", error => problems.push(error));
  page.on("console", message => message.type() === "error" && problems.push(message.text()));
  page.on("request", request => request.url().startsWith("http") && problems.push(request.url()));
  await page.goto(PAGE + address);
  await settled(page);
  await act(page);
  assert.deepEqual(problems, []);
  await context.close();
};

async function type(page, id, text) {
  await page.fill(id, text);
  await settled(page);
}

async function saved(page, selector) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
  return readFileSync(await download.path(), "utf8");
}

test("the three automata follow what is typed", visit("", async page => {
  assert.deepEqual(await counts(page), ["11 states", "5 states", "4 states"]);
  await type(page, "#source", "(0+1)*01");
  assert.deepEqual(await counts(page), ["10 states", "4 states", "3 states"]);
  assert.equal(await page.textContent("#reading"), "read as (0∪1)*01");
  // The plain layout has all states in one row.
  const rows = await page.locator("#nfa ellipse").evaluateAll(shapes => new Set(shapes.map(shape => shape.getAttribute("cy"))).size);
  assert.ok(rows > 1);
}));

test("a pattern with look-around has the automata of its language", visit("", async page => {
  await type(page, "#source", "(?=a)[ab]+(?<!a)");
  assert.match(await page.textContent("#messages"), /syntax fancy/);
  await page.selectOption("#syntax", "fancy");
  await type(page, "#source", "a[ab]*b");
  const minimal = (await counts(page))[2];
  await type(page, "#source", "(?=a)[ab]+(?<!a)");
  assert.deepEqual([await page.textContent("#messages"), (await counts(page))[2]], ["", minimal]);
}));

test("an error shows in place, and text stays text", visit("", async page => {
  await type(page, "#source", "(a<b>");
  assert.match(await page.textContent("#messages"), /unclosed group[^]*\(a<b>\n *\| \^/);
  await type(page, "#source", 'start: "<b>x</b>"\naccept: "<b>x</b>"\n"<b>x</b>" < "<b>x</b>"');
  assert.deepEqual([await page.textContent("#messages"), await page.locator("#figures b").count()], ["", 0]);
  assert.equal(await page.textContent("#nfa .state text"), "<b>x</b>");
}));

test("each construction is stepped through by keyboard", visit("", async page => {
  const press = async (...keys) => { for (const key of keys) await page.keyboard.press(key); };
  await page.focus("#tab-automata");
  await press("ArrowRight");
  assert.deepEqual([await page.textContent("#step"), await shown(page, "#nfa .state")], ["a: one edge", 2]);
  await press("ArrowRight", "Tab", "ArrowRight");
  assert.match(await page.textContent("#step"), /^δ\(\{0,1,2,4,7\}, a\) = \{1,2,3,4,6,7,8\}/);
  assert.equal(await shown(page, "#dfa .state"), 2);
  await press("Shift+Tab", "ArrowRight", "Tab", "Tab", "Tab", "Tab", "Enter");
  assert.match(await page.textContent("#step"), /^round 3: \{A,C\} \{B\} \{D\} \{E\}/);
}));

test("a string is run, and two answers are compared", visit("#tab=run", async page => {
  await type(page, "#string", "babb");
  assert.deepEqual([await page.textContent("#verdict"), await page.textContent("#position")], ["accepted", "5 of 5"]);
  await type(page, "#string", "abx");
  assert.equal(await page.textContent("#verdict"), "rejected");
  await page.click("#tab-compare");
  await type(page, "#other", "(a+b)*bb");
  assert.match(await page.textContent("#comparison"), /only in the second: bb/);
  await type(page, "#other", "(a* b*)* abb");
  assert.equal(await page.textContent("#comparison"), "equal\n");
}));

test("the address holds the state", visit("", async page => {
  await type(page, "#source", "a#b+ε&");
  await page.click("#tab-subsets");
  await page.click("#next");
  const [address, step] = [page.url().slice(PAGE.length), await page.textContent("#step")];
  await visit(address, async other => {
    assert.deepEqual([await other.inputValue("#source"), await other.textContent("#step")], ["a#b+ε&", step]);
  })();
}));

test("what is saved can be dropped again, in any encoding", visit("", async page => {
  const jflap = await saved(page, "#figure-min [data-save=jff]");
  assert.match(await saved(page, "#figure-dfa [data-save=svg]"), /^<svg xmlns/);
  await page.click("#tab-code");
  await settled(page);
  assert.match(await page.textContent("#rust"), /pub fn accepts/);
  assert.equal(await saved(page, "#save-rust"), await page.textContent("#rust"));
  const dataTransfer = await page.evaluateHandle(bytes => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], "hw.jff"));
    return transfer;
  }, [...Buffer.from(`\uFEFF${jflap}`, "utf16le")]);
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await page.waitForFunction(() => document.querySelector(".count").textContent === "4 states");
}));

test("a blow-up leaves the page alive", visit("", async page => {
  await page.fill("#source", "(a+b)*a(a+b)^{40}");
  assert.equal(await page.evaluate(() => new Promise(requestAnimationFrame).then(() => "drawn")), "drawn");
  await settled(page);
  assert.match(await page.textContent("#messages"), /^error: the DFA needs more than/);
  await page.fill("#source", "(a+b)*a(a+b)^{41}");
  await type(page, "#source", `${"(".repeat(240)}a${")*".repeat(240)}`);
  assert.deepEqual([await page.textContent("#messages"), (await counts(page))[2]], ["", "1 state"]);
}));

test("all fits on a phone", visit("", async page => {
  for (const tab of await page.locator("[role=tab]").all()) {
    await tab.tap();
    await settled(page);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 360), await tab.textContent());
  }
}, { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true }));

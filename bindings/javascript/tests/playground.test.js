// Drives site/ in headless Chromium: that on the PATH, or the one that CHROMIUM names.

import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, delimiter, extname, join } from "node:path";
import { after, before, test } from "node:test";
import { chromium } from "playwright-core";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm" };

const server = createServer((request, response) => {
  const name = basename(request.url) || "index.html";
  const file = new URL(`../site/${name}`, import.meta.url);
  if (existsSync(file)) {
    response.writeHead(200, { "content-type": TYPES[extname(name)] }).end(readFileSync(file));
  } else {
    response.writeHead(404).end();
  }
});
let browser, origin;

before(async () => {
  await once(server.listen(0, "127.0.0.1"), "listening");
  origin = `http://127.0.0.1:${server.address().port}/`;
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find(existsSync) });
});

after(async () => {
  await browser?.close();
  server.close();
});

/** Every test also holds that the page asks no other site for anything, and that none of its scripts fails. */
async function open(context, fragment = "", options = {}) {
  const [page, faults] = [await browser.newPage(options), []];
  page.setDefaultTimeout(120_000);
  page.on("request", (request) => request.url().startsWith(origin) || faults.push(request.url()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.after(async () => {
    if (process.env.SCREENSHOTS) {
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${context.name}.png`), fullPage: true });
    }
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(origin + fragment);
  await page.locator(".role-Command").first().waitFor();
  return page;
}

const linkTo = (dialect, text) => `#${dialect}=${Buffer.from(text).toString("base64url")}`;
const hasEnded = (page) => page.locator("#status", { hasText: /Finished|Failed/ }).waitFor();

async function run(page) {
  await page.getByRole("button", { name: "Run" }).click();
  await hasEnded(page);
  return page.locator("#output").textContent();
}

async function type(page, text) {
  await page.getByRole("textbox", { name: "Program" }).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

test("the examples run", async (context) => {
  const page = await open(context);
  for (const [title, output] of [
    ["$ZSTRIP", "Doe, Jane\n1250.75\n"],
    ["$ZTRANSLATE", "2025/03/14\n5550100199\n***120300\n"],
    ["$STRIP", "[padded]\nME\n=ICU\n"],
    ["CONVERT", "ER>XRAY>ICU\nsalt&pepper\n"],
    ["$REGEXCAPTURE", `found=3\nfound(1)="aspirin"\nfound(2)=75\nfound(3)="mg"\n`],
    ["Decimals", ".3\n.333333333333333333\n20\n1,234,567.89\n"],
    ["Objects and JSON", `{"drug":"aspirin","doses":[75,37.5,18.75]}\ncaught <DIVIDE>\n`],
    ["Globals", "ER    1   Poe\nICU   9   Roe\nICU   10  Doe\n"],
  ]) {
    await page.getByLabel("Example").selectOption(title);
    assert.equal(await run(page), output);
  }
  const lines = (await page.locator("#globals").innerText()).split("\n");
  assert.deepEqual(lines, ["^bed", `"ER"`, `1 = "Poe"`, `"ICU"`, `9 = "Roe"`, `10 = "Doe"`]);
});

test("errors are marked", async (context) => {
  const page = await open(context);
  await type(page, `main write "😀" wirte 1`);
  await page.locator(".cm-lintRange-error", { hasText: /^wirte$/ }).waitFor();
  await page.getByLabel("Example").selectOption("An error");
  await run(page);
  assert.match(await page.locator("#error").textContent(), /did you mean name/);
  await page.locator(".cm-lintRange-error", { hasText: /^nmae$/ }).waitFor();
});

test("Stop always works, and so does the keyboard", async (context) => {
  const page = await open(context);
  for (const endless of [" for { }", ` for { write "flood",! }`, " hang 1E6"]) {
    await type(page, `main write "begun",! hang .01\n${endless}`);
    await page.keyboard.press("Control+Enter");
    await page.locator("#output", { hasText: "begun" }).waitFor();
    await page.keyboard.press("Shift+Tab");
    await page.keyboard.press("Shift+Tab");
    assert.equal(await page.locator(":focus").textContent(), "Stop");
    await page.keyboard.press("Enter");
    assert.equal(await page.locator("#status").textContent(), "Stopped");
  }
  await type(page, " write 6*7");
  assert.equal(await run(page), "42");
});

test("a link holds the program, runs nothing, and gives only text", async (context) => {
  const markup = "<img src=x onerror=alert(1)>é";
  const text = `main write "${markup}" set ^a("${markup}")="${markup}"\n#if 1/0\n#endif`;
  const page = await open(context, linkTo("objectscript", text));
  assert.equal(page.workers().length, 1);
  assert.equal(await page.locator("#output").textContent(), "");
  assert.equal(await page.locator(".cm-lintRange, .cm-lintPoint").count(), 0);
  assert.equal(await run(page), markup);
  assert.equal(await page.locator("#results img, #globals img").count(), 0);
  await type(page, " write 1");
  await page.getByRole("button", { name: "Copy link" }).click();
  assert.equal(await page.evaluate("location.hash"), linkTo("objectscript", " write 1"));
});

test("a worker's smaller stack is not overrun", async (context) => {
  const page = await open(context, linkTo("gtm", "main for i=1:1:20000 set *b(1)=a,*a=b kill *b\n zwrite a"));
  await run(page);
  assert.match(await page.locator("#error").textContent(), /STACKCRIT/);
});

test("it fits a phone", async (context) => {
  const page = await open(context, "", { viewport: { width: 360, height: 740 }, colorScheme: "dark" });
  await run(page);
  assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360);
});

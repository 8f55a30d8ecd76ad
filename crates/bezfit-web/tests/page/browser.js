// Opens the built page in headless Chromium, and does there what a user would.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { browser } from "../chromium.js";
import { isSettled, serve } from "../site.js";

/** Milliseconds to wait for anything, which only a fault should use up. */
const PATIENCE = 120_000;
/**
 * Put before the worker's script. Once in each run, it waits for the server to let it go on. The
 * page's rehearsal, whose file has no name, is left alone.
 */
const PAUSE = `{
  const send = postMessage;
  let hasAsked = false;
  addEventListener("message", ({ data }) => (hasAsked = data.source.name === ""));
  globalThis.postMessage = (answer) => {
    send(answer);
    if (hasAsked || !(answer.done > 0)) return;
    hasAsked = true;
    const request = new XMLHttpRequest();
    request.open("GET", "../pause", false);
    request.send();
  };
}`;

/**
 * A test on a fresh page, which must log no error, and ask for nothing but its own files. Its body
 * also gets `hold(name)`, which keeps the next request of that name waiting; `pause` is a run's.
 */
export function pageTest(name, body, { isOffline = false, holdsModule = false, ...settings } = {}) {
  test(name, async () => {
    const holds = new Map();
    const hold = (name) => {
      const held = {};
      held.reached = new Promise((reach) => Object.assign(held, { reach }));
      held.released = new Promise((release) => Object.assign(held, { release }));
      holds.set(name, held);
      return held;
    };
    const server = await serve(async (name, content) => {
      const held = holds.get(name);
      holds.delete(name);
      held?.reach();
      await held?.released;
      if (name === "pause") return "";
      return name === "work/worker.js" && !isOffline ? PAUSE + content : content;
    });
    const context = await browser.newContext({
      viewport: { width: 1280, height: 800 },
      permissions: ["clipboard-read", "clipboard-write"],
      serviceWorkers: isOffline ? "allow" : "block",
      ...settings,
    });
    context.setDefaultTimeout(PATIENCE);
    const faults = [];
    context.on("request", (request) => {
      const isOwn = request.url().startsWith(server.home) || /^(data|blob):/.test(request.url());
      if (!isOwn || request.method() !== "GET") faults.push(`${request.method()} ${request.url()}`);
    });
    const page = await context.newPage();
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    try {
      const module = holdsModule ? hold("lib/wasm/bezfit_bg.wasm") : undefined;
      await page.goto(server.home);
      await body(page, { hold, module, server });
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
      server.close();
    }
  });
}

export const settled = (page) => page.waitForFunction(isSettled);
export const text = (page, id) => page.textContent(`#${id}`);
export const button = (page, name) => page.getByRole("button", { name, exact: true });

export async function open(page, ...files) {
  await page.setInputFiles("#file", files);
  await settled(page);
}

export async function press(page, name) {
  await button(page, name).click();
  await settled(page);
}

/** Sets the control of this label, in whatever fold it lies, and does not wait for the result. */
export async function change(page, label, value = true) {
  const offered = page.locator(":is(input, select):not([hidden] *)");
  const control = page.getByLabel(label, { exact: true }).and(offered);
  const fold = page.locator("details:not([open])", { has: control });
  if (await fold.count()) await fold.locator("summary").click();
  const type = await control.evaluate((element) => element.type);
  if (type === "select-one") await control.selectOption({ label: value });
  else if (typeof value === "boolean") await control.setChecked(value);
  else await control.fill(value);
  if (type === "text") await control.press("Enter");
}

export async function set(page, label, value) {
  await change(page, label, value);
  await settled(page);
}

export async function paste(page, content) {
  await page.evaluate((content) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", content);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, content);
  await settled(page);
}

/** The file that the browser saves after some action. */
export async function saved(page, action) {
  const [file] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

export const download = (page) => saved(page, () => page.click("#download"));

/** The rows of cells that a button copies. */
export async function copied(page, name) {
  await button(page, name).click();
  await page.locator("[data-done=Copied]", { hasText: name }).waitFor();
  const content = await page.evaluate(() => navigator.clipboard.readText());
  return content
    .trim()
    .split("\n")
    .map((row) => row.split("\t"));
}

/** How many pixels of the stage, as it is on the screen, have about this colour. */
export async function pixelsOf(page, color) {
  const picture = (await page.locator("#stage").screenshot()).toString("base64");
  const count = async ([picture, color]) => {
    const bytes = Uint8Array.from(atob(picture), (letter) => letter.charCodeAt(0));
    const bitmap = await createImageBitmap(new Blob([bytes]));
    const pen = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d");
    pen.drawImage(bitmap, 0, 0);
    const { data } = pen.getImageData(0, 0, bitmap.width, bitmap.height);
    const wanted = [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
    let found = 0;
    for (let at = 0; at < data.length; at += 4) {
      found += wanted.every((level, channel) => Math.abs(data[at + channel] - level) < 12);
    }
    return found;
  };
  return page.evaluate(count, [picture, color]);
}

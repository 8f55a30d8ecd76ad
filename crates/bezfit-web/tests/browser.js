// Serves the built page, and opens it in headless Chromium.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { after, test } from "node:test";
import { browser } from "./chromium.js";
import { target } from "./support.js";

const MEDIA_TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};
/** Milliseconds to wait for anything, which only a fault should use up. */
const PATIENCE = 120_000;

// As on a plain static host: below the root, and without a media type for WebAssembly.
const server = createServer(({ url }, response) => {
  const file = join(target, "site", url.replace(/^\/bezfit\//, "") || "index.html");
  if (!url.startsWith("/bezfit/") || !existsSync(file)) return response.writeHead(404).end();
  response.writeHead(200, {
    "Content-Type": MEDIA_TYPES[extname(file)] ?? "application/octet-stream",
  });
  response.end(readFileSync(file));
});
await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
const home = `http://127.0.0.1:${server.address().port}/bezfit/`;

after(() => server.close());

/** Waits until the worker has answered. */
export const settled = (page) => page.locator("#progress").waitFor({ state: "hidden" });

/** A test on a fresh page, which must log no error, and ask for nothing but its own files. */
export function pageTest(name, body, viewport = { width: 1280, height: 800 }) {
  test(name, async () => {
    const context = await browser.newContext({ viewport });
    context.setDefaultTimeout(PATIENCE);
    const faults = [];
    context.on("request", (request) => {
      const isOwn = request.url().startsWith(home) || /^(data|blob):/.test(request.url());
      if (!isOwn || request.method() !== "GET") faults.push(`${request.method()} ${request.url()}`);
    });
    const page = await context.newPage();
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    try {
      await page.goto(home);
      await page.locator("#download:enabled").waitFor();
      await body(page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

/** Downloads the result in a format. */
export async function download(page, format) {
  await page.selectOption("#format", format);
  const [saved] = await Promise.all([
    page.waitForEvent("download"),
    page.press("#download", "Enter"),
  ]);
  return { name: saved.suggestedFilename(), bytes: readFileSync(await saved.path()) };
}

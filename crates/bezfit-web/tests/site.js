// The built page on a server, and a browser for it. The tests and the benchmark share them.

import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join, resolve } from "node:path";
import { chromium } from "playwright-core";

const target = process.env.CARGO_TARGET_DIR ?? "target";
export const site = resolve(import.meta.dirname, "../../..", target, "site");

const MEDIA_TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export function launch() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  );
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find(existsSync) });
}

/**
 * As on a plain static host: below the root, and without a media type for WebAssembly. `intercept`
 * gets each name and its content, and may delay or replace that.
 */
export async function serve(intercept = (_, content) => content) {
  const server = createServer(async ({ url }, response) => {
    const name = url.replace(/^\/bezfit\//, "") || "index.html";
    const isThere = url.startsWith("/bezfit/") && existsSync(join(site, name));
    const content = await intercept(name, isThere ? readFileSync(join(site, name)) : undefined);
    if (content === undefined) return response.writeHead(404).end();
    const type = MEDIA_TYPES[extname(name)] ?? "application/octet-stream";
    response.writeHead(200, { "Content-Type": type, "Cache-Control": "no-store" }).end(content);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  return {
    home: `http://127.0.0.1:${server.address().port}/bezfit/`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/** In the page: whether the work has ended, and its result has been painted. */
export function isSettled() {
  const isOpen = !document.getElementById("workbench").hidden;
  const isPainted = document.getElementById("viewer").ariaBusy === "false";
  return isOpen && isPainted && document.body.dataset.status !== "working";
}

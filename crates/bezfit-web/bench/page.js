// Times the built page on each file of a folder: from its choice until its result is on the screen.
// Usage: npm run bench -- FOLDER [SECONDS], with the time that passes before the file is chosen.

import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { isSettled, launch, serve } from "../tests/site.js";

const folder = resolve(process.env.INIT_CWD ?? ".", process.argv[2] ?? "");
const names = process.argv[2] ? readdirSync(folder).sort() : [];
if (names.length === 0) throw new Error("give a folder of images or points");

const choosing = 1000 * Number(process.argv[3] ?? 2);

const [server, browser] = await Promise.all([serve(), launch()]);
const times = [];
const pauses = [];
// Each file is the first of a visit, which is the slowest case.
for (const name of names) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 } });
  const page = await context.newPage();
  await page.goto(server.home);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await page.waitForTimeout(choosing);
  await page.evaluate(`globalThis.measured = (${measure})(${isSettled}); undefined`);
  await page.setInputFiles("#file", join(folder, name));
  const { time, pause, status } = await page.evaluate(() => globalThis.measured);
  console.log(`${name}\t${time.toFixed(0)} ms\tlongest pause ${pause.toFixed(0)} ms\t${status}`);
  if (status === "done") times.push(time);
  pauses.push(pause);
  await context.close();
}
await browser.close();
server.close();

times.sort((one, other) => one - other);
const median = (times[(times.length - 1) >> 1] + times[times.length >> 1]) / 2;
console.log(
  `${times.length} results: median ${median.toFixed(0)} ms, slowest ${times.at(-1).toFixed(0)} ms`,
);
console.log(`The longest pause between two frames was ${Math.max(...pauses).toFixed(0)} ms.`);

/** Runs in the page, and looks at every frame. */
async function measure(isSettled) {
  await new Promise((chosen) => addEventListener("change", chosen, { capture: true }));
  const start = performance.now();
  let [last, pause] = [start, 0];
  do {
    await new Promise(requestAnimationFrame);
    pause = Math.max(pause, performance.now() - last);
    last = performance.now();
  } while (!isSettled());
  return { time: last - start, pause, status: document.body.dataset.status };
}

// The page by keyboard, by screen reader and on a phone.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dataset, write } from "../support.js";
import * as user from "./browser.js";
import { assertDownload } from "./files.js";

const { button, open, pageTest, pixelsOf, press, settled, text } = user;
const axe = readFileSync(createRequire(import.meta.url).resolve("axe-core"), "utf8");
const lighthouse = dataset("images/lighthouse.png");

async function tabTo(page, selector) {
  for (let step = 0; step < 60; step++) {
    await page.keyboard.press("Tab");
    if (await page.locator(`${selector}:focus`).count()) return;
  }
  assert.fail(`the Tab key does not reach ${selector}`);
}

/** Goes through each screen, with every fold open. */
async function onEachScreen(page, check) {
  await check();
  for (const dialog of ["#paste", "#draw"]) {
    await page.click(dialog);
    await check();
    await page.keyboard.press("Escape");
  }
  await page.$$eval("details", (all) => all.map((fold) => Object.assign(fold, { open: true })));
  await open(page, lighthouse, dataset("points/readings.csv"), write("bad.csv", "0,0\n1,?\n2,2"));
  await page.click("#palette button");
  await check();
  await press(page, "bad.csv");
  await check();
  await press(page, "readings.csv");
  await check();
  await button(page, "Compare methods").click();
  await page.locator("#comparison-csv:enabled").waitFor();
  await check();
}

pageTest("a file is opened, recoloured and saved by keyboard alone", async (page) => {
  await tabTo(page, "#examples button");
  await page.keyboard.press("Enter");
  await settled(page);
  assert.match(await text(page, "spoken"), /lighthouse.png is ready. Segments \d+/);
  assert.equal(await page.evaluate(() => document.activeElement.id), "name");

  await tabTo(page, "#palette button:last-child");
  const paint = await page.getAttribute(":focus", "title");
  await page.keyboard.press("Space");
  await tabTo(page, "button:text-is('Drop')");
  await page.keyboard.press("Enter");
  await tabTo(page, "#download");
  const file = await user.saved(page, () => page.keyboard.press("Enter"));
  await assertDownload(page, lighthouse, `--recolor ${paint.slice(1)}=none`, file);

  await page.focus("#open");
  await tabTo(page, "#canvas");
  const sun = () => settled(page).then(() => pixelsOf(page, "#f9a03f"));
  const whole = await sun();
  await page.keyboard.press("-");
  assert.ok(Math.abs((await sun()) / whole - 1 / 1.5 ** 2) < 0.05);
  for (const key of ["0", "Tab", "ArrowLeft"]) await page.keyboard.press(key);
  assert.equal(await page.getAttribute("#divider", "aria-valuenow"), "45");
});

for (const colorScheme of ["light", "dark"]) {
  pageTest(
    `axe finds no fault on any screen in the ${colorScheme} theme`,
    async (page) => {
      await page.evaluate(axe);
      await onEachScreen(page, async () => {
        const { violations } = await page.evaluate(() => globalThis.axe.run({ preload: false }));
        const faults = violations.map(({ id, nodes }) => [id, ...nodes.map((it) => it.html)]);
        assert.deepEqual(faults, []);
      });
    },
    { colorScheme },
  );
}

pageTest(
  "every screen fits a small phone, and numbers can be pasted there",
  async (page) => {
    await onEachScreen(page, async () => {
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
    });
    await page.keyboard.press("Escape");
    await page.tap("#new");
    await page.tap("#paste");
    const cells = "0 1\n1 3\n2 5\n3 7\n4 9\n";
    await page.fill("#pasted", cells);
    await page.tap("#paste-use");
    await assertDownload(page, write("pasted.txt", cells), "--function --robust");
  },
  { viewport: { width: 320, height: 640 }, hasTouch: true },
);

// The page, driven as a user would.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { download, pageTest, settled } from "./browser.js";
import { assertAlike } from "./chromium.js";
import { command, dataset, expected, scratch } from "./support.js";

const lighthouse = dataset("images/lighthouse.png");
const text = (page, id) => page.textContent(`#${id}`);
const viewBox = (page, side) => page.getAttribute(`#${side}`, "viewBox");

async function choose(page, file) {
  await page.setInputFiles("#file", file);
  await settled(page);
}

async function enter(page, id, value) {
  await page.fill(`#${id}`, value);
  await page.press(`#${id}`, "Enter");
  await settled(page);
}

async function assertCommands(page, job, file, ...flags) {
  await assertAlike((await download(page, "svg")).bytes, expected(job, file, "svg", ...flags));
}

pageTest("a file, a changed control and a download give the command's result", async (page) => {
  await choose(page, lighthouse);
  assert.equal(await text(page, "modes .automatic"), "Colour");
  await assertCommands(page, "trace", lighthouse);

  await enter(page, "colors", "3");
  await assertCommands(page, "trace", lighthouse, "--colors=3");
  const { paths } = JSON.parse((await download(page, "json")).bytes);
  assert.equal(await text(page, "segments"), String(paths.flatMap((path) => path.segments).length));
  const [, match] = /match ([\d.]+)%/.exec(
    command(["trace", lighthouse, "--colors=3", "-o", "-"]).messages,
  );
  assert.ok(Math.abs(Number.parseFloat(await text(page, "match")) - match) < 0.05);

  await enter(page, "width", "80");
  await page.check("#crop");
  await assertCommands(page, "trace", lighthouse, "--colors=3", "--width=80mm", "--crop");
  const formats = await page.$$eval("#format option", (all) => all.map(({ value }) => value));
  assert.ok(formats.length >= 7);
  for (const format of formats) {
    const { name, bytes } = await download(page, format);
    assert.equal(name, format === "png" ? "lighthouse-2.png" : `lighthouse.${format}`);
    assert.ok(bytes.length > 500, format);
  }
});

pageTest("the palette can be edited, and the mode and detail changed", async (page) => {
  await page.getByLabel("Colour 1", { exact: true }).fill("#102040");
  await page.getByLabel("Remove colour 2").click();
  const palette = await page.$$eval("#palette input", (all) => all.map(({ value }) => value));
  assert.ok(palette.length === 6 && palette[0] === "#102040");
  await assertCommands(page, "trace", lighthouse, `--palette=${palette}`);

  await page.getByLabel("Ink", { exact: true }).check();
  await settled(page);
  await page.fill("#detail", "-6");
  const [tolerance] = /[\d.]+/.exec(await text(page, "detail-value"));
  await assertCommands(page, "trace", lighthouse, "--mono", `--tolerance=${tolerance}`);
  await page.getByLabel("Centreline").check();
  await assertCommands(page, "trace", lighthouse, "--centerline");
});

pageTest("points can be dropped, and a table pasted", async (page) => {
  const foil = dataset("points/naca-2412.csv");
  await page.evaluate(
    (content) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([content], "foil.csv"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    readFileSync(foil, "utf8"),
  );
  await settled(page);
  assert.ok(await page.isHidden("#modes"));
  await assertCommands(page, "fit", foil);

  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "0\t0\n1\t1\n2\t2\n3\t3");
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await settled(page);
  assert.deepEqual([await text(page, "name"), await text(page, "segments")], ["pasted.txt", "1"]);
});

pageTest("a bad file gets the command's message, and its name stays text", async (page) => {
  for (const [job, name, content] of [
    ["trace", "<img src=x onerror=alert(1)>.png", readFileSync(lighthouse).subarray(0, 900)],
    ["fit", "<b>table.csv", "x,y\n0,0\n1,<i>\n2,2\n"],
  ]) {
    writeFileSync(join(scratch, name), content);
    await choose(page, join(scratch, name));
    assert.equal(`error: ${await text(page, "failure")}\n`, command([job, name]).messages);
    assert.equal(await text(page, "name"), name);
    assert.equal(await page.locator("#failure :not(code), #name *").count(), 0);
    assert.ok(await page.isDisabled("#download"));
  }
  await enter(page, "flags", "--skip-invalid");
  assert.equal(await text(page, "failure"), "");
  assert.match(await text(page, "warnings"), /line 3/);
});

pageTest("long work shows progress, and a changed control cancels it", async (page) => {
  await page.click("summary");
  // Held at its first report of progress, the worker is busy for as long as the test needs.
  const [worker] = page.workers();
  await worker.evaluate(() => {
    const send = postMessage;
    globalThis.postMessage = (answer) => {
      send(answer);
      while (answer.done > 0);
    };
  });
  await page.fill("#flags", "--speck-size 3");
  await page.press("#flags", "Enter");
  await page.waitForFunction(() => document.querySelector("progress:not([hidden])")?.value > 0);
  await Promise.all([worker.waitForEvent("close"), enter(page, "colors", "2")]);
  await assertCommands(page, "trace", lighthouse, "--speck-size=3", "--colors=2");
});

pageTest("the viewer works by keyboard, with one pan and zoom for both sides", async (page) => {
  const whole = await viewBox(page, "before");
  await page.focus("#open");
  for (const key of ["Tab", "+", "ArrowRight"]) await page.keyboard.press(key);
  assert.notEqual(await viewBox(page, "before"), whole);
  assert.equal(await viewBox(page, "before"), await viewBox(page, "after"));
  for (const key of ["0", "Tab", "ArrowLeft", "Tab", "Space", "Tab", "Space"])
    await page.keyboard.press(key);
  assert.equal(await viewBox(page, "after"), whole);
  assert.equal(await page.getAttribute("#divider", "aria-valuenow"), "45");
  assert.ok(await page.isVisible("#before .input image"));
  assert.ok(await page.isVisible("#after .difference image"));
  assert.ok(await page.isHidden("#after .nodes path"));
  const nodes = (await page.getAttribute("#after .nodes path", "d")).match(/M/g);
  assert.equal(String(nodes.length), await text(page, "segments"));
});

pageTest("the pad fits while the pen moves, and hands its strokes on", async (page) => {
  await page.click("#draw");
  const { x, y } = await page.locator("#sheet").boundingBox();
  await page.mouse.move(x + 50, y + 200);
  await page.mouse.down();
  for (let step = 1; step <= 120; step++) {
    await page.mouse.move(x + 50 + 6 * step, y + 200 + 90 * Math.sin(step / 4));
  }
  assert.match(await page.getAttribute("#ink .settled", "d"), /C/);
  await page.mouse.up();
  const [points, segments] = (await text(page, "pad-count")).match(/\d+/g).map(Number);
  assert.ok(points === 121 && segments >= 3 && segments <= 20, `${points}, ${segments}`);
  for (const key of ["Space", "ArrowDown", "ArrowDown", "Space"]) await page.press("#sheet", key);

  await page.click("#pad-use");
  await settled(page);
  const { paths, y_axis } = JSON.parse((await download(page, "json")).bytes);
  assert.deepEqual([paths.length, y_axis], [2, "down"]);
});

pageTest(
  "it fits a phone's width",
  async (page) => {
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
    const { x, width } = await page.locator(".tools").boundingBox();
    assert.ok(x >= 0 && x + width <= 320);
    await page.getByRole("button", { name: "Lettering" }).click();
    await page.locator("#modes .automatic", { hasText: "Ink" }).waitFor();
    await assertCommands(page, "trace", dataset("images/kanji.png"));
  },
  { width: 320, height: 640 },
);

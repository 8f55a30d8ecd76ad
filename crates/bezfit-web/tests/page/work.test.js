// Changes in the middle of a run, failures, several files, and a slow or absent network.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dataset, expected, write } from "../support.js";
import * as user from "./browser.js";
import { assertDownload, assertSame, unzipped } from "./files.js";

const { button, change, download, open, pageTest, pixelsOf, press, set, settled, text } = user;
const [lighthouse, kanji, plane] = ["lighthouse", "kanji", "plane"].map((name) =>
  dataset(`images/${name}.png`),
);
/** The lighthouse's sun. */
const ORANGE = "#f9a03f";

pageTest("the last control wins, and a waiting download follows it", async (page, { hold }) => {
  await open(page, lighthouse);
  const run = hold("pause");
  await change(page, "Colours", "2 colours");
  await run.reached;
  await page.waitForFunction(
    () => document.querySelector("#working:not([hidden]) progress")?.value,
  );
  const file = await user.saved(page, async () => {
    await page.click("#download");
    await change(page, "Colours", "4 colours");
  });
  run.release();
  await assertDownload(page, lighthouse, "--colors 4", file);
  assert.equal(await page.locator("#palette button").count(), 4);
});

pageTest("the last file wins, and the first one's download is dropped", async (page, { hold }) => {
  const names = [];
  page.on("download", (file) => names.push(file.suggestedFilename()));
  const run = hold("pause");
  await page.setInputFiles("#file", lighthouse);
  await run.reached;
  await page.click("#download");
  await open(page, kanji);
  run.release();
  await assertDownload(page, kanji, "");
  assert.deepEqual(names, ["kanji.svg"]);
  assert.equal(await pixelsOf(page, ORANGE), 0);
});

pageTest(
  "cancelling and failing leave the last result and the settings",
  async (page, { hold }) => {
    await open(page, lighthouse);
    const good = (await download(page)).bytes;
    const figures = await text(page, "figures");
    const run = hold("pause");
    await change(page, "Colours", "2 colours");
    await run.reached;
    await press(page, "Cancel");
    assert.equal(await page.getByLabel("Colours", { exact: true }).inputValue(), "2");
    assert.equal(await text(page, "figures"), figures);
    assert.ok((await page.isVisible("#outdated")) && (await page.isDisabled("#download")));

    // From here on, a new trace would never end.
    hold("pause");
    await press(page, "Back to the last result");
    assert.deepEqual((await download(page)).bytes, good);

    await set(page, "Size", "0");
    assert.match(await text(page, "refusal"), /“Size” must be a number above zero/);
    assert.equal(await text(page, "figures"), figures);
    await set(page, "Size", "wide");
    assert.match(await text(page, "refusal"), /“Size” needs a number/);
    await press(page, "Reset “Size”");

    await open(page, write("<b>cut.png", readFileSync(lighthouse).subarray(0, 900)));
    assert.match(await text(page, "refusal"), /cannot be read/);
    assert.equal(await text(page, "name"), "<b>cut.png");
    assert.ok(await page.isHidden("#canvas"));
    await press(page, "Back to lighthouse.png");
    assert.deepEqual((await download(page)).bytes, good);
    assert.ok((await pixelsOf(page, ORANGE)) > 5000);
  },
);

pageTest("several files are dropped, and saved together", async (page, { hold }) => {
  const foil = dataset("points/naca-2412.csv");
  const files = [
    ["a.png", kanji],
    ["a.tif.png", plane],
    ["A.csv", foil],
    ["empty.csv", write("empty.csv", "")],
  ].map(([name, path]) => [name, [...readFileSync(path)]]);
  await page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of files)
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, files);
  await settled(page);

  const run = hold("pause");
  const archive = await user.saved(page, async () => {
    await page.click("#download-all");
    await run.reached;
    await change(page, "Size", "40");
  });
  const saved = unzipped(archive.bytes);
  assert.deepEqual([...saved.keys()], ["a.svg", "a.tif.svg", "A-2.svg"]);
  for (const [name, job, input] of [
    ["a.svg", "trace", kanji],
    ["a.tif.svg", "trace", plane],
    ["A-2.svg", "fit", foil],
  ]) {
    await assertSame(name, saved.get(name), expected(job, input, "svg", "--width=40mm"));
  }
  await settled(page);
  assert.match(await text(page, "warnings"), /lacks 1 file/);
  await press(page, "Show empty.csv");
  assert.match(await text(page, "refusal"), /cannot be read/);
});

pageTest(
  "it takes a stroke, a file and settings before the module has loaded",
  async (page, { module }) => {
    await page.click("#draw");
    for (const key of ["Space", "ArrowDown", "ArrowRight"]) await page.press("#sheet", key);
    assert.equal(await text(page, "pad-count"), "3 points");
    await page.keyboard.press("Escape");

    await page.setInputFiles("#file", lighthouse);
    await change(page, "Cut a sticker");
    await change(page, "Size", "50");
    await page.locator("#placeholder").waitFor();
    assert.equal(await text(page, "working-on"), "Loading bezfit…");
    const file = await user.saved(page, () => page.click("#download").then(module.release));
    await assertDownload(page, lighthouse, "--width 50mm --crop --cut-line 3mm", file);
    assert.match(await text(page, "pad-count"), /3 points → \d segment/);
  },
  { holdsModule: true },
);

pageTest(
  "it works without a network after the first visit",
  async (page, { server }) => {
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    server.close();
    await page.reload();
    await page.getByRole("button", { name: "A part to cut" }).click();
    await settled(page);
    await assertDownload(page, plane, "--mono --width 120mm --crop --arcs");
    assert.ok(await button(page, "Undo").isEnabled());
  },
  { isOffline: true },
);

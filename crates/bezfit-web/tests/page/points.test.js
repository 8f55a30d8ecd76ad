// Tables, workbooks, outlines and strokes.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dataset, workbook, write } from "../support.js";
import * as user from "./browser.js";
import { assertDownload, assertSame, runLine } from "./files.js";

const { button, copied, download, open, pageTest, paste, pixelsOf, press, set, text } = user;
const rowsOf = (csv) =>
  String(csv)
    .trim()
    .split("\n")
    .map((row) => row.split(","));
const steps = (length, row) => Array.from({ length }, (_, index) => row(index));

pageTest("two noisy columns, pasted, give a smooth trend and samples of it", async (page) => {
  const cells = readFileSync(dataset("points/readings.csv"), "utf8").replaceAll(",", "\t");
  await paste(page, cells);
  assert.ok(await page.getByLabel("Smooth data").isChecked());
  assert.match(await text(page, "warnings"), /leaves out 3 outliers/);
  assert.ok((await pixelsOf(page, "#e60000")) > 30);
  await set(page, "Confidence band", "95%");
  await set(page, "Samples", "61");
  const input = write("pasted.txt", cells);
  const [header, ...rows] = rowsOf(
    await assertDownload(page, input, "--function --robust --band 95 --samples 61"),
  );
  assert.deepEqual(header, ["x", "y", "lower", "upper"]);
  for (const [x, y, lower, upper] of rows.map((row) => row.map(Number))) {
    const truth = 20 + 5 * x * Math.exp(-x / 12);
    assert.ok(Math.abs(y - truth) < 0.8 && lower < y && y < upper, `${y} at ${x}, not ${truth}`);
  }
  const asNumbers = (table) => table.map((row) => row.map(Number));
  assert.deepEqual(asNumbers((await copied(page, "Copy samples")).slice(1)), asNumbers(rows));

  await press(page, "Count every point");
  await press(page, "Leave outliers out");
  await set(page, "Format", "SVG");
  await press(page, "Switch to CSV samples");
  await page.click("text=Command and other methods");
  const kept = await user.saved(page, () => button(page, "Save pasted.txt").click());
  assert.equal(String(kept.bytes), cells);
});

pageTest("an outline is saved in every format, and as one curve of a degree", async (page) => {
  const [foil, fin] = ["naca-2412", "shark-fin"].map((name) => dataset(`points/${name}.csv`));
  await open(page, foil);
  assert.ok(await page.getByLabel("Fit an outline").isChecked());
  assert.ok(await page.getByLabel("Colours", { exact: true }).isHidden());
  const formats = await page.locator("#format option").allTextContents();
  assert.equal(formats.length, 9);
  for (const format of formats) {
    await set(page, "Format", format);
    await assertDownload(page, foil, "");
  }

  await open(page, fin);
  await set(page, "Curve", "One Bézier curve");
  await set(page, "Degree", "4");
  await assertDownload(page, fin, "--degree 4");
  const points = (await copied(page, "Copy control points")).slice(1).map((row) => row.slice(3));
  const published = [0, 0, 0.75, 2, 3.06977, 1.28953, 1.8056, 2.14951, 1.25521, 0];
  assert.deepEqual(
    points.flat().map((it) => Number(it).toFixed(2)),
    published.map((it) => it.toFixed(2)),
  );
});

pageTest(
  "a table is shown as it was read, and its faults have buttons and places",
  async (page) => {
    const row = (at) => `${at};${at === 250 ? "<i>" : `${at % 7},5`};${at * at}`;
    const table = write("log.csv", `time;level;area\n${steps(300, row).join("\n")}`);
    await open(page, table);
    assert.match(await text(page, "refusal"), /A row holds no point.*Line 252: "<i>"/);
    assert.ok(await page.isDisabled("#download"));
    assert.equal(await page.locator("#refusal i, #cells i").count(), 0);
    await press(page, "Show line 252");
    assert.deepEqual(await page.locator(":focus > *").allTextContents(), [
      "252",
      "250",
      "<i>",
      "62500",
    ]);
    await press(page, "Skip such rows");
    assert.deepEqual(await page.locator("#cells th.used").allTextContents(), ["x time", "y level"]);

    await press(page, "Choose columns");
    assert.equal(await page.evaluate(() => document.activeElement.id), "set-x");
    await set(page, "Up (y)", "area");
    await assertDownload(page, table, "--columns time,area --skip-invalid --function --robust");
    await set(page, "Across (x)", "area");
    assert.deepEqual(await page.locator("#cells th.used").allTextContents(), ["y time", "x area"]);
  },
);

pageTest("a workbook's sheet can be chosen", async (page) => {
  const book = workbook({
    Line: steps(20, (x) => [x, 2 * x + 1]),
    Wave: steps(40, (x) => [x, Math.sin(x / 5)]),
  });
  await open(page, book);
  assert.match(await text(page, "warnings"), /Is this the right sheet/);
  assert.deepEqual(
    rowsOf((await download(page)).bytes)
      .at(-1)
      .map(Number),
    [19, 39],
  );
  await set(page, "Sheet", "Wave");
  assert.equal(await page.locator("#cells tbody tr").count(), 40);
  await assertDownload(page, book, "--sheet Wave --function --robust");
});

pageTest("each doubt about points has a button that settles it", async (page) => {
  const ring = steps(41, (at) => [Math.cos((at * Math.PI) / 20), Math.sin((at * Math.PI) / 20)]);
  ring[40] = ring[0];
  const days = steps(12, (at) => [`0${1 + (at % 9)}/0${1 + Math.floor(at / 9)}/2025`, at]);
  for (const [rows, remedy, flag] of [
    [ring, "Close it", "--close-rings"],
    [steps(60, (at) => [at + 400 * (at >= 30), Math.sin(at / 9)]), "Break it there", "--gap"],
    [steps(40, (at) => [at, 10 ** (at / 6)]), "Use logarithmic axes", "--log y"],
    [days, "Day first", "--dates day-first"],
    [[...ring.slice(0, 9), [], ...ring.slice(9, 30)], "Start a new curve there", "--blank-breaks"],
  ]) {
    await paste(page, rows.map((row) => row.join("\t")).join("\n"));
    assert.doesNotMatch((await text(page, "warnings")) + (await text(page, "refusal")), /--\w/);
    await press(page, remedy);
    assert.equal(await button(page, remedy).count(), 0);
    assert.equal(await text(page, "refusal"), "");
    assert.ok((await text(page, "command")).includes(flag), flag);
  }
});

pageTest("the pad fits while the pen moves, and hands its strokes on", async (page) => {
  await page.click("#draw");
  const { x, y } = await page.locator("#sheet").boundingBox();
  await page.mouse.move(x + 50, y + 200);
  await page.mouse.down();
  for (let step = 1; step <= 120; step++) {
    await page.mouse.move(x + 50 + 6 * step, y + 200 + 90 * Math.sin(step / 4));
  }
  await page.locator("#ink .settled[d*=C]").waitFor();
  await page.mouse.up();
  const [points, segments] = (await text(page, "pad-count")).match(/\d+/g).map(Number);
  assert.ok(points === 121 && segments >= 3 && segments <= 20, `${points}, ${segments}`);
  for (const key of ["Space", "ArrowDown", "ArrowDown", "Space"]) await page.press("#sheet", key);

  await page.click("#pad-clear");
  await page.keyboard.press("Control+z");
  await press(page, "Use this drawing");
  assert.ok(await page.getByLabel("Tidy a stroke").isChecked());
  await page.click("text=Command and other methods");
  const ink = await user.saved(page, () => button(page, "Save drawing.inkml").click());
  await assertDownload(page, write(ink.name, ink.bytes), "--tolerance 2.5");
  await set(page, "Format", "JSON curves");
  const { paths, y_axis } = JSON.parse((await download(page)).bytes);
  assert.deepEqual([paths.length, y_axis], [2, "down"]);
});

pageTest("the methods are compared as the command compares them", async (page) => {
  const fin = dataset("points/shark-fin.csv");
  await open(page, fin);
  await set(page, "Stay within", "0.01");
  await page.click("text=Command and other methods");
  await button(page, "Compare methods").click();
  const table = await user.saved(page, () => button(page, "Download the table").click());
  const wanted = rowsOf(runLine(await text(page, "comparison-command"), fin, table.name));
  const [method, segments] = ["method", "segments"].map((name) => wanted[0].indexOf(name));
  const counts = (rows) =>
    Buffer.from(rows.map((it) => `${it[method]} ${it[segments]}`).join("\n"));
  await assertSame(table.name, counts(rowsOf(table.bytes)), counts(wanted));
  const ours = page.locator("#comparison-table tr", { hasText: "optimal" }).locator("td");
  assert.equal(
    await ours.first().textContent(),
    wanted.find((it) => it[method] === "optimal")[segments],
  );

  const report = await user.saved(page, () =>
    button(page, "Download a report with pictures").click(),
  );
  assert.equal(report.name, "shark-fin-methods.html");
  assert.match(String(report.bytes), /nelder-mead[\s\S]*<svg/);
});

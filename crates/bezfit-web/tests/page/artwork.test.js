// Images and vector drawings, for each purpose and in each format.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dataset, write } from "../support.js";
import {
  button,
  download,
  open,
  pageTest,
  pixelsOf,
  press,
  set,
  settled,
  text,
} from "./browser.js";
import { assertDownload } from "./files.js";

const lighthouse = dataset("images/lighthouse.png");
const swatch = (page, number) => page.getByRole("button", { name: `Colour ${number},` });
const pathsOf = (svg) => String(svg).match(/ d="[^"]*"/g);
const fillsOf = (svg) => String(svg).match(/(?<=fill=")#\w+/g);

pageTest("artwork is saved in every format as the command would", async (page) => {
  const plane = write("it's a plane.png", readFileSync(dataset("images/plane.png")));
  await open(page, plane);
  assert.ok(await page.getByLabel("Edit or print").isChecked());
  const formats = await page.locator("#format option").allTextContents();
  assert.equal(formats.length, 7);
  for (const format of formats) {
    await set(page, "Format", format);
    await assertDownload(page, plane, "");
  }
  await set(page, "Format", "JSON curves");
  const { paths } = JSON.parse((await download(page)).bytes);
  const segments = String(paths.flatMap((path) => path.segments).length);
  assert.equal(await page.textContent("#figures dd"), segments);
});

pageTest("the controls of artwork reach the tracer", async (page) => {
  await open(page, lighthouse);
  await set(page, "Leave out the background");
  await set(page, "Lines as strokes");
  await set(page, "A layer for each colour");
  await set(page, "Restore first", "Never");
  await set(page, "Detail", "3");
  const flags = "--no-background --tolerance 2 --strokes --layers --no-restore";
  assert.match(String(await assertDownload(page, lighthouse, flags)), /inkscape:label/);

  await set(page, "Colours", "One ink");
  assert.ok(await page.getByLabel("Leave out the background").isHidden());
  await set(page, "Extra flags", "--effort 0");
  await assertDownload(page, lighthouse, "--mono --tolerance 2 --strokes --no-restore --effort 0");
});

pageTest("a colour is changed, merged and dropped with no new trace", async (page, { hold }) => {
  await open(page, lighthouse);
  await set(page, "Colours", "3 colours");
  const before = (await download(page)).bytes;
  const paints = await page.$$eval("#palette button", (all) => all.map((it) => it.title.slice(1)));
  assert.equal(paints.length, 3);
  // A new trace would now never end.
  hold("pause");

  await swatch(page, 2).click();
  for (const color of ["#11aa22", "#00cc00"]) {
    await page.$eval("#picker", (it, value) => Object.assign(it, { value }).oninput(), color);
  }
  await settled(page);
  assert.ok((await pixelsOf(page, "#00cc00")) > 5000);
  const after = await assertDownload(page, lighthouse, `--colors 3 --recolor ${paints[1]}=00cc00`);
  assert.deepEqual(pathsOf(after), pathsOf(before));
  const changed = fillsOf(before).map((fill) => (fill === `#${paints[1]}` ? "#0c0" : fill));
  assert.deepEqual(
    fillsOf(after).map((fill) => fill.replace("00cc00", "0c0")),
    changed,
  );

  await swatch(page, 3).click();
  await button(page, "Merge").click();
  await swatch(page, 2).click();
  assert.equal(await page.locator("#palette button").count(), 2);
  await swatch(page, 1).click();
  await press(page, "Drop");
  const all = `${paints[0]}=none,${paints[1]}=00cc00,${paints[2]}=00cc00`;
  await assertDownload(page, lighthouse, `--colors 3 --recolor ${all}`);

  // Both colours of the one pick are undone together.
  for (let step = 0; step < 3; step++) await press(page, "Undo");
  assert.deepEqual((await download(page)).bytes, before);
  assert.equal(await pixelsOf(page, "#00cc00"), 0);
  await page.keyboard.press("Control+Shift+Z");
  assert.deepEqual((await download(page)).bytes, after);
});

pageTest("a part, a sticker and a plotter each get their file", async (page) => {
  const [plane, bicycle] = ["plane", "bicycle"].map((name) => dataset(`images/${name}.png`));
  await open(page, plane);
  await set(page, "Cut a part");
  await press(page, "Give a size");
  await page.keyboard.type("120,0");
  // The click ends the typing, so the download has to wait for the size.
  const part = await assertDownload(page, plane, "--mono --width 120.0mm --crop --arcs");
  assert.doesNotMatch(String(part), /\nSPLINE\r?\n/);
  assert.match(await text(page, "found"), /120\s×\s119\.\d\smm/);

  await open(page, lighthouse);
  await set(page, "Cut a sticker");
  const sticker = await assertDownload(page, lighthouse, "--width 80mm --crop --cut-line 3mm");
  assert.match(sticker.toString("latin1"), /CutContour/);
  assert.ok((await pixelsOf(page, "#ff00ff")) > 50);
  await set(page, "Size", "");
  assert.match(await text(page, "refusal"), /needs the artwork’s real size/);

  await open(page, bicycle);
  await set(page, "Plot lines");
  await assertDownload(page, bicycle, "--centerline");
  await set(page, "Draw", "Round each shape");
  await assertDownload(page, bicycle, "--single-cut --mono");
});

pageTest("an SVG document is simplified, and keeps what is not shown", async (page) => {
  const turns = Array.from({ length: 200 }, (_, step) => (step * Math.PI) / 100);
  const corners = turns.map((turn) => `${50 + 40 * Math.cos(turn)} ${50 + 30 * Math.sin(turn)}`);
  const content = `<path fill="#0a0" d="M${corners.join("L")}Z"/><text y="9">kept</text>`;
  const root = 'xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100"';
  const drawing = write("egg.svg", `<svg ${root}>${content}</svg>`);
  await open(page, drawing);
  assert.match(await text(page, "found"), /was 20[01] segments/);
  assert.ok(Number(await page.textContent("#figures dd")) <= 4);
  assert.ok((await pixelsOf(page, "#00aa00")) > 50_000);
  assert.match(String(await assertDownload(page, drawing, "")), /kept/);

  await set(page, "Cut a part");
  assert.match(await text(page, "warnings"), /loses a part of the drawing/);
  await set(page, "Size", "50");
  await assertDownload(page, drawing, "--width 50mm --crop --arcs");
});

pageTest("a poor trace is shown where it is poor, and its button mends it", async (page) => {
  const fork = dataset("images/fork.png");
  await open(page, fork);
  await set(page, "Plot lines");
  assert.equal(await pixelsOf(page, "#e60000"), 0);
  await press(page, "Show where");
  assert.ok((await pixelsOf(page, "#e60000")) > 50);
  await press(page, "All: zoom to fit");
  await set(page, "What to show", "Difference");
  // The difference is worked out only now.
  for (let look = 0; (await pixelsOf(page, "#e60000")) < 200; look++) assert.ok(look < 200);
  await press(page, "Draw round each shape");
  assert.equal(await text(page, "warnings"), "");
  await assertDownload(page, fork, "--single-cut --mono");
});

// Headless Chromium, and its judgement of whether two SVG files show the same.

import assert from "node:assert/strict";
import { after } from "node:test";
import { launch } from "./site.js";

export const browser = await launch();
after(() => browser.close());
const easel = await browser.newPage();

/**
 * Requires one size, one picture and nearly as many segments. The bytes can differ, as the module
 * has its own `exp`, `sin` and the like, whose last bits are not the system's.
 */
export async function assertAlike(actual, wanted) {
  const svgs = [actual, wanted].map((bytes) => Buffer.from(bytes).toString());
  const { sizes, mean, shareOff } = await easel.evaluate(async (svgs) => {
    const side = 512;
    const sizes = [];
    const draw = async (svg, index) => {
      const image = new Image();
      image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
      await image.decode();
      sizes[index] = image.width + image.height;
      const context = new OffscreenCanvas(side, side).getContext("2d");
      context.fillStyle = "#8ac";
      context.fillRect(0, 0, side, side);
      context.drawImage(image, 0, 0, side, side);
      return context.getImageData(0, 0, side, side).data;
    };
    const [one, other] = await Promise.all(svgs.map(draw));
    const gaps = one.map((level, index) => Math.abs(level - other[index]));
    const mean = gaps.reduce((sum, gap) => sum + gap, 0) / gaps.length;
    return { sizes, mean, shareOff: gaps.filter((gap) => gap > 64).length / gaps.length };
  }, svgs);
  assert.ok(Math.abs(sizes[0] - sizes[1]) <= 2, `the sizes differ: ${sizes}`);
  assert.ok(
    mean < 0.3 && shareOff < 5e-4,
    `the pictures differ: ${mean} levels, ${shareOff} far off`,
  );
  const [count, wantedCount] = svgs.map(
    (svg) =>
      svg
        .match(/ d="[^"]*/g)
        .join()
        .match(/\d*\.?\d+/g).length,
  );
  assert.ok(
    Math.abs(count - wantedCount) <= 6 + 0.1 * wantedCount,
    `${count} coordinates, not ${wantedCount}`,
  );
}

// The worker that paints the viewer. It draws only the latest of the frames that have piled up.
/** @import { Look, Scene, ToPainter } from "../messages.js" */
/** @import { Pen } from "./strokes.js" */

import { Picture } from "./picture.js";
import { paintPlot } from "./plot.js";
import { paintMarks } from "./strokes.js";

/** @type {Pen[]} Those of the input's side and of the result's. */
let pens = [];
/** @type {((before: Pen, after: Pen, look: Look) => void) | undefined} */
let paint;
/** @type {{ picture?: ImageBitmap, difference?: ImageBitmap }} */
const bitmaps = {};
/** @type {Look | undefined} */
let look;
/** @type {ToPainter[]} */
const inbox = [];

addEventListener("message", (/** @type {MessageEvent<ToPainter>} */ { data }) => {
  if (inbox.push(data) === 1) setTimeout(catchUp);
});

async function catchUp() {
  try {
    // Messages that come while a scene is read join this list.
    for (const message of inbox) await take(message);
    draw();
  } finally {
    postMessage(inbox.splice(0).length);
  }
}

/** @param {ToPainter} message */
async function take(message) {
  const { canvases, result } = message;
  if (canvases) pens = canvases.flatMap((canvas) => canvas.getContext("2d") ?? []);
  for (const name of /** @type {const} */ (["picture", "difference"])) {
    const isOutdated = message[name] || (name === "difference" && result);
    if (!isOutdated) continue;
    bitmaps[name]?.close();
    bitmaps[name] = message[name];
  }
  look = message.look ?? (result ? undefined : look);
  if (!result || inbox.findLast((it) => it.result) !== message) return;
  /** @type {Scene} */
  const { drawing, input } = JSON.parse(await result.scene.text());
  if ("residuals" in input) {
    paint = (_, after, look) => paintPlot(after, drawing, input, result.frame, look);
  } else {
    const picture = new Picture(drawing, input, result.frame, bitmaps);
    paint = (before, after, look) => picture.paint(before, after, look);
  }
}

function draw() {
  const [before, after] = pens;
  if (!before || !after || !look || !paint) return;
  const { view, pixelRatio, marks } = look;
  for (const pen of pens) {
    const [width, height] = [view.width, view.height].map((it) => Math.round(it * pixelRatio));
    if (pen.canvas.width !== width || pen.canvas.height !== height) {
      Object.assign(pen.canvas, { width, height });
    }
    pen.reset();
    pen.scale(pixelRatio, pixelRatio);
  }
  paint(before, after, look);
  for (const pen of pens) paintMarks(pen, marks, view);
}

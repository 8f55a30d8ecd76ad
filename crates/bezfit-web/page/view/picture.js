// An image or a vector drawing on one side, and its curves on the other.
/** @import { Drawing, Gradient, Shape } from "../lib/types.js" */
/** @import { Bounds, Frame, Look, View } from "../messages.js" */
/** @import { Pen, Placing } from "./strokes.js" */

import { CURVE_COLOR, nodesOf, outlineOf, paintLine, paintNodes, placing } from "./strokes.js";

/** The squares that show where nothing is painted: their side in pixels, and their two colours. */
const CHECKS = { side: 8, light: ["#ffffff", "#eceef2"], dark: ["#464c58", "#3d424d"] };
/** A colour that the light squares would hide. */
const PALE = /^#([ef].){3}/;
/** The least width of a line on the screen. A cut line is far thinner. */
const THINNEST = 1.25;
/** How strongly paint shows under outlines or differences. */
const FAINT = 0.18;

/** A drawing, ready to be painted at any zoom. */
class Artwork {
  /**
   * @param {Drawing} drawing
   * @param {Bounds} bounds Outlines count from their corner, as a canvas has too few digits for a map.
   */
  constructor({ shapes }, [left, top]) {
    /** @type {[number, number]} */
    this.origin = [left, top];
    /** @type {Placing} */
    const place = ([x = 0, y = 0]) => [x - left, y - top];
    this.parts = shapes.map((shape) => ({ shape, outline: outlineOf(shape.paths, place) }));
    const colors = shapes.flatMap(({ fill, stroke }) => [fill ?? [], stroke?.color ?? []].flat());
    this.isPale = colors.length > 0 && colors.every((color) => PALE.test(color));
    this.nodes = nodesOf(shapes.flatMap((shape) => shape.paths));
  }

  /**
   * @param {Pen} pen
   * @param {number} pixel The side of a screen's pixel, in the drawing's units.
   */
  paint(pen, pixel) {
    for (const { shape, outline } of this.parts) {
      const { fill, gradient, stroke } = shape;
      if (gradient) paintGradient(pen, outline, gradient, shape.fill_rule, this.origin);
      else if (fill) {
        pen.fillStyle = fill;
        pen.fill(outline, shape.fill_rule);
      }
      if (!stroke && (fill || gradient)) continue;
      pen.strokeStyle = stroke?.color ?? "#000";
      pen.lineWidth = Math.max(stroke?.width ?? 0, THINNEST * pixel);
      pen.lineCap = stroke?.cap ?? "round";
      pen.lineJoin = stroke?.join ?? "round";
      pen.stroke(outline);
    }
  }
}

export class Picture {
  #result;
  #input;
  #frame;
  #bitmaps;

  /**
   * @param {Drawing} drawing
   * @param {{ pixels: [number, number] } | { drawing: Drawing }} input
   * @param {Frame} frame
   * @param {{ picture?: ImageBitmap, difference?: ImageBitmap }} bitmaps They may come later.
   */
  constructor(drawing, input, frame, bitmaps) {
    this.#result = new Artwork(drawing, frame.bounds);
    this.#input = "drawing" in input ? new Artwork(input.drawing, frame.bounds) : input.pixels;
    this.#frame = frame;
    this.#bitmaps = bitmaps;
  }

  /**
   * @param {Pen} before
   * @param {Pen} after
   * @param {Look} look
   */
  paint(before, after, look) {
    const { bounds, page = bounds, isPale = false } = this.#frame;
    const { view, show } = look;
    if (this.#input instanceof Artwork) {
      paintPaper(before, bounds, view, this.#input.isPale);
      paintArtwork(before, this.#input, bounds, look);
    } else {
      paintPaper(before, [0, 0, ...this.#input], view, isPale);
      paintBitmap(before, this.#bitmaps.picture, this.#input, view);
    }
    paintPaper(after, page, view, isPale || this.#result.isPale);
    paintArtwork(after, this.#result, page, look);
    if (show === "difference" && !(this.#input instanceof Artwork)) {
      paintBitmap(after, this.#bitmaps.difference, this.#input, view);
    }
  }
}

/**
 * @param {Pen} pen
 * @param {Artwork} artwork
 * @param {Bounds} page
 * @param {Look} look
 */
function paintArtwork(pen, artwork, page, { view, show }) {
  const [pixel, isFaint] = [1 / view.scaleX, show === "outlines" || show === "difference"];
  pen.save();
  const sheet = rectangleOf(page, view);
  pen.clip(sheet);
  pen.save();
  enter(pen, view, artwork.origin);
  artwork.paint(pen, pixel);
  pen.restore();
  if (isFaint) {
    pen.fillStyle = `rgb(255 255 255 / ${1 - FAINT})`;
    pen.fill(sheet);
  }
  pen.restore();
  if (show === "outlines") {
    pen.save();
    enter(pen, view, artwork.origin);
    for (const { outline } of artwork.parts) paintLine(pen, outline, CURVE_COLOR, pixel);
    pen.restore();
  }
  if (show === "nodes" || show === "outlines") paintNodes(pen, artwork.nodes, view);
}

/**
 * Makes the pen draw in the drawing's units.
 * @param {Pen} pen
 * @param {View} view
 * @param {number[]} origin
 */
function enter(pen, view, origin) {
  pen.transform(view.scaleX, 0, 0, view.scaleY, ...placing(view)(origin));
}

/**
 * @param {Bounds} bounds
 * @param {View} view
 */
function rectangleOf(bounds, view) {
  const [[x0, y0], [x1, y1]] = [placing(view)(bounds), placing(view)(bounds.slice(2))];
  const rectangle = new Path2D();
  rectangle.rect(x0, y0, x1 - x0, y1 - y0);
  return rectangle;
}

/**
 * @param {Pen} pen
 * @param {Bounds} bounds
 * @param {View} view
 * @param {boolean} isDark
 */
function paintPaper(pen, bounds, view, isDark) {
  const { side } = CHECKS;
  const [ground = "", square = ""] = isDark ? CHECKS.dark : CHECKS.light;
  const tile = new OffscreenCanvas(2 * side, 2 * side).getContext("2d");
  if (!tile) return;
  tile.fillStyle = ground;
  tile.fillRect(0, 0, 2 * side, 2 * side);
  tile.fillStyle = square;
  for (const corner of [0, side]) tile.fillRect(corner, corner, side, side);
  pen.fillStyle = pen.createPattern(tile.canvas, "repeat") ?? ground;
  pen.fill(rectangleOf(bounds, view));
}

/**
 * Enlarged pixels stay square, so that what the tracer saw can be seen.
 * @param {Pen} pen
 * @param {ImageBitmap | undefined} bitmap
 * @param {[number, number]} size
 * @param {View} view
 */
function paintBitmap(pen, bitmap, size, view) {
  if (!bitmap) return;
  pen.save();
  enter(pen, view, [0, 0]);
  pen.imageSmoothingEnabled = view.scaleX * size[0] < bitmap.width;
  pen.imageSmoothingQuality = "medium";
  pen.drawImage(bitmap, 0, 0, ...size);
  pen.restore();
}

/**
 * @param {Pen} pen
 * @param {Path2D} outline
 * @param {Gradient} gradient
 * @param {Shape["fill_rule"]} rule
 * @param {[number, number]} origin What the outline counts from.
 */
function paintGradient(pen, outline, { ramp, stops }, rule, [left, top]) {
  // A canvas has only round gradients, so the shape is filled where the ellipse is a circle.
  const space = new DOMMatrix().translate(-left, -top);
  let paint;
  if ("linear" in ramp) {
    const { start, end } = ramp.linear;
    paint = pen.createLinearGradient(start.x, start.y, end.x, end.y);
  } else {
    const { ellipse, focus } = ramp.radial;
    space.multiplySelf(new DOMMatrix(ellipse));
    paint = pen.createRadialGradient(focus.x, focus.y, 0, 0, 0, 1);
  }
  for (const { offset, color } of stops) paint.addColorStop(offset, color);
  const shape = new Path2D();
  shape.addPath(outline, space.inverse());
  pen.save();
  pen.setTransform(pen.getTransform().multiply(space));
  pen.fillStyle = paint;
  pen.fill(shape, rule);
  pen.restore();
}

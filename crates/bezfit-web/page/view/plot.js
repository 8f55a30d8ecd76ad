// Points and their curves between axes, with a strip of residuals below.
/** @import { Drawing, Path } from "../lib/types.js" */
/** @import { Frame, Look, PlotInput, View } from "../messages.js" */
/** @import { Pen } from "./strokes.js" */

import { distance } from "../text.js";
import * as strokes from "./strokes.js";

/** Pixels: the strip's distance from the plot, which holds the labels of x, and its height. */
const STRIP = { gap: 44, height: 56 };
export const PLOT_MARGINS = { left: 68, top: 32, right: 20, bottom: STRIP.gap + STRIP.height + 62 };
/** Colours that stay apart for the colour-blind too. */
const SERIES_COLORS = [strokes.CURVE_COLOR, "#d55e00", "#00875f", "#a93f8b", "#8a6d00", "#0b87b8"];
const INK = { text: "#4a5160", frame: "#9aa1af", grid: "#eceef2", point: "#6b7383" };
const FONT = "12px Inter, system-ui, sans-serif";
/** Pixels kept free on either side of a label. One that would come nearer is left out. */
const LABEL_GAP = 4;
/** From this many points in view, they are drawn small. */
const CROWD = 1500;

/**
 * @param {Pen} pen
 * @param {Drawing} drawing
 * @param {PlotInput} input
 * @param {Frame} frame
 * @param {Look} look
 */
export function paintPlot(pen, drawing, input, frame, { view, show, labels }) {
  if (!labels) return;
  const paths = drawing.shapes.flatMap((shape) => shape.paths);
  const place = strokes.placing(view);
  const isNamed = labels.series.length > 1 && labels.series.length <= SERIES_COLORS.length;
  const hasLegend = isNamed && new Set(labels.series).size === labels.series.length;
  const colorOf = (/** @type {number} */ series) =>
    SERIES_COLORS[hasLegend ? series : 0] ?? strokes.CURVE_COLOR;

  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, view.width, view.height);
  pen.font = FONT;
  paintAxes(pen, labels, view);
  if (hasLegend) paintLegend(pen, labels.series, view);
  paintResiduals(pen, input, frame.axes?.isFunction ?? false, labels.unit, view);

  pen.save();
  pen.clip(boxOf(view.box));
  for (const [series, band] of input.bands.entries()) {
    const area = new Path2D();
    for (const [x, low] of band) area.lineTo(...place([x, low]));
    for (const [x, , high] of band.toReversed()) area.lineTo(...place([x, high]));
    pen.fillStyle = `${colorOf(series)}33`;
    pen.fill(area);
  }
  const points = strokes.inView(input.residuals, view);
  if (points.length < CROWD) paintWhiskers(pen, input, view);
  strokes.paintDots(pen, points, points.length < CROWD ? 2.25 : 1, `${INK.point}b0`);
  for (const [series, path] of paths.entries()) {
    strokes.paintLine(pen, strokes.outlineOf([path], place), colorOf(series), 2);
  }
  paintCrosses(pen, strokes.inView(input.outliers, view));
  if (show === "outlines") paintHandles(pen, paths, view);
  if (show !== "result") strokes.paintNodes(pen, strokes.nodesOf(paths), view);
  pen.restore();
}

/**
 * @param {Pen} pen
 * @param {NonNullable<Look["labels"]>} labels
 * @param {View} view
 */
function paintAxes(pen, { x, y }, view) {
  const { left, top, width, height } = view.box;
  const place = strokes.placing(view);
  const grid = new Path2D();
  let taken = -Infinity;
  for (const [value, label] of x.ticks) {
    const [at] = place([value, 0]);
    line(grid, [at, top], [at, top + height]);
    const reach = pen.measureText(label).width / 2 + LABEL_GAP;
    if (at - reach < taken) continue;
    write(pen, label, [at, top + height + 12], "center");
    taken = at + reach;
  }
  for (const [value, label] of y.ticks) {
    const [, at] = place([0, value]);
    line(grid, [left, at], [left + width, at]);
    write(pen, label, [left - 6, at], "right", left - 8);
  }
  strokes.paintLine(pen, grid, INK.grid, 1);
  strokes.paintLine(pen, boxOf(view.box), INK.frame, 1);
  write(pen, x.title, [left + width, top + height + 30], "right", width / 2);
  write(pen, y.title, [left, top - 14], "left", width / 2);
}

/**
 * @param {Pen} pen
 * @param {string[]} names
 * @param {View} view
 */
function paintLegend(pen, names, { box }) {
  const room = (0.8 * box.width) / names.length;
  let right = box.left + box.width;
  for (const [series, name] of [...names.entries()].reverse()) {
    const text = shortened(pen, name, room - 22);
    write(pen, text, [right, box.top - 14], "right");
    right -= pen.measureText(text).width + 8;
    strokes.paintDots(pen, [[right, box.top - 14]], 4, SERIES_COLORS[series] ?? "");
    right -= 14;
  }
}

/**
 * A function's residuals lie under their points, with their signs. Others go in the points' order.
 * @param {Pen} pen
 * @param {PlotInput} input
 * @param {boolean} isFunction
 * @param {NonNullable<Look["labels"]>["unit"]} unit
 * @param {View} view
 */
function paintResiduals(pen, { residuals, outliers }, isFunction, unit, view) {
  const { left, width } = view.box;
  const box = {
    left,
    width,
    top: view.box.top + view.box.height + STRIP.gap,
    height: STRIP.height,
  };
  const far = new Set(outliers.map(String));
  const isOutlier = (/** @type {number[]} */ it) => far.size > 0 && far.has(`${it[0]},${it[1]}`);
  const signed = residuals.map(([, y, , foot, error]) => (isFunction ? y - foot : error));
  // Outliers stay at the strip's edge, or they would flatten all the rest.
  const largest = signed.reduce(
    (most, it, index) => (isOutlier(residuals[index] ?? []) ? most : Math.max(most, Math.abs(it))),
    0,
  );
  const reach = (isFunction ? box.height / 2 : box.height) - 4;
  const zero = box.top + reach + 4;
  const place = strokes.placing(view);
  /** @type {[number, number][][]} */
  const [usual = [], unusual = []] = [[], []];
  for (const [index, residual] of residuals.entries()) {
    const x = isFunction ? place(residual)[0] : left + (width * (index + 0.5)) / residuals.length;
    const share = Math.max(-1, Math.min(1, (signed[index] ?? 0) / (largest || 1)));
    const dots = isOutlier(residual) ? unusual : usual;
    if (x >= left && x <= left + width) dots.push([x, zero - reach * share]);
  }
  const frame = boxOf(box);
  line(frame, [left, zero], [left + width, zero]);
  strokes.paintLine(pen, frame, INK.frame, 1);
  strokes.paintDots(pen, usual, usual.length < CROWD ? 1.75 : 0.8, `${INK.point}b0`);
  paintCrosses(pen, unusual);
  const caption = isFunction ? "Residuals" : "Distance of each point";
  write(pen, caption, [left, box.top - 10], "left", width / 2);
  const scale = distance(largest, isFunction ? "data" : unit);
  write(pen, scale, [left - 6, box.top + 6], "right", left - 8);
  write(pen, "0", [left - 6, zero], "right");
}

/**
 * @param {Pen} pen
 * @param {PlotInput} input
 * @param {View} view
 */
function paintWhiskers(pen, { residuals }, view) {
  const place = strokes.placing(view);
  const whiskers = new Path2D();
  for (const residual of residuals) line(whiskers, place(residual), place(residual.slice(2)));
  strokes.paintLine(pen, whiskers, `${INK.point}44`, 1);
}

/**
 * The lines from nodes to their handles; above the third degree, the whole control polygon.
 * @param {Pen} pen
 * @param {Path[]} paths
 * @param {View} view
 */
function paintHandles(pen, paths, view) {
  const segments = paths.flatMap((path) => path.segments).filter((it) => it.length > 2);
  const handles = new Path2D();
  for (const points of segments.map((segment) => segment.map(strokes.placing(view)))) {
    for (const [index, point] of points.entries()) {
      const isJoined = index > 0 && !(points.length === 4 && index === 2);
      handles[isJoined ? "lineTo" : "moveTo"](...point);
    }
  }
  strokes.paintLine(pen, handles, "#f0590c", 1);
  const tips = segments.flatMap((segment) => segment.slice(1, -1));
  strokes.paintDots(pen, strokes.inView(tips, view), 2.5, "#f0590c");
}

/**
 * Outliers differ in shape too, and not in colour alone.
 * @param {Pen} pen
 * @param {[number, number][]} centers
 */
function paintCrosses(pen, centers) {
  const crosses = new Path2D();
  for (const [x, y] of centers) {
    line(crosses, [x - 4, y - 4], [x + 4, y + 4]);
    line(crosses, [x - 4, y + 4], [x + 4, y - 4]);
  }
  strokes.paintLine(pen, crosses, strokes.ALARM_COLOR, 2);
}

/** @param {View["box"]} box */
function boxOf({ left, top, width, height }) {
  const path = new Path2D();
  path.rect(left, top, width, height);
  return path;
}

/**
 * @param {Path2D} path
 * @param {[number, number]} from
 * @param {[number, number]} to
 */
function line(path, from, to) {
  path.moveTo(...from);
  path.lineTo(...to);
}

/**
 * @param {Pen} pen
 * @param {string} text
 * @param {[number, number]} anchor
 * @param {CanvasTextAlign} textAlign
 * @param {number} [room] Wider text is squeezed.
 */
function write(pen, text, anchor, textAlign, room) {
  Object.assign(pen, { fillStyle: INK.text, textAlign, textBaseline: "middle" });
  pen.fillText(text, ...anchor, room);
}

/**
 * @param {Pen} pen
 * @param {string} text
 * @param {number} room
 */
function shortened(pen, text, room) {
  const share = room / pen.measureText(text).width;
  return share >= 1 ? text : `${text.slice(0, Math.max(1, share * text.length - 1))}…`;
}

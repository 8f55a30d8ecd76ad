// What pictures and plots both draw: curves, nodes and marks.
/** @import { Path, Segment } from "../lib/types.js" */
/** @import { Bounds, View } from "../messages.js" */

/** @typedef {OffscreenCanvasRenderingContext2D} Pen */
/** @typedef {(point: number[]) => [number, number]} Placing */

export const CURVE_COLOR = "#2f54eb";
export const ALARM_COLOR = "#e60000";
/** The lines that stand for a curve of more than the third degree, for each degree. */
const STEPS_PER_DEGREE = 48;
/** Nodes shrink, down to a least radius, when they are fewer pixels apart than this. */
const NODES = { radius: 3, spacing: 45, leastRadius: 0.8 };
/** Pixels between a place and the ring round it. */
const MARK_ROOM = 14;

/**
 * From the drawing to the screen. It is done here, as a canvas has too few digits for timestamps.
 * @param {View} view
 * @returns {Placing}
 */
export function placing({ box, x: middleX, y: middleY, scaleX, scaleY }) {
  return ([x = 0, y = 0]) => [
    box.left + box.width / 2 + (x - middleX) * scaleX,
    box.top + box.height / 2 + (y - middleY) * scaleY,
  ];
}

/**
 * @param {readonly Path[]} paths
 * @param {Placing} place
 */
export function outlineOf(paths, place) {
  const outline = new Path2D();
  for (const { segments, closed } of paths) {
    for (const [index, segment] of segments.entries()) {
      const [start, first, second, third] = segment.map(place);
      if (!start || !first) continue;
      if (index === 0) outline.moveTo(...start);
      if (!second) outline.lineTo(...first);
      else if (!third) outline.quadraticCurveTo(...first, ...second);
      else if (segment.length === 4) outline.bezierCurveTo(...first, ...second, ...third);
      else for (const point of flattened(segment)) outline.lineTo(...place(point));
    }
    if (closed) outline.closePath();
  }
  return outline;
}

/**
 * Points along a curve, by de Casteljau's algorithm.
 * @param {Segment} segment
 */
function flattened(segment) {
  const steps = STEPS_PER_DEGREE * (segment.length - 1);
  return Array.from({ length: steps }, (_, step) => {
    const t = (step + 1) / steps;
    let points = segment;
    while (points.length > 1) {
      const last = points;
      points = last.slice(1).map((to, at) => to.map((it, axis) => mix(last[at]?.[axis], it, t)));
    }
    return points[0] ?? [];
  });
}

/**
 * @param {number | undefined} from
 * @param {number} to
 * @param {number} share
 */
function mix(from = 0, to, share) {
  return from + share * (to - from);
}

/** @param {readonly Path[]} paths */
export function nodesOf(paths) {
  return paths.flatMap(({ segments, closed }) => [
    ...segments.map(([start = []]) => start),
    ...(closed ? [] : (segments.at(-1)?.slice(-1) ?? [])),
  ]);
}

/**
 * Where those of some points are that can be seen.
 * @param {number[][]} points
 * @param {View} view
 */
export function inView(points, view) {
  const isSeen = (/** @type {[number, number]} */ [x, y]) =>
    x >= 0 && x <= view.width && y >= 0 && y <= view.height;
  return points.map(placing(view)).filter(isSeen);
}

/**
 * @param {Pen} pen
 * @param {number[][]} nodes
 * @param {View} view
 */
export function paintNodes(pen, nodes, view) {
  const seen = inView(nodes, view);
  const spacing = Math.sqrt((view.box.width * view.box.height) / seen.length);
  const radius = Math.max(NODES.leastRadius, NODES.radius * Math.min(1, spacing / NODES.spacing));
  paintDots(pen, seen, 1.4 * radius, CURVE_COLOR);
  paintDots(pen, seen, radius, "#fff");
}

/**
 * Each is filled alone, as one path of many that overlap takes quadratic time.
 * @param {Pen} pen
 * @param {[number, number][]} centers
 * @param {number} radius
 * @param {string} color
 */
export function paintDots(pen, centers, radius, color) {
  pen.fillStyle = color;
  for (const [x, y] of centers) {
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.fill();
  }
}

/**
 * @param {Pen} pen
 * @param {Path2D} path
 * @param {string} color
 * @param {number} width
 */
export function paintLine(pen, path, color, width) {
  Object.assign(pen, { strokeStyle: color, lineWidth: width, lineCap: "round", lineJoin: "round" });
  pen.stroke(path);
}

/**
 * @param {Pen} pen
 * @param {Bounds[]} marks
 * @param {View} view
 */
export function paintMarks(pen, marks, view) {
  const place = placing(view);
  const rings = new Path2D();
  for (const mark of marks) {
    const [[x0, y0], [x1, y1]] = [place(mark), place(mark.slice(2))];
    const [left, top] = [Math.min(x0, x1) - MARK_ROOM, Math.min(y0, y1) - MARK_ROOM];
    const [width, height] = [Math.abs(x1 - x0), Math.abs(y1 - y0)];
    rings.roundRect(left, top, width + 2 * MARK_ROOM, height + 2 * MARK_ROOM, MARK_ROOM);
  }
  paintLine(pen, rings, "#fff", 6);
  paintLine(pen, rings, ALARM_COLOR, 2.5);
}

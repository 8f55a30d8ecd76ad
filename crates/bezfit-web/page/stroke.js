// One stroke on the pad: its points, its live fit and their picture.
/** @import { Segment } from "./lib/types.js" */

import { makeSvg } from "./dom.js";
import { Live } from "./lib/index.js";
import { isLoaded } from "./work/module.js";

export class Stroke {
  segmentCount = 0;
  #live;
  #paths = {
    points: makeSvg("path", "points"),
    settled: makeSvg("path", "settled"),
    tail: makeSvg("path", "tail"),
    nodes: makeSvg("path", ""),
    cores: makeSvg("path", ""),
  };
  element = makeSvg("g", "", [
    this.#paths.points,
    this.#paths.settled,
    this.#paths.tail,
    makeSvg("g", "nodes", [this.#paths.nodes]),
    makeSvg("g", "cores", [this.#paths.cores]),
  ]);

  /**
   * @param {number} tolerance In pixels.
   * @param {[number, number][]} points Those so far. It keeps this list, and adds to it.
   */
  constructor(tolerance, points) {
    this.points = points;
    // Until the module has loaded, only the points are shown.
    this.#live = isLoaded() ? new Live(tolerance) : undefined;
    this.extend(points.splice(0));
  }

  /** @param {[number, number][]} points */
  extend(points) {
    for (const point of points) {
      this.points.push(point);
      this.#live?.push(...point);
    }
    this.#draw(this.#live?.settled ?? [], this.#live?.tail ?? []);
  }

  finish() {
    this.#draw(this.#live?.finish() ?? [], []);
  }

  /**
   * @param {readonly Segment[]} settled
   * @param {readonly Segment[]} tail
   */
  #draw(settled, tail) {
    const all = [...settled, ...tail];
    const nodes = dots([this.points[0], ...all.map((segment) => segment.at(-1))]);
    this.segmentCount = all.length;
    this.#paths.points.setAttribute("d", dots(this.points));
    this.#paths.settled.setAttribute("d", curves(settled));
    this.#paths.tail.setAttribute("d", curves(tail));
    this.#paths.nodes.setAttribute("d", nodes);
    this.#paths.cores.setAttribute("d", nodes);
  }
}

/**
 * Lines of no length, which show their round caps.
 * @param {(number[] | undefined)[]} points
 */
export function dots(points) {
  return points.map((point) => (point ? `M${point}h0` : "")).join("");
}

/** @param {readonly Segment[]} segments */
function curves(segments) {
  return segments.map(([start, ...rest]) => `M${start}${"LQC"[rest.length - 1]}${rest}`).join("");
}

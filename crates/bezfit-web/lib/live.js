/** @import { Segment } from "./types.js" */

import { call } from "./calls.js";
import * as wasm from "./wasm/bezfit.js";

/** Fits a stroke while it is drawn. */
export class Live {
  #fitter;
  /** @type {Segment[]} */
  #settled = [];

  /** @param {number} tolerance The largest distance from a point. */
  constructor(tolerance) {
    this.#fitter = call(() => new wasm.Live(tolerance));
  }

  /**
   * Adds the pen's next place.
   * @param {number} x
   * @param {number} y
   */
  push(x, y) {
    call(() => this.#fitter.push(x, y));
  }

  /**
   * The segments that will not change any more. The list only grows.
   * @returns {readonly Segment[]}
   */
  get settled() {
    for (const segment of segmentsOf(this.#fitter.settled(this.#settled.length)))
      this.#settled.push(segment);
    return this.#settled;
  }

  /** The segments from there to the pen, which later points may change. */
  get tail() {
    return segmentsOf(this.#fitter.tail());
  }

  /** Ends the stroke, and gives all of its segments. The fitter cannot be used afterwards. */
  finish() {
    return segmentsOf(call(() => this.#fitter.finish()));
  }
}

/** @param {Float64Array} packed For each segment its number of points, and then their x and y. */
function segmentsOf(packed) {
  const values = packed.values();
  const next = () => values.next().value ?? NaN;
  /** @type {Segment[]} */
  const segments = [];
  for (const count of values) segments.push(Array.from({ length: count }, () => [next(), next()]));
  return segments;
}

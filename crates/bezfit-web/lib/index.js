// Every call runs to its end on the caller's thread, so a page should make long ones in a worker.
/** @import { OnProgress } from "./calls.js" */
/** @import * as types from "./types.js" */

import { BezfitError, call, encode } from "./calls.js";
import { Comparison } from "./comparison.js";
import { jobOf } from "./inputs.js";
import { Result } from "./result.js";
import * as wasm from "./wasm/bezfit.js";

export { BezfitError, init } from "./calls.js";
export { Live } from "./live.js";
export { Comparison, Result };

/**
 * Traces an image, as `bezfit trace` does.
 * @param {types.FileContent | types.Pixels} image
 * @param {types.TraceOptions} options
 * @param {OnProgress} [onProgress]
 */
export function trace(image, options = {}, onProgress) {
  return new Result(
    call(() => jobOf(image, true)),
    options,
    onProgress,
  );
}

/**
 * Fits a path to each series of ordered points, as `bezfit fit` does.
 * @param {types.FileContent | types.Points} points
 * @param {types.FitOptions} options
 * @param {OnProgress} [onProgress]
 */
export function fit(points, options = {}, onProgress) {
  return new Result(
    call(() => jobOf(points, false)),
    options,
    onProgress,
  );
}

/**
 * Traces an input if it is an image, and otherwise fits it.
 * @param {types.Input} input
 * @param {types.TraceOptions | types.FitOptions} options
 * @param {OnProgress} [onProgress]
 */
export function convert(input, options = {}, onProgress) {
  return new Result(
    call(() => jobOf(input)),
    options,
    onProgress,
  );
}

/**
 * Says how alike two drawn strokes are, as `bezfit compare` does. Each is points or a picture.
 * @param {types.Input} first
 * @param {types.Input} second
 * @param {types.CompareOptions} options
 * @param {OnProgress} [onProgress]
 * @returns {types.Likeness}
 */
export function compare(first, second, options = {}, onProgress) {
  const [one, other] = call(() => /** @type {const} */ ([jobOf(first), jobOf(second)]));
  const likeness = call((watcher) => one.compare(other, encode(options), watcher), onProgress);
  one.free();
  other.free();
  return JSON.parse(likeness);
}

/**
 * Compares a query with each template as `compare` does, and gives the closest first.
 * @param {types.Input} query
 * @param {readonly types.Input[]} templates
 * @param {types.CompareOptions} options
 * @param {OnProgress} [onProgress]
 * @returns {types.Match[]}
 */
export function rank(query, templates, options = {}, onProgress) {
  const one = call(() => jobOf(query));
  const others = call(() => templates.map((template) => jobOf(template)));
  const ranking = call((watcher) => one.rank(others, encode(options), watcher), onProgress);
  one.free();
  return JSON.parse(ranking);
}

/**
 * Runs every method on the same points at the same tolerance, as `bezfit methods` does.
 * @param {Readonly<Record<string, types.Input>>} inputs Images or points, by their names in captions.
 * @param {types.MethodsOptions} options
 * @param {OnProgress} [onProgress]
 */
export function methods(inputs, options = {}, onProgress) {
  const isRecord = inputs instanceof Object && !(Symbol.iterator in inputs);
  if (!isRecord || Object.keys(inputs).length === 0) {
    throw new BezfitError("input", "expected inputs by name, such as { glyph: bytes }");
  }
  return new Comparison(inputs, options, onProgress);
}

/** The extension of every format that a result can be written in. */
export function formats() {
  return call(wasm.formats);
}

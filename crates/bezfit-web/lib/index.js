// Every call runs to its end on the caller's thread, so a page should make long ones in a worker.
/** @import { OnProgress } from "./calls.js" */
/** @import * as types from "./types.js" */

import { call, encode } from "./calls.js";
import { jobOf } from "./inputs.js";
import { Result } from "./result.js";
import * as wasm from "./wasm/bezfit.js";

export { BezfitError, init } from "./calls.js";
export { Live } from "./live.js";
export { Result };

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
 * @param {types.ReadOptions} options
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

/** The extension of every format that a result can be written in. */
export function formats() {
  return call(wasm.formats);
}

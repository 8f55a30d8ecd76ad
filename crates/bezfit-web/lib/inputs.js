// From JavaScript's values to the module's jobs.
/** @import { Input } from "./types.js" */

import { BezfitError } from "./calls.js";
import { Job } from "./wasm/bezfit.js";

/**
 * @param {Input} input
 * @param {boolean} [traced] By default the input decides.
 */
export function jobOf(input, traced) {
  if (typeof input === "string") return Job.ofFile(new TextEncoder().encode(input), traced);
  if (input instanceof ArrayBuffer) return Job.ofFile(new Uint8Array(input), traced);
  if (input instanceof Uint8Array) return Job.ofFile(input, traced);
  if (Array.isArray(input) && traced !== true) return jobOfPoints(input);
  if (input instanceof Object && "data" in input && traced !== false) {
    const { data, width, height } = input;
    return Job.ofPixels(new Uint8Array(data), width, height);
  }
  const other = traced ? "an ImageData" : "a list of points";
  throw new BezfitError("input", `expected a file's content as bytes or text, or ${other}`);
}

/** @param {readonly ArrayLike<number>[]} points */
function jobOfPoints(points) {
  if (points.length === 0) throw new BezfitError("input", "there are no points");
  const columns = points[0]?.length ?? 0;
  const values = new Float64Array(points.length * columns);
  points.forEach((point, row) => {
    if (columns < 2 || point?.length !== columns) {
      throw new BezfitError("input", `line ${row + 1}: expected ${Math.max(columns, 2)} numbers`);
    }
    // A typed array would take null for zero.
    for (let axis = 0; axis < columns; axis++) values[row * columns + axis] = point[axis] ?? NaN;
  });
  return Job.ofPoints(values, points.length, columns);
}

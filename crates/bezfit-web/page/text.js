// Figures as text.
/** @import { Report } from "./lib/types.js" */

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/** @param {number} bytes */
export function fileSize(bytes) {
  if (bytes < 1e3) return `${bytes} B`;
  const [size, unit] = bytes < 1e6 ? [bytes / 1e3, "kB"] : [bytes / 1e6, "MB"];
  return `${size.toFixed(size < 100 ? 1 : 0)} ${unit}`;
}

/**
 * To two digits.
 * @param {number} length
 * @param {Report["unit"]} unit
 */
export function distance(length, unit) {
  const value = Number((unit === "axis-range" ? 100 * length : length).toPrecision(2));
  const digits = value > 0 && (value < 1e-5 || value >= 1e6) ? value.toExponential() : value;
  return `${digits}${{ pixel: " px", data: "", decade: " decades", meter: " m", "axis-range": "%" }[unit]}`;
}

/**
 * As in `80 × 60 mm`.
 * @param {number[]} sides
 */
export function millimeters(sides) {
  return `${sides.map((side) => Number(side.toFixed(1))).join("\u00a0×\u00a0")}\u00a0mm`;
}

/**
 * A library's remark as a sentence.
 * @param {string} remark
 */
export function sentence(remark) {
  // A lone x or y is a name.
  const capitalized = remark.replace(/^[a-z](?=[a-z])|^a /, (start) => start.toUpperCase());
  return capitalized.replace(/(?<![.?])$/, ".");
}

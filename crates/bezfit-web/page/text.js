// Figures as text, and flags from it.
/** @import { Report } from "./lib/types.js" */
/** @import { Options } from "./messages.js" */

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
 * @param {string[]} lengths An SVG's width and height.
 */
export function pageSize(lengths) {
  const numbers = lengths.map((length) => Number(Number.parseFloat(length).toFixed(1)));
  const unit = /[a-z%]+$/.exec(lengths[0] ?? "")?.[0] ?? "px";
  return numbers.every(Number.isFinite) ? `${numbers.join(" × ")} ${unit}` : "";
}

/**
 * Reads `--name value`, `--name=value` and `--switch`. The library judges names and values.
 * @param {string} flags
 * @returns {Options}
 */
export function parseFlags(flags) {
  const parts = flags
    .trim()
    .split(/\s+(?=--)/)
    .filter(Boolean);
  const entries = parts.map((part) => {
    const [, name = part, value] = /^--([^\s=]+)[\s=]*(.*)$/.exec(part) ?? [];
    return [name.replaceAll("-", "_"), value ? value.replace(/^(["'])(.*)\1$/, "$2") : true];
  });
  return Object.fromEntries(entries);
}

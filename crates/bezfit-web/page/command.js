// Options as the command's flags, and back.
/** @import { Options } from "./messages.js" */

/** The options whose flag has an opposite, which starts with `--no-`. */
const DECISIONS = /^no_(restore|invert|flatten)$/;

/**
 * The line for a POSIX shell.
 * @param {string} job
 * @param {string} input
 * @param {Options} options
 * @param {string} output
 */
export function commandLine(job, input, options, output) {
  const flags = Object.entries(options).flatMap(([key, value]) => {
    const name = key.replaceAll("_", "-");
    if (typeof value === "boolean") return [value ? `--${name}` : `--no-${name}`];
    const text = String(value);
    return text.startsWith("-") ? [`--${name}=${text}`] : [`--${name}`, text];
  });
  const path = (/** @type {string} */ name) => name.replace(/^-/, "./-");
  return ["bezfit", job, path(input), ...flags, "-o", path(output)].map(quoted).join(" ");
}

/** @param {string} word */
function quoted(word) {
  return /^[\w%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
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
    const key = name.replaceAll("-", "_");
    if (value) return [key, value.replace(/^(["'])(.*)\1$/, "$2")];
    return [key.replace(DECISIONS, "$1"), !DECISIONS.test(key)];
  });
  return Object.fromEntries(entries);
}

// Saving files, and copying text.

import { make } from "./dom.js";

/** Milliseconds for which a file stays available to the browser's download. */
const KEPT = 60_000;

/** @param {string} name */
export function stemOf(name) {
  return name.replace(/(?<=.)\.[^.]*$/, "");
}

/**
 * The input's name with another extension. It is numbered where it would be the input's own, or
 * one that is taken.
 * @param {string} input
 * @param {string} format
 * @param {string[]} taken
 */
export function outputName(input, format, taken = []) {
  const stem = stemOf(input);
  const used = new Set([input, ...taken].map((name) => name.toLowerCase()));
  let name = `${stem}.${format}`;
  for (let number = 2; used.has(name.toLowerCase()); number++) name = `${stem}-${number}.${format}`;
  return name;
}

/**
 * @param {Blob} content
 * @param {string} name
 */
export function save(content, name) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT);
}

/**
 * Must be called during a click. Where the clipboard is out of reach, the text is saved as a file.
 * @param {Promise<string>} text
 * @param {string} name Of that file.
 * @returns {Promise<"Copied" | "Saved">}
 */
export async function copy(text, name) {
  const content = text.then((it) => new Blob([it], { type: "text/plain" }));
  try {
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": content })]);
    return "Copied";
  } catch {
    save(await content, name);
    return "Saved";
  }
}

// The choice of a format, and saving the file.
/** @import { OutputOptions } from "./lib/types.js" */

import { find, make } from "./dom.js";
import { formats } from "./lib/index.js";

/** Milliseconds for which a file stays available to the browser's download. */
const KEPT = 60_000;
/** @type {Record<string, string>} */
const NOTES = { html: " preview", png: " preview", csv: " points", dat: " airfoil" };

const choice = find("format", HTMLSelectElement);

/** @param {(format: string, layout: OutputOptions) => void} onRequest */
export function listen(onRequest) {
  choice.append(
    ...formats().map((format) => new Option(format.toUpperCase() + (NOTES[format] ?? ""), format)),
  );
  choice.addEventListener("change", () => {
    find("arcs-choice", HTMLElement).hidden = choice.value !== "dxf";
  });
  find("download", HTMLElement).addEventListener("click", () => {
    const hasArcs = choice.value === "dxf" && find("arcs", HTMLInputElement).checked;
    onRequest(choice.value, hasArcs ? { arcs: true } : {});
  });
}

/** @param {boolean} isPossible */
export function enable(isPossible) {
  find("download", HTMLButtonElement).disabled = !isPossible;
}

/**
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {string} inputName
 * @param {string} format
 */
export function save(bytes, inputName, format) {
  const stem = inputName.replace(/(?<=.)\.[^.]*$/, "");
  const isInputsName = `${stem}.${format}`.toLowerCase() === inputName.toLowerCase();
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  make("a", { href, download: `${stem}${isInputsName ? "-2" : ""}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT);
}

// The file's name, the figures and the messages. Whatever comes from a file is set as text.
/** @import { Preview } from "./messages.js" */

import { find, make } from "./dom.js";
import { count, distance, fileSize, pageSize } from "./text.js";

const FLAG = /(--[a-z][a-z\d-]*)/;

/**
 * @param {string} id
 * @param {string} text
 */
function set(id, text) {
  find(id, HTMLElement).textContent = text;
}

/** @param {string} name */
export function begin(name) {
  set("name", name);
  find("name", HTMLElement).title = name;
  showFailure("");
  set("found", "working…");
  for (const id of ["segments", "bytes", "match"]) set(id, "–");
  set("page-size", "");
}

/** @param {Preview} preview */
export function show({ report, svgBytes, svgSize }) {
  const { findings } = report;
  const found = [
    count(report.paths, "path"),
    findings?.kind,
    findings?.restored && "restored",
    findings?.inverted && "light on dark",
    findings?.gradients && count(findings.gradients, "gradient"),
    findings?.posterized && "posterised",
    report.degree && `degree ${report.degree}`,
    report.unit === "axis-range" && "fitted as a plot",
  ];
  set("found", found.filter(Boolean).join(" · "));
  set("segments", report.segments.toLocaleString("en"));
  set("bytes", fileSize(svgBytes));
  set("match-label", findings ? "Match" : "Largest error");
  set("match", findings ? `${findings.match.toFixed(2)}%` : distance(report.error, report.unit));
  set("page-size", pageSize(svgSize));
  set("failure", "");
  showWarnings(report.warnings);
}

/**
 * @param {string} message
 * @param {string[]} warnings
 */
export function showFailure(message, warnings = []) {
  find("failure", HTMLElement).replaceChildren(...withFlags(message));
  // That is where the flag can be given.
  if (FLAG.test(message)) find("more", HTMLDetailsElement).open = true;
  set("found", "");
  showWarnings(warnings);
}

/**
 * Adds those that are not shown already.
 * @param {string[]} warnings
 */
export function addWarnings(warnings) {
  const shown = Array.from(find("warnings", HTMLElement).children, (item) => item.textContent);
  showWarnings([...new Set([...shown, ...warnings])]);
}

/** @param {string[]} warnings */
function showWarnings(warnings) {
  const items = warnings.map((warning) => {
    const item = make("li");
    item.append(...withFlags(warning));
    return item;
  });
  find("warnings", HTMLElement).replaceChildren(...items);
}

/** @param {string} message */
function withFlags(message) {
  return message
    .split(FLAG)
    .map((part, index) => (index % 2 ? make("code", { textContent: part }) : part));
}

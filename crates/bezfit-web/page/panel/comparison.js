// The comparison of methods, in a dialog.
/** @import { ComparedInput, Row } from "../lib/types.js" */
/** @import { Options, Source } from "../messages.js" */
/** @import { Session } from "../session.js" */

import { commandLine } from "../command.js";
import { READING_OPTIONS } from "../controls/reading.js";
import { find, make, onClick, setCommand, setProgress, setShown, setText } from "../dom.js";
import { save, stemOf } from "../download.js";
import { withoutFlags } from "../notices/wording.js";
import { sentence } from "../text.js";
import { runApart } from "../work/engine.js";
import { noticesOf } from "../work/helper.js";

/** The options of a trace or a fit that a comparison takes too. */
const SHARED = new Set([
  ...READING_OPTIONS,
  "series",
  "order",
  "closed",
  "close_rings",
  "axes",
  "threshold",
  "invert",
]);
/** @type {[string, (row: Row) => number | null][]} */
const COLUMNS = [
  ["Segments", (row) => row.segments],
  ["Control points", (row) => row.control_points],
  ["Largest error", (row) => row.max_error],
  ["Mean error", (row) => row.mean_error],
  ["Time (ms)", (row) => row.seconds && 1000 * row.seconds],
];

const dialog = find("comparison", HTMLDialogElement);
let controller = new AbortController();
/** @type {{ file: Source, options: Options, table?: Blob } | undefined} */
let subject;

/** @param {Session} session */
export function listen(session) {
  onClick("compare", async () => {
    const [file, plan] = [session.file, session.plan()];
    if (!file || !plan) return;
    const options = comparable(plan.options, plan.survey.isOnEarth);
    const current = { file, options };
    subject = current;
    setCommand(
      "comparison-command",
      commandLine("methods", file.name, options, nameOf(file, "csv")),
    );
    find("comparison-table", HTMLElement).replaceChildren();
    dialog.showModal();
    const compared = await run("csv");
    if (!compared?.input) return;
    subject = { ...current, table: compared.file };
    showTable(compared.input);
    enableDownloads(true);
  });
  onClick(
    "comparison-csv",
    () => subject?.table && save(subject.table, nameOf(subject.file, "csv")),
  );
  onClick("comparison-html", async () => {
    const compared = await run("html");
    if (compared && subject) save(compared.file, nameOf(subject.file, "html"));
    if (!controller.signal.aborted) enableDownloads(true);
  });
  onClick("comparison-close", () => dialog.close());
  dialog.addEventListener("close", () => dialog.open || controller.abort());
}

/** @param {Session} session */
export function show({ status }) {
  find("compare", HTMLButtonElement).disabled = status.kind !== "done";
  if (status.kind === "working") controller.abort();
}

/**
 * @param {Options} options
 * @param {boolean} [isOnEarth] Elsewhere, a length with a unit needs a size that a comparison lacks.
 */
function comparable(options, isOnEarth) {
  const isShared = (/** @type {[string, unknown]} */ [key, value]) =>
    ["tolerance", "gap"].includes(key)
      ? isOnEarth || !/[a-z]$/.test(String(value))
      : SHARED.has(key) && value !== false;
  return Object.fromEntries(Object.entries(options).filter(isShared));
}

/**
 * @param {Source} file
 * @param {string} format
 */
function nameOf({ name }, format) {
  return `${stemOf(name)}-methods.${format}`;
}

/** @param {string} format */
async function run(format) {
  if (!subject) return undefined;
  controller.abort();
  controller = new AbortController();
  const { signal } = controller;
  const onProgress = (/** @type {number} */ done) => setProgress("comparison-progress", done);
  onProgress(0);
  setShown("comparison-progress", true);
  setText("comparison-status", "Running every method on the same points…");
  enableDownloads(false);
  try {
    const work = { options: subject.options, format };
    const compared = await runApart(subject.file, "compare", work, { signal, onProgress });
    setText("comparison-status", "");
    return compared;
  } catch (error) {
    const cause = sentence(withoutFlags(noticesOf(error)[0]?.cause ?? "the work stopped"));
    if (!signal.aborted) setText("comparison-status", `They could not be compared. ${cause}`);
    return undefined;
  } finally {
    if (signal === controller.signal) setShown("comparison-progress", false);
  }
}

/** @param {boolean} isPossible */
function enableDownloads(isPossible) {
  for (const id of ["comparison-csv", "comparison-html"]) {
    find(id, HTMLButtonElement).disabled = !isPossible;
  }
}

/** @param {ComparedInput} input */
function showTable({ rows, tolerance, unit }) {
  const figure = (/** @type {number | null} */ value) => {
    if (value === null) return "–";
    return Number.isInteger(value)
      ? value.toLocaleString("en")
      : String(Number(value.toPrecision(3)));
  };
  const heads = ["Method", ...COLUMNS.map(([name]) => name), "Note"];
  const makeRow = (/** @type {Row} */ row) =>
    make(
      "tr",
      {},
      make("th", { scope: "row" }, row.method),
      ...COLUMNS.map(([, of]) => make("td", {}, figure(of(row)))),
      make("td", { className: "note" }, withoutFlags(row.note)),
    );
  const caption = `Each was asked to stay within ${figure(tolerance)} ${unit}`.trim();
  setText("comparison-status", `${caption}. “optimal” is bezfit’s own method.`);
  find("comparison-table", HTMLElement).replaceChildren(
    make("thead", {}, make("tr", {}, ...heads.map((it) => make("th", { scope: "col" }, it)))),
    make("tbody", {}, ...rows.map(makeRow)),
  );
}

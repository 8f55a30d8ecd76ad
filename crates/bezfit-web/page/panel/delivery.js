// The ways in which a result leaves the page: downloaded, copied, or as the command that makes it.
/** @import { Choice, Plan } from "../model.js" */
/** @import { Session } from "../session.js" */

import { commandLine } from "../command.js";
import { find, onClick, setChoices, setCommand, setShown, setText } from "../dom.js";
import { copy, outputName, save } from "../download.js";
import { askHolder } from "../work/engine.js";

/** Milliseconds for which a button says what it has done. */
const CONFIRMED = 2000;
/** @type {Record<string, string>} */
const FORMAT_NAMES = {
  csv: "CSV samples",
  dat: "DAT airfoil",
  json: "JSON curves",
  html: "HTML preview",
  png: "PNG preview",
};

const formats = find("format", HTMLSelectElement);

/** @param {Session} session */
export function listen(session) {
  formats.onchange = () => session.change({ format: formats.value });
  onClick("download", () => session.download("one"));
  onClick("download-all", () => session.download("all"));
  onClick("save-input", () => session.file && save(session.file.content, session.file.name));
  onCopy("copy-command", "command.txt", async () => find("command", HTMLElement).textContent ?? "");
  for (const [id, task] of /** @type {const} */ ([
    ["copy-samples", "samples"],
    ["copy-points", "controlPoints"],
  ])) {
    onCopy(id, `${task}.tsv`, async () => {
      const samples = session.plan()?.values.samples || undefined;
      return session.file ? askHolder(session.file, task, { samples }) : "";
    });
  }
}

/**
 * @param {Session} session
 * @param {Plan} plan
 */
export function show({ state, file, result, status, wanted }, plan) {
  /** @type {Choice[]} */
  const choices = plan.purpose.formats.map((it) => [it, FORMAT_NAMES[it] ?? it.toUpperCase()]);
  setChoices(formats, choices, plan.format);
  find("download", HTMLButtonElement).disabled = status.kind === "failed";
  setText("download", wanted === "one" && status.kind === "working" ? "When ready…" : "Download");
  setShown("download-all", state.files.length > 1);
  setText("download-all", `Download all ${state.files.length} as a ZIP file`);
  for (const id of ["copy-samples", "copy-points"]) {
    setShown(id, plan.input === "points");
    find(id, HTMLButtonElement).disabled = status.kind !== "done";
  }
  const name = file?.name ?? "";
  const options = (status.kind === "done" && result?.options) || plan.options;
  const job = plan.input === "image" ? "trace" : "fit";
  setCommand("command", commandLine(job, name, options, outputName(name, plan.format)));
  setShown("save-input", file?.isUnsaved);
  setText("save-input", `Save ${name}`);
}

/**
 * @param {string} id
 * @param {string} fileName For where there is no clipboard.
 * @param {() => Promise<string>} text
 */
function onCopy(id, fileName, text) {
  const button = find(id, HTMLButtonElement);
  onClick(id, async () => {
    const done = await copy(text(), fileName).catch(() => "Not copied");
    button.dataset.done = done;
    setText("spoken", done);
    setTimeout(() => delete button.dataset.done, CONFIRMED);
  });
}

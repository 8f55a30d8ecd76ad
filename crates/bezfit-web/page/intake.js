// The ways in which files arrive: chosen, dropped, pasted, or picked from the examples.
/** @import { Source } from "./messages.js" */
/** @import { Settings } from "./model.js" */

import { find, onClick, setText } from "./dom.js";

/** Counts arrivals, so that a slow example does not replace a file that came after it. */
let arrivals = 0;

/** @param {EventTarget | null} target */
export function isTextField(target) {
  const isLine = target instanceof HTMLInputElement && target.type === "text";
  return isLine || target instanceof HTMLTextAreaElement;
}

/** @param {(sources: Source[], settings?: Settings) => void} onFiles */
export function listen(onFiles) {
  /** @type {typeof onFiles} */
  const take = (sources, settings) => {
    if (sources.length === 0) return;
    arrivals++;
    for (const dialog of document.querySelectorAll("dialog")) dialog.close();
    onFiles(sources, settings);
  };
  listenToChooser(take);
  listenToDrops(take);
  listenToPastes(take);

  for (const example of find("examples", HTMLElement).querySelectorAll("button")) {
    const { file: name, ...settings } = example.dataset;
    if (!name) continue;
    example.addEventListener("click", async () => {
      const arrival = ++arrivals;
      const fetched = fetch(`samples/${name}`).then((it) => (it.ok ? it.blob() : undefined));
      const content = await fetched.catch(() => undefined);
      if (arrival !== arrivals) return;
      setText("welcome-failure", content ? "" : "The example could not be loaded. Try again.");
      if (content) take([{ name, content, isUnsaved: true }], /** @type {Settings} */ (settings));
    });
  }
}

/** @param {FileList | null | undefined} files */
function sourcesOf(files) {
  return Array.from(files ?? [], (file) => ({ name: file.name, content: file }));
}

/**
 * @param {string} text
 * @returns {Source[]}
 */
function pasted(text) {
  const name = /^\s*(<\?xml[^>]*>\s*)?<svg/.test(text) ? "pasted.svg" : "pasted.txt";
  return text.trim() ? [{ name, content: new Blob([text]), isUnsaved: true }] : [];
}

/** @param {(sources: Source[]) => void} take */
function listenToChooser(take) {
  const chooser = find("file", HTMLInputElement);
  const takeChosen = () => {
    take(sourcesOf(chooser.files));
    // Or choosing the same file again would go unnoticed.
    chooser.value = "";
  };
  for (const id of ["open", "choose"]) onClick(id, () => chooser.click());
  chooser.addEventListener("change", takeChosen);
  takeChosen();
}

/** @param {(sources: Source[]) => void} take */
function listenToDrops(take) {
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    take(sourcesOf(event.dataTransfer.files));
  });
}

/** @param {(sources: Source[]) => void} take */
function listenToPastes(take) {
  addEventListener("paste", ({ clipboardData, target }) => {
    const text = clipboardData?.getData("text/plain") ?? "";
    const files = sourcesOf(clipboardData?.files);
    // A spreadsheet offers a picture of its cells beside their text.
    if (files.length > 0 && !text.includes("\t")) take(files);
    else if (!isTextField(target)) take(pasted(text));
  });
  const dialog = find("paster", HTMLDialogElement);
  const box = find("pasted", HTMLTextAreaElement);
  onClick("paste", () => dialog.showModal());
  onClick("paste-close", () => dialog.close());
  onClick("paste-use", () => (box.value.trim() ? take(pasted(box.value)) : box.focus()));
}

// The ways in which a file arrives: chosen, dropped, pasted, or picked from the samples.
/** @import { Source } from "./messages.js" */

import { find } from "./dom.js";

const samples = [...find("samples", HTMLElement).querySelectorAll("button")];
/** Counts arrivals, so that a slow sample does not replace a file that came after it. */
let arrivals = 0;

/**
 * Also opens the first sample, so that the page starts with something to see.
 * @param {(source: Source, preset: { mode?: string }) => void} onFile
 * @param {(message: string) => void} onFailure
 */
export function listen(onFile, onFailure) {
  /** @param {File | undefined} file */
  const take = (file) => {
    if (!file) return;
    markSample(undefined);
    onFile({ name: file.name, content: file }, {});
  };
  const chooser = find("file", HTMLInputElement);
  const takeChosen = () => {
    take(chooser.files?.[0]);
    // Or choosing the same file again would go unnoticed.
    chooser.value = "";
  };
  find("open", HTMLElement).addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", takeChosen);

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
    take(event.dataTransfer.files[0]);
  });
  addEventListener("paste", ({ clipboardData, target }) => {
    const text = clipboardData?.getData("text/plain").trim() ?? "";
    const isTyping = target instanceof HTMLInputElement && ["text", "number"].includes(target.type);
    const table = text && !isTyping ? new File([text], "pasted.txt") : undefined;
    // A spreadsheet offers a picture of its cells beside their text.
    take(text.includes("\t") ? table : (clipboardData?.files[0] ?? table));
  });

  for (const sample of samples) {
    sample.addEventListener("click", async () => {
      const arrival = markSample(sample);
      const response = await fetch(`samples/${sample.value}`).catch(() => undefined);
      const content = response?.ok ? await response.blob() : undefined;
      if (arrival !== arrivals) return;
      if (content) onFile({ name: sample.value, content }, { mode: sample.dataset.mode });
      else onFailure(`${sample.value}: the sample could not be loaded`);
    });
  }
  if (chooser.files?.length) takeChosen();
  else samples[0]?.click();
}

/** @param {HTMLElement | undefined} current */
export function markSample(current) {
  for (const sample of samples) sample.ariaCurrent = String(sample === current);
  return ++arrivals;
}

// All open files as one ZIP file.
/** @import { Notice, Result, Source } from "../messages.js" */
/** @import { State } from "../model.js" */
/** @import { Watch } from "./engine.js" */

import { makePlan, settingsOf } from "../controls/plan.js";
import { outputName } from "../download.js";
import * as engine from "./engine.js";
import { noticesOf } from "./helper.js";

/** @typedef {{ file?: Blob, notices: Notice[] }} Finished One without a file has failed. */

/** @type {WeakMap<Blob, Finished & { work: string }>} So that a change redoes only what it must. */
const finished = new WeakMap();

/**
 * A file that fails is left out, and the rest go on.
 * @param {State} state
 * @param {Result | undefined} shown That of the file on show, which need not be made again.
 * @param {Watch} watch
 * @returns {Promise<{ archive?: Blob, outcomes: Finished[] }>}
 */
export async function convertAll(state, shown, { signal, onProgress }) {
  /** @type {Source[]} */
  const files = [];
  /** @type {Finished[]} */
  const outcomes = [];
  for (const [index, source] of state.files.entries()) {
    const share = (/** @type {number} */ done) => onProgress?.((index + done) / state.files.length);
    const watch = { signal, onProgress: share };
    try {
      const settings = settingsOf(state, source);
      const { options, format } = makePlan(settings, await engine.survey(source, settings, watch));
      const work = JSON.stringify([options, format]);
      let outcome = finished.get(source.content);
      if (outcome?.work !== work) {
        const details = { options, format, withPicture: false };
        const known = index === state.current ? shown : undefined;
        const { file, notices } =
          known ?? (await engine.runApart(source, "convert", details, watch));
        outcome = { work, file, notices };
        finished.set(source.content, outcome);
      }
      const taken = files.map(({ name }) => name);
      const name = outputName(source.name, format, taken);
      if (outcome.file) files.push({ name, content: outcome.file });
      outcomes.push(outcome);
    } catch (error) {
      signal.throwIfAborted();
      outcomes.push({ notices: noticesOf(error) });
    }
  }
  const [first] = files;
  const archive = first && (await engine.runApart(first, "archive", { files }, { signal }));
  return { archive, outcomes };
}

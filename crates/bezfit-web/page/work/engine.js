// Shares the work between two workers. Busy WebAssembly hears no message, so stopping it means
// ending its worker. The holder therefore keeps the last good curves and only repaints or rewrites
// them, while all else goes to the spare, which can be ended without a loss.
/** @import { Result, Source, Survey, Tasks } from "../messages.js" */
/** @import { Plan, Settings } from "../model.js" */

import { surveyOfName } from "../controls/purposes.js";
import { readingOptions } from "../controls/reading.js";
import { Helper, Refusal } from "./helper.js";

/** @typedef {{ signal: AbortSignal, onProgress?: (done: number) => void }} Watch */

/** @type {{ helper: Helper, content: Blob } | undefined} */
let holder;
let spare = new Helper();
/** @type {WeakMap<Blob, { reading: string, survey: Survey }>} */
const surveys = new WeakMap();

/** @type {Helper | undefined} */
let rehearsal;
let hasWorked = false;

/**
 * Traces an example while the user looks for a file, unless one has come. A browser optimises only
 * the code that has run, and all workers then share it.
 */
export async function warmUp() {
  const content = await (await fetch("samples/lighthouse.png")).blob();
  if (hasWorked) return;
  rehearsal = new Helper();
  for (const options of [{}, { restore: true }, { mono: true }]) {
    const work = { options, format: "svg", withPicture: true };
    await rehearsal.ask({ name: "", content }, "convert", work);
  }
  rehearsal.end();
}

/**
 * The best that is known of a file by now.
 * @param {Source} source
 */
export function lastSurvey(source) {
  return surveys.get(source.content)?.survey ?? surveyOfName(source);
}

/**
 * @param {Source} source
 * @param {Settings} settings
 * @param {Watch} watch
 */
export async function survey(source, settings, watch) {
  const reading = readingOptions(settings);
  const known = surveys.get(source.content);
  if (known?.reading === JSON.stringify(reading)) return known.survey;
  const survey = await runApart(source, "survey", { reading }, watch);
  surveys.set(source.content, { reading: JSON.stringify(reading), survey });
  return survey;
}

/**
 * The result to show. It is kept, so that what needs no new curves is quick.
 * @param {Source} source
 * @param {Plan} plan
 * @param {boolean} withPicture
 * @param {Watch} watch
 * @returns {Promise<Result>}
 */
export async function convert(source, { options, format }, withPicture, watch) {
  const work = { options, format, withPicture };
  const isHeld = holder?.content === source.content && !holder.helper.hasEnded;
  const isKnown = isHeld && (await askHolder(source, "knows", work));
  watch.signal.throwIfAborted();
  if (isKnown) return askHolder(source, "convert", work);
  const result = await runApart(source, "convert", work, watch);
  // Ending the old holder is the only way to give its memory back.
  holder?.helper.end();
  holder = { helper: spare, content: source.content };
  spare = new Helper();
  return result;
}

/**
 * Asks about the last result of `convert`.
 * @template {keyof Tasks} Task
 * @param {Source} source
 * @param {Task} task
 * @param {Tasks[Task][0]} details
 */
export async function askHolder(source, task, details) {
  if (holder?.content !== source.content) throw new Refusal([{ code: "stopped" }]);
  return holder.helper.ask(source, task, details);
}

/**
 * Runs a task that may be long, and ends it if the signal says so. One runs at a time.
 * @template {keyof Tasks} Task
 * @param {Source} source
 * @param {Task} task
 * @param {Tasks[Task][0]} details
 * @param {Watch} watch
 */
export async function runApart(source, task, details, { signal, onProgress }) {
  signal.throwIfAborted();
  hasWorked = true;
  rehearsal?.end();
  if (spare.hasEnded) spare = new Helper();
  const helper = spare;
  const end = () => helper.end();
  signal.addEventListener("abort", end);
  try {
    return await helper.ask(source, task, details, onProgress);
  } finally {
    signal.removeEventListener("abort", end);
  }
}

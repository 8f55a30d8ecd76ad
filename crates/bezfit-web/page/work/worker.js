// Does the work, away from the page's thread. It keeps one file, and answers requests in order.
/** @import { Answer, Notice, Options, Request, Tasks } from "../messages.js" */

import { init } from "../lib/index.js";
import { Archive, Failure, Job, Methods, Refusal } from "../lib/wasm/bezfit.js";
import { changesAsText, changesTo } from "../recoloring.js";
import { controlPointCells, csvAsCells } from "./cells.js";

/** @type {{ number: number, job: Job } | undefined} */
let kept;
let queue = Promise.resolve();

/** @param {Answer} answer */
const send = (answer) => postMessage(answer);
const watcher = {
  proceed(/** @type {number} */ done) {
    send({ done });
    return true;
  },
};

addEventListener("message", (/** @type {MessageEvent<Request>} */ { data }) => {
  queue = queue.then(() => answer(data));
});

/** @param {Request} request */
async function answer({ task, details, module, source }) {
  try {
    await init(module);
    send({ value: await TASKS[task](source, /** @type {never} */ (details)) });
  } catch (error) {
    const isFault = !(error instanceof Refusal || error instanceof Failure);
    const notices = error instanceof Refusal ? JSON.parse(error.notices) : [explain(error)];
    send({ notices, isFault });
  }
}

/**
 * @type {{ [Task in keyof Tasks]:
 *   (source: Request["source"], details: Tasks[Task][0]) => Promise<Tasks[Task][1]> }}
 */
const TASKS = {
  async survey(source, { reading }) {
    return JSON.parse((await keep(source)).survey(JSON.stringify(reading)));
  },

  async knows(source, { options, format }) {
    return (await keep(source)).knows(unpainted(options), format);
  },

  async convert(source, { options: wanted, format, withPicture }) {
    const job = await keep(source);
    /** @type {string[]} */
    const paints = JSON.parse(job.paints(unpainted(wanted), format, watcher));
    const { recolor: changes, ...options } = wanted;
    const recolor = changesAsText(changesTo(String(changes ?? ""), paints));
    if (recolor) options.recolor = recolor;
    const shown = job.present(JSON.stringify({ title: source.name, ...options }), format, watcher);
    const { record, file, scene } = shown;
    shown.free();
    return {
      ...JSON.parse(record),
      file: blobOf(file),
      scene: blobOf(scene),
      options,
      paints,
      picture: withPicture ? await picture(job, false) : undefined,
    };
  },

  async difference(source) {
    return picture(await keep(source), true);
  },

  async samples(source, layout) {
    const written = (await keep(source)).write("csv", JSON.stringify(layout), watcher);
    const csv = new TextDecoder().decode(written.bytes);
    written.free();
    return csvAsCells(csv);
  },

  async controlPoints(source) {
    return controlPointCells(JSON.parse((await keep(source)).drawing(watcher)));
  },

  async compare(source, { options, format }) {
    const methods = new Methods(JSON.stringify(options));
    methods.add(source.name, await open(source.content));
    const file = new Blob([methods.write(format, watcher)]);
    const { inputs } = JSON.parse(methods.write("json", watcher));
    methods.free();
    return { input: inputs[0], file };
  },

  async archive(_, { files }) {
    const archive = Archive.empty();
    for (const { name, content } of files) archive.add(name, await bytesOf(content));
    return blobOf(archive.finish());
  },
};

/** @param {Request["source"]} source */
async function keep({ number, content }) {
  if (kept?.number !== number) {
    kept?.job.free();
    kept = { number, job: await open(content) };
  }
  return kept.job;
}

/** @param {Blob} content */
async function open(content) {
  return Job.ofFile(await bytesOf(content));
}

/** @param {Options} options */
function unpainted(options) {
  return JSON.stringify({ ...options, recolor: undefined });
}

/**
 * @param {Job} job
 * @param {boolean} isDifference
 */
async function picture(job, isDifference) {
  const found = job.picture(isDifference);
  if (!found) return undefined;
  const pixels = new ImageData(new Uint8ClampedArray(found.rgba), found.width);
  found.free();
  return createImageBitmap(pixels);
}

/** @param {Blob} blob */
async function bytesOf(blob) {
  return new Uint8Array(await blob.arrayBuffer());
}

/** @param {Uint8Array} bytes */
function blobOf(bytes) {
  return new Blob([/** @type {Uint8Array<ArrayBuffer>} */ (bytes)]);
}

/**
 * @param {unknown} error
 * @returns {Notice}
 */
function explain(error) {
  if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) {
    return { code: "out-of-memory" };
  }
  const code = error instanceof DOMException ? "gone" : "refused";
  const hasMessage = error instanceof Error || error instanceof Failure;
  return { code, cause: hasMessage ? error.message : String(error) };
}

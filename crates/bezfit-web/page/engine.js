// The page's side of the worker.
/** @import { OutputOptions, Written } from "./lib/types.js" */
/** @import { Answer, Options, Preview, Request } from "./messages.js" */

import { BezfitError } from "./lib/index.js";

/** What a request is rejected with when another replaces it. */
export class Cancelled extends Error {}

/**
 * Works on one file at a time. Busy WebAssembly hears no message, so cancelling ends the worker.
 * The next one starts quickly, as the module is compiled only once.
 */
export class Engine {
  #module;
  #onProgress;
  #content = new Blob();
  /** @type {Worker | undefined} */
  #worker;
  /** @type {{ resolve(value: Preview | Written): void, reject(error: Error): void }[]} */
  #waiting = [];

  /**
   * @param {WebAssembly.Module} module
   * @param {(done: number | undefined) => void} onProgress Hears `undefined` when all is done.
   */
  constructor(module, onProgress) {
    this.#module = module;
    this.#onProgress = onProgress;
  }

  /** @param {Blob} content */
  open(content) {
    this.#stop(new Cancelled());
    this.#content = content;
  }

  /**
   * Cancels whatever is under way.
   * @param {Options} options
   */
  preview(options) {
    if (this.#waiting.length > 0) this.#stop(new Cancelled());
    return /** @type {Promise<Preview>} */ (this.#ask({ options }));
  }

  /**
   * @param {Options} options
   * @param {string} format
   * @param {OutputOptions} layout
   */
  write(options, format, layout) {
    return /** @type {Promise<Written>} */ (this.#ask({ options, file: { format, layout } }));
  }

  /** @param {Request} request */
  #ask(request) {
    if (!this.#worker) {
      this.#worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
      this.#worker.onmessage = ({ data }) => this.#hear(data);
      this.#worker.onerror = () => this.#stop(new Error("the worker could not be started"));
      request.opening = { module: this.#module, content: this.#content };
    }
    this.#worker.postMessage(request);
    if (this.#waiting.length === 0) this.#onProgress(0);
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  /** @param {Answer} answer */
  #hear(answer) {
    if ("done" in answer) {
      this.#onProgress(answer.done);
    } else if ("failure" in answer && answer.isFault) {
      // After a trap the module's memory cannot be trusted.
      this.#stop(new Error(answer.failure));
    } else {
      const first = this.#waiting.shift();
      if ("value" in answer) first?.resolve(answer.value);
      else first?.reject(new BezfitError("input", answer.failure, answer.warnings));
      if (this.#waiting.length === 0) this.#onProgress(undefined);
    }
  }

  /** @param {Error} reason */
  #stop(reason) {
    if (this.#worker) this.#worker.onmessage = null;
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.splice(0)) reject(reason);
    this.#onProgress(undefined);
  }
}

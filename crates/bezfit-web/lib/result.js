/** @import { OnProgress } from "./calls.js" */
/** @import { Drawing, OutputOptions, Report, Written } from "./types.js" */

import { call, encode } from "./calls.js";

/**
 * The curves of a trace or a fit. It keeps its input in the module's memory, until it is freed or
 * collected.
 * @template {object} Options
 */
export class Result {
  #job;
  /** @type {Drawing | undefined} */
  #drawing;

  /**
   * Call `trace`, `fit` or `convert` instead.
   * @param {unknown} job
   * @param {Options} options
   * @param {OnProgress} [onProgress]
   */
  constructor(job, options, onProgress) {
    this.#job = /** @type {import("./wasm/bezfit.js").Job} */ (job);
    try {
      /** What was reached and chosen. */
      this.report = this.#run(options, onProgress);
    } catch (error) {
      // After a trap, the job is still borrowed and cannot be freed.
      if (!(error instanceof WebAssembly.RuntimeError)) this.#job.free();
      throw error;
    }
  }

  /** The shapes and their control points. */
  get drawing() {
    this.#drawing ??= /** @type {Drawing} */ (
      JSON.parse(call((watcher) => this.#job.drawing(watcher)))
    );
    return this.#drawing;
  }

  /**
   * Replaces all options. The work is done again only if they call for other curves. A failure
   * leaves the result as it was.
   * @param {Options} options
   * @param {OnProgress} [onProgress]
   */
  update(options, onProgress) {
    this.report = this.#run(options, onProgress);
    this.#drawing = undefined;
  }

  /**
   * The file that the command would write.
   * @param {string} format One of `formats()`.
   * @param {OutputOptions} layout For this file alone. The result's own output options hold too,
   *   where the format has a use for them.
   * @param {OnProgress} [onProgress] For a format that needs other curves, as DXF has no gradients.
   * @returns {Written}
   */
  write(format, layout = {}, onProgress) {
    const written = call((watcher) => this.#job.write(format, encode(layout), watcher), onProgress);
    const { bytes, warnings } = written;
    written.free();
    return { bytes: /** @type {Uint8Array<ArrayBuffer>} */ (bytes), warnings };
  }

  /**
   * The curves as an SVG document.
   * @param {OutputOptions} layout
   */
  toSvg(layout = {}) {
    return new TextDecoder().decode(this.write("svg", layout).bytes);
  }

  /** Gives the memory back at once. Only `report` can be used afterwards. */
  free() {
    this.#job.free();
  }

  /**
   * @param {Options} options
   * @param {OnProgress} [onProgress]
   * @returns {Report}
   */
  #run(options, onProgress) {
    return JSON.parse(call((watcher) => this.#job.run(encode(options), watcher), onProgress));
  }
}

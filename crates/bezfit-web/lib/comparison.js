/** @import { OnProgress } from "./calls.js" */
/** @import { ComparedInput, Input, MethodsOptions, Row, TableFormat } from "./types.js" */

import { call, encode } from "./calls.js";
import { jobOf } from "./inputs.js";
import { Methods } from "./wasm/bezfit.js";

/** Every method on the same points. It keeps them in the module's memory until freed or collected. */
export class Comparison {
  #methods;

  /**
   * Call `methods` instead.
   * @param {Readonly<Record<string, Input>>} inputs
   * @param {MethodsOptions} options
   * @param {OnProgress} [onProgress]
   */
  constructor(inputs, options, onProgress) {
    this.#methods = call(() => new Methods(encode(options)));
    /** What the readers assumed or left out. */
    this.warnings = Object.entries(inputs).flatMap(([name, input]) =>
      call(() => this.#methods.add(name, jobOf(input))),
    );
    const record = JSON.parse(this.write("json", onProgress));
    /** @type {ComparedInput[]} */
    this.inputs = record.inputs;
    /**
     * Each method over all the inputs, with lengths as multiples of their tolerances.
     * @type {Row[]}
     */
    this.summary = record.summary;
  }

  /**
   * The document that the command would write.
   * @param {TableFormat} format
   * @param {OnProgress} [onProgress] For a page, which needs a sweep of tolerances.
   */
  write(format, onProgress) {
    return call((watcher) => this.#methods.write(format, watcher), onProgress);
  }

  /** Gives the memory back at once. `write` cannot be used afterwards. */
  free() {
    this.#methods.free();
  }
}

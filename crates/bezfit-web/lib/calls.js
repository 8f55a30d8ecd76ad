// Loading the module, and calling into it.

import instantiate, { Failure } from "./wasm/bezfit.js";

/** @typedef {(done: number) => unknown} OnProgress Hears the share done. Throw to stop the work. */

let isReady = false;

/**
 * Loads the WebAssembly module. In Node.js, importing the package has done so already.
 * @param {WebAssembly.Module | BufferSource | URL | string} [source] By default the package's own.
 */
export async function init(source) {
  if (!isReady) await instantiate(source ? { module_or_path: source } : undefined);
  isReady = true;
}

/** Bad input, or a bad option. The message is the command's. */
export class BezfitError extends Error {
  /**
   * @param {"input" | "option"} kind
   * @param {string} message
   * @param {string[]} warnings What had been assumed or left out by then.
   */
  constructor(kind, message, warnings = []) {
    super(message);
    this.name = "BezfitError";
    this.kind = kind;
    this.warnings = warnings;
  }
}

/**
 * Calls into the module. An exception from `onProgress` waits until Rust has returned.
 * @template T
 * @param {(watcher: { proceed(done: number): boolean }) => T} work
 * @param {OnProgress} [onProgress]
 * @returns {T}
 */
export function call(work, onProgress) {
  if (!isReady) throw new Error("bezfit is not loaded yet; await init() first");
  /** @type {unknown[]} */
  const thrown = [];
  /** @param {number} done */
  const proceed = (done) => {
    try {
      onProgress?.(done);
    } catch (error) {
      thrown.push(error);
    }
    return thrown.length === 0;
  };
  try {
    return work({ proceed });
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const { isUsage, message, warnings } = error;
    error.free();
    if (thrown.length > 0) throw thrown[0];
    throw new BezfitError(isUsage ? "option" : "input", message, warnings);
  }
}

/**
 * JSON would turn NaN into null, which means the default, and a typed array into an object.
 * @param {object} options
 */
export function encode(options) {
  return JSON.stringify(options, (_, value) => {
    if (ArrayBuffer.isView(value)) return Array.from(/** @type {Float64Array} */ (value));
    const isExotic =
      typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value));
    return isExotic ? String(value) : value;
  });
}

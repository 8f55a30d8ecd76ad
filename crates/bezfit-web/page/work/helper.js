// The page's side of one worker.
/** @import { Answer, Notice, Request, Source, Tasks } from "../messages.js" */

import { loadModule } from "./module.js";

/** Why there is no result: the cause, and then what had been assumed by then. */
export class Refusal extends Error {
  /** @param {Notice[]} notices */
  constructor(notices) {
    super(notices[0]?.cause);
    this.notices = notices;
  }
}

/**
 * @param {unknown} error
 * @returns {Notice[]}
 */
export function noticesOf(error) {
  return error instanceof Refusal ? error.notices : [{ code: "refused", cause: String(error) }];
}

/** @type {WeakMap<Blob, number>} A worker cannot tell that it was sent the same blob before. */
const numbers = new WeakMap();
let lastNumber = 0;

export class Helper {
  #worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  /**
   * @type {{ resolve(value: never): void, reject(error: Error): void,
   *   onProgress?: (done: number) => void }[]}
   */
  #waiting = [];
  hasEnded = false;

  constructor() {
    this.#worker.onmessage = ({ data }) => this.#hear(data);
    this.#worker.onerror = () => this.end(new Refusal([{ code: "not-loaded" }]));
  }

  /**
   * Requests are answered in order.
   * @template {keyof Tasks} Task
   * @param {Source} source
   * @param {Task} task
   * @param {Tasks[Task][0]} details
   * @param {(done: number) => void} [onProgress]
   * @returns {Promise<Tasks[Task][1]>}
   */
  async ask({ name, content }, task, details, onProgress) {
    const module = await loadModule().catch(() => undefined);
    if (!module || this.hasEnded) throw new Refusal([{ code: "not-loaded" }]);
    const number = numbers.get(content) ?? ++lastNumber;
    numbers.set(content, number);
    /** @type {Request} */
    const request = { task, details, module, source: { name, content, number } };
    this.#worker.postMessage(request);
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject, onProgress }));
  }

  /** @param {Error} reason What its unanswered requests fail with. */
  end(reason = new Refusal([{ code: "stopped" }])) {
    this.hasEnded = true;
    this.#worker.terminate();
    for (const { reject } of this.#waiting.splice(0)) reject(reason);
  }

  /** @param {Answer} answer */
  #hear(answer) {
    if ("done" in answer) this.#waiting[0]?.onProgress?.(answer.done);
    else if ("value" in answer) this.#waiting.shift()?.resolve(/** @type {never} */ (answer.value));
    else if (answer.isFault) this.end(new Refusal(answer.notices));
    else this.#waiting.shift()?.reject(new Refusal(answer.notices));
  }
}

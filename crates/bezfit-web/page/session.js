// The present state, and the work on it. Every change ends the work before it, so a result is only
// ever shown or saved for the state that asked for it.
/** @import { Result, Source } from "./messages.js" */
/** @import { OpenFile, Plan, Settings, State, Status } from "./model.js" */
/** @import { Finished } from "./work/batch.js" */

import { makePlan, scoped, settingsOf, withSettings } from "./controls/plan.js";
import { outputName, save } from "./download.js";
import { History } from "./history.js";
import * as viewer from "./view/viewer.js";
import { convertAll } from "./work/batch.js";
import * as engine from "./work/engine.js";
import { noticesOf } from "./work/helper.js";

export class Session {
  /** @type {History<State>} */
  history = new History(/** @type {State} */ ({ files: [], current: 0, shared: {} }));
  /** @type {Status} */
  status = { kind: "done" };
  /** @type {{ state: State, file: OpenFile, result: Result } | undefined} The last result. */
  good;
  /** @type {"one" | "all" | undefined} A download that waits for the work to end. */
  wanted;
  /** @type {Finished[]} How each file fared in the last download of all, under these settings. */
  outcomes = [];
  #controller = new AbortController();
  #onChange;
  #onProgress;

  /**
   * @param {() => void} onChange
   * @param {(done: number) => void} onProgress
   */
  constructor(onChange, onProgress) {
    this.#onChange = onChange;
    this.#onProgress = onProgress;
  }

  get state() {
    return this.history.present;
  }

  get file() {
    return this.state.files[this.state.current];
  }

  /** The last result of the file on show. Unless the work is done, its settings were others. */
  get result() {
    return this.good?.file.content === this.file?.content ? this.good?.result : undefined;
  }

  /**
   * What the settings come to, after any further change.
   * @param {Settings} [change]
   * @returns {Plan | undefined}
   */
  plan(change) {
    const state = change ? this.#after(change) : this.state;
    const file = state.files[state.current];
    return file && makePlan(settingsOf(state, file), engine.lastSurvey(file));
  }

  /**
   * Replaces the open files.
   * @param {Source[]} sources
   * @param {Settings} settings
   */
  open(sources, settings = {}) {
    const files = sources.map((source) => ({ ...source, own: {} }));
    this.go(withSettings({ files, current: 0, shared: {} }, settings));
  }

  /**
   * @param {Settings} settings
   * @param {string} [gesture] Changes under one name are undone together.
   */
  change(settings, gesture) {
    this.go(this.#after(settings), gesture);
  }

  /** @param {number} current */
  showFile(current) {
    if (current === this.state.current) return;
    this.go({ ...this.state, current }, "file");
  }

  /**
   * @param {State} state
   * @param {string} [gesture]
   */
  go(state, gesture) {
    this.#move(() => this.history.push(state, gesture));
  }

  undo() {
    if (this.history.canUndo) this.#move(() => this.history.undo());
  }

  redo() {
    if (this.history.canRedo) this.#move(() => this.history.redo());
  }

  /** @param {"one" | "all"} wanted */
  download(wanted) {
    const { status } = this;
    if (wanted === "one" && this.#isUpToDate()) return this.#save();
    this.wanted = wanted;
    if (status.kind === "working") this.#onChange();
    else this.#start((signal) => this.#deliver(status, signal));
  }

  stop() {
    this.#controller.abort();
    const notices = [{ code: "stopped" }];
    this.#settle(this.#isUpToDate() ? { kind: "done" } : { kind: "failed", notices });
  }

  run() {
    viewer.open(this.file);
    this.#start((signal) => this.#work(signal));
  }

  /** Gives the viewer the difference, if it wants it and the result is the present one. */
  async fetchDifference() {
    const { file, result } = this;
    if (!file || this.status.kind !== "done" || !viewer.wantsDifference()) return;
    const marks = await engine.askHolder(file, "difference", {}).catch(() => undefined);
    if (marks && this.result === result) viewer.showDifference(marks);
  }

  /** @param {Settings} change */
  #after(change) {
    const plan = this.plan();
    return plan ? withSettings(this.state, scoped(change, plan)) : this.state;
  }

  /** Whether the viewer shows the result of the present state. */
  #isUpToDate() {
    return this.good?.state === this.state && !viewer.needsPicture();
  }

  #save() {
    const [{ file, result }, plan] = [this, this.plan()];
    if (file && result && plan) save(result.file, outputName(file.name, plan.format));
  }

  /** @param {() => void} step */
  #move(step) {
    const before = this.file?.content;
    const { files } = this.state;
    step();
    if (this.file?.content !== before) this.wanted = undefined;
    // Any change of settings makes a new list of files, and showing another of them does not.
    if (this.state.files !== files) this.outcomes = [];
    this.run();
  }

  /** @param {(signal: AbortSignal) => Promise<Status>} task */
  async #start(task) {
    this.#controller.abort();
    this.#controller = new AbortController();
    const { signal } = this.#controller;
    this.status = { kind: "working" };
    this.#onProgress(0);
    this.#onChange();
    const status = await task(signal).catch(failed);
    if (!signal.aborted) this.#settle(status);
  }

  /** @param {Status} status */
  #settle(status) {
    this.status = status;
    this.wanted = undefined;
    this.#onChange();
    this.fetchDifference();
  }

  /**
   * @param {AbortSignal} signal
   * @returns {Promise<Status>}
   */
  async #work(signal) {
    const { state, file } = this;
    if (!file) return { kind: "done" };
    /** @type {Status} */
    let status = { kind: "done" };
    try {
      const watch = this.#watch(signal);
      const settings = settingsOf(state, file);
      const plan = makePlan(settings, await engine.survey(file, settings, watch));
      signal.throwIfAborted();
      this.#onChange();
      const result = await engine.convert(file, plan, viewer.needsPicture(), watch);
      signal.throwIfAborted();
      this.good = { state, file, result };
      viewer.show(result, plan);
    } catch (error) {
      signal.throwIfAborted();
      status = failed(error);
    }
    return this.#deliver(status, signal);
  }

  /**
   * Saves whatever is wanted. One file's failure does not hold up the others.
   * @param {Status} status That of the file on show.
   * @param {AbortSignal} signal
   */
  async #deliver(status, signal) {
    if (this.wanted === "one" && status.kind === "done") this.#save();
    if (this.wanted === "all") {
      const shown = status.kind === "done" ? this.result : undefined;
      const { archive, outcomes } = await convertAll(this.state, shown, this.#watch(signal));
      signal.throwIfAborted();
      this.outcomes = outcomes;
      if (archive) save(archive, "bezfit.zip");
    }
    return status;
  }

  /** @param {AbortSignal} signal */
  #watch(signal) {
    const onProgress = (/** @type {number} */ done) => signal.aborted || this.#onProgress(done);
    return { signal, onProgress };
  }
}

/**
 * @param {unknown} error
 * @returns {Status}
 */
function failed(error) {
  return { kind: "failed", notices: noticesOf(error) };
}

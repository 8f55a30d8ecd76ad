// The states that undo and redo move between.

/** @template State */
export class History {
  /** @type {State[]} */
  #past = [];
  /** @type {State[]} */
  #future = [];
  /** @type {string | undefined} */
  #gesture;

  /** @param {State} first */
  constructor(first) {
    this.present = first;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /**
   * @param {State} state
   * @param {string} [gesture] States that follow each other under one name are undone together.
   */
  push(state, gesture) {
    if (gesture === undefined || gesture !== this.#gesture) this.#past.push(this.present);
    this.#gesture = gesture;
    this.#future = [];
    this.present = state;
  }

  undo() {
    this.#move(this.#past, this.#future);
  }

  redo() {
    this.#move(this.#future, this.#past);
  }

  /**
   * @param {State[]} from
   * @param {State[]} to
   */
  #move(from, to) {
    const state = from.pop();
    if (state === undefined) return;
    to.push(this.present);
    this.#gesture = undefined;
    this.present = state;
  }
}

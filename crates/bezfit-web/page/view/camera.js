// Pan and zoom, by pointer, wheel and keyboard.
/** @import { Bounds, Frame, View } from "../messages.js" */

import { ARROW_KEYS } from "../dom.js";

/** @typedef {{ left: number, top: number, right: number, bottom: number }} Margins */

/** The zoom's range, with 1 for the whole drawing. */
const ZOOM = { least: 0.25, most: 1000 };
/** The factor of one key or button. */
export const ZOOM_STEP = 1.5;
/** Pixels that an arrow key pans by. */
const PAN_STEP = 60;
/** A place that is looked at fills this share of the view, unless that needs more than this zoom. */
const CLOSE_UP = { share: 0.4, zoom: 4 };

export class Camera {
  #element;
  #onMove;
  /** @type {Pick<Frame, "bounds" | "aspect" | "isUp">} */
  #frame = { bounds: [0, 0, 1, 1], aspect: 1, isUp: false };
  /** @type {Margins} */
  #margins = { left: 0, top: 0, right: 0, bottom: 0 };
  #zoom = 1;
  /** The place in the middle, as shares of the drawing's width and height. */
  #focus = { x: 0.5, y: 0.5 };
  /** @type {Map<number, PointerEvent>} */
  #pointers = new Map();

  /**
   * @param {HTMLElement} element
   * @param {(view: View) => void} onMove
   */
  constructor(element, onMove) {
    this.#element = element;
    this.#onMove = onMove;
    new ResizeObserver(() => this.show()).observe(element);
    element.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    element.addEventListener("keydown", (event) => this.#key(event));
    element.addEventListener("dblclick", (event) => this.zoom(ZOOM_STEP ** 2, event));
    element.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      element.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, event);
    });
    element.addEventListener("pointermove", (event) => this.#drag(event));
    element.addEventListener("lostpointercapture", (event) =>
      this.#pointers.delete(event.pointerId),
    );
  }

  /**
   * Sets what there is to see, and keeps the pan and zoom.
   * @param {Pick<Frame, "bounds" | "aspect" | "isUp">} frame Its bounds must have an area.
   * @param {Margins} margins Pixels round the drawing when all of it is shown.
   */
  frame(frame, margins) {
    this.#frame = frame;
    this.#margins = margins;
    this.show();
  }

  showAll() {
    this.#zoom = 1;
    this.#focus = { x: 0.5, y: 0.5 };
    this.show();
  }

  /** @param {Bounds} place */
  lookAt([left, low, right, high]) {
    const [x0, y0, x1, y1] = this.#frame.bounds;
    const share = Math.max((right - left) / (x1 - x0), (high - low) / (y1 - y0));
    this.#zoom = Math.max(1, Math.min(CLOSE_UP.zoom, CLOSE_UP.share / share));
    if (this.#zoom === 1) return this.showAll();
    this.#focus = {
      x: ((left + right) / 2 - x0) / (x1 - x0),
      y: ((low + high) / 2 - y0) / (y1 - y0),
    };
    this.show();
  }

  /**
   * @param {number} factor
   * @param {{ clientX: number, clientY: number }} [anchor] Stays where it is; by default the middle.
   */
  zoom(factor, anchor) {
    const { left, top } = this.#element.getBoundingClientRect();
    const { box } = this.#view();
    const x = anchor ? anchor.clientX - left - box.left - box.width / 2 : 0;
    const y = anchor ? anchor.clientY - top - box.top - box.height / 2 : 0;
    const zoom = Math.min(ZOOM.most, Math.max(ZOOM.least, this.#zoom * factor));
    const grown = zoom / this.#zoom;
    this.#zoom = zoom;
    this.#pan(x * (1 - grown), y * (1 - grown));
  }

  show() {
    const view = this.#view();
    if (view.box.width > 0 && view.box.height > 0) this.#onMove(view);
  }

  /** @returns {View} */
  #view() {
    const { clientWidth: width, clientHeight: height } = this.#element;
    const { left, top, right, bottom } = this.#margins;
    const box = { left, top, width: width - left - right, height: height - top - bottom };
    const { bounds, aspect, isUp } = this.#frame;
    const [x0, y0, x1, y1] = bounds;
    const [fitX, fitY] = [box.width / (x1 - x0), box.height / (y1 - y0)];
    const scaleX = aspect ? Math.min(fitX, fitY * aspect) : fitX;
    const scaleY = aspect ? scaleX / aspect : fitY;
    return {
      width,
      height,
      box,
      x: x0 + this.#focus.x * (x1 - x0),
      y: y0 + this.#focus.y * (y1 - y0),
      scaleX: this.#zoom * scaleX,
      scaleY: this.#zoom * (isUp ? -scaleY : scaleY),
    };
  }

  /**
   * Moves the drawing by some pixels, but never out of the middle.
   * @param {number} x
   * @param {number} y
   */
  #pan(x, y) {
    const { scaleX, scaleY } = this.#view();
    const [x0, y0, x1, y1] = this.#frame.bounds;
    const within = (/** @type {number} */ share) => Math.min(1, Math.max(0, share));
    this.#focus = {
      x: within(this.#focus.x - x / scaleX / (x1 - x0)),
      y: within(this.#focus.y - y / scaleY / (y1 - y0)),
    };
    this.show();
  }

  /** @param {PointerEvent} event */
  #drag(event) {
    const last = this.#pointers.get(event.pointerId);
    if (!last) return;
    const other = [...this.#pointers.values()].find((pointer) => pointer !== last);
    this.#pointers.set(event.pointerId, event);
    const share = 1 / this.#pointers.size;
    this.#pan(share * (event.clientX - last.clientX), share * (event.clientY - last.clientY));
    if (!other) return;
    const gap = (/** @type {PointerEvent} */ to) =>
      Math.hypot(to.clientX - other.clientX, to.clientY - other.clientY) || 1;
    const between = {
      clientX: (event.clientX + other.clientX) / 2,
      clientY: (event.clientY + other.clientY) / 2,
    };
    this.zoom(gap(event) / gap(last), between);
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    event.preventDefault();
    const pixels =
      event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    // A pinch on a touchpad arrives as short turns with the control key.
    this.zoom(ZOOM_STEP ** (-pixels / (event.ctrlKey ? 40 : 200)), event);
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROW_KEYS[event.key];
    if (arrow) this.#pan(-PAN_STEP * arrow[0], -PAN_STEP * arrow[1]);
    else if (event.key === "+" || event.key === "=") this.zoom(ZOOM_STEP);
    else if (event.key === "-") this.zoom(1 / ZOOM_STEP);
    else if (event.key === "0") this.showAll();
    else return;
    event.preventDefault();
  }
}

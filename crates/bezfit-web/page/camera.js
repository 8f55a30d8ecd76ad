// Pan and zoom, by pointer, wheel and keyboard.

import { ARROW_KEYS } from "./dom.js";

/** Pixels round the drawing when all of it is shown, which leave room for labels and tools. */
const MARGIN = { side: 20, top: 52, bottom: 68 };
/** The zoom's range, with 1 for the whole drawing. Marks are rounded to a millionth of the page. */
const ZOOM = { least: 0.25, most: 1000 };
/** The factor of one key or button. */
export const ZOOM_STEP = 1.5;
/** Pixels that an arrow key pans by. */
const PAN_STEP = 60;

export class Camera {
  #element;
  #onMove;
  #size = { width: 1, height: 1 };
  #zoom = 1;
  /** The place in the middle, as shares of the drawing's width and height. */
  #focus = { x: 0.5, y: 0.5 };
  /** @type {Map<number, PointerEvent>} */
  #pointers = new Map();

  /**
   * @param {HTMLElement} element
   * @param {(viewBox: string, scale: number) => void} onMove
   */
  constructor(element, onMove) {
    this.#element = element;
    this.#onMove = onMove;
    new ResizeObserver(() => this.#show()).observe(element);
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
   * Sets the drawing's size, and keeps the pan and zoom.
   * @param {number} width
   * @param {number} height
   */
  frame(width, height) {
    this.#size = { width, height };
    this.#show();
  }

  showAll() {
    this.#zoom = 1;
    this.#focus = { x: 0.5, y: 0.5 };
    this.#show();
  }

  /**
   * @param {number} factor
   * @param {{ clientX: number, clientY: number }} [anchor] Stays where it is; by default the middle.
   */
  zoom(factor, anchor) {
    const { left, top, middle } = this.#geometry();
    const x = anchor ? anchor.clientX - left - middle.x : 0;
    const y = anchor ? anchor.clientY - top - middle.y : 0;
    const zoom = Math.min(ZOOM.most, Math.max(ZOOM.least, this.#zoom * factor));
    const grown = zoom / this.#zoom;
    this.#zoom = zoom;
    this.#pan(x * (1 - grown), y * (1 - grown));
  }

  #geometry() {
    const { left, top, width, height } = this.#element.getBoundingClientRect();
    const room = { x: width - 2 * MARGIN.side, y: height - MARGIN.top - MARGIN.bottom };
    const scale = this.#zoom * Math.min(room.x / this.#size.width, room.y / this.#size.height);
    return {
      left,
      top,
      width,
      height,
      scale,
      middle: { x: width / 2, y: MARGIN.top + room.y / 2 },
    };
  }

  #show() {
    const { width, height, scale, middle } = this.#geometry();
    if (scale <= 0) return;
    const x = this.#focus.x * this.#size.width - middle.x / scale;
    const y = this.#focus.y * this.#size.height - middle.y / scale;
    this.#onMove(`${x} ${y} ${width / scale} ${height / scale}`, scale);
  }

  /**
   * Moves the drawing by some pixels, but never out of the middle.
   * @param {number} x
   * @param {number} y
   */
  #pan(x, y) {
    const { scale } = this.#geometry();
    const within = (/** @type {number} */ share) => Math.min(1, Math.max(0, share));
    this.#focus = {
      x: within(this.#focus.x - x / scale / this.#size.width),
      y: within(this.#focus.y - y / scale / this.#size.height),
    };
    this.#show();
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

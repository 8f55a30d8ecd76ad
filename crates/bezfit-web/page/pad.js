// A pad to draw on, by pointer or keyboard. The live fitter runs on the page's own thread, as a
// round trip to a worker would let the curve lag behind the pen.
/** @import { Source } from "./messages.js" */
/** @import { Settings } from "./model.js" */

import { ARROW_KEYS, find, makeSvg, onClick } from "./dom.js";
import { History } from "./history.js";
import { dots, Stroke } from "./stroke.js";
import { count } from "./text.js";

/** Pixels that an arrow key moves the pen by. */
const PEN_STEP = 8;

const dialog = find("pad", HTMLDialogElement);
const sheet = find("sheet", HTMLElement);
const tolerance = find("pad-tolerance", HTMLInputElement);
const penMark = makeSvg("path", "pen");

/** @type {History<[number, number][][]>} The points of each stroke. */
const drawn = new History(/** @type {[number, number][][]} */ ([]));
/** @type {Stroke[]} */
let strokes = [];
/** @type {Stroke | undefined} */
let current;
/** @type {[number, number] | undefined} Where the keyboard's pen is. */
let pen;

/** @param {(source: Source, settings: Settings) => void} onDrawing */
export function listen(onDrawing) {
  onPress("draw", () => dialog.showModal());
  onPress("pad-use", () => {
    const traces = strokes.map(
      ({ points }) => `<trace>${points.map((point) => point.join(" ")).join(", ")}</trace>`,
    );
    const content = new Blob([
      `<ink xmlns="http://www.w3.org/2003/InkML">${traces.join("")}</ink>`,
    ]);
    dialog.close();
    onDrawing({ name: "drawing.inkml", content, isUnsaved: true }, { tolerance: tolerance.value });
  });
}

/**
 * @param {string} id
 * @param {() => void} action
 */
function onPress(id, action) {
  onClick(id, () => {
    lift();
    action();
    refresh();
  });
}

/** @param {[number, number][]} points The stroke adds any further ones to this list. */
function lower(points) {
  lift();
  current = new Stroke(tolerance.valueAsNumber, points);
  strokes.push(current);
}

/** @param {[number, number]} place */
function begin(place) {
  lower([place]);
  drawn.push(strokes.map(({ points }) => points));
}

function lift() {
  current?.finish();
  current = undefined;
}

function refresh() {
  find("ink", SVGSVGElement).replaceChildren(...strokes.map((stroke) => stroke.element), penMark);
  penMark.setAttribute("d", dots([pen]));
  const points = strokes.reduce((sum, stroke) => sum + stroke.points.length, 0);
  const segments = strokes.reduce((sum, stroke) => sum + stroke.segmentCount, 0);
  find("pad-count", HTMLElement).textContent =
    count(points, "point") +
    (segments > 0 ? ` → ${count(segments, "segment")}, within ${tolerance.value} px` : "");
  find("pad-use", HTMLButtonElement).disabled = points === 0;
}

/**
 * @param {PointerEvent} event
 * @returns {[number, number]}
 */
function placeOf({ clientX, clientY }) {
  const { left, top } = sheet.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

sheet.addEventListener("pointerdown", (event) => {
  if (!event.isPrimary || event.button !== 0) return;
  sheet.setPointerCapture(event.pointerId);
  pen = undefined;
  begin(placeOf(event));
  refresh();
});
sheet.addEventListener("pointermove", (event) => {
  if (!event.isPrimary || !sheet.hasPointerCapture(event.pointerId)) return;
  // A pen reports more often than the screen is drawn.
  const events = event.getCoalescedEvents?.() ?? [];
  current?.extend((events.length > 0 ? events : [event]).map(placeOf));
  refresh();
});
sheet.addEventListener("lostpointercapture", (event) => {
  if (event.isPrimary) lift();
  refresh();
});
sheet.addEventListener("keydown", (event) => {
  const arrow = ARROW_KEYS[event.key];
  if (!arrow && event.key !== " ") return;
  event.preventDefault();
  const { clientWidth: width, clientHeight: height } = sheet;
  const [x, y] = pen ?? [width / 2, height / 2];
  const [right, down] = arrow ?? [0, 0];
  pen = [
    Math.min(width, Math.max(0, x + PEN_STEP * right)),
    Math.min(height, Math.max(0, y + PEN_STEP * down)),
  ];
  if (arrow) current?.extend([pen]);
  else if (current) lift();
  else begin(pen);
  refresh();
});

/** Fits every stroke again. One that is being drawn goes on. */
export function refit() {
  const isDrawing = current !== undefined;
  strokes = [];
  for (const points of drawn.present) lower(points);
  if (!isDrawing) lift();
  refresh();
}

tolerance.addEventListener("input", refit);
onPress("pad-undo", () => {
  drawn.undo();
  refit();
});
onPress("pad-clear", () => {
  if (strokes.length > 0) drawn.push([]);
  refit();
});
dialog.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
  if (key === "z" && (ctrlKey || metaKey)) find("pad-undo", HTMLElement).click();
});
onPress("pad-close", () => dialog.close());

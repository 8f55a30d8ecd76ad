// The input beside its curves, or a plot of both. A worker paints them, so that a photograph's
// curves never hold the page up.
/** @import { Axis, Bounds, Frame, Look, Result, Source, ToPainter, View } from "../messages.js" */
/** @import { Plan } from "../model.js" */

import { ARROW_KEYS, find, onClick, setChoices } from "../dom.js";
import { ticks } from "../lib/wasm/bezfit.js";
import { Camera, ZOOM_STEP } from "./camera.js";
import { PLOT_MARGINS } from "./plot.js";

/** Pixels round a picture, which leave room for the labels and the tools. */
const PICTURE_MARGINS = { left: 16, top: 48, right: 16, bottom: 64 };
/** The room round a plot's points, as a share of their range. */
const PLOT_PADDING = 0.04;
/** Pixels for each label: along x, along x where it is a date, and along y. */
const TICK_ROOM = { x: 70, date: 100, y: 40 };
/** Percent of the width that a key moves the divider by. */
const DIVIDER_STEP = 5;

const viewer = find("viewer", HTMLElement);
const divider = find("divider", HTMLElement);
const shows = find("show", HTMLSelectElement);
const placeholder = find("placeholder", HTMLImageElement);
const painter = new Worker(new URL("painter.js", import.meta.url), { type: "module" });
const camera = new Camera(find("canvas", HTMLElement), paint);

/** @type {{ result: Result, plan: Plan } | undefined} */
let shown;
/** @type {Blob | undefined} The file that is open, which may have no result yet. */
let opened;
/** @type {Bounds[]} */
let marks = [];
/** Messages to the painter that it has not yet drawn. */
let unpainted = 0;

/**
 * @param {ToPainter} message
 * @param {Transferable[]} transfer
 */
function tell(message, transfer = []) {
  unpainted++;
  viewer.ariaBusy = "true";
  painter.postMessage(message, transfer);
}

painter.onmessage = (/** @type {MessageEvent<number>} */ { data: count }) => {
  unpainted -= count;
  viewer.ariaBusy = String(unpainted > 0);
  if (unpainted > 0 || !shown) return;
  // Only now, so that another file's curves are never seen under this one's name.
  viewer.classList.remove("empty");
  placeholder.hidden = true;
};

/**
 * Empties the viewer if it is for another file. An image that the browser can decode shows at once.
 * @param {Source | undefined} source
 */
export function open(source) {
  if (source?.content === opened) return;
  opened = source?.content;
  shown = undefined;
  viewer.classList.add("empty");
  placeholder.hidden = true;
  URL.revokeObjectURL(placeholder.src);
  placeholder.removeAttribute("src");
  // Not SVG, which the browser would parse on this thread.
  if (opened && /^image\/(?!svg)/.test(opened.type)) placeholder.src = URL.createObjectURL(opened);
}

export function needsPicture() {
  return shown === undefined;
}

/**
 * @param {Result} result
 * @param {Plan} plan
 */
export function show(result, plan) {
  const { scene, frame, picture } = result;
  const isNew = !shown || String(shown.plan.options.columns) !== String(plan.options.columns);
  shown = { result, plan };
  marks = [];
  /** @type {[string, string][]} */
  const choices = [
    ["result", "Result"],
    ["nodes", "With nodes"],
    ["outlines", frame.axes ? "With handles" : "Outlines"],
  ];
  if (plan.input === "image") choices.push(["difference", "Difference"]);
  setChoices(shows, choices, choices.find(([it]) => it === shows.value)?.[0] ?? "result");
  viewer.classList.toggle("plot", Boolean(frame.axes));
  tell({ result: { scene, frame }, picture }, picture ? [picture] : []);
  if (frame.axes) camera.frame({ ...frame, bounds: padded(frame) }, PLOT_MARGINS);
  else camera.frame(frame, PICTURE_MARGINS);
  if (!isNew) return;
  camera.showAll();
  moveDivider(50);
}

/** @param {() => void} onWanted Hears that the difference is needed. */
export function listen(onWanted) {
  shows.addEventListener("change", () => {
    camera.show();
    if (wantsDifference()) onWanted();
  });
}

export function wantsDifference() {
  return shows.value === "difference";
}

/** @param {ImageBitmap} difference */
export function showDifference(difference) {
  tell({ difference }, [difference]);
}

/**
 * Rings some places, and moves in on them.
 * @param {Bounds[]} places
 */
export function point(places) {
  marks = places;
  camera.lookAt(
    places.reduce((all, it) => [
      Math.min(all[0], it[0]),
      Math.min(all[1], it[1]),
      Math.max(all[2], it[2]),
      Math.max(all[3], it[3]),
    ]),
  );
  viewer.scrollIntoView({ block: "nearest" });
}

/** @param {View} view */
function paint(view) {
  if (!shown) return;
  const show = /** @type {Look["show"]} */ (shows.value);
  const labels = labelsOf(shown.result, shown.plan, view);
  tell({ look: { view, pixelRatio: devicePixelRatio, show, marks, labels } });
}

/**
 * @param {Result} result
 * @param {Plan} plan
 * @param {View} view
 * @returns {Look["labels"]}
 */
function labelsOf({ frame: { axes }, report }, { survey, values }, view) {
  if (!axes) return undefined;
  const { table, series = [] } = survey;
  /** @type {(index: 0 | 1, middle: number, span: number, most: number) => Axis} */
  const axis = (index, middle, span, most) => {
    const scale = axes.log[index] ? "log" : (index === 0 && axes.time) || "";
    return {
      title: table?.names[table.columns[index] ?? -1] ?? "",
      ticks: JSON.parse(ticks(middle - span / 2, middle + span / 2, Math.max(2.5, most), scale)),
    };
  };
  const { width, height } = view.box;
  return {
    x: axis(0, view.x, width / view.scaleX, width / (axes.time ? TICK_ROOM.date : TICK_ROOM.x)),
    y: axis(1, view.y, height / Math.abs(view.scaleY), height / TICK_ROOM.y),
    series: values.series || series.length !== report.paths ? [] : series.map((it) => it ?? ""),
    unit: report.unit,
  };
}

/**
 * @param {Frame} frame
 * @returns {Bounds}
 */
function padded({ bounds: [x0, y0, x1, y1] }) {
  // A level line or a lone point has no range of its own.
  const fallback = x1 - x0 || y1 - y0 || 1;
  const [x, y] = [PLOT_PADDING * (x1 - x0 || fallback), PLOT_PADDING * (y1 - y0 || fallback)];
  return [x0 - x, y0 - y, x1 + x, y1 + y];
}

/** @param {number} percent */
function moveDivider(percent) {
  const within = Math.min(100, Math.max(0, percent));
  viewer.style.setProperty("--split", `${within}%`);
  divider.ariaValueNow = String(Math.round(within));
}

const offscreen = (/** @type {string} */ id) =>
  find(id, HTMLCanvasElement).transferControlToOffscreen();
/** @type {[OffscreenCanvas, OffscreenCanvas]} */
const canvases = [offscreen("before"), offscreen("after")];
tell({ canvases }, canvases);

placeholder.addEventListener("load", () => {
  placeholder.hidden = !viewer.classList.contains("empty");
});
divider.addEventListener("pointerdown", (event) => divider.setPointerCapture(event.pointerId));
divider.addEventListener("pointermove", (event) => {
  const { left, width } = viewer.getBoundingClientRect();
  if (divider.hasPointerCapture(event.pointerId))
    moveDivider((100 * (event.clientX - left)) / width);
});
divider.addEventListener("keydown", (event) => {
  const [right, down] = ARROW_KEYS[event.key] ?? [0, 0];
  const step = { Home: -100, End: 100 }[event.key] ?? DIVIDER_STEP * (right - down);
  if (step === 0) return;
  event.preventDefault();
  moveDivider(Number(divider.ariaValueNow) + step);
});
onClick("zoom-in", () => camera.zoom(ZOOM_STEP));
onClick("zoom-out", () => camera.zoom(1 / ZOOM_STEP));
onClick("zoom-all", () => {
  marks = [];
  camera.showAll();
});

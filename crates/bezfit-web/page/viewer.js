// The input beside its curves. The layers are those of the HTML preview, so the library alone
// decides where everything lies, and what the difference is.
/** @import { Preview } from "./messages.js" */

import { Camera, ZOOM_STEP } from "./camera.js";
import { ARROW_KEYS, find, makeSvg } from "./dom.js";

/** Marks shrink, down to a least weight, when nodes are fewer pixels apart than this. */
const CROWDED = { spacing: 45, leastWeight: 0.2 };
/** Percent of the width that a key moves the divider by. */
const DIVIDER_STEP = 5;

const viewer = find("viewer", HTMLElement);
const divider = find("divider", HTMLElement);
const before = find("before", SVGSVGElement);
const after = find("after", SVGSVGElement);

/** In the drawing's units: the mean distance between nodes, and the side of an image's pixel. */
const lengths = { nodeSpacing: 1, pixel: 1 };

const camera = new Camera(find("canvas", HTMLElement), (viewBox, scale) => {
  for (const side of [before, after]) {
    side.setAttribute("viewBox", viewBox);
    side.classList.toggle("shrunk", lengths.pixel * scale < 1);
  }
  const weight = (lengths.nodeSpacing * scale) / CROWDED.spacing;
  after.style.setProperty("--weight", String(Math.min(1, Math.max(CROWDED.leastWeight, weight))));
});

/** @param {Preview} preview */
export function show({ page, report }) {
  // Without the page's style and script, which this page's policy would report.
  const markup = page.slice(page.indexOf('<svg id="view"'), page.indexOf("<aside>"));
  const view = new DOMParser().parseFromString(markup, "text/html").querySelector("svg");
  const paper = view?.querySelector("rect");
  if (!view || !paper) throw new Error("the preview has no drawing");
  const layer = (/** @type {string} */ id, classes = id) =>
    makeSvg(
      "g",
      classes,
      Array.from(view.querySelectorAll(`#${id} > *`), (part) => part.cloneNode(true)),
    );

  const isImage = report.unit === "pixel";
  const paint = layer("paint");
  const isBare = !paint.querySelector("path");
  const isFilled = paint.querySelector('path:not([fill="none"])') !== null;
  before.replaceChildren(paper.cloneNode(), layer("input"));
  after.replaceChildren(
    paper.cloneNode(),
    ...(!isImage && isBare ? [layer("input")] : []),
    paint,
    // Outlines would also show the parts of painted shapes that lie hidden under others.
    ...(isFilled ? [] : [layer("curves", isBare ? "curves" : "curves spines")]),
    layer("nodes"),
    layer("nodes", "cores"),
    layer("residuals", "difference"),
  );
  const { width, height } = view.viewBox.baseVal;
  lengths.nodeSpacing = Math.sqrt((width * height) / Math.max(1, report.segments));
  lengths.pixel = width / pixelsAcross(before.querySelector("image"));
  // Points stay in view under their curves, so they need less room of their own.
  if (viewer.classList.contains("empty")) moveDivider(isImage ? 50 : 25);
  viewer.classList.remove("empty");
  camera.frame(width, height);
}

/** Empties the viewer for another file. */
export function clear() {
  viewer.classList.add("empty");
  camera.showAll();
}

/**
 * The width that an embedded PNG states in its header, in bytes 16 to 19.
 * @param {SVGImageElement | null} image
 */
function pixelsAcross(image) {
  const header = atob(image?.href.baseVal.split(",", 2)[1]?.slice(0, 28) ?? "");
  return (
    [...header.slice(16, 20)].reduce((width, byte) => 256 * width + byte.charCodeAt(0), 0) || 1
  );
}

/** @param {number} percent */
function moveDivider(percent) {
  const within = Math.min(100, Math.max(0, percent));
  viewer.style.setProperty("--split", `${within}%`);
  divider.ariaValueNow = String(Math.round(within));
}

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

for (const name of ["nodes", "difference"]) {
  const toggle = find(`show-${name}`, HTMLInputElement);
  const apply = () => viewer.classList.toggle(`with-${name}`, toggle.checked);
  toggle.addEventListener("change", apply);
  apply();
}
find("zoom-in", HTMLElement).addEventListener("click", () => camera.zoom(ZOOM_STEP));
find("zoom-out", HTMLElement).addEventListener("click", () => camera.zoom(1 / ZOOM_STEP));
find("zoom-all", HTMLElement).addEventListener("click", () => camera.showAll());

"use strict";
const view = document.getElementById("view");
const whole = view.getAttribute("viewBox").split(" ").map(Number);
const nodeCount = document.querySelector("#nodes path")?.getAttribute("d").split("M").length ?? 1;
const pointers = new Map();
let box = whole;

function show(next) {
  box = next;
  view.setAttribute("viewBox", box.join(" "));
  // Marks shrink while nodes are crowded on screen, so that they do not hide the curves.
  const spacing = Math.sqrt((whole[2] * whole[3]) / nodeCount) * view.getScreenCTM().a;
  view.style.setProperty("--weight", Math.min(1, Math.max(0.15, spacing / 60)));
}

function pan(dx, dy) {
  const scale = view.getScreenCTM().a;
  show([box[0] - dx / scale, box[1] - dy / scale, box[2], box[3]]);
}

// Keeps the place under the screen position (x, y) where it is.
function zoom(factor, x, y) {
  const size = Math.min(4 * whole[2], Math.max(whole[2] / 5000, box[2] / factor)) / box[2];
  const at = new DOMPoint(x, y).matrixTransform(view.getScreenCTM().inverse());
  show([at.x + (box[0] - at.x) * size, at.y + (box[1] - at.y) * size, box[2] * size, box[3] * size]);
}

view.addEventListener("wheel", (event) => {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
  zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), event.clientX, event.clientY);
}, { passive: false });

view.addEventListener("pointerdown", (event) => pointers.set(event.pointerId, event));
for (const name of ["pointerup", "pointercancel"]) {
  addEventListener(name, (event) => pointers.delete(event.pointerId));
}
addEventListener("pointermove", (event) => {
  const last = pointers.get(event.pointerId);
  if (!last) return;
  const other = [...pointers.values()].find((pointer) => pointer !== last);
  pointers.set(event.pointerId, event);
  if (other) {
    const gap = (to) => Math.hypot(to.clientX - other.clientX, to.clientY - other.clientY) || 1;
    zoom(gap(event) / gap(last), other.clientX, other.clientY);
  } else {
    pan(event.clientX - last.clientX, event.clientY - last.clientY);
  }
});

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey) return;
  const { x, y, width, height } = view.getBoundingClientRect();
  const factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[event.key];
  const step = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
  if (factor) zoom(factor, x + width / 2, y + height / 2);
  if (step) pan(...step);
});
document.getElementById("reset").addEventListener("click", () => show(whole));
show(whole);

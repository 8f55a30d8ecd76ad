// Joins the parts: what the user does goes to the session, and each part shows how that stands.

import { find, onClick, setProgress, setShown, setText } from "./dom.js";
import * as intake from "./intake.js";
import * as messages from "./notices/list.js";
import * as pad from "./pad.js";
import * as comparison from "./panel/comparison.js";
import * as delivery from "./panel/delivery.js";
import * as files from "./panel/files.js";
import * as form from "./panel/form.js";
import * as summary from "./panel/summary.js";
import { Session } from "./session.js";
import * as table from "./view/table.js";
import * as viewer from "./view/viewer.js";
import { warmUp } from "./work/engine.js";
import { isLoaded, loadModule } from "./work/module.js";

const session = new Session(render, (done) => setProgress("progress", done));

form.listen(session);
delivery.listen(session);
comparison.listen(session);
viewer.listen(() => session.fetchDifference());
pad.listen((source, settings) => open([source], settings));
intake.listen(open);
onClick("undo", () => session.undo());
onClick("redo", () => session.redo());
onClick("cancel", () => session.stop());
onClick("new", () => open([]));

addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  const isForText = intake.isTextField(event.target) || document.querySelector("dialog[open]");
  if (!(event.ctrlKey || event.metaKey) || isForText || !["y", "z"].includes(key)) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) session.redo();
  else session.undo();
});

render();
loadModule().then(
  () => {
    pad.refit();
    render();
    warmUp().catch(() => undefined);
    // Only now, or the module would be fetched twice at once.
    navigator.serviceWorker?.register("offline.js").catch(() => undefined);
  },
  // The first file says so, and tries again.
  () => undefined,
);

/** @type {Session["open"]} */
function open(sources, settings) {
  session.open(sources, settings);
  for (const scroller of document.querySelectorAll("html, aside")) scroller.scrollTo(0, 0);
}

function render() {
  const { file, status, history } = session;
  const plan = session.plan();
  const focused = document.activeElement;
  document.body.dataset.status = status.kind;
  document.title = file ? `${file.name} – bezfit` : "bezfit";
  find("undo", HTMLButtonElement).ariaDisabled = String(!history.canUndo);
  find("redo", HTMLButtonElement).ariaDisabled = String(!history.canRedo);
  setShown("welcome", !file);
  setShown("workbench", file);
  setShown("new", file);
  if (file && plan) {
    setShown("working", status.kind === "working");
    setShown("outdated", status.kind === "failed" && session.result);
    setText("working-on", activity(plan.input === "image"));
    files.show(session);
    table.show(file, plan);
    form.show(plan, session.result);
    summary.show(session, plan);
    messages.show(session, plan);
    delivery.show(session, plan);
  }
  comparison.show(session);
  // A keyboard must not be left on something that is gone.
  const isLost = [focused, document.body].includes(document.activeElement);
  if (isLost && focused && !focused.checkVisibility()) {
    find(file ? "name" : "welcome-title", HTMLElement).focus({ preventScroll: true });
  }
}

/** @param {boolean} isImage */
function activity(isImage) {
  if (!isLoaded()) return "Loading bezfit…";
  if (session.wanted === "all") return "Converting all files…";
  return isImage ? "Tracing…" : "Fitting…";
}

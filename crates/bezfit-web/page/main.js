// Joins the parts: a file and the controls go to the worker, and its answers to the viewer.
/** @import { Source } from "./messages.js" */

import * as controls from "./controls.js";
import { find } from "./dom.js";
import * as download from "./download.js";
import { Cancelled, Engine } from "./engine.js";
import * as intake from "./intake.js";
import { BezfitError, init } from "./lib/index.js";
import * as pad from "./pad.js";
import * as summary from "./summary.js";
import * as viewer from "./viewer.js";

const engine = new Engine(await load(), showProgress);
let name = "";

controls.listen(update);
intake.listen(open, summary.showFailure);
pad.listen((source, preset) => {
  intake.markSample(undefined);
  open(source, preset);
});
download.listen(async (format, layout) => {
  try {
    const written = await engine.write(controls.options(), format, { title: name, ...layout });
    download.save(written.bytes, name, format);
    summary.addWarnings(written.warnings);
  } catch (error) {
    if (!(error instanceof Cancelled))
      summary.addWarnings([`nothing was saved: ${messageOf(error)}`]);
  }
});

async function load() {
  showProgress(0);
  try {
    const response = await fetch(new URL("lib/wasm/bezfit_bg.wasm", import.meta.url));
    // Streaming would need the right media type, which not every static host sends.
    const module = await WebAssembly.compile(await response.arrayBuffer());
    await init(module);
    return module;
  } catch (error) {
    showProgress(undefined);
    summary.showFailure(`bezfit could not be loaded: ${messageOf(error)}`);
    throw error;
  }
}

/**
 * @param {Source} source
 * @param {{ mode?: string, flags?: string }} preset
 */
function open(source, preset) {
  name = source.name;
  engine.open(source.content);
  summary.begin(name);
  controls.reset(preset);
  viewer.clear();
  download.enable(false);
  update();
}

async function update() {
  const options = controls.options();
  try {
    const preview = await engine.preview(options);
    viewer.show(preview);
    summary.show(preview);
    controls.show(preview.report, options);
    download.enable(true);
  } catch (error) {
    if (error instanceof Cancelled) return;
    summary.showFailure(
      `${name}: ${messageOf(error)}`,
      error instanceof BezfitError ? error.warnings : [],
    );
    download.enable(false);
  }
}

/** @param {number | undefined} done */
function showProgress(done) {
  const bar = find("progress", HTMLProgressElement);
  bar.hidden = done === undefined;
  bar.value = done ?? 0;
  find("stage", HTMLElement).classList.toggle("busy", !bar.hidden);
}

/** @param {unknown} error */
function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

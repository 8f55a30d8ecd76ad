// Warnings and refusals in the page's words, each with what can be done about it.
/** @import { Notice, Result } from "../messages.js" */
/** @import { Message, Plan, Remedy } from "../model.js" */

import { CONTROLS } from "../controls/plan.js";
import { ON } from "../controls/purposes.js";
import { columnChoices } from "../controls/reading.js";
import { count, distance, sentence } from "../text.js";
import { forReading, forTracing, moreColors, set } from "./remedies.js";

/** @typedef {(notice: Notice, plan: Plan, result: Result | undefined) => Message} Wording */

/** @type {Record<string, string>} The options that are set by a control of another name. */
const CONTROL_OF = { width: "size", height: "size", dpi: "size", columns: "x", closed: "ends" };

/**
 * @param {string} text
 * @param {Remedy[]} remedies
 */
const say = (text, ...remedies) => ({ text, remedies });

/** @type {Record<string, Wording>} */
const TRACING = {
  "nothing-traced": () =>
    say(
      "Nothing was found to trace.",
      set("Take the light parts as ink", { invert: "yes" }),
      set("Keep the smallest specks", { speck_size: "0" }),
      { label: "Choose how pale ink may be", control: "threshold" },
    ),
  "only-background": (_, plan, result) =>
    say(
      "Only the background was found, though the image has more in it.",
      plan.values.speck_size
        ? set("Keep small parts", { speck_size: "" })
        : moreColors(plan, result),
      set("Trace it as one ink", { colors: "ink" }),
    ),
  "no-transparency": () =>
    say(
      "The image has no transparent parts, so its silhouette is the whole page.",
      set("Cut round the shapes", { edges: "ink" }),
    ),
  "poor-match": ({ option }, plan, result) =>
    say("The curves differ plainly from the image.", ...forTracing(option, plan, result)),
  "part-lost": ({ option }, plan, result) =>
    say(
      "A part of the image was lost, or has another colour.",
      ...forTracing(option, plan, result),
    ),
  "tolerance-missed": ({ value = 0 }) =>
    say(
      `The curves could not stay that close everywhere. They reach ${distance(value, "pixel")}.`,
      set("Let bezfit choose the detail", { pixels: "", precision: "" }),
    ),
  "all-dropped": () =>
    say(
      "Every colour is dropped, so the file is empty.",
      set("Reset the palette", { recolor: "" }),
    ),
  "paint-gone": () =>
    say("A colour that you changed is not in this trace. Its change comes back if it does.", {
      label: "Choose colours",
      control: "colors",
    }),
  "no-size": () =>
    say("The file does not say how large the part is.", { label: "Give a size", control: "size" }),
};

/** @type {Record<string, Wording>} */
const FITTING = {
  "open-ring": () =>
    say(
      "The points end where they start, but the curve is left open.",
      set("Close it", { purpose: "outline", ends: "close_rings" }),
    ),
  "lopsided-axes": ({ option }) =>
    say(
      "One axis spans so much more than the other that the other hardly counts.",
      option === "tolerance"
        ? set("Stay within 0.5% of each", { tolerance: "0.5", tolerance_unit: "%" })
        : set("Give each its own unit", { axes: "separate" }),
    ),
  "maybe-plot": () =>
    say(
      "The points are long and thin, and were fitted as a shape. They may be a plot.",
      set("It is a plot", { axes: "separate" }),
      set("It is a shape", { axes: "equal" }),
    ),
  "several-decades": ({ option, value = 0 }, { purpose }) =>
    say(
      `The data spans ${Math.round(value)} powers of ten, so its small values hardly count.`,
      set("Use logarithmic axes", {
        log: option ?? "",
        ...(purpose.key !== "measurements" && { purpose: "measurements", curve: "through" }),
      }),
    ),
  outliers: ({ places = [] }) =>
    say(
      `${count(places.length, "point")} far off the rest may pull the curve.`,
      set("Leave outliers out", { robust: ON }),
    ),
  "left-out": ({ places = [] }) =>
    say(
      `The curve leaves out ${count(places.length, "outlier")}.`,
      set("Count every point", { robust: "" }),
    ),
  replicates: () =>
    say(
      "There are several readings at each x, and the curve zigzags through them all.",
      set("Fit their trend", { purpose: "measurements", curve: "trend" }),
    ),
  jump: ({ value = 0, unit = "" }) =>
    say(
      "The curve bridges a gap that is far wider than the steps around it.",
      set("Break it there", { gap: String(Number(value.toPrecision(2))), gap_unit: unit }),
    ),
  sparse: () =>
    say(
      "The points are far apart, so the curve between them is largely a guess.",
      set("Go straight between them", { polyline: ON }),
    ),
  "tolerance-in-degrees": ({ value = 0 }) =>
    say(
      `That distance is in degrees, which makes it about ${distance(value / 1000, "data")} km.`,
      set("Take it as metres", { tolerance_unit: "m" }),
    ),
  "dropped-columns": ({ value = 0 }) =>
    say(
      `This format has no room for ${count(value, "further column")} of the points.`,
      set("Switch to JSON", { format: "json" }),
    ),
  "dropped-band": () =>
    say("This format has no room for the band.", set("Switch to CSV samples", { format: "csv" })),
  "borders-apart": () =>
    say(
      "Some shapes share a border, but each was fitted on its own, so gaps may open.",
      set("Keep them together", { curve: "", segments: "", g2: "", arcs: "", extrema: "" }),
    ),
};

/** @type {Record<string, Wording>} */
const READING = {
  assumed: ofReader,
  ambiguous: ofReader,
  unreadable(notice, { survey }) {
    const isText = survey.table?.sheet === null;
    return {
      text: "This file cannot be read.",
      detail: causeOf(notice),
      remedies: isText ? [{ label: "Choose the separator", control: "delimiter" }] : [],
    };
  },
  "partly-shown": () =>
    say("Only the shapes are shown here. The saved file keeps its text, images and effects."),
  gone: () => say("The file has been changed or moved since it was opened. Open it again."),
};

/** @type {Record<string, Wording>} */
const WORKING = {
  stopped: () => say("The work was stopped."),
  "not-loaded": () => say("bezfit could not be loaded. It needs the network on the first visit."),
  "out-of-memory": () =>
    say(
      "The work stopped, most likely for lack of memory. A smaller file may work, or the command.",
      set("Try without restoring", { restore: "no" }),
    ),
  refused(notice, plan) {
    const cause = notice.cause ?? "";
    const noFlags = set("Clear the extra flags", { flags: "" });
    if (cause.includes("physical size")) {
      return say("This needs the artwork’s real size.", { label: "Give a size", control: "size" });
    }
    if (cause.includes("--log needs")) {
      const text = "A logarithmic axis needs values above zero, and some of these are not.";
      return say(text, set("Use plain axes", { log: "" }));
    }
    if (cause.includes("has two columns")) {
      const [x = "", y = ""] =
        plan.survey.table?.columns.map((it) => columnChoices(plan)[it]?.[0]) ?? [];
      return say(
        "A trend has only x and y, but these points have more.",
        set("Use only x and y", { x, y }),
        set("Follow the points", { curve: "through" }),
      );
    }
    const control = controlOf(/(?<=--|^")[a-z][\w-]*/.exec(cause)?.[0] ?? "", plan);
    const undone = control ? [set(`Reset “${control.label}”`, { [control.key]: "" })] : [];
    // The library quotes an option whose value is no number, and spells out what it would take.
    if (control?.type === "number" && cause.startsWith('"')) {
      const number = cause.includes("whole") ? "a whole number" : "a number";
      return say(`“${control.label}” needs ${number}.`, ...undone, noFlags);
    }
    const text = control ? "These settings do not work here." : "This could not be done.";
    return { ...say(text, ...undone, noFlags), detail: causeOf(notice) };
  },
};

const WORDINGS = { ...TRACING, ...FITTING, ...READING, ...WORKING };

/** @type {Wording} */
export function word(notice, plan, result) {
  const message = WORDINGS[notice.code]?.(notice, plan, result) ?? say(causeOf(notice));
  const series = notice.series ? `${sentence(notice.series).slice(0, -1)}: ` : "";
  return { ...message, text: series + message.text };
}

/**
 * Names each flag by its control, or else in plain words.
 * @param {string} text
 */
export function withoutFlags(text) {
  const label = (/** @type {string} */ flag) => controlOf(flag)?.label ?? flag.replaceAll("-", " ");
  // Quoted text comes from the file, and stays as it is.
  return text.replace(/"[^"]*"|--([a-z][a-z\d-]*)/g, (all, flag) =>
    flag ? `“${label(flag)}”` : all,
  );
}

/** @type {Wording} A reader's own sentence stands alone where nothing can be done about it. */
function ofReader(notice, plan) {
  const doubt = forReading(notice, plan);
  return doubt ? { ...doubt, detail: causeOf(notice) } : say(causeOf(notice));
}

/**
 * @param {string} flag
 * @param {Plan} [plan]
 */
function controlOf(flag, plan) {
  const isPrecision = flag === "tolerance" && plan?.values.precision;
  const key = isPrecision ? "precision" : (CONTROL_OF[flag] ?? flag.replaceAll("-", "_"));
  return CONTROLS.find((control) => control.key === key);
}

/** @param {Notice} notice */
function causeOf({ line, cause = "" }) {
  return sentence(`${line ? `line ${line}: ` : ""}${withoutFlags(cause)}`);
}

// What may mend a trace, or settle a reader's doubt.
/** @import { Notice, Result } from "../messages.js" */
/** @import { Message, Plan, Remedy, Settings } from "../model.js" */

import { COLOR_COUNTS, TOLERANCES } from "../controls/images.js";
import { ON } from "../controls/purposes.js";

/** The colours that keep the greys of an image that was taken for ink. */
const COLORS_FOR_GREYS = 6;

/**
 * @param {string} label
 * @param {Settings} settings
 * @returns {Remedy}
 */
export function set(label, settings) {
  return { label, settings };
}

/**
 * @param {Plan} plan
 * @param {Result | undefined} result
 */
export function moreColors({ values }, result) {
  const found = result?.report.findings?.palette.length || COLORS_FOR_GREYS - 1;
  const key = values.pens ? "pens" : "colors";
  const more = COLOR_COUNTS.find((it) => it > (Number(values[key]) || found));
  const edges = values.edges && { edges: "colors" };
  return set(`Use ${more} colours`, more ? { [key]: String(more), ...edges } : {});
}

/**
 * @param {Notice["option"]} flag The one that the library suggests.
 * @param {Plan} plan
 * @param {Result | undefined} result
 * @returns {Remedy[]}
 */
export function forTracing(flag, plan, result) {
  const keepSpecks = set("Keep the smallest specks", { speck_size: "0" });
  switch (flag) {
    case "centerline":
      return [set("Draw round each shape", { lines: "round" })];
    case "colors":
    case "palette":
      return [moreColors(plan, result)];
    case "tolerance": {
      const finer = TOLERANCES.find((it) => it <= (result?.report.tolerance ?? 1) / 2);
      return [set("Follow it more closely", { pixels: String(finer ?? ""), precision: "" })];
    }
    case "detail": {
      const detail = Math.min(100, Number(plan.values.detail || 50) + 20);
      return [set("Keep more texture", { detail: String(detail) })];
    }
    case "threshold":
      return [
        moreColors(plan, result),
        { label: "Choose how pale ink may be", control: "threshold" },
      ];
    case "no-restore":
      return [set("Trace it without restoring", { restore: "no" }), keepSpecks];
    default:
      return [keepSpecks, set("Restore it first", { restore: "yes" })];
  }
}

/** @type {Record<string, Message>} By the option that settles each doubt. */
const DOUBTS = {
  columns: {
    text: "Are these the right columns?",
    remedies: [{ label: "Choose columns", control: "x" }],
  },
  sheet: {
    text: "Is this the right sheet?",
    remedies: [{ label: "Choose a sheet", control: "sheet" }],
  },
  encoding: {
    text: "Which alphabet is the text in?",
    remedies: [{ label: "Choose an alphabet", control: "encoding" }],
  },
  dates: {
    text: "Which way round are the dates?",
    remedies: [
      set("Day first", { dates: "day-first" }),
      set("Month first", { dates: "month-first" }),
      set("Year first", { dates: "year-first" }),
    ],
  },
  decimal: {
    text: "Which is the decimal mark?",
    remedies: [set("The point", { decimal: "point" }), set("The comma", { decimal: "comma" })],
  },
  order: {
    text: "The points seem to be out of order.",
    remedies: [
      set("Sort by x", { order: "x" }),
      set("Join the nearest", { order: "nearest" }),
      set("Keep the order", { order: "file" }),
    ],
  },
  skip_invalid: {
    text: "A row holds no point.",
    remedies: [set("Skip such rows", { skip_invalid: ON })],
  },
  blank_breaks: {
    text: "The curve runs across an empty row.",
    remedies: [set("Start a new curve there", { blank_breaks: ON })],
  },
};

/**
 * @param {Notice} notice
 * @param {Plan} plan
 * @returns {Message | undefined}
 */
export function forReading({ option }, { input, format }) {
  const doubt = DOUBTS[option ?? ""];
  if (doubt || input !== "drawing") return doubt;
  return format === "svg"
    ? { text: "A part of the drawing was not simplified.", remedies: [] }
    : {
        text: "This format loses a part of the drawing.",
        remedies: [set("Switch to SVG", { format: "svg" })],
      };
}

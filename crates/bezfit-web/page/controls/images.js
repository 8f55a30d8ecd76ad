// The controls for tracing an image.
/** @import { Result } from "../messages.js" */
/** @import { Choice, Control, Situation } from "../model.js" */

import { count } from "../text.js";
import { fixed, isFor } from "./rules.js";

export const COLOR_COUNTS = [2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32];
/** Tolerances in pixels, from coarse to fine. */
export const TOLERANCES = [8, 5, 3, 2, 1.5, 1, 0.7, 0.5, 0.35, 0.25, 0.15, 0.1];

/** @param {Situation} situation */
const isImage = ({ input }) => input === "image";
/** @param {Situation} it */
const isArtwork = (it) => isImage(it) && isFor(it, "artwork");
/** @param {Situation} it */
const isPrinted = (it) => isImage(it) && isFor(it, "artwork", "sticker");
/** @param {Situation} it */
const mayHaveColors = (it) =>
  isPrinted(it) ? it.values.colors !== "ink" : it.values.edges === "colors";
/** @param {Situation} it */
const hasPens = ({ values }) => Number(values.pens) > 1;
/** @param {Situation} it */
const mayBeInk = (it) =>
  isImage(it) &&
  !(Number(it.values.colors) || hasPens(it) || it.values.cutout) &&
  [undefined, "ink"].includes(it.values.edges);
/** @param {Situation} _ @param {Result | undefined} result */
const isInk = (_, result) => result?.report.findings?.palette.length === 0;
/** @param {Situation} _ @param {Result | undefined} result */
const isInColor = (_, result) => !isInk(_, result);

/**
 * @param {number[]} counts
 * @param {string} noun
 * @returns {Choice[]}
 */
const counted = (counts, noun) => counts.map((it) => [String(it), count(it, noun)]);

/**
 * A choice between the tracer's own decision, yes and no.
 * @param {string} key
 * @param {string} yes
 * @param {string} no
 */
const decision = (key, yes, no) => ({
  key,
  type: /** @type {const} */ ("select"),
  choices: fixed(["", "Automatic"], ["yes", yes], ["no", no]),
  options: (/** @type {string} */ value) => ({ [key]: value === "yes" }),
});

/** @type {Control[]} What is traced, and in which colours. */
export const COLORING = [
  {
    key: "edges",
    type: "select",
    label: "Cut round",
    group: "basics",
    applies: (it) => isImage(it) && isFor(it, "part"),
    choices: fixed(["ink", "The shapes"], ["colors", "Each colour"], ["opaque", "The silhouette"]),
    options: (value) => ({ [{ colors: "cutout", opaque: "silhouette" }[value] ?? "mono"]: true }),
  },
  {
    key: "lines",
    type: "select",
    label: "Draw",
    group: "basics",
    applies: (it) => isImage(it) && isFor(it, "plotter"),
    choices: fixed(["middle", "Down each line"], ["round", "Round each shape"]),
    options: (value) => (value === "middle" ? { centerline: true } : { single_cut: true }),
  },
  {
    key: "pens",
    type: "select",
    label: "Pens",
    group: "basics",
    applies: (it) => isImage(it) && isFor(it, "plotter"),
    choices: fixed(["1", "One pen"], ...counted(COLOR_COUNTS.slice(0, 7), "colour")),
    options(value, { values }) {
      if (values.lines === "round") return value === "1" ? { mono: true } : { colors: value };
      return value === "1" ? {} : { colors: value, layers: true };
    },
  },
  {
    key: "colors",
    type: "select",
    label: "Colours",
    group: "basics",
    applies: (it) => isPrinted(it) || it.values.edges === "colors",
    choices: (it) => [
      ["", "Automatic"],
      ...(isPrinted(it) ? [/** @type {Choice} */ (["ink", "One ink"])] : []),
      ...counted(COLOR_COUNTS, "colour"),
    ],
    options: (value) => (value === "ink" ? { mono: true } : { colors: value }),
  },
  {
    key: "recolor",
    type: "palette",
    label: "Palette",
    group: "basics",
    isOwn: true,
    applies: (it) => isPrinted(it) || it.values.edges === "colors" || hasPens(it),
    matters: (_, result) => Boolean(result?.paints.length),
  },
  {
    key: "no_background",
    type: "check",
    label: "Leave out the background",
    group: "basics",
    applies: mayHaveColors,
    matters: isInColor,
  },
];

/** @type {Control[]} */
export const TRACING = [
  {
    key: "precision",
    type: "number",
    label: "Stay within",
    group: "basics",
    applies: (it) => isImage(it) && isFor(it, "part") && Boolean(it.values.size),
    units: fixed(["mm", "mm"], ["in", "in"]),
    options: (value, { values }) => ({ tolerance: value + values.precision_unit }),
  },
  {
    key: "pixels",
    type: "slider",
    label: "Detail",
    group: "basics",
    applies: (it) => isImage(it) && it.values.precision === undefined,
    stops: TOLERANCES,
    automatic: (result) => result?.report.tolerance ?? undefined,
    describe: (value) => `within ${value} px`,
    options: (value) => ({ tolerance: value }),
  },
  {
    key: "detail",
    type: "slider",
    label: "Texture and shading",
    group: "basics",
    applies: mayHaveColors,
    matters: (_, result) =>
      Boolean(result?.report.findings?.posterized || result?.report.findings?.gradients),
    stops: Array.from({ length: 11 }, (_, step) => 10 * step),
    automatic: () => 50,
    describe: (value) => `${value} of 100`,
  },
  {
    key: "cutout",
    type: "check",
    label: "Colours side by side",
    hint: "They are stacked otherwise, which leaves no hairline gaps.",
    group: "shapes",
    applies: (it) => isArtwork(it) && mayHaveColors(it),
    matters: isInColor,
  },
  {
    key: "strokes",
    type: "check",
    label: "Lines as strokes",
    hint: "A line of even width becomes one path, whose width you can change.",
    group: "shapes",
    applies: (it) => isArtwork(it) && !it.values.cutout,
  },
  {
    key: "layers",
    type: "check",
    label: "A layer for each colour",
    group: "shapes",
    applies: (it) => mayHaveColors(it) && !it.values.single_cut,
    matters: isInColor,
  },
  {
    key: "no_gradients",
    type: "check",
    label: "Flat colours in place of gradients",
    group: "shapes",
    applies: (it) => isPrinted(it) && mayHaveColors(it),
    matters: (_, result) => Boolean(result?.report.findings?.gradients),
  },
  {
    ...decision("restore", "Always", "Never"),
    label: "Restore first",
    hint: "Undoes the blur of resizing and the marks of compression.",
    group: "cleaning",
    applies: isImage,
  },
  {
    key: "speck_size",
    type: "number",
    label: "Drop specks up to",
    group: "cleaning",
    applies: isImage,
    units: fixed(["", "px²"]),
  },
  {
    key: "threshold",
    type: "slider",
    label: "How pale ink may be",
    group: "cleaning",
    applies: mayBeInk,
    matters: isInk,
    stops: Array.from({ length: 31 }, (_, step) => 8 * (step + 1)),
    automatic: () => undefined,
    describe: (value) => `grey ${value} of 255`,
  },
  {
    ...decision("invert", "Light on dark", "Dark on light"),
    label: "The ink is",
    group: "cleaning",
    applies: mayBeInk,
    matters: isInk,
  },
  {
    ...decision("flatten", "Even it out", "Leave it"),
    label: "Uneven lighting",
    group: "cleaning",
    applies: mayBeInk,
    matters: isInk,
  },
];

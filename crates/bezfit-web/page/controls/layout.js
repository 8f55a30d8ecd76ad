// The controls for the file that is written, whatever the input.
/** @import { Choice, Control, Situation } from "../model.js" */

import { fixed, hasPage, isFor } from "./rules.js";

/** @type {Choice[]} */
const SIDES = ["mm", "cm", "in"].flatMap((unit) => [
  [`width ${unit}`, `${unit} wide`],
  [`height ${unit}`, `${unit} high`],
]);

/** @param {Situation} it */
const isSized = (it) => hasPage(it) && !isFor(it, "measurements");

/** @type {Control[]} */
export const LAYOUT = [
  {
    key: "size",
    type: "number",
    label: "Size",
    group: "basics",
    applies: isSized,
    units: ({ input }) => (input === "image" ? [...SIDES, ["dpi", "dpi"]] : SIDES),
    options(value, { values }) {
      const [option = "", unit = ""] = values.size_unit?.split(" ") ?? [];
      return { [option]: value + unit };
    },
  },
  {
    key: "crop",
    type: "check",
    label: "Crop to the artwork",
    hint: "The size is then the artwork’s own, without margins.",
    group: "basics",
    applies: (it) => isSized(it) && it.input !== "points",
  },
  {
    key: "cut_line",
    type: "number",
    label: "Cut line at",
    group: "basics",
    applies: (it) => isFor(it, "sticker"),
    units: fixed(["mm", "mm"], ["in", "in"]),
    automatic: () => "none",
  },
  {
    key: "arcs",
    type: "check",
    label: "Only lines and arcs",
    hint: "For machines that take no splines.",
    group: "shapes",
    applies: (it) => isFor(it, "part", "plotter") || (isFor(it, "outline") && hasPage(it)),
  },
  {
    key: "single_cut",
    type: "check",
    label: "Lines in place of fills",
    hint: "A border that two shapes share is cut once.",
    group: "shapes",
    applies: (it) => isFor(it, "part"),
  },
  {
    key: "primitives",
    type: "check",
    label: "True circles and rectangles",
    group: "shapes",
    applies: (it) => isFor(it, "artwork", "part") && it.format === "svg",
  },
];

// The controls for fitting points, and for simplifying a vector drawing.
/** @import { Choice, Control, Situation } from "../model.js" */

import { distance } from "../text.js";
import { columnChoices, hasSpareColumns } from "./reading.js";
import { fixed, isFor } from "./rules.js";

const HIGHEST_DEGREE = 12;
/** @type {Record<string, string>} The choice of unit that each unit of a report is. */
const UNIT_SIGNS = { data: "", meter: "m", "axis-range": "%" };

/** @param {Situation} situation */
const isTrend = ({ values }) => values.curve === "trend";
/** @param {Situation} it */
const isSpline = (it) => it.input !== "image" && it.values.curve !== "one";
/** @param {Situation} it */
const isPath = (it) => isSpline(it) && it.input === "points" && !isTrend(it);

/** @param {Situation} situation */
const holdsSamples = ({ format }) => ["csv", "dat"].includes(format);

/**
 * The units that a distance can be given in.
 * @param {Situation} situation
 * @returns {Choice[]}
 */
function lengthUnits({ survey, values }) {
  const isPlot = ["trend", "through"].includes(values.curve ?? "") || values.axes === "separate";
  /** @type {[boolean, ...Choice][]} */
  const units = [
    [Boolean(survey.isOnEarth) && !isPlot, "m", "metres"],
    [true, "", survey.isOnEarth ? "degrees" : "units"],
    [true, "%", "%"],
    [Boolean(values.size || survey.hasSize) && !isPlot, "mm", "mm"],
  ];
  return units.filter(([isOffered]) => isOffered).map(([, ...choice]) => choice);
}

/** @type {Control[]} Which kind of curve is fitted. */
export const CURVES = [
  {
    key: "curve",
    type: "select",
    label: "Curve",
    group: "basics",
    applies: (it) => isFor(it, "measurements", "outline"),
    choices: (it) =>
      isFor(it, "outline")
        ? [
            ["spline", "Fewest segments"],
            ["one", "One Bézier curve"],
          ]
        : [
            ["trend", "A smooth trend"],
            ["through", "Along the points"],
            ["one", "One Bézier curve"],
          ],
    options: (value) => (value === "trend" ? { function: true } : {}),
  },
  {
    key: "degree",
    type: "select",
    label: "Degree",
    group: "basics",
    applies: ({ values }) => values.curve === "one",
    choices: fixed(
      ["auto", "Automatic"],
      ...Array.from({ length: HIGHEST_DEGREE }, (_, index) => {
        const names = ["1, a line", "2, quadratic", "3, cubic"];
        return /** @type {Choice} */ ([String(index + 1), names[index] ?? String(index + 1)]);
      }),
    ),
  },
  {
    key: "free_ends",
    type: "check",
    label: "May miss the first and last point",
    group: "basics",
    applies: ({ values }) => values.curve === "one",
  },
  {
    key: "ends",
    type: "select",
    label: "Ends",
    group: "basics",
    applies: (it) => isFor(it, "outline", "stroke"),
    choices: fixed(
      ["", "As they are"],
      ["closed", "Joined"],
      ["close_rings", "Joined if they meet"],
    ),
    options: (value) => ({ [value]: true }),
  },
  {
    key: "axes",
    type: "select",
    label: "x and y have",
    group: "shapes",
    applies: (it) => isFor(it, "measurements", "outline") && !isTrend(it),
    choices: fixed(["", "Automatic"], ["equal", "One unit"], ["separate", "Units of their own"]),
  },
];

/** @type {Control[]} */
export const FITTING = [
  {
    key: "tolerance",
    type: "number",
    label: "Stay within",
    group: "basics",
    isOwn: true,
    applies: isSpline,
    units: lengthUnits,
    automatic(result, { values }) {
      const { tolerance, unit } = result?.report ?? {};
      const isInThatUnit = unit && UNIT_SIGNS[unit] === values.tolerance_unit;
      return tolerance && isInThatUnit
        ? distance(tolerance, unit).replace(/ ?[m%]$/, "")
        : undefined;
    },
    alsoSets: () => ({ segments: "" }),
  },
  {
    key: "segments",
    type: "number",
    label: "Segments",
    hint: "In place of a distance. Fewer make a smoother curve.",
    group: "basics",
    isOwn: true,
    applies: (it) => isSpline(it) && it.input === "points",
    automatic: (result) =>
      result?.report.paths === 1 ? String(result.report.segments) : undefined,
    alsoSets: () => ({ tolerance: "" }),
  },
  {
    key: "robust",
    type: "check",
    label: "Leave outliers out",
    group: "basics",
    applies: isTrend,
  },
  {
    key: "band",
    type: "select",
    label: "Confidence band",
    group: "basics",
    applies: isTrend,
    choices: ({ values }) =>
      values.tolerance
        ? [["", "Not with “Stay within”"]]
        : [
            ["", "None"],
            ["90", "90%"],
            ["95", "95%"],
            ["99", "99%"],
          ],
  },
  {
    key: "log",
    type: "select",
    label: "Logarithmic axes",
    group: "basics",
    applies: (it) => isFor(it, "measurements"),
    choices: fixed(["", "None"], ["x", "x"], ["y", "y"], ["xy", "x and y"]),
  },
  {
    key: "samples",
    type: "number",
    label: "Samples",
    group: "basics",
    applies: ({ input }) => input === "points",
    matters: (it) => holdsSamples(it) || isFor(it, "measurements"),
    // In other formats it is only for the samples that are copied.
    options: (value, it) => (holdsSamples(it) ? { samples: value } : {}),
    automatic: () => "200",
  },
  {
    key: "gap",
    type: "number",
    label: "Break at gaps over",
    group: "shapes",
    isOwn: true,
    applies: ({ input }) => input === "points",
    units: lengthUnits,
    automatic: () => "never",
  },
  {
    key: "weights",
    type: "select",
    label: "Weights",
    group: "reading",
    isOwn: true,
    applies: (it) => isTrend(it) || it.values.curve === "one",
    matters: hasSpareColumns,
    choices: (it) => [["", "All equal"], ...columnChoices(it)],
  },
  {
    key: "no_corners",
    type: "check",
    label: "No sharp corners",
    group: "shapes",
    applies: (it) => isSpline(it) && it.input === "points",
  },
  {
    key: "g2",
    type: "check",
    label: "Curvature without jumps",
    group: "shapes",
    applies: (it) => isSpline(it) && it.input === "points" && !it.values.arcs,
  },
  {
    key: "polyline",
    type: "check",
    label: "Straight between the points",
    hint: "Keeps near the lines that join them, and not only near the points.",
    group: "shapes",
    applies: isPath,
  },
  {
    key: "extrema",
    type: "check",
    label: "Nodes at the extremes",
    hint: "With level or upright handles, as fonts need.",
    group: "shapes",
    applies: (it) => isSpline(it) && isFor(it, "outline", "artwork") && !it.values.arcs,
  },
];

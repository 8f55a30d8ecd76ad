// Inputs and results. Options are in options.ts.

export type * from "./options.js";

/** A whole file in any format that the command reads. Text is the content, and never a path. */
export type FileContent = Uint8Array | ArrayBuffer | string;

/** Rows of RGBA, as in an `ImageData`. */
export interface Pixels {
  data: Uint8ClampedArray | Uint8Array;
  width: number;
  height: number;
}

/** Ordered points: x, y and any more coordinates. */
export type Points = readonly ArrayLike<number>[];

export type Input = FileContent | Pixels | Points;

/** A Bézier curve's control points: two for a line, and four for a cubic. */
export type Segment = number[][];

/** Connected segments. */
export interface Path {
  segments: Segment[];
  closed: boolean;
  /** The largest distance from the fitted points or edge. */
  max_error: number;
  /** A centreline's width at equal steps of length; otherwise empty. */
  widths: number[];
}

interface Place {
  x: number;
  y: number;
}

/** A fill whose colour changes from place to place, as in SVG. */
export interface Gradient {
  /** `ellipse` is the SVG matrix that takes the unit circle, which holds `focus`, to the rim. */
  ramp: { linear: { start: Place; end: Place } } | { radial: { ellipse: number[]; focus: Place } };
  stops: { offset: number; color: string }[];
}

/** Paths that are painted together. A colour is `#rrggbb`, or `#rrggbbaa` if it is not opaque. */
export interface Shape {
  paths: Path[];
  /** Beside a gradient, this is the mean colour. */
  fill: string | null;
  gradient: Gradient | null;
  fill_rule: "nonzero" | "evenodd";
  /** Caps and joins are round unless they are given. */
  stroke: { color: string; width: number; cap?: "butt"; join?: "miter" } | null;
  name: string | null;
  /** The layer that it is in, if it has one. */
  layer?: string;
}

/** Shapes in painting order, in pixels or the points' own unit. */
export interface Drawing {
  shapes: Shape[];
  page: { x0: number; y0: number; x1: number; y1: number } | null;
  y_axis: "down" | "up";
  dpi: [number, number] | null;
}

/** What the tracer took an image for. */
export interface Findings {
  kind: "anti-aliased" | "bilevel" | "scan" | null;
  /** Whether the light pixels were taken as the ink. */
  inverted: boolean;
  /** The colours found, the commonest first; none for ink on paper. */
  palette: string[];
  /** The number of shapes that are filled with a gradient. */
  gradients: number;
  /** Whether much of the image is texture, as in a photograph, and was simplified. */
  posterized: boolean;
  /** Whether the image was restored before it was traced. Every result has it. */
  restored?: boolean;
  /** How much of the artwork is matched, in percent: 100 for equal images, 0 for bare paper. */
  match: number;
}

/** What a job reached, and what it chose on the way. */
export interface Report {
  /** The command's line. */
  summary: string;
  segments: number;
  paths: number;
  /** The largest distance from a point or an edge to its curve. */
  error: number;
  /** The tolerance that was given or chosen, where the method has one. */
  tolerance: number | null;
  /** What both are measured in. In `axis-range`, 0.01 is 1% of each axis. */
  unit: "pixel" | "data" | "axis-range" | "decade" | "meter";
  /** The highest degree, where a method gave one series curves of any degree. */
  degree: number | null;
  /** The rule that chose that degree. */
  rule: string | null;
  findings: Findings | null;
  /** The method's figures. The first row names the columns. */
  tables: { caption: string; rows: string[][]; chosen: number | null }[];
  /** The distance of the curves from the lines through sparse points, if over twice the tolerance. */
  stray: number | null;
  /** The statistics of a function, for each series. */
  regressions: Regression[];
  /** What was assumed or left out. */
  warnings: string[];
}

/** The statistics of a function. On a logarithmic axis the deviation is in decades. */
export interface Regression {
  /** The residual standard deviation. */
  deviation: number;
  /** The numbers that were fitted. */
  parameters: number;
  /** The points that count, less the parameters. */
  degrees_of_freedom: number;
  /** The correlation of neighbouring residuals, or zero if it may be chance. */
  correlation: number;
  /** The points that stand far off their neighbours, from 0. With `robust` they are left out. */
  outliers: number[];
  /** With `band`: rising x, each with the lower and the upper bound. */
  band: [number, number, number][] | null;
}

/** A file, and what its format left out. */
export interface Written {
  bytes: Uint8Array<ArrayBuffer>;
  warnings: string[];
}

/** How alike two drawings are, and what takes the first onto the second. */
export interface Likeness {
  /** 0 for the same shape and at most 1, whatever the position, size, rotation and direction. */
  distance: number;
  /** The turn in degrees, anticlockwise as the strokes are shown. */
  rotation: number;
  /** The size of the second over that of the first. */
  scale: number;
  /** Whether the second was drawn backwards. */
  reversed: boolean;
  warnings: string[];
}

/** How alike the query and one template are, and what takes the query onto it. */
export interface Match extends Likeness {
  /** The template's index among those given. */
  template: number;
}

export type TableFormat = "text" | "csv" | "json" | "markdown" | "latex" | "html";

/** The figures of one run. An error is a point's distance from the nearest place on its path. */
export interface Figures {
  segments: number;
  /** Two segments share the one at their join. */
  control_points: number;
  /** Points for each segment. */
  compression_ratio: number;
  max_error: number;
  mean_error: number;
  rms_error: number;
  /** The largest distance from a path to its points' polyline. */
  stray: number;
  /** The largest error that the method itself reports. */
  own_error: number;
  max_degree: number;
  seconds: number;
}

/** One method's medians, which are null if it gave no result. */
export type Row = { [Name in keyof Figures]: number | null } & {
  method: string;
  points: number | null;
  /** Why there are no figures, or what to know in comparing them. */
  note: string;
  /** The figures of each seed from 0, or of the one run of a method that takes none. */
  runs: Figures[];
};

/** Every method on one input. */
export interface ComparedInput {
  name: string;
  /** The unit of lengths, such as "px". It may be empty. */
  unit: string;
  /** The number of outlines, strokes or curves. */
  series: number;
  tolerance: number;
  rows: Row[];
  /** The same at other tolerances, with the option `sweep`. */
  sweep: { tolerance: number; rows: Row[] }[];
}

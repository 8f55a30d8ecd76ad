// What the page and its workers send each other. `kept::page` in bezfit-job writes the records.

import type { ComparedInput, Drawing, Report } from "./lib/types.js";

export type Options = Record<string, unknown>;

/** Left, top or bottom, right, and the other, in the drawing's units. */
export type Bounds = [number, number, number, number];

export interface Source {
  name: string;
  content: Blob;
  /** Whether it was pasted or drawn, so that the user has no such file. */
  isUnsaved?: boolean;
}

/** What an input is, before any work is done on it. */
export interface Survey {
  kind: "image" | "drawing" | "measurements" | "outline" | "pen" | "unknown";
  /** Whether x and y are longitude and latitude. */
  isOnEarth?: boolean;
  /** The name of each series. */
  series?: (string | null)[];
  points?: number;
  /** The segments of a vector drawing. */
  segments?: number | null;
  /** Whether a vector drawing states its physical size. */
  hasSize?: boolean;
  /** Whether an SVG document has more than shapes, such as text or effects. */
  hasMore?: boolean;
  table?: Table;
}

/** The top of a table, and the rows that notices name. Columns count from 0, and lines from 1. */
export interface Table {
  sheets: string[];
  sheet: string | null;
  names: string[];
  /** Those that were read as x, y and any more. */
  columns: number[];
  /** Whether each two columns are a dataset, so that none is chosen. */
  isPaired: boolean;
  group: number | null;
  firstLine: number;
  lastLine: number;
  rows: [number, string[]][];
}

/** The facts of a warning or a refusal. */
export interface Notice {
  code: string;
  /** The reader's or the library's own sentence. */
  cause?: string;
  /** The option that is likeliest to help. */
  option?: string | null;
  series?: string;
  line?: number | null;
  places?: Bounds[];
  value?: number;
  unit?: string;
}

/** Where to look. */
export interface Frame {
  bounds: Bounds;
  /** The page that is written, of a picture. */
  page?: Bounds;
  /** The scale of x over that of y. Without it, each fills the view. */
  aspect: number | null;
  isUp: boolean;
  /** Whether the artwork needs a dark ground to be seen. */
  isPale?: boolean;
  /** Only a plot has them. */
  axes?: { log: [boolean, boolean]; time: string | null; isFunction: boolean };
  /** The width and height of the curves, and of the cut line, in millimetres. */
  size: [number, number] | null;
  cutSize: [number, number] | null;
}

export interface PlotInput {
  /** A point's x and y, those of its place on the curve, and their distance. */
  residuals: [number, number, number, number, number][];
  /** For each series: x, with the lower and the upper bound. */
  bands: [number, number, number][][];
  outliers: [number, number][];
}

export interface Scene {
  drawing: Drawing;
  input: { pixels: [number, number] } | { drawing: Drawing } | PlotInput;
}

export interface Result {
  report: Report;
  linesAndArcs: [number, number] | null;
  notices: Notice[];
  frame: Frame;
  /** The file to download. */
  file: Blob;
  /** The options that gave it. */
  options: Options;
  /** An image's paints before any was changed. */
  paints: string[];
  /** A `Scene` as JSON. Only the painter reads it, as it can take long. */
  scene: Blob;
  picture?: ImageBitmap;
}

interface Work {
  options: Options;
  format: string;
}

/** What a worker does for the file that it is given: each task's request and answer. */
export interface Tasks {
  survey: [{ reading: Options }, Survey];
  knows: [Work, boolean];
  convert: [Work & { withPicture: boolean }, Result];
  difference: [object, ImageBitmap | undefined];
  samples: [{ samples?: string }, string];
  controlPoints: [object, string];
  compare: [Work, { input: ComparedInput | undefined; file: Blob }];
  archive: [{ files: Source[] }, Blob];
}

export interface Request {
  task: keyof Tasks;
  details: object;
  module: WebAssembly.Module;
  /** The number changes with the content. */
  source: Source & { number: number };
}

export type Answer =
  | { done: number }
  | { value: unknown }
  /** After a fault, the worker cannot be used again. */
  | { notices: Notice[]; isFault: boolean };

/** How the drawing lies on the screen. Lengths are in CSS pixels. */
export interface View {
  width: number;
  height: number;
  /** The room for the drawing. */
  box: { left: number; top: number; width: number; height: number };
  /** The place in the middle of the box. */
  x: number;
  y: number;
  /** Pixels to a unit. That of y is negative where y grows upwards. */
  scaleX: number;
  scaleY: number;
}

export interface Axis {
  title: string;
  ticks: [number, string][];
}

/** One frame for the painter to draw. */
export interface Look {
  view: View;
  pixelRatio: number;
  show: "result" | "nodes" | "outlines" | "difference";
  marks: Bounds[];
  /** Of a plot. */
  labels?: { x: Axis; y: Axis; series: string[]; unit: Report["unit"] };
}

export interface ToPainter {
  canvases?: [OffscreenCanvas, OffscreenCanvas];
  result?: Pick<Result, "scene" | "frame">;
  picture?: ImageBitmap;
  difference?: ImageBitmap;
  look?: Look;
}

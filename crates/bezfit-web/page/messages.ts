// What the page and its worker send each other.

import type { OutputOptions, Report, Written } from "./lib/types.js";

export type Options = Record<string, unknown>;

export interface Source {
  name: string;
  content: Blob;
}

export interface Preview {
  report: Report;
  /** The HTML preview, whose layers the viewer shows. */
  page: string;
  svgBytes: number;
  /** The SVG's own width and height, with any unit. */
  svgSize: string[];
}

export interface Request {
  /** Comes with the first request about a file. */
  opening?: { module: WebAssembly.Module; content: Blob };
  options: Options;
  /** Without it, the answer is a preview. */
  file?: { format: string; layout: OutputOptions };
}

export type Answer =
  | { done: number }
  | { value: Preview | Written }
  | { failure: string; warnings: string[]; isFault: boolean };

// Numbers as text with tabs, which a spreadsheet pastes into cells.
/** @import { Drawing } from "../lib/types.js" */

/** @param {string} csv */
export function csvAsCells(csv) {
  // The last y of a file is marked as ours by a padded exponent, which means nothing here.
  return csv.replace(/"[^"]*"|,|e\+000/g, (part) => ({ ",": "\t", "e+000": "" })[part] ?? part);
}

/**
 * A row for each control point of each segment.
 * @param {Drawing} drawing
 */
export function controlPointCells({ shapes }) {
  const paths = shapes.flatMap((shape) => shape.paths);
  const rows = paths.flatMap(({ segments }, path) =>
    segments.flatMap((points, segment) =>
      points.map((point, index) => [path + 1, segment + 1, index, ...point]),
    ),
  );
  const further = Array.from({ length: (rows[0]?.length ?? 0) - 5 }, (_, index) =>
    index === 0 ? "z" : `column ${index + 3}`,
  );
  const header = ["path", "segment", "point", "x", "y", ...further];
  return [header, ...rows].map((row) => `${row.join("\t")}\n`).join("");
}

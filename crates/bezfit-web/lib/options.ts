// Options, by the names of the command's flags. What is not given is decided from the input.

/** A name, or a number from 1. */
type Column = string | number;

/** The methods of the outline papers, which both trace and fit. */
type Pipeline = "nelder-mead" | "stoce" | "sarfraz-khan" | "sarfraz-razzak" | "masood-sarfraz";

/** How a drawing is laid out when it is written. */
export interface OutputOptions {
  /** The physical width, such as "80mm": of an image with its margins, unless cropped. */
  width?: string;
  /** The physical height, in mm, cm, m, in or pt. */
  height?: string;
  /** Pixels, or the points' units, to the inch. */
  dpi?: number;
  /** Makes the page the curves' bounds, so that a width or height sizes the part. */
  crop?: boolean;
  /** Adds a contour at this distance round the artwork, such as "3mm", to the file. */
  cut_line?: string;
  /** Fits the fewest lines and circular arcs in place of curves, for cutters and mills. */
  arcs?: boolean;
  /** Writes circles, ellipses, rectangles and arcs to SVG as such, and not as cubics. */
  primitives?: boolean;
  /** Writes lines in place of fills, with each shared border once. */
  single_cut?: boolean;
  /** The points along each path in CSV and DAT; 200 by default. */
  samples?: number;
  /** The title of a PDF, EPS or HTML file. */
  title?: string;
}

/** How points are read. A column, series or sheet is a name, or a number from 1. */
export interface ReadOptions {
  /** The columns of x, y and any more to fit along. */
  columns?: readonly Column[];
  /** The column that says which curve a row belongs to. */
  group?: Column;
  /** The one dataset or stroke to keep. */
  series?: Column;
  /** The sheet of a workbook. */
  sheet?: Column;
  /** Keeps the points' order, sorts them by x, or chains nearest neighbours. */
  order?: "file" | "x" | "nearest";
  /** What separates a file's cells. */
  delimiter?: string;
  /** A file's decimal mark. */
  decimal?: "point" | "comma";
  /** Which comes first in a date such as 03/04/2025. */
  dates?: "day-first" | "month-first" | "year-first";
  /** A file's encoding, such as "windows-1251". */
  encoding?: string;
  /** Leaves out rows in which a coordinate is missing or not a number. */
  skip_invalid?: boolean;
  /** Starts a new curve after each empty row, or row of NaN. */
  blank_breaks?: boolean;
}

interface SearchOptions {
  /** Scales the work spent on each curve: 1 by default, and 0 is quickest. */
  effort?: number;
  /** The seed of a published method's random numbers. */
  seed?: number;
  /** Nelder-Mead's starting simplex. */
  simplex?: "published" | "full-rank" | "random";
  /** Keeps a published outline method to one segment from corner to corner. */
  no_subdivide?: boolean;
}

/** The options of `trace`. What is not given is decided from the image. */
export interface TraceOptions extends OutputOptions, SearchOptions {
  /** Our tracer, or a published method. */
  method?: "optimal" | Pipeline;
  /** The largest distance from the edge: in pixels, or a length such as "0.1mm". */
  tolerance?: number | string;
  /** The grey level below which pixels are dark, from 0 to 255. */
  threshold?: number;
  /** Whether the light pixels are the ink. */
  invert?: boolean;
  /** Draws one stroke down the middle of each line, in place of outlines. */
  centerline?: boolean;
  /** How the image shows its edges. */
  kind?: "anti-aliased" | "bilevel" | "scan";
  /** The area in pixels up to which shapes and holes are dropped. */
  speck_size?: number;
  /** Whether to even out the lighting. */
  flatten?: boolean;
  /** Whether to undo resizing and compression, and sharpen small lettering, before tracing. */
  restore?: boolean;
  /** Traces as black ink, whatever the image's colours. */
  mono?: boolean;
  /** The most of the image's colours to trace in. */
  colors?: number;
  /** The colours to trace in, such as ["#ff8800", "#0044cc"]. */
  palette?: readonly string[];
  /** Lays colours side by side with shared edges, and does not stack them. */
  cutout?: boolean;
  /** Cuts shading into bands of flat colour. */
  no_gradients?: boolean;
  /** How closely texture and shading are followed, from 0 to 100. */
  detail?: number;
  /** Leaves out the shape of an opaque image's background. */
  no_background?: boolean;
  /** Traces all that is not transparent, as black ink. */
  silhouette?: boolean;
  /** Gives lines of even width as strokes, round their fills, and all else as fills. */
  strokes?: boolean;
  /** Gives each colour one layer, named by it. */
  layers?: boolean;
  /** The paints to change or leave out, such as ["f2a900=0055ff", "ffffff=none"]. */
  recolor?: readonly string[];
  /** Has a published method find edges with Canny's detector, not a threshold. */
  canny?: boolean;
}

/** The options of `fit`. Points are numbered from 0, after ordering. */
export interface FitOptions extends OutputOptions, ReadOptions, SearchOptions {
  /** By default our fitter, or the regression if a degree is given. */
  method?: "optimal" | "odr" | "newton-lagrange" | "shaped" | Pipeline;
  /** The largest distance from a point: 0.5, "0.5%", "0.1mm" or "5m". By default, the noise's. */
  tolerance?: number | string;
  /** The number of segments in each path, in place of a tolerance. */
  segments?: number;
  /** The degree of one curve for each path, in place of a tolerance. */
  degree?: number | "auto";
  /** Says that the points form a ring. */
  closed?: boolean;
  /** Starts a new path where two points are further apart than this; in a function, along x. */
  gap?: number | string;
  /** Closes just the paths that end on their first point. */
  close_rings?: boolean;
  /** Whether x and y are measured in one unit, or each against its own range. */
  axes?: "equal" | "separate";
  /** Fits y over x as a regression: errors are vertical, and the ends are free. */
  function?: boolean;
  /** Leaves a function's outliers out. The report lists them. */
  robust?: boolean;
  /** The confidence level of a band round a function, in percent, such as 95. */
  band?: number;
  /** The axes on which the logarithm is fitted. */
  log?: "x" | "y" | "xy";
  /** Makes the curvature continuous at every smooth join. */
  g2?: boolean;
  /** Puts a node with level or upright handles wherever x or y turns back. */
  extrema?: boolean;
  /** Holds the tolerance along the lines between the points too. */
  polyline?: boolean;
  /** The points at which corners are forced. */
  corners?: readonly number[];
  /** The points at which corners are forbidden. */
  smooth?: readonly number[];
  /** Leaves only forced corners sharp. */
  no_corners?: boolean;
  /** The points that must be nodes. */
  pins?: readonly number[];
  /** How the regression chooses its degree. */
  rule?: "elbow" | "first-elbow" | "aic" | "aicc" | "bic";
  /** The highest degree that it tries. */
  max_degree?: number;
  /** Lets the regression miss the first and last points. */
  free_ends?: boolean;
  /** The direction of travel at the start. */
  start_tangent?: readonly number[];
  /** The direction of travel at the end. */
  end_tangent?: readonly number[];
  /** The column that holds each point's weight in the regression. */
  weights?: Column;
  /** How Newton-Lagrange interpolation chooses samples and knots. */
  algorithm?: "uniform" | "chord-length" | "search";
  /** The points to each sample, in its first two algorithms. */
  step?: number;
  /** The slope error's share of a shaped curve's cost, from 0 to 1. */
  slope_weight?: number;
}

/** The options of `compare` and `rank`. */
export interface CompareOptions extends ReadOptions {
  /** The largest turn either way that a match may make, in degrees. By default any. */
  max_rotation?: number;
}

/** The options of `methods`. */
export interface MethodsOptions extends ReadOptions {
  /** The largest distance from a point. By default 2 px, or 0.5% of the points' diagonal. */
  tolerance?: number | string;
  /** The standard methods to run, in this order. By default all. */
  only?: readonly string[];
  /** How many seeds a seeded method is run with; 5 by default. */
  seeds?: number;
  /** Runs at 1/4, 1/2, 2 and 4 times the tolerance too, as an HTML page always does. */
  sweep?: boolean;
  /** In an image, grey levels below this, from 0 to 255, are dark. */
  threshold?: number;
  /** Takes an image's light pixels as the ink. */
  invert?: boolean;
  /** Says that the points form a ring. */
  closed?: boolean;
  /** Makes a ring of each path that ends on its first point. */
  close_rings?: boolean;
  /** Starts a new path where two points are further apart than this. */
  gap?: number | string;
  /** Measures x and y in one unit, or each against its own range. */
  axes?: "equal" | "separate";
}

"""The types of the keyword options. `None` leaves an option at its default."""

from collections.abc import Collection, Mapping, Sequence
from typing import Literal, TypedDict

_Column = str | int
_Pipeline = Literal["nelder-mead", "stoce", "sarfraz-khan", "sarfraz-razzak", "masood-sarfraz"]
_Simplex = Literal["published", "full-rank", "random"]


class OutputOptions(TypedDict, total=False):
    """How a drawing is laid out when it is written."""

    width: str | None
    """The physical width, such as "80mm": of an image with its margins, unless cropped."""
    height: str | None
    """The physical height, in mm, cm, m, in or pt."""
    dpi: float | None
    """Pixels, or the points' units, to the inch."""
    crop: bool
    """Makes the page the curves' bounds, so that a width or height sizes the part."""
    cut_line: str | None
    """Adds a contour at this distance round the artwork, such as "3mm", to the file."""
    arcs: bool
    """Fits the fewest lines and circular arcs in place of curves, for cutters and mills."""
    primitives: bool
    """Writes circles, ellipses, rectangles and arcs to SVG as such, and not as cubics."""
    single_cut: bool
    """Writes lines in place of fills, with each shared border once."""
    samples: int | None
    """The points along each path in CSV and DAT; 200 by default."""
    title: str | None
    """The title of a PDF, EPS or HTML file; by default the input's file name."""


class ReadOptions(TypedDict, total=False):
    """How points are read. A column, series or sheet is a name, or a number from 1."""

    columns: Sequence[_Column] | None
    """The columns of x, y and any more to fit along."""
    group: _Column | None
    """The column that says which curve a row belongs to."""
    series: _Column | None
    """The one dataset or stroke to keep."""
    sheet: _Column | None
    """The sheet of a workbook."""
    order: Literal["file", "x", "nearest"] | None
    """Keeps the points' order, sorts them by x, or chains nearest neighbours."""
    delimiter: str | None
    """What separates a file's cells."""
    decimal: Literal["point", "comma"] | None
    """A file's decimal mark."""
    dates: Literal["day-first", "month-first", "year-first"] | None
    """Which comes first in a date such as 03/04/2025."""
    encoding: str | None
    """A file's encoding, such as "windows-1251"."""
    skip_invalid: bool
    """Leaves out rows in which a coordinate is missing or not a number."""
    blank_breaks: bool
    """Starts a new curve after each empty row, or row of NaN."""


class _SearchOptions(TypedDict, total=False):
    effort: float | None
    """Scales the work spent on each curve: 1 by default, and 0 is quickest."""
    seed: int | None
    """The seed of a published method's random numbers."""
    simplex: _Simplex | None
    """Nelder-Mead's starting simplex."""
    no_subdivide: bool
    """Keeps a published outline method to one segment from corner to corner."""


class TraceOptions(OutputOptions, _SearchOptions, total=False):
    """The options of `trace`. What is not given is decided from the image."""

    method: Literal["optimal"] | _Pipeline | None
    """Our tracer, or a published method."""
    tolerance: float | str | None
    """The largest distance from the edge: in pixels, or a length such as "0.1mm"."""
    threshold: int | None
    """The grey level below which pixels are dark, from 0 to 255."""
    invert: bool | None
    """Whether the light pixels are the ink."""
    centerline: bool
    """Draws one stroke down the middle of each line, in place of outlines."""
    kind: Literal["anti-aliased", "bilevel", "scan"] | None
    """How the image shows its edges."""
    speck_size: int | None
    """The area in pixels up to which shapes and holes are dropped."""
    flatten: bool | None
    """Whether to even out the lighting."""
    restore: bool | None
    """Whether to undo resizing and compression, and sharpen small lettering, before tracing."""
    mono: bool
    """Traces as black ink, whatever the image's colours."""
    colors: int | None
    """The most of the image's colours to trace in."""
    palette: Sequence[str] | None
    """The colours to trace in, such as ["#ff8800", "#0044cc"]."""
    cutout: bool
    """Lays colours side by side with shared edges, and does not stack them."""
    no_gradients: bool
    """Cuts shading into bands of flat colour."""
    detail: int | None
    """How closely texture and shading are followed, from 0 to 100."""
    no_background: bool
    """Leaves out the shape of an opaque image's background."""
    silhouette: bool
    """Traces all that is not transparent, as black ink."""
    strokes: bool
    """Gives lines of even width as strokes, round their fills, and all else as fills."""
    layers: bool
    """Gives each colour one layer, named by it."""
    recolor: Mapping[str, str | None] | Sequence[str] | None
    """The paints to change or leave out, as {"#f2a900": "#0055ff"} or ["f2a900=none"]."""
    canny: bool
    """Has a published method find edges with Canny's detector, not a threshold."""


class FitOptions(OutputOptions, ReadOptions, _SearchOptions, total=False):
    """The options of `fit`. Points are numbered from 0, after ordering."""

    method: Literal["optimal", "odr", "newton-lagrange", "shaped"] | _Pipeline | None
    """By default our fitter, or the regression if a degree is given."""
    tolerance: float | str | None
    """The largest distance from a point: 0.5, "0.5%", "0.1mm" or "5m". By default, the noise's."""
    segments: int | None
    """The number of segments in each path, in place of a tolerance."""
    degree: int | Literal["auto"] | None
    """The degree of one curve for each path, in place of a tolerance."""
    closed: bool
    """Says that the points form a ring."""
    gap: float | str | None
    """Starts a new path where two points are further apart than this; in a function, along x."""
    close_rings: bool
    """Closes just the paths that end on their first point."""
    axes: Literal["equal", "separate"] | None
    """Whether x and y are measured in one unit, or each against its own range."""
    function: bool
    """Fits y over x as a regression: errors are vertical, and the ends are free."""
    robust: bool
    """Leaves a function's outliers out. The report lists them."""
    band: float | None
    """The confidence level of a band round a function, in percent, such as 95."""
    log: Literal["x", "y", "xy"] | None
    """The axes on which the logarithm is fitted."""
    g2: bool
    """Makes the curvature continuous at every smooth join."""
    extrema: bool
    """Puts a node with level or upright handles wherever x or y turns back."""
    polyline: bool
    """Holds the tolerance along the lines between the points too."""
    corners: Sequence[int] | None
    """The points at which corners are forced."""
    smooth: Sequence[int] | None
    """The points at which corners are forbidden."""
    no_corners: bool
    """Leaves only forced corners sharp."""
    pins: Sequence[int] | None
    """The points that must be nodes."""
    rule: Literal["elbow", "first-elbow", "aic", "aicc", "bic"] | None
    """How the regression chooses its degree."""
    max_degree: int | None
    """The highest degree that it tries."""
    free_ends: bool
    """Lets the regression miss the first and last points."""
    start_tangent: Sequence[float] | None
    """The direction of travel at the start."""
    end_tangent: Sequence[float] | None
    """The direction of travel at the end."""
    weights: _Column | Collection[float] | None
    """The column of each point's weight in the regression. With an array, the weights will do."""
    algorithm: Literal["uniform", "chord-length", "search"] | None
    """How Newton-Lagrange interpolation chooses samples and knots."""
    step: int | None
    """The points to each sample, in its first two algorithms."""
    slope_weight: float | None
    """The slope error's share of a shaped curve's cost, from 0 to 1."""


class CompareOptions(ReadOptions, total=False):
    """The options of `compare` and `rank`."""

    max_rotation: float | None
    """The largest turn either way that a match may make, in degrees. By default any."""


class MethodsOptions(ReadOptions, total=False):
    """The options of `methods`."""

    tolerance: float | str | None
    """The largest distance from a point. By default 2 px, or 0.5% of the points' diagonal."""
    only: Sequence[str] | None
    """The standard methods to run, in this order. By default all."""
    seeds: int | None
    """How many seeds a seeded method is run with; 5 by default."""
    sweep: bool
    """Runs at 1/4, 1/2, 2 and 4 times the tolerance too, as an HTML page always does."""
    threshold: int | None
    """In an image, grey levels below this, from 0 to 255, are dark."""
    invert: bool
    """Takes an image's light pixels as the ink."""
    closed: bool
    """Says that the points form a ring."""
    close_rings: bool
    """Makes a ring of each path that ends on its first point."""
    gap: float | str | None
    """Starts a new path where two points are further apart than this."""
    axes: Literal["equal", "separate"] | None
    """Measures x and y in one unit, or each against its own range."""

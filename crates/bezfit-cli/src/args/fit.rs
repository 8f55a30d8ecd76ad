use std::path::PathBuf;

use bezfit_job::{Algorithm, Axes, Degree, FitMethod, FitOptions, LogAxes, Tolerance};
use clap::Args;

use super::fitters::{Regression, Spline};
use super::output::Output;
use super::published::Published;
use super::reading::Reading;
use super::values::choice;

const EXAMPLES: &str = "\
Examples:
  bezfit fit points.csv -o curve.svg
  bezfit fit naca2412.dat --tolerance 0.0005 --width 200mm -o rib.dxf
  bezfit fit plot.csv --order x --tolerance 0.5% -o preview.html
  bezfit fit readings.csv --function --log y --samples 100 -o trend.csv
  bezfit fit readings.csv --function --robust --band 95 -o trend.html
  bezfit fit track.csv --tolerance 5m --gap 200m -o track.svg
  bezfit fit fin.csv --degree auto --report -o fin.json
  bezfit fit dense.svg -o clean.svg";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Fit {
    /// Tables, xlsx, airfoil .dat, InkML, JSON or SVG files, or - for standard input
    #[arg(required = true, value_name = "POINTS")]
    pub(crate) points: Vec<PathBuf>,
    /// Our fitter, or a published method [default: optimal]
    #[arg(short, long, value_parser = choice::<FitMethod>())]
    method: Option<FitMethod>,
    /// The largest distance from a point: 0.5, a share such as 0.5%, or a length such as 0.1mm or 5m [default: from the noise]
    #[arg(short, long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<Tolerance>,
    /// Fit each curve with this many segments
    #[arg(short, long, value_name = "N")]
    segments: Option<usize>,
    /// Fit one Bézier curve of this degree; implies --method odr
    #[arg(short, long, value_name = "N|auto")]
    degree: Option<Degree>,
    /// The points form a ring
    #[arg(long)]
    closed: bool,
    /// Close just the paths that end on their first point
    #[arg(long)]
    close_rings: bool,
    /// Start a new path where two points are further apart than this; in a function, along x
    #[arg(long, value_name = "DISTANCE")]
    gap: Option<Tolerance>,
    /// Measure x and y in one unit, or each against its own range
    #[arg(long, value_parser = choice::<Axes>())]
    axes: Option<Axes>,
    /// Fit y over x as a regression: errors are vertical, and the ends are free
    #[arg(long)]
    function: bool,
    /// Leave a function's outliers out, and list them
    #[arg(long)]
    robust: bool,
    /// Give a function's samples and previews a confidence band, such as 95
    #[arg(long, value_name = "PERCENT")]
    band: Option<f64>,
    /// Fit on logarithmic axes
    #[arg(long, value_parser = choice::<LogAxes>())]
    log: Option<LogAxes>,
    /// The direction of travel at the start
    #[arg(
        long,
        value_name = "DX,DY",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    start_tangent: Option<Vec<f64>>,
    /// The direction of travel at the end
    #[arg(
        long,
        value_name = "DX,DY",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    end_tangent: Option<Vec<f64>>,
    /// The column that holds each point's weight, for --function and --method odr
    #[arg(long, value_name = "COLUMN")]
    weights: Option<String>,
    #[command(flatten)]
    pub(crate) output: Output,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    spline: Spline,
    #[command(flatten)]
    regression: Regression,
    #[command(flatten)]
    published: Published,
    /// newton-lagrange: how samples and knots are chosen [default: search]
    #[arg(long, value_parser = choice::<Algorithm>())]
    algorithm: Option<Algorithm>,
    /// newton-lagrange: points to each sample, for uniform and chord-length [default: 50]
    #[arg(long, value_name = "N")]
    step: Option<usize>,
    /// shaped: the slope error's share of the cost, from 0 to 1 [default: 0.5]
    #[arg(long, value_name = "W")]
    slope_weight: Option<f64>,
}

impl Fit {
    pub(crate) fn options(&self) -> FitOptions {
        let mut options = FitOptions::default()
            .with_reading(self.reading.options())
            .with_output(self.output.options());
        options.method = self.method;
        options.tolerance = self.tolerance;
        options.segments = self.segments;
        options.degree = self.degree;
        options.closed = self.closed;
        options.close_rings = self.close_rings;
        options.gap = self.gap;
        options.robust = self.robust;
        options.band = self.band;
        options.axes = self.axes;
        options.function = self.function;
        options.log = self.log;
        options.algorithm = self.algorithm;
        options.step = self.step;
        options.slope_weight = self.slope_weight;
        let Self {
            spline,
            regression,
            published,
            ..
        } = self;
        options.polyline = spline.polyline;
        options.corners.clone_from(&spline.corners);
        options.smooth.clone_from(&spline.smooth);
        options.no_corners = spline.no_corners;
        options.pins.clone_from(&spline.pins);
        options.effort = spline.effort;
        options.extrema = spline.extrema;
        options.g2 = spline.g2;
        options.rule = regression.rule;
        options.max_degree = regression.max_degree;
        options.free_ends = regression.free_ends;
        options.start_tangent.clone_from(&self.start_tangent);
        options.end_tangent.clone_from(&self.end_tangent);
        options.weights.clone_from(&self.weights);
        options.seed = published.seed;
        options.simplex = published.simplex;
        options.no_subdivide = published.no_subdivide;
        options
    }
}

use std::path::PathBuf;

use bezfit_job::bench::Format;
use bezfit_job::{Axes, MethodsOptions, Tolerance, kept};
use clap::Args;

use super::reading::Reading;
use super::values::choice;

const EXAMPLES: &str = "\
Methods: nelder-mead, stoce, newton-lagrange, odr, shaped, sarfraz-khan, sarfraz-razzak,
masood-sarfraz and optimal.

An error is the distance from a point to the nearest place on its path. The stray is the largest
distance from a path to its points' polyline. Compression is points for each segment.

Examples:
  bezfit methods glyph.png
  bezfit methods naca2412.dat --tolerance 0.0005 -o curves.html
  bezfit methods scans/*.png --seeds 11 -o table.tex -o figures.csv";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Methods {
    /// Images or files of points, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub(crate) inputs: Vec<PathBuf>,
    /// A file to write, in the format of its extension; may be given more than once [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: Vec<PathBuf>,
    /// text, csv, json, markdown, latex or html [default: from the extension, or text]
    #[arg(short, long, value_parser = format)]
    pub(crate) format: Option<Format>,
    /// Replace an image or a table that bezfit did not write
    #[arg(long)]
    pub(crate) force: bool,
    /// Show no progress
    #[arg(short, long)]
    pub(crate) quiet: bool,
    /// The largest distance from a point [default: 2 px, or 0.5% of the points' diagonal]
    #[arg(short, long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<Tolerance>,
    /// The methods to run, in this order [default: all]
    #[arg(long, value_name = "METHOD,...", value_delimiter = ',')]
    only: Option<Vec<String>>,
    /// How many seeds a seeded method is run with [default: 5]
    #[arg(long, value_name = "N")]
    seeds: Option<usize>,
    /// Run at 1/4, 1/2, 2 and 4 times the tolerance too, as an HTML page always does
    #[arg(long)]
    sweep: bool,
    /// Grey levels below this, from 0 to 255, are dark [default: from the image]
    #[arg(long, value_name = "LEVEL", help_heading = "Images")]
    threshold: Option<u8>,
    /// Take the light pixels as the ink
    #[arg(long, help_heading = "Images")]
    invert: bool,
    /// The points form a ring
    #[arg(long, help_heading = "Points")]
    closed: bool,
    /// Each path that ends on its first point is a ring
    #[arg(long, help_heading = "Points")]
    close_rings: bool,
    /// Start a new path where two points are further apart than this
    #[arg(long, value_name = "D", help_heading = "Points")]
    gap: Option<Tolerance>,
    /// Measure x and y in one unit, or each against its own range
    #[arg(long, value_parser = choice::<Axes>(), help_heading = "Points")]
    axes: Option<Axes>,
    #[command(flatten)]
    reading: Reading,
}

impl Methods {
    pub(crate) fn options(&self) -> MethodsOptions {
        let mut options = MethodsOptions::default()
            .with_sweep(self.sweep)
            .with_invert(self.invert)
            .with_closed(self.closed)
            .with_close_rings(self.close_rings)
            .with_reading(self.reading.options());
        options.tolerance = self.tolerance;
        options.only.clone_from(&self.only);
        options.seeds = self.seeds;
        options.threshold = self.threshold;
        options.gap = self.gap;
        options.axes = self.axes;
        options
    }
}

fn format(name: &str) -> Result<Format, String> {
    kept::table_format_named(name).map_err(|error| error.to_string())
}

use std::path::PathBuf;

use bezfit_job::CompareOptions;
use clap::Args;

use super::reading::Reading;

const EXAMPLES: &str = "\
The distance is 0 for the same shape and at most 1, whatever the position, size,
rotation and drawing direction. Several templates are listed with the closest first.

Examples:
  bezfit compare first.inkml second.inkml
  bezfit compare recorded.csv scanned.png --json
  bezfit compare unknown.csv letters/*.csv --max-rotation 30";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Compare {
    /// A file of points or a picture of handwriting, or - for standard input
    pub(crate) query: PathBuf,
    /// The ones to compare it with
    #[arg(required = true, value_name = "TEMPLATE")]
    pub(crate) templates: Vec<PathBuf>,
    /// The largest turn either way that a match may make [default: any]
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true)]
    max_rotation: Option<f64>,
    /// Print the result as JSON
    #[arg(long)]
    pub(crate) json: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Compare {
    pub(crate) fn options(&self) -> CompareOptions {
        let mut options = CompareOptions::default().with_reading(self.reading.options());
        options.max_rotation = self.max_rotation;
        options
    }
}

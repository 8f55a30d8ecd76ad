//! The flags of our fitter and of the regression.

use bezfit_job::Rule;
use clap::Args;

use super::values::choice;

#[derive(Debug, Args)]
#[command(next_help_heading = "Method optimal (points are numbered from 0)")]
pub(super) struct Spline {
    /// Keep the tolerance along the lines between the points too
    #[arg(long)]
    pub(super) polyline: bool,
    /// Make the curvature continuous at every smooth join
    #[arg(long)]
    pub(super) g2: bool,
    /// Put a node with level or upright handles wherever x or y turns back
    #[arg(long)]
    pub(super) extrema: bool,
    /// Force corners at these points
    #[arg(long, value_name = "I,...", value_delimiter = ',')]
    pub(super) corners: Vec<usize>,
    /// Forbid corners at these points
    #[arg(long, value_name = "I,...", value_delimiter = ',')]
    pub(super) smooth: Vec<usize>,
    /// Find no corners; only those of --corners are sharp
    #[arg(long)]
    pub(super) no_corners: bool,
    /// Put nodes exactly on these points
    #[arg(long, value_name = "I,...", value_delimiter = ',')]
    pub(super) pins: Vec<usize>,
    /// The work spent on saving segments; 0 is quickest [default: 1]
    #[arg(long, value_name = "E")]
    pub(super) effort: Option<f64>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Method odr")]
pub(super) struct Regression {
    /// How --degree auto chooses [default: elbow]
    #[arg(long, ignore_case = true, value_parser = choice::<Rule>())]
    pub(super) rule: Option<Rule>,
    /// The highest degree that --degree auto tries [default: 12]
    #[arg(long, value_name = "N")]
    pub(super) max_degree: Option<usize>,
    /// Let the curve miss the first and last points
    #[arg(long)]
    pub(super) free_ends: bool,
}

use bezfit_job::Start;
use clap::Args;

use super::values::choice;

/// What the papers' methods take in both `trace` and `fit`.
#[derive(Debug, Args)]
#[command(next_help_heading = "Published methods", about = None)]
pub(super) struct Published {
    /// The seed of the random numbers [default: 0]
    #[arg(long, value_name = "N")]
    pub(super) seed: Option<u64>,
    /// nelder-mead: the starting simplex
    #[arg(long, value_parser = choice::<Start>())]
    pub(super) simplex: Option<Start>,
    /// nelder-mead, stoce and their rivals: one segment from corner to corner, whatever its error
    #[arg(long)]
    pub(super) no_subdivide: bool,
}

use bezfit_job::Color;
use clap::Args;

#[derive(Debug, Args)]
#[command(next_help_heading = "Colour (noticed by method optimal)")]
pub(super) struct Colors {
    /// Trace as black ink, whatever the image's colours
    #[arg(long)]
    pub(super) mono: bool,
    /// Trace in at most this many of the image's colours
    #[arg(long, value_name = "N")]
    pub(super) colors: Option<u8>,
    /// Trace in these colours
    #[arg(long, value_name = "RRGGBB,...", value_delimiter = ',')]
    pub(super) palette: Option<Vec<Color>>,
    /// Lay colours side by side with shared edges, for cutters, and do not stack them
    #[arg(long)]
    pub(super) cutout: bool,
}

use bezfit_job::{Color, Recoloring};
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
    /// Cut shading into bands of flat colour; --colors, --palette, --cutout and DXF do so too
    #[arg(long)]
    pub(super) no_gradients: bool,
    /// How closely to follow texture and shading, from 0 to 100 [default: 50]
    #[arg(long, value_name = "D")]
    pub(super) detail: Option<u8>,
    /// Leave out the background of an opaque image
    #[arg(long)]
    pub(super) no_background: bool,
    /// Trace all that is not transparent, as black ink
    #[arg(long)]
    pub(super) silhouette: bool,
    /// Give each colour one layer, named by it
    #[arg(long)]
    pub(super) layers: bool,
    /// Change the nearest colours after tracing, as in f2a900=0055ff; f2a900=none leaves one out
    #[arg(long, value_name = "OLD=NEW,...", value_delimiter = ',')]
    pub(super) recolor: Option<Vec<Recoloring>>,
}

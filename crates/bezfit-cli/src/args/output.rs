use std::path::PathBuf;

use bezfit_job::{Format, Length, OutputOptions};
use clap::Args;

use super::values::one_of;

const FORMATS: &[(&str, Format)] = &[
    ("svg", Format::Svg),
    ("json", Format::Json),
    ("pdf", Format::Pdf),
    ("eps", Format::Eps),
    ("dxf", Format::Dxf),
    ("html", Format::Html),
    ("png", Format::Png),
    ("csv", Format::Csv),
    ("dat", Format::Dat),
];

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct Output {
    /// A file, a folder, or - for standard output [default: a pipe, or else beside the input]
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,
    /// The format, if the output's extension does not give it; html and png are previews
    #[arg(short, long, ignore_case = true, value_parser = one_of(FORMATS))]
    pub(crate) format: Option<Format>,
    /// Replace an image or a table that bezfit did not write
    #[arg(long)]
    pub(crate) force: bool,
    /// The physical width, such as 80mm or 3in; of an image, with its margins unless --crop
    #[arg(long, value_name = "LENGTH")]
    width: Option<Length>,
    /// The physical height
    #[arg(long, value_name = "LENGTH")]
    height: Option<Length>,
    /// Pixels, or the points' units, to the inch [default: the file's own]
    #[arg(long)]
    dpi: Option<f64>,
    /// Make the page the bounds of the curves, without the paper, so that --width or --height sizes the part
    #[arg(long)]
    crop: bool,
    /// Add one smooth contour at this distance round the artwork, such as 3mm, for a cutter
    #[arg(long, value_name = "LENGTH")]
    cut_line: Option<Length>,
    /// Fit the fewest lines and circular arcs in place of curves, for cutters and mills
    #[arg(long)]
    arcs: bool,
    /// Write circles, ellipses, rectangles and arcs to SVG as such, and not as cubics
    #[arg(long)]
    primitives: bool,
    /// Write lines in place of fills, each shared border once; in colour it implies --cutout
    #[arg(long)]
    single_cut: bool,
    /// The points along each curve in csv and dat output [default: 200]
    #[arg(long, value_name = "N")]
    samples: Option<usize>,
    /// Print tables: holes and radii, the degree sweep, curvature, or the paper's measures
    #[arg(long, visible_alias = "sweep")]
    pub(crate) report: bool,
    /// Print only warnings and errors
    #[arg(short, long)]
    pub(crate) quiet: bool,
}

impl Output {
    pub(crate) fn options(&self) -> OutputOptions {
        let mut options = OutputOptions::default();
        options.width = self.width;
        options.height = self.height;
        options.dpi = self.dpi;
        options.crop = self.crop;
        options.cut_line = self.cut_line;
        options.arcs = self.arcs;
        options.primitives = self.primitives;
        options.single_cut = self.single_cut;
        options.samples = self.samples;
        options
    }
}

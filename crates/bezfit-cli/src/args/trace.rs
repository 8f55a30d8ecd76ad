use std::path::PathBuf;

use bezfit_job::{Kind, Tolerance, TraceMethod, TraceOptions};
use clap::Args;

use super::colors::Colors;
use super::output::Output;
use super::published::Published;
use super::values::choice;

const EXAMPLES: &str = "\
Examples:
  bezfit trace logo.png -o logo.svg
  bezfit trace part.tif --width 80mm --arcs -o part.dxf
  bezfit trace signature.jpg --centerline -o plot.svg
  bezfit trace icon.png --strokes --layers --recolor f2a900=0055ff -o icon.svg
  bezfit trace sticker.png --crop --width 80mm --cut-line 3mm -o sticker.pdf
  bezfit trace decal.png --colors 4 --cutout -o decal.dxf
  bezfit trace scans/*.png --format pdf -o traced/
  bezfit trace glyph.png --method nelder-mead --tolerance 2 -o preview.html";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Trace {
    /// PNG, JPEG, BMP, GIF, TIFF, WebP or PNM files, or - for standard input
    #[arg(required = true, value_name = "IMAGE")]
    pub(crate) images: Vec<PathBuf>,
    /// Our tracer, or a published method
    #[arg(short, long, default_value = "optimal", value_parser = choice::<TraceMethod>())]
    method: TraceMethod,
    /// The largest distance from the edge: in pixels, or a length such as 0.1mm [default: from the image]
    #[arg(short, long, value_name = "PX", allow_negative_numbers = true, value_parser = pixels_or_length)]
    tolerance: Option<Tolerance>,
    /// Grey levels below this, from 0 to 255, are dark [default: from the image]
    #[arg(long, value_name = "LEVEL")]
    threshold: Option<u8>,
    /// Take the light pixels as the ink [default: if the background is dark]
    #[arg(long)]
    invert: bool,
    /// Take the dark pixels as the ink
    #[arg(long, conflicts_with = "invert")]
    no_invert: bool,
    #[command(flatten)]
    tracer: Tracer,
    #[command(flatten)]
    colors: Colors,
    #[command(flatten)]
    pub(crate) output: Output,
    #[command(flatten)]
    published: Published,
    /// Find edges with Canny's detector, not a threshold
    #[arg(long)]
    canny: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Method optimal (each default comes from the image)")]
struct Tracer {
    /// Draw one stroke down the middle of each line, in place of outlines; --colors or --palette
    /// keeps the pens apart
    #[arg(long)]
    centerline: bool,
    /// Give lines of even width as strokes, round their fills, and all else as fills
    #[arg(long)]
    strokes: bool,
    /// How the image shows its edges
    #[arg(long, value_parser = choice::<Kind>())]
    kind: Option<Kind>,
    /// Drop shapes and holes of at most this many pixels; 0 keeps all
    #[arg(long, value_name = "PIXELS")]
    speck_size: Option<usize>,
    /// Even out the lighting
    #[arg(long)]
    flatten: bool,
    /// Leave the lighting as it is
    #[arg(long, conflicts_with = "flatten")]
    no_flatten: bool,
    /// Restore the image first: undo resizing and compression, and sharpen small lettering
    #[arg(long)]
    restore: bool,
    /// Trace the pixels as they are
    #[arg(long, conflicts_with = "restore")]
    no_restore: bool,
    /// The work spent on improving each curve; 0 is quickest
    #[arg(long, value_name = "E")]
    effort: Option<f64>,
}

impl Trace {
    pub(crate) fn options(&self) -> TraceOptions {
        let either = |yes: bool, no: bool| (yes || no).then_some(yes);
        let mut options = TraceOptions::default().with_output(self.output.options());
        options.method = self.method;
        match self.tolerance {
            Some(Tolerance::Distance(pixels)) => options.tolerance = Some(pixels),
            Some(Tolerance::Length(length)) => options.physical_tolerance = Some(length),
            _ => {}
        }
        options.threshold = self.threshold;
        options.canny = self.canny;
        options.invert = either(self.invert, self.no_invert);
        let Self {
            tracer,
            colors,
            published,
            ..
        } = self;
        options.centerline = tracer.centerline;
        options.strokes = tracer.strokes;
        options.kind = tracer.kind;
        options.speck_size = tracer.speck_size;
        options.effort = tracer.effort;
        options.flatten = either(tracer.flatten, tracer.no_flatten);
        options.restore = either(tracer.restore, tracer.no_restore);
        options.mono = colors.mono;
        options.colors = colors.colors;
        options.palette.clone_from(&colors.palette);
        options.cutout = colors.cutout;
        options.no_gradients = colors.no_gradients;
        options.detail = colors.detail;
        options.no_background = colors.no_background;
        options.silhouette = colors.silhouette;
        options.layers = colors.layers;
        options.recolor.clone_from(&colors.recolor);
        options.seed = published.seed;
        options.simplex = published.simplex;
        options.no_subdivide = published.no_subdivide;
        options
    }
}

fn pixels_or_length(text: &str) -> Result<Tolerance, &'static str> {
    let tolerance = text
        .parse()
        .ok()
        .filter(|it| !matches!(it, Tolerance::Share(_)));
    tolerance.ok_or("expected pixels such as 0.5, or a length such as 0.1mm")
}

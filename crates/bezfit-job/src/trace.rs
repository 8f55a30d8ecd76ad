//! One image to one drawing.

mod doubts;
mod paper;

use bezfit_curve::kurbo::Rect;

use bezfit_curve::{Drawing, Progress};
use bezfit_methods::pipeline::{self, Edges, Pipeline};
use bezfit_raster::Raster;

use crate::input::{READING_SHARE, gray_levels};
use crate::options::Maybe;
use crate::outcome::Source;
use crate::published;
use crate::report::gradient_count;
use crate::{Cause, Error, Findings, Input, Outcome, Report, TraceOptions, Unit, Warning};

/// Traces an image, as `bezfit trace` does.
///
/// ```
/// use bezfit_job::image::{DynamicImage, GrayImage, Luma};
/// use bezfit_job::{Format, Progress, TraceOptions, trace};
///
/// let is_inside = |place: u32| (10..30).contains(&place);
/// let square = GrayImage::from_fn(40, 40, |x, y| Luma([if is_inside(x) && is_inside(y) { 0 } else { 255 }]));
/// let outcome = trace(DynamicImage::from(square), &TraceOptions::default(), &Progress::default())?;
/// assert_eq!(outcome.report.segments, 4);
/// assert!(outcome.write(Format::Pdf)?.bytes.starts_with(b"%PDF"));
/// # Ok::<(), bezfit_job::Error>(())
/// ```
///
/// # Errors
/// Fails where [`TraceOptions::check`] does, on an image that cannot be read or traced, and when
/// cancelled.
pub fn trace<'a>(
    image: impl Into<Input<'a>>,
    options: &TraceOptions,
    progress: &Progress,
) -> Result<Outcome, Error> {
    options.check()?;
    Outcome::of(|warnings| run(image.into(), options, progress, warnings))
}

fn run(
    image: Input<'_>,
    options: &TraceOptions,
    progress: &Progress,
    warnings: &mut Vec<Warning>,
) -> Result<Outcome, Cause> {
    let raster = image.into_raster(warnings)?;
    progress.advance(READING_SHARE)?;
    let rest = progress.part(1.0 - READING_SHARE);
    let mut options = options.clone();
    if let Some(length) = options.physical_tolerance.take() {
        options.tolerance = Some(length.millimeters / pixel_size(&raster, &options, progress)?);
    }
    let options = &options;
    let (mut drawing, report) = match published::pipeline(options.method, options.simplex) {
        Some(pipeline) => by_pipeline(&pipeline, &raster, options, &rest)?,
        None => optimal(&raster, options, &rest)?,
    };
    progress.finish()?;
    warnings.extend(doubts::about(&raster, &drawing, &report, options));
    drawing.dpi = raster.dpi;
    let paper = paper::find(&raster, &drawing, &report, options);
    let source = Source::Image {
        pixels: raster.image,
        paper,
        tolerance_was_given: options.tolerance.is_some(),
        as_traced: None,
    };
    let mut outcome = Outcome::new(drawing, report, source, &options.output);
    outcome.paint(options)?;
    Ok(outcome)
}

/// The longer side of a pixel on the page, in millimetres.
fn pixel_size(raster: &Raster, options: &TraceOptions, progress: &Progress) -> Result<f64, Cause> {
    let output = &options.output;
    let (width, height) = (raster.image.width(), raster.image.height());
    let mut drawing = Drawing::default();
    drawing.page = Some(Rect::new(0.0, 0.0, width.into(), height.into()));
    // A cropped size is that of the artwork, whose extent only a trace shows.
    if output.crop && output.width.or(output.height).is_some() {
        let report;
        (drawing, report) = optimal(raster, options, &progress.part(0.0))?;
        let paper = paper::find(raster, &drawing, &report, options);
        drawing.shapes.retain(|shape| !paper.contains(&shape.paths));
    }
    drawing.dpi = output.dpi.map(|dpi| [dpi; 2]).or(raster.dpi);
    let scale = bezfit_io::output::stated_scale(&drawing, &output.writer())?;
    let rule = "--tolerance with a unit needs a physical size; give --width, --height or --dpi";
    scale
        .map(|it| it.x.max(it.y))
        .ok_or_else(|| Cause::Unsuitable(rule.to_owned()))
}

fn optimal(
    raster: &Raster,
    options: &TraceOptions,
    progress: &Progress,
) -> Result<(Drawing, Report), Cause> {
    use bezfit_trace::Options;
    let tracer = Options::default()
        .maybe(options.mono.then_some(true), Options::with_mono)
        .maybe(options.colors.map(usize::from), Options::with_colors)
        .maybe(options.palette.clone(), Options::with_palette)
        .with_cutout(options.cutout || options.output.single_cut)
        .with_arcs(options.output.arcs)
        .with_gradients(!options.no_gradients)
        .maybe(options.detail, Options::with_detail)
        .with_background(!options.no_background)
        .with_strokes(options.strokes)
        .with_layers(options.layers)
        .with_silhouette(options.silhouette)
        .with_progress(progress.clone())
        .maybe(options.tolerance, Options::with_tolerance)
        .maybe(options.threshold, Options::with_threshold)
        .maybe(options.invert, Options::with_invert)
        .with_centerline(options.centerline)
        .maybe(options.kind, Options::with_kind)
        .maybe(options.speck_size, Options::with_speck_size)
        .maybe(options.flatten, Options::with_flatten)
        .maybe(options.restore, Options::with_restore)
        .maybe(options.effort, Options::with_effort);
    let trace = bezfit_trace::trace(&raster.image, &tracer)?;
    let chosen = Some(trace.tolerance).filter(|&tolerance| tolerance > 0.0);
    let report = Report {
        tolerance: options.tolerance.or(chosen),
        findings: Some(Findings {
            gradients: gradient_count(&trace.drawing),
            fidelity: trace.fidelity,
            kind: trace.kind,
            inverted: trace.inverted,
            palette: trace.palette,
            posterized: trace.posterized,
            restored: trace.restored,
        }),
        ..Report::new(&trace.drawing, Unit::Pixel)
    };
    Ok((trace.drawing, report))
}

fn by_pipeline(
    pipeline: &Pipeline,
    raster: &Raster,
    options: &TraceOptions,
    progress: &Progress,
) -> Result<(Drawing, Report), Cause> {
    let edges = if options.canny {
        Edges::Canny
    } else {
        Edges::Boundary
    };
    let settings = published::options(options.tolerance, options.seed, progress)
        .maybe(options.threshold, pipeline::Options::with_threshold)
        .with_subdivide(!options.no_subdivide)
        .with_edges(edges)
        .with_invert(options.invert == Some(true));
    let traced = pipeline.trace(gray_levels(&raster.to_gray())?, &settings)?;
    let report = Report {
        tolerance: options.tolerance,
        tables: vec![published::measures(&traced.measures)],
        ..Report::new(&traced.drawing, Unit::Pixel)
    };
    Ok((traced.drawing, report))
}

//! What is worth a warning in a finished trace.

use bezfit_curve::Drawing;
use bezfit_raster::Raster;

use super::paper::is_opaque;
use crate::{Findings, Report, TraceMethod, TraceOptions, Warning};

/// The share of the page from which a lone shape is its background.
const WHOLE_PAGE: f64 = 0.98;
/// An image plainly has content if this share of its pixels is so many levels from its median.
const CONTENT: (f64, u8) = (0.002, 40);
/// The share of a tolerance that rounding may add to an error.
const ROUNDING: f64 = 1e-6;

pub(super) fn about(
    raster: &Raster,
    drawing: &Drawing,
    report: &Report,
    options: &TraceOptions,
) -> Vec<Warning> {
    let lost = match () {
        () if report.segments == 0 => Some(Warning::NothingTraced),
        () if options.silhouette && is_opaque(raster) => Some(Warning::NoTransparency),
        () if !options.silhouette && is_only_background(drawing) && has_content(raster) => {
            Some(Warning::OnlyBackground)
        }
        () => report
            .findings
            .as_ref()
            .and_then(|findings| mismatch(findings, options)),
    };
    let is_missed = |tolerance: &f64| {
        options.method == TraceMethod::Optimal && report.error > tolerance * (1.0 + ROUNDING)
    };
    let missed = options
        .tolerance
        .filter(is_missed)
        .map(|tolerance| Warning::ToleranceMissed {
            tolerance,
            reached: report.error,
        });
    lost.into_iter().chain(missed).collect()
}

fn mismatch(findings: &Findings, options: &TraceOptions) -> Option<Warning> {
    let fidelity = findings.fidelity;
    let advice = advice(findings, options);
    // Chosen colours are meant to differ from the image's.
    let is_recolored = options.palette.is_some() || options.colors.is_some();
    if fidelity.is_poor() && !is_recolored {
        return Some(Warning::PoorMatch { fidelity, advice });
    }
    fidelity
        .lost
        .map(|bounds| Warning::PartLost { bounds, advice })
}

fn is_only_background(drawing: &Drawing) -> bool {
    let ([shape], Some(page)) = (&drawing.shapes[..], drawing.page) else {
        return false;
    };
    let bounds = |path: &bezfit_curve::Path| path.bounding_box().unwrap_or_default();
    let is_flat = shape.fill.is_some() && shape.gradient.is_none();
    is_flat
        && matches!(&shape.paths[..], [path] if path.segments().len() <= 4 && bounds(path).area() >= WHOLE_PAGE * page.area() && path.segments().iter().all(|side| side.degree() == 1))
}

fn has_content(raster: &Raster) -> bool {
    let mut levels = raster.to_gray().to_vec();
    let (count, middle) = (levels.len(), levels.len() / 2);
    count > 0 && {
        let median = *levels.select_nth_unstable(middle).1;
        levels
            .iter()
            .filter(|level| level.abs_diff(median) >= CONTENT.1)
            .count() as f64
            > CONTENT.0 * count as f64
    }
}

/// The option that is likeliest to mend a poor match.
fn advice(findings: &Findings, options: &TraceOptions) -> &'static str {
    match () {
        () if options.centerline => {
            "outlines in place of --centerline, if the ink has filled areas"
        }
        () if options.speck_size > Some(0) => "a smaller --speck-size",
        () if options.colors.is_some() => "more --colors",
        () if options.palette.is_some() => "more colours in the --palette",
        () if options.tolerance.is_some() => "a smaller --tolerance",
        () if findings.posterized => "a higher --detail",
        () if findings.palette.is_empty() => "another --threshold, or --colors to keep the greys",
        () if findings.restored => "--no-restore, or a larger or cleaner copy of the image",
        () => "--speck-size 0, or a larger or cleaner copy of the image",
    }
}

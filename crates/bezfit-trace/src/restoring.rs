//! Traces the restorer's enlarged render of an image, and takes the result back to its size.

mod agree;
mod need;

use bezfit_curve::Color;
use bezfit_edges::ink;
use bezfit_restore::SCALE;
use ndarray::ArrayView2;

use crate::check::{self, Residual, Scene};
use crate::subject::Subject;
use crate::{Error, Fidelity, Options, Trace, color, pixels, route};
pub(crate) use need::helps;

/// The share of the work that the restorer takes.
const RESTORING_SHARE: f64 = 0.25;
/// The most pixels that are enlarged. A larger image has detail enough, and is only cleaned.
const MOST_ENLARGED: usize = 1_500_000;
/// The largest speck of restored ink, in its pixels.
const SPECK: usize = 3;
/// The deviation of a restored edge: in the image's own pixels, and in restored ones for each level
/// of doubt.
const LEAST_EDGE_NOISE: f64 = 0.04;
const EDGE_NOISE_PER_DOUBT: f64 = 0.004;

pub(crate) fn trace(subject: &Subject<'_>, options: &Options) -> Result<Trace, Error> {
    let (height, width, _) = subject.pixels.dim();
    let is_enlarged = height * width <= MOST_ENLARGED;
    let scale = if is_enlarged { SCALE } else { 1 };
    let restorer = bezfit_restore::Options::default()
        .with_enlarging(is_enlarged)
        .with_progress(options.progress.part(RESTORING_SHARE));
    let mut restored = bezfit_restore::restore(subject.pixels, &restorer)?;
    if !need::is_damaged(&subject.capture()) {
        agree::correct(&mut restored.pixels, subject.pixels, scale);
    }
    let zoom = subject.zoom / scale as f64;
    let enlarged = Subject::restored(&restored, subject.pixels.view(), zoom);
    let mut scaled = options.scaled(scale);
    scaled.progress = options.progress.part(1.0 - RESTORING_SHARE);
    scaled.edge_noise = Some(edge_noise(restored.doubt.view(), zoom));

    let is_in_color = !options.asks_for_ink() && !options.centerline;
    let trace = if is_in_color {
        color::trace(&enlarged, &scaled)?
    } else {
        if options.speck_size.is_none() {
            scaled.outline = scaled.outline.with_speck_size(SPECK);
        }
        route::trace(&enlarged, &scaled)?
    };
    let mut trace = trace.stretched(pixels::page(subject.pixels))?;
    trace.restored = true;
    trace.kind = subject.capture().kind;
    trace.tolerance = options.tolerance.unwrap_or(trace.tolerance);
    if is_in_color {
        check::measure_against(&mut trace, subject);
        if options.mono.is_none() && !subject.is_colored() {
            drop_white_paper(&mut trace);
        }
    } else {
        trace.fidelity = fidelity_as_ink(&trace, subject, options);
    }
    Ok(trace)
}

/// How well a trace matches the ink of the original pixels.
fn fidelity_as_ink(trace: &Trace, subject: &Subject<'_>, options: &Options) -> Fidelity {
    let levels = if options.silhouette {
        pixels::transparency(subject.pixels).into()
    } else {
        pixels::levels(subject.pixels)
    };
    let reading = options.ink.clone().with_invert(trace.inverted);
    let ink = ink::measure(levels.view(), &reading);
    Residual::new(&ink, &Scene::new(&trace.drawing.shapes)).fidelity()
}

/// The deviation of the restored edges from the true ones, in restored pixels.
fn edge_noise(doubt: ArrayView2<'_, u8>, zoom: f64) -> f64 {
    // Weighted by itself, the mean is that of the edges, however much plain ground there is.
    let sum = |power: u32| {
        doubt
            .iter()
            .map(|&it| u64::from(it).pow(power))
            .sum::<u64>()
    };
    let usual = sum(2) as f64 / sum(1).max(1) as f64;
    (LEAST_EDGE_NOISE / zoom).hypot(EDGE_NOISE_PER_DOUBT * usual)
}

/// One grey ink on white is the ink alone, as it is in an image that is not restored.
fn drop_white_paper(trace: &mut Trace) {
    let shapes = &mut trace.drawing.shapes;
    let white = Color::rgb(u8::MAX, u8::MAX, u8::MAX);
    let is_paper = |index: usize| shapes[index].fill == Some(white);
    if trace.palette.len() == 2 && (0..shapes.len()).all(|index| is_paper(index) == (index == 0)) {
        shapes.drain(..shapes.len().min(1));
        trace.palette.retain(|&color| color != white);
    }
}

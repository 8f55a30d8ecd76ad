//! Chooses between ink, pens and colour.

use bezfit_edges::ink::Kind;
use kurbo::Rect;
use ndarray::ArrayView2;

use crate::subject::Subject;
use crate::{Error, Options, Trace, centerline, color, flat_ink, mono, pens, pixels};

/// The mean difference, in levels, from which black ink is a wrong guess and colour is tried. Stained
/// scans of small print stay under it.
const NOT_INK: f64 = 30.0;

pub(crate) fn trace(subject: &Subject<'_>, options: &Options) -> Result<Trace, Error> {
    if options.silhouette {
        let plain = Options {
            ink: options.ink.clone().with_invert(false).with_flatten(false),
            ..options.clone()
        };
        return trace_levels(pixels::transparency(subject.pixels).view(), &plain);
    }
    let in_color = match options.mono {
        Some(true) => false,
        _ if options.centerline => options.chooses_colors(),
        Some(false) => true,
        None => subject.is_colored(),
    };
    if !in_color {
        trace_ink(subject, options)
    } else if options.centerline || pens::is_writing(subject) {
        pens::trace(subject.pixels, options)
    } else {
        color::trace(subject, options)
    }
}

fn trace_ink(subject: &Subject<'_>, options: &Options) -> Result<Trace, Error> {
    let levels = pixels::levels(subject.pixels);
    let mut ink = trace_levels(levels.view(), options)?;
    if options.mono.is_some() || options.centerline {
        return Ok(ink);
    }
    if ink.kind != Kind::Bilevel && ink.fidelity.mean_difference > NOT_INK {
        let color = color::trace(subject, options)?;
        if 2.0 * color.fidelity.mean_difference < ink.fidelity.mean_difference {
            return Ok(color);
        }
    }
    flat_ink::paint(&mut ink, subject.pixels, levels.view(), options)?;
    Ok(ink)
}

fn trace_levels(levels: ArrayView2<'_, u8>, options: &Options) -> Result<Trace, Error> {
    let mut trace = if options.centerline {
        centerline::trace(levels, options)?
    } else {
        mono::trace(levels, options)?
    };
    let (height, width) = levels.dim();
    trace.drawing.page = Some(Rect::new(0.0, 0.0, width as f64, height as f64));
    Ok(trace)
}

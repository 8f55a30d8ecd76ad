//! Gradients as the shadings of PDF and PostScript, which share one model.

use bezfit_curve::kurbo::Affine;
use bezfit_curve::{Gradient, Ramp, Stop};

/// The least gap between offsets, since a stitching function's bounds must rise, even as `f32`.
const LEAST_GAP: f64 = 1e-5;

pub(crate) struct Shading {
    /// Whether it is of type 3, between two circles, and not of type 2, along an axis.
    pub(crate) is_radial: bool,
    /// The ends of the axis, or each circle's centre and radius.
    pub(crate) coordinates: Vec<f64>,
    /// From those coordinates to the page.
    pub(crate) matrix: Affine,
    /// At offsets that rise strictly, from 0 to 1.
    pub(crate) stops: Vec<Stop>,
}

impl Shading {
    /// From a gradient in the page's units.
    pub(crate) fn new(gradient: &Gradient) -> Self {
        let (coordinates, matrix) = match gradient.ramp() {
            Ramp::Linear { start, end } => (vec![start.x, start.y, end.x, end.y], Affine::IDENTITY),
            Ramp::Radial { ellipse, focus } => {
                (vec![focus.x, focus.y, 0.0, 0.0, 0.0, 1.0], ellipse)
            }
        };
        Self {
            is_radial: matches!(gradient.ramp(), Ramp::Radial { .. }),
            coordinates,
            matrix,
            stops: rising(gradient.stops()),
        }
    }

    /// The offsets of all stops but the first and the last.
    pub(crate) fn bounds(&self) -> impl Iterator<Item = f64> {
        self.stops.windows(3).map(|three| three[1].offset)
    }
}

fn rising(own: &[Stop]) -> Vec<Stop> {
    let end = |stop: Option<&Stop>, offset: f64| {
        let short = stop.filter(|stop| stop.offset != offset);
        short.map(|stop| Stop::new(offset, stop.color))
    };
    let mut stops = Vec::from_iter(end(own.first(), 0.0));
    stops.extend(own);
    stops.extend(end(own.last(), 1.0));
    let gap = LEAST_GAP.min(1.0 / stops.len() as f64);
    let mut floor = 0.0;
    for (left, stop) in (0..stops.len()).rev().zip(&mut stops) {
        stop.offset = stop.offset.max(floor).min(1.0 - gap * left as f64);
        floor = stop.offset + gap;
    }
    stops
}

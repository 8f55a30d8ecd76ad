//! A gradient that repeats, as one that runs through all its periods once.

use bezfit_curve::kurbo::{Affine, Rect};
use bezfit_curve::{Gradient, Ramp, Stop};
use usvg::SpreadMethod;

/// The most periods on each side of a gradient's start. Beyond them its last colour goes on.
const MOST_PERIODS: f64 = 128.0;
/// The most stops that unrolling may make of a gradient's own.
const MOST_STOPS: f64 = 65_536.0;

/// A gradient that paints `bounds` as `once` does with this spread, if its stops begin at the
/// offset `inner` of its ramp, as they do at a focal circle.
pub(super) fn unroll(
    spread: SpreadMethod,
    once: &Gradient,
    inner: f64,
    bounds: Rect,
) -> Option<Gradient> {
    if spread == SpreadMethod::Pad && inner == 0.0 {
        return Some(once.clone());
    }
    let (ramp, own) = (once.ramp(), once.stops());
    let [first, end] = match spread {
        SpreadMethod::Pad => [0, 1],
        _ => periods(once, inner, bounds),
    };
    // Where a period begins, as an offset of the old ramp.
    let start_of = |period: f64| inner + (1.0 - inner) * period;
    let (low, high) = (start_of(first.into()) - inner, start_of(end.into()));
    let ends = [(0.0, own.first()?), (1.0, own.last()?)].map(|(at, it)| Stop::new(at, it.color));
    let mut stops: Vec<Stop> = Vec::new();
    for period in first..end {
        let mut these = [&ends[..1], own, &ends[1..]].concat();
        if spread == SpreadMethod::Reflect && period % 2 != 0 {
            these.reverse();
            these
                .iter_mut()
                .for_each(|stop| stop.offset = 1.0 - stop.offset);
        }
        stops.extend(these.into_iter().map(|stop| {
            let offset = start_of(f64::from(period) + stop.offset);
            Stop::new(((offset - low) / (high - low)).clamp(0.0, 1.0), stop.color)
        }));
    }
    stops.dedup();
    let ramp = match ramp {
        Ramp::Linear { start, end } => Ramp::Linear {
            start: start.lerp(end, low),
            end: start.lerp(end, high),
        },
        Ramp::Radial { ellipse, focus } => Ramp::Radial {
            ellipse: ellipse * Affine::scale_about(high, focus),
            focus,
        },
    };
    Gradient::new(ramp, stops).ok()
}

/// The first period that shows within `bounds`, and the one after the last. They include period 0.
fn periods(once: &Gradient, inner: f64, Rect { x0, y0, x1, y1 }: Rect) -> [i32; 2] {
    let most = (MOST_STOPS / once.stops().len() as f64 / 2.0).clamp(1.0, MOST_PERIODS);
    // The offset is convex, so it is greatest at a corner.
    let corners = [(x0, y0), (x1, y0), (x0, y1), (x1, y1)];
    let reached = corners.map(|it| (once.ramp().offset_at(it.into()) - inner) / (1.0 - inner));
    let first = match once.ramp() {
        Ramp::Linear { .. } => reached.into_iter().fold(0.0, f64::min).floor().max(-most),
        Ramp::Radial { .. } => 0.0,
    };
    let end = reached.into_iter().fold(1.0, f64::max).ceil().min(most);
    [first as i32, end as i32]
}

//! Gradients: their shape, their stops, and how both are fitted to a region's pixels.

mod axis;
mod profile;
mod search;
mod stops;

use bezfit_curve::{Gradient, Stop};

pub(crate) use axis::Axis;
pub(crate) use search::{axis_residual, fit_axis, polish_axis};
pub(crate) use stops::fit_stops;

use crate::merge::{Moments, Slope};
use crate::tone::Tone;

/// The alpha, in levels, from which a stop is opaque. Fitting leaves a little less than all.
const NEARLY_OPAQUE: f32 = 252.5;
/// The alpha under which rounding has left a stop no colour of its own.
const NEARLY_CLEAR: f32 = 6.0;

/// A pixel, which stands for `weight` pixels of its region.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sample {
    pub place: [f32; 2],
    pub tone: Tone,
    pub weight: f32,
    /// The variance that the halos of edges near it may have added.
    pub halo: f32,
}

pub(crate) fn moments(samples: &[Sample]) -> Moments {
    let mut moments = Moments::default();
    for sample in samples {
        moments.add_run(sample.place, 1, sample.tone, sample.weight);
    }
    moments
}

/// The weighted sum of squared differences between samples and a paint.
pub(crate) fn residual(samples: &[Sample], paint: impl Fn([f32; 2]) -> Tone) -> f32 {
    samples
        .iter()
        .map(|sample| sample.weight * sample.tone.gap(paint(sample.place)))
        .sum()
}

/// A gradient in premultiplied colours.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Shading {
    pub axis: Axis,
    /// Two or more, each with its position on the axis, in order.
    pub stops: Vec<(f32, Tone)>,
}

impl Shading {
    /// A slope between two positions along its direction.
    pub(crate) fn of_slope(slope: &Slope, span: [f32; 2]) -> Self {
        let axis = Axis::Linear(slope.direction);
        let middle = axis.position(slope.center);
        let stops =
            span.map(|position| (position, slope.mean + slope.change * (position - middle)));
        Self {
            axis,
            stops: stops.to_vec(),
        }
    }

    #[inline]
    pub(crate) fn at(&self, place: [f32; 2]) -> Tone {
        self.at_position(self.axis.position(place))
    }

    #[inline]
    pub(crate) fn at_position(&self, position: f32) -> Tone {
        let passed = self
            .stops
            .iter()
            .take_while(|stop| stop.0 < position)
            .count();
        let next = passed.clamp(1, self.stops.len() - 1);
        let [(from, before), (to, after)] = [self.stops[next - 1], self.stops[next]];
        before + (after - before) * ((position - from) / (to - from).max(1e-6)).clamp(0.0, 1.0)
    }

    /// The gradient with straight alpha, unless it has no extent.
    pub(crate) fn to_gradient(&self) -> Option<Gradient> {
        let (ramp, [start, end]) = self
            .axis
            .to_ramp([self.stops.first()?.0, self.stops.last()?.0]);
        let stop = |(index, &(position, tone)): (usize, &(f32, Tone))| {
            // A stop that fades to nothing keeps the colour of the stop beside it.
            let beside = &self.stops[index.saturating_sub(1)..(index + 2).min(self.stops.len())];
            let strongest = beside
                .iter()
                .map(|stop| stop.1)
                .max_by(|a, b| a.0[3].total_cmp(&b.0[3]));
            let mut color = strongest
                .filter(|_| tone.0[3] < NEARLY_CLEAR)
                .unwrap_or(tone)
                .to_color();
            color.a = if tone.0[3] >= NEARLY_OPAQUE {
                u8::MAX
            } else {
                tone.rounded()[3]
            };
            Stop::new(
                f64::from((position - start) / (end - start)).clamp(0.0, 1.0),
                color,
            )
        };
        Gradient::new(ramp, self.stops.iter().enumerate().map(stop).collect()).ok()
    }
}

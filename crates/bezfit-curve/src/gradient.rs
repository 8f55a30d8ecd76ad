use kurbo::{Affine, Point};

use crate::{Color, Error};

/// A colour at a place along a gradient.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Stop {
    /// From 0 at the gradient's start to 1 at its end.
    pub offset: f64,
    /// The colour there.
    pub color: Color,
}

impl Stop {
    /// A stop of this colour at this offset.
    pub fn new(offset: f64, color: Color) -> Self {
        Self { offset, color }
    }
}

/// How a gradient lies in a drawing.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
pub enum Ramp {
    /// The colour is the same along each line square to the one from `start` to `end`.
    Linear {
        /// Where the offset is 0.
        start: Point,
        /// Where the offset is 1.
        end: Point,
    },
    /// The colour is the same along each of the ellipses that grow from a focus.
    Radial {
        /// Takes the unit circle to the ellipse on which the offset is 1.
        ellipse: Affine,
        /// Where the offset is 0, within the unit circle. The origin makes the ellipses concentric.
        focus: Point,
    },
}

impl Ramp {
    /// The offset at a place, which may be below 0 or above 1.
    pub fn offset_at(&self, place: Point) -> f64 {
        match *self {
            Self::Linear { start, end } => {
                (place - start).dot(end - start) / (end - start).hypot2()
            }
            Self::Radial { ellipse, focus } => {
                // The circle of offset t has its centre at (1 - t) times the focus, and radius t.
                let (ray, focus) = (ellipse.inverse() * place - focus, focus.to_vec2());
                let (along, room) = (ray.dot(focus), 1.0 - focus.hypot2());
                (along + (along * along + room * ray.hypot2()).sqrt()) / room
            }
        }
    }

    fn is_valid(&self) -> bool {
        match *self {
            Self::Linear { start, end } => (end - start).hypot2().is_normal(),
            Self::Radial { ellipse, focus } => {
                ellipse.is_finite()
                    && ellipse.inverse().is_finite()
                    && focus.to_vec2().hypot2() < 1.0
            }
        }
    }
}

/// A fill whose colour changes from place to place, as in SVG: channels are interpolated between
/// the stops with straight alpha, and the first and last colours go on without end.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Gradient {
    ramp: Ramp,
    stops: Vec<Stop>,
}

impl Gradient {
    /// A gradient through some stops.
    ///
    /// # Errors
    /// Fails unless the ramp is finite and has some extent, a focus lies within its circle, and
    /// there are two or more stops whose offsets rise or stay, from 0 to 1.
    pub fn new(ramp: Ramp, stops: Vec<Stop>) -> Result<Self, Error> {
        if !ramp.is_valid() {
            return Err(Error::InvalidRamp);
        }
        let in_range = stops.iter().all(|stop| (0.0..=1.0).contains(&stop.offset));
        if stops.len() < 2 || !in_range || !stops.is_sorted_by_key(|stop| stop.offset) {
            return Err(Error::InvalidStops);
        }
        Ok(Self { ramp, stops })
    }

    /// How it lies in the drawing.
    pub fn ramp(&self) -> Ramp {
        self.ramp
    }

    /// Its two or more stops, in order.
    pub fn stops(&self) -> &[Stop] {
        &self.stops
    }

    /// Whether it hides all that lies beneath it.
    pub fn is_opaque(&self) -> bool {
        self.stops.iter().all(|stop| stop.color.a == u8::MAX)
    }

    /// Red, green, blue and straight alpha at a place, each from 0 to 255 and not rounded.
    pub fn channels_at(&self, place: Point) -> [f64; 4] {
        let offset = self.ramp.offset_at(place);
        let passed = self.stops.partition_point(|stop| stop.offset <= offset);
        let [before, after] =
            [passed.max(1) - 1, passed.min(self.stops.len() - 1)].map(|index| self.stops[index]);
        let share = match after.offset > before.offset {
            true => (offset - before.offset) / (after.offset - before.offset),
            false => 0.0,
        };
        let [from, to] =
            [before.color, after.color].map(|Color { r, g, b, a }| [r, g, b, a].map(f64::from));
        std::array::from_fn(|channel| from[channel] + (to[channel] - from[channel]) * share)
    }

    /// The gradient that paints a transformed shape as this one paints the shape.
    ///
    /// # Errors
    /// Fails if the transform is not finite, or flattens the plane.
    pub fn transformed(&self, transform: Affine) -> Result<Self, Error> {
        let ramp = match self.ramp {
            Ramp::Linear { start, end } => {
                // Under a shear, the lines of one colour are no longer square to the axis.
                let level = transform * (start + (end - start).turn_90()) - transform * start;
                let (start, across) = (transform * start, level.turn_90());
                let reach = (transform * end - start).dot(across) / across.hypot2();
                let end = start + across * reach;
                Ramp::Linear { start, end }
            }
            Ramp::Radial { ellipse, focus } => Ramp::Radial {
                ellipse: transform * ellipse,
                focus,
            },
        };
        Self::new(ramp, self.stops.clone())
    }
}

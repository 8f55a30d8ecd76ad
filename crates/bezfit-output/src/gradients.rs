//! A drawing's gradients on a page, each once, with the precision that their numbers need.

use std::collections::HashMap;

use bezfit_curve::kurbo::Affine;
use bezfit_curve::{Color, Drawing, Gradient, Ramp};

use crate::number::Grid;
use crate::placed::least_stretch;
use bezfit_format::Error;

/// The step of offsets, as a share of the least gap between stops. Rounding by half of it changes
/// a colour by a quarter of a level at most.
const GAP_SHARE: f64 = 2e-3;
/// The least gap that counts, so that a hard stop is placed to 1/50,000 of its gradient.
const LEAST_GAP: f64 = 0.01;

/// The distinct gradients of a drawing, in the units of a file.
#[derive(Debug)]
pub struct Gradients {
    /// In the order of their first use.
    pub distinct: Vec<Gradient>,
    /// For each shape, its gradient's index in `distinct`.
    pub of_shape: Vec<Option<usize>>,
}

impl Gradients {
    pub fn new(drawing: &Drawing, transform: Affine) -> Result<Self, Error> {
        let (mut distinct, mut indices) = (Vec::new(), HashMap::new());
        let mut of_shape = Vec::with_capacity(drawing.shapes.len());
        for shape in &drawing.shapes {
            let Some(gradient) = &shape.gradient else {
                of_shape.push(None);
                continue;
            };
            let index = *indices.entry(identity(gradient)).or_insert(distinct.len());
            if index == distinct.len() {
                distinct.push(place(gradient, transform)?);
            }
            of_shape.push(Some(index));
        }
        Ok(Self { distinct, of_shape })
    }
}

/// The gradient after a transform.
pub fn place(gradient: &Gradient, transform: Affine) -> Result<Gradient, Error> {
    gradient.transformed(transform).map_err(|_| unplaceable())
}

pub fn unplaceable() -> Error {
    Error::InvalidValue("a gradient is too large or too small for this page".to_owned())
}

/// Every number of a gradient as bits, which can be hashed.
fn identity(gradient: &Gradient) -> (Vec<u64>, Vec<(u64, Color)>) {
    let ramp = match gradient.ramp() {
        Ramp::Linear { start, end } => vec![start.x, start.y, end.x, end.y],
        Ramp::Radial { ellipse, focus } => [&ellipse.as_coeffs()[..], &[focus.x, focus.y]].concat(),
    };
    let stops = gradient.stops().iter();
    (
        ramp.into_iter().map(f64::to_bits).collect(),
        stops
            .map(|stop| (stop.offset.to_bits(), stop.color))
            .collect(),
    )
}

/// How finely a gradient's numbers are written.
#[derive(Debug)]
pub struct Precision {
    /// For offsets, and for a focus within the unit circle.
    pub offsets: Grid,
    /// For places and lengths on the page.
    pub lengths: Grid,
}

impl Precision {
    pub fn of(gradient: &Gradient) -> Self {
        let gaps = gradient.stops().windows(2);
        let gap = gaps.fold(1.0, |least, pair| {
            (pair[1].offset - pair[0].offset).min(least)
        });
        let step = GAP_SHARE * gap.max(LEAST_GAP);
        // Colours change fastest along the shortest way from offset 0 to offset 1.
        let (step, unit, numbers) = match gradient.ramp() {
            Ramp::Linear { start, end } => (
                step,
                start.distance(end),
                [start.x, start.y, end.x, end.y, 0.0, 0.0],
            ),
            Ramp::Radial { ellipse, focus } => (
                step * (1.0 - focus.to_vec2().hypot()),
                least_stretch(ellipse),
                ellipse.as_coeffs(),
            ),
        };
        let largest = numbers.map(f64::abs).into_iter().fold(0.0, f64::max);
        Self {
            offsets: Grid::new(step, 1.0),
            lengths: Grid::new(step * unit, largest),
        }
    }
}

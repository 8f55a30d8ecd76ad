use bezfit_curve::Bezier;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::Failure;

/// Fits a stroke while it is drawn. Segments come packed: for each, its number of control points,
/// and then their x and y.
#[wasm_bindgen]
#[derive(Debug)]
pub struct Live(bezfit_spline::Live);

#[wasm_bindgen]
impl Live {
    /// A stroke without points.
    #[wasm_bindgen(constructor)]
    pub fn new(tolerance: f64) -> Result<Self, Failure> {
        let live = bezfit_spline::Live::new(tolerance);
        live.map(Self).map_err(Failure::usage)
    }

    /// Adds a point.
    pub fn push(&mut self, x: f64, y: f64) -> Result<(), Failure> {
        self.0.push([x, y]).map_err(Failure::input)
    }

    /// The settled segments, but for the first `known`.
    pub fn settled(&self, known: usize) -> Vec<f64> {
        packed(self.0.settled().get(known..).unwrap_or_default())
    }

    /// The segments that may still change.
    pub fn tail(&self) -> Vec<f64> {
        packed(self.0.tail())
    }

    /// All segments.
    pub fn finish(self) -> Result<Vec<f64>, Failure> {
        Ok(packed(self.0.finish().map_err(Failure::input)?.segments()))
    }
}

fn packed(segments: &[Bezier]) -> Vec<f64> {
    let mut values = Vec::new();
    for segment in segments {
        values.push(segment.points().len() as f64);
        values.extend(segment.points().flat_map(|point| [point.x, point.y]));
    }
    values
}

use bezfit_curve::Contour;
use bezfit_curve::median;

/// The path of the pen through one stroke.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Centerline {
    /// The pen's centre, in pixels, about a pixel apart. A dot is one point.
    pub contour: Contour,
    /// The stroke's width at each point, in pixels.
    pub widths: Vec<f64>,
    /// The standard deviation expected of each point, in pixels. It is larger where other
    /// strokes hide this one's edges.
    pub deviations: Vec<f64>,
    /// Where the start and the end lie on a stroke, as the stem of a T does.
    pub landings: [Option<Landing>; 2],
}

/// A place where a stroke ends on another, or on itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Landing {
    /// The index of the centreline that is met.
    pub line: usize,
    /// The index of its nearest point.
    pub point: usize,
}

impl Centerline {
    /// The median width, in pixels.
    pub fn width(&self) -> f64 {
        median(self.widths.iter().copied())
    }
}

//! Boundary following: a closed ring round every shape and every hole.
//!
//! Rings run between ink and paper, along the sides of pixels, so they have no inward bias and a
//! single pixel has a ring of its own. Everything outside the image is paper. Time and memory
//! are proportional to the number of pixels.

use bezfit_curve::{Contour, Point, kurbo::Vec2};
use ndarray::ArrayView2;

use crate::mask::{Mask, Ring};
use crate::otsu_threshold;

/// Which ink pixels belong to one shape.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Connectivity {
    /// Those that share a side.
    Four,
    /// Those that share a side or a corner.
    #[default]
    Eight,
}

/// Where a ring's points lie. Either way there is one for each pixel side on the ring.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Placement {
    /// In the middle of each side, which halves the staircase. Rings never touch.
    #[default]
    SideMidpoints,
    /// At the start of each side. The ring encloses its pixels exactly.
    PixelCorners,
}

/// Settings for [`trace`].
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Pixels below this level are dark. By default it is [`otsu_threshold`].
    pub threshold: Option<u8>,
    /// Whether the light pixels are the ink.
    pub invert: bool,
    /// Which ink pixels belong to one shape.
    pub connectivity: Connectivity,
    /// Where the points lie.
    pub placement: Placement,
}

impl Options {
    /// Sets the level below which pixels are dark.
    #[must_use]
    pub fn with_threshold(self, threshold: u8) -> Self {
        Self {
            threshold: Some(threshold),
            ..self
        }
    }

    /// Sets whether the light pixels are the ink.
    #[must_use]
    pub fn with_invert(self, invert: bool) -> Self {
        Self { invert, ..self }
    }

    /// Sets which ink pixels belong to one shape.
    #[must_use]
    pub fn with_connectivity(self, connectivity: Connectivity) -> Self {
        Self {
            connectivity,
            ..self
        }
    }

    /// Sets where the points lie.
    #[must_use]
    pub fn with_placement(self, placement: Placement) -> Self {
        Self { placement, ..self }
    }
}

/// The ring round one shape or one hole.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Boundary {
    /// The closed ring, with ink on its right: clockwise round a shape, anticlockwise round a hole.
    pub contour: Contour,
    /// Whether the ring has paper just inside it.
    pub is_hole: bool,
    /// The index of the nearest ring around this one, which always comes earlier in the list.
    pub parent: Option<usize>,
}

/// Follows every boundary between ink and paper, in reading order of their top left pixels.
///
/// ```
/// use bezfit_edges::{boundary, ndarray::Array2};
///
/// let square = Array2::from_shape_fn((40, 40), |(y, x)| {
///     if (10..30).contains(&x) && (10..30).contains(&y) { 0 } else { 255 }
/// });
/// let found = boundary::trace(square.view(), &boundary::Options::default());
/// // A point for each side of a pixel between ink and paper.
/// assert_eq!(found[0].contour.points.len(), 80);
/// ```
pub fn trace(image: ArrayView2<'_, u8>, options: &Options) -> Vec<Boundary> {
    let threshold = options.threshold.unwrap_or_else(|| otsu_threshold(image));
    let mask = Mask::new(image, |level| (level < threshold) != options.invert);
    let rings = mask.rings(|_| options.connectivity == Connectivity::Eight);
    let boundary = |ring: &Ring| Boundary {
        contour: side_points(ring, options.placement),
        is_hole: ring.is_hole,
        parent: ring.parent,
    };
    rings.iter().map(boundary).collect()
}

/// One point for each pixel side, from the left side of the ring's top left pixel on.
fn side_points(ring: &Ring, placement: Placement) -> Contour {
    let along = match placement {
        Placement::SideMidpoints => 0.5,
        Placement::PixelCorners => 0.0,
    };
    let (mut points, mut last_length) = (Vec::new(), 0);
    for ([x, y], [to_x, to_y]) in ring.sides() {
        let step = Vec2::new((to_x - x).signum() as f64, (to_y - y).signum() as f64);
        let start = Point::new(x as f64, y as f64);
        last_length = to_x.abs_diff(x) + to_y.abs_diff(y);
        points.extend((0..last_length).map(|side| start + step * (side as f64 + along)));
    }
    points.rotate_right(if ring.is_hole { last_length } else { 1 });
    Contour::closed(points)
}

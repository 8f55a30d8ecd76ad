use kurbo::Point;
use ndarray::Array2;

/// Ordered points in the plane: an outline, a pen stroke or a digitised curve.
///
/// ```
/// use bezfit_curve::{Contour, Point};
///
/// let corners = [(0.0, 0.0), (4.0, 0.0), (0.0, 3.0)].map(Point::from);
/// let triangle = Contour::closed(corners.to_vec());
/// assert_eq!(triangle.signed_area(), 6.0);
/// assert_eq!(triangle.to_array().dim(), (3, 2));
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Contour {
    /// The points, in order. A closed contour does not repeat its first point at the end.
    pub points: Vec<Point>,
    /// Whether the last point is followed by the first.
    pub closed: bool,
}

impl Contour {
    /// A contour with two ends.
    pub fn open(points: Vec<Point>) -> Self {
        Self {
            points,
            closed: false,
        }
    }

    /// A ring.
    pub fn closed(points: Vec<Point>) -> Self {
        Self {
            points,
            closed: true,
        }
    }

    /// The points as rows of x and y.
    pub fn to_array(&self) -> Array2<f64> {
        to_array(&self.points)
    }

    /// The enclosed area: positive when the contour runs clockwise with y down.
    pub fn signed_area(&self) -> f64 {
        let Some(&origin) = self.points.first() else {
            return 0.0;
        };
        let edges = self.points.windows(2);
        edges
            .map(|edge| (edge[0] - origin).cross(edge[1] - origin))
            .sum::<f64>()
            / 2.0
    }
}

pub(crate) fn to_array(points: &[Point]) -> Array2<f64> {
    Array2::from_shape_fn((points.len(), 2), |(row, axis)| {
        if axis == 0 {
            points[row].x
        } else {
            points[row].y
        }
    })
}

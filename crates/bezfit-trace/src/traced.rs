//! The result of tracing.

use std::fmt::{self, Display, Formatter};

use bezfit_curve::{Color, Drawing, rounded};
use bezfit_edges::ink::Kind;
use kurbo::{Affine, Rect};

use crate::{Error, Fidelity};

/// A traced image, and what the tracer made of it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The shapes, in pixels: the top left pixel covers (0, 0) to (1, 1).
    pub drawing: Drawing,
    /// How the image shows its edges.
    pub kind: Kind,
    /// How far the curves may be from the measured edges, in pixels.
    pub tolerance: f64,
    /// Whether the light pixels were taken as the ink.
    pub inverted: bool,
    /// The colours found, the commonest first; none if the image was traced as black ink.
    pub palette: Vec<Color>,
    /// Whether much of the image is texture, as in a photograph, and was simplified.
    pub posterized: bool,
    /// Whether the image was [restored](crate::Options::with_restore) before it was traced.
    pub restored: bool,
    /// How well the drawing matches the image.
    pub fidelity: Fidelity,
}

impl Trace {
    /// The same trace over a larger or a smaller page.
    pub(crate) fn stretched(mut self, page: Rect) -> Result<Self, Error> {
        let small = self.drawing.page.replace(page).unwrap_or(page);
        let scales = [page.x1 / small.x1, page.y1 / small.y1];
        let stretch = Affine::scale_non_uniform(scales[0], scales[1]);
        let most = scales[0].max(scales[1]);
        for shape in &mut self.drawing.shapes {
            for path in &mut shape.paths {
                *path = path
                    .transformed(stretch)?
                    .with_max_error(most * path.max_error());
            }
            if let Some(stroke) = &mut shape.stroke {
                stroke.width *= most;
            }
            shape.gradient = shape
                .gradient
                .take()
                .map(|gradient| gradient.transformed(stretch))
                .transpose()?;
        }
        self.tolerance *= most;
        self.fidelity.worst_place = stretch * self.fidelity.worst_place;
        self.fidelity.lost = self.fidelity.lost.map(|it| stretch.transform_rect_bbox(it));
        Ok(self)
    }
}

/// A line on what the image was taken for, then the drawing. The precision applies to every length.
impl Display for Trace {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let tolerance = rounded(self.tolerance, formatter.precision());
        write!(formatter, "{:?}, tolerance {tolerance}", self.kind)?;
        if self.restored {
            formatter.write_str(", restored")?;
        }
        if self.inverted {
            formatter.write_str(", light on dark")?;
        }
        if self.posterized {
            formatter.write_str(", posterised")?;
        }
        for (index, color) in self.palette.iter().enumerate() {
            let lead = if index == 0 { ", palette" } else { "" };
            write!(formatter, "{lead} {color}")?;
        }
        writeln!(formatter)?;
        self.drawing.fmt(formatter)
    }
}

use kurbo::{BezPath, PathEl, StrokeOpts};

use crate::Color;

/// How a stroke ends.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Cap {
    /// In half a disc round the path's end.
    #[default]
    Round,
    /// Squarely, at the path's end.
    Butt,
}

/// How a stroke goes round a corner.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Join {
    /// In an arc.
    #[default]
    Round,
    /// In a point, which is cut off if it would be over four widths long, as in SVG.
    Miter,
}

/// A line along a shape's paths.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Stroke {
    /// The line's color.
    pub color: Color,
    /// The line's width, in the drawing's units.
    pub width: f64,
    /// How it ends.
    #[cfg_attr(
        feature = "serde",
        serde(skip_serializing_if = "crate::serial::is_default")
    )]
    pub cap: Cap,
    /// How it goes round corners.
    #[cfg_attr(
        feature = "serde",
        serde(skip_serializing_if = "crate::serial::is_default")
    )]
    pub join: Join,
}

impl Stroke {
    /// The longest point of a [`Join::Miter`], in widths.
    #[doc(hidden)]
    pub const MITER_LIMIT: f64 = 4.0;

    /// A line of this color and width, with round caps and joins.
    pub fn new(color: Color, width: f64) -> Self {
        Self {
            color,
            width,
            cap: Cap::Round,
            join: Join::Round,
        }
    }

    /// Sets how it ends.
    #[must_use]
    pub fn with_cap(mut self, cap: Cap) -> Self {
        self.cap = cap;
        self
    }

    /// Sets how it goes round corners.
    #[must_use]
    pub fn with_join(mut self, join: Join) -> Self {
        self.join = join;
        self
    }

    /// Whether its caps and joins are round.
    #[doc(hidden)]
    pub fn is_round(&self) -> bool {
        self.cap == Cap::Round && self.join == Join::Round
    }

    /// The area that it paints along a path, to be filled by the non-zero rule.
    #[doc(hidden)]
    pub fn outline(&self, path: impl IntoIterator<Item = PathEl>, accuracy: f64) -> BezPath {
        let cap = match self.cap {
            Cap::Round => kurbo::Cap::Round,
            Cap::Butt => kurbo::Cap::Butt,
        };
        let join = match self.join {
            Join::Round => kurbo::Join::Round,
            Join::Miter => kurbo::Join::Miter,
        };
        let style = kurbo::Stroke::new(self.width)
            .with_caps(cap)
            .with_join(join)
            .with_miter_limit(Self::MITER_LIMIT);
        kurbo::stroke(path, &style, &StrokeOpts::default(), accuracy)
    }
}

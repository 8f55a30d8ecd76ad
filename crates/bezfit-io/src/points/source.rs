//! An SVG document as it was read, so that it can be written again with only its curves changed.

use std::ops::Range;

use bezfit_curve::kurbo::{Affine, Point};
use encoding_rs::Encoding;

use super::pen::Pen;
use crate::Warning;

/// A range of the text, and what replaces it.
pub(crate) type Edit = (Range<usize>, String);

/// A document's text, and where each shape that was read stands in it.
#[derive(Debug, Clone)]
pub(crate) struct Source {
    pub(crate) text: String,
    /// What the text was decoded from.
    pub(crate) encoding: &'static Encoding,
    /// One for each shape of the template; `None` for circles, copies and the like, which stay.
    pub(crate) elements: Vec<Option<Element>>,
    /// What the document shows and its drawing does not.
    pub(crate) losses: Vec<Warning>,
}

/// A `<path>`, `<polyline>` or `<polygon>` in the text.
#[derive(Debug, Clone)]
pub(crate) struct Element {
    /// The whole `d` or `points` attribute.
    pub(crate) data: Range<usize>,
    /// The value of `d` in parts; none for `points`.
    pub(crate) runs: Vec<Run>,
    /// What else must change with it.
    pub(crate) edits: Vec<Edit>,
    pub(crate) to_local: Affine,
    pub(crate) pen: Option<Pen>,
    pub(crate) obstacle: Option<Obstacle>,
}

/// Path data from one moveto command up to the next.
#[derive(Debug, Clone)]
pub(crate) struct Run {
    pub(crate) text: String,
    /// Where the moveto goes, in the element's user space.
    pub(crate) start: Point,
    /// How many of the shape's paths it draws. Commands after a closepath start another.
    pub(crate) subpaths: usize,
}

/// Why new path data would change more than an element's outline.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Obstacle {
    Markers,
    Referenced,
    Animated,
    Selected,
    Invalid,
    Dashes,
    CrispEdges,
}

impl Obstacle {
    /// Whether the change is no more than someone who gives a tolerance expects.
    pub(crate) fn is_slight(self) -> bool {
        matches!(self, Self::Dashes | Self::CrispEdges)
    }

    /// Completes "a path is left as it is, because".
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Self::Markers => "markers stand on its nodes",
            Self::Referenced => "another element refers to it",
            Self::Animated => "it is animated",
            Self::Selected => "a style rule or a script may select it by its name or its data",
            Self::Invalid => "its data has an error",
            Self::Dashes => "its dashes would shift; a tolerance allows that",
            Self::CrispEdges => {
                "it is drawn without anti-aliasing, so whole pixels would change; a tolerance allows that"
            }
        }
    }
}

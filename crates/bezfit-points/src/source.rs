//! An SVG document as it was read, so that it can be written again with only its curves changed.

use std::ops::Range;

use bezfit_curve::Path;
use bezfit_curve::kurbo::Affine;
use encoding_rs::Encoding;

use crate::pen::Pen;
use bezfit_format::Warning;

/// A range of the text, and what replaces it.
pub type Edit = (Range<usize>, String);

/// A document's text, and where each shape that was read stands in it.
#[derive(Debug, Clone)]
pub struct Source {
    pub text: String,
    /// What the text was decoded from.
    pub encoding: &'static Encoding,
    /// One for each shape of the template; `None` for circles, copies and the like, which stay.
    pub elements: Vec<Option<Element>>,
    /// What the document shows and its drawing does not.
    pub losses: Vec<Warning>,
}

/// A `<path>`, `<polyline>` or `<polygon>` in the text.
#[derive(Debug, Clone)]
pub struct Element {
    /// The whole `d` or `points` attribute.
    pub data: Range<usize>,
    /// The value of `d` in parts; none for `points`.
    pub runs: Vec<Run>,
    /// What else must change with it.
    pub edits: Vec<Edit>,
    pub to_local: Affine,
    pub(crate) pen: Option<Pen>,
    pub(crate) obstacle: Option<Obstacle>,
}

impl Element {
    /// What keeps its data as it is. A `conservative` rewrite must not change how the page looks.
    pub fn obstacle(&self, conservative: bool) -> Option<Obstacle> {
        self.obstacle.filter(|it| conservative || !it.is_slight())
    }

    /// Whether the corners of its stroke stay in place on a path that was fitted to `tolerance`.
    pub fn keeps_corners(&self, old: &Path, new: &Path, tolerance: f64) -> bool {
        /// How far they may move, in tolerances: a corner is a pixel or two, not an edge.
        const SLACK: f64 = 2.0;
        self.pen
            .is_none_or(|pen| pen.draws_alike(old, new, SLACK * tolerance))
    }
}

/// Path data from one moveto command up to the next.
#[derive(Debug, Clone)]
pub struct Run {
    pub text: String,
    /// The same with an absolute moveto, for use after a run that has changed.
    pub anchored: String,
    /// How many of the shape's paths it draws. Commands after a closepath start another.
    pub subpaths: usize,
}

/// Why new path data would change more than an element's outline.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obstacle {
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
    fn is_slight(self) -> bool {
        matches!(self, Self::Dashes | Self::CrispEdges)
    }

    /// Completes "a path is left as it is, because".
    pub fn reason(self) -> &'static str {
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

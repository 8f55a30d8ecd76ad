//! An SVG document as it was read, so that it can be written again with only its curves changed.

use std::ops::Range;

use bezfit_curve::kurbo::Affine;

/// A range of the text, and what replaces it.
pub(crate) type Edit = (Range<usize>, String);

/// A document's text, and where each shape that was read stands in it.
#[derive(Debug, Clone)]
pub(crate) struct Source {
    pub(crate) text: String,
    /// One for each shape of the template; `None` for circles and the like, which stay.
    pub(crate) elements: Vec<Option<Element>>,
}

/// A `<path>`, `<polyline>` or `<polygon>` in the text.
#[derive(Debug, Clone)]
pub(crate) struct Element {
    /// The whole `d` or `points` attribute.
    pub(crate) data: Range<usize>,
    /// What else must change with it.
    pub(crate) edits: Vec<Edit>,
    pub(crate) to_local: Affine,
}

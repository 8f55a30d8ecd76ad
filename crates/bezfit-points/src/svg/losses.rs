//! What a document shows that a drawing cannot hold.

use std::collections::BTreeMap;

use roxmltree::Document;

use crate::xml;
use bezfit_format::Warning;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Loss {
    Clip,
    Mask,
    Filter,
    Blend,
    GroupOpacity,
    Pattern,
    StrokeGradient,
    Dashes,
    StrokeCorners,
    StretchedStroke,
    PaintOrder,
    Animation,
    Background,
    Script,
    OutsideStyle,
}

impl Loss {
    fn cause(self) -> &'static str {
        match self {
            Self::Clip => "a clip is dropped, so its shapes are drawn whole",
            Self::Mask => "a mask is dropped, so its shapes are drawn whole",
            Self::Filter => "a filter is dropped",
            Self::Blend => "a blend mode is dropped",
            Self::GroupOpacity => {
                "a group's opacity is given to each of its parts, so their overlaps show"
            }
            Self::Pattern => "a pattern is drawn as plain grey",
            Self::StrokeGradient => "a gradient on a stroke is drawn in its mean colour",
            Self::Dashes => "a dashed stroke is drawn solid",
            Self::StrokeCorners => {
                "a stroke's square ends, bevels or long miters are drawn otherwise"
            }
            Self::StretchedStroke => "a stretched stroke is drawn with an even width",
            Self::PaintOrder => {
                "a stroke is drawn above its fill, though paint-order puts it below"
            }
            Self::Animation => "an animation is dropped",
            Self::Background => "the page's background colour is dropped",
            Self::Script => "a script is not run",
            Self::OutsideStyle => "a style sheet in another file is not applied",
        }
    }
}

/// Each cause, with the byte of the document at which it first arises.
#[derive(Debug, Default)]
pub(super) struct Losses(BTreeMap<String, Option<usize>>);

impl Losses {
    pub(super) fn add(&mut self, loss: Loss, position: usize) {
        if !self.0.contains_key(loss.cause()) {
            self.describe(loss.cause().to_owned(), Some(position));
        }
    }

    pub(super) fn describe(&mut self, cause: String, position: Option<usize>) {
        /// More than one of each kind, and few enough to read.
        const MOST: usize = 24;
        if self.0.len() < MOST {
            self.0.entry(cause).or_insert(position);
        }
    }

    /// In the document's order.
    pub(super) fn warnings(self, document: &Document<'_>) -> Vec<Warning> {
        let warning = |(cause, position): (String, Option<usize>)| {
            Warning::new(position.map(|at| xml::line(document, at)), cause, None)
        };
        let mut warnings = Vec::from_iter(self.0.into_iter().map(warning));
        warnings.sort_by_key(|warning| warning.line);
        warnings
    }
}

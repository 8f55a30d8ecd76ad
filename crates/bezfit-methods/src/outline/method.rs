//! What an outline method must supply, and what it is given.

use bezfit_corners::Corner;
use bezfit_curve::{Contour, Point, Progress};

use super::span::Span;
use crate::Error;

/// The steps in which the methods differ. Their points are about one unit apart.
pub(crate) trait Method: Sync {
    fn progress(&self) -> &Progress;
    fn find_corners(&self, contour: &Contour) -> Result<Vec<Corner>, Error>;
    fn fit_piece(&self, piece: &Piece<'_>, effort: &mut Effort) -> Result<Vec<Span>, Error>;
}

/// A stretch of contour from one corner to the next, or a whole ring that has none.
pub(crate) struct Piece<'a> {
    pub(crate) points: &'a [Point],
    /// The indices at which segments must end, with the first and the last.
    pub(crate) knots: Vec<usize>,
    /// Whether the two ends are one point that is not a corner.
    pub(crate) is_ring: bool,
    pub(crate) tolerance: f64,
    pub(crate) progress: Progress,
}

/// The work of all searches, with those whose segments were then subdivided.
#[derive(Debug, Default)]
pub(crate) struct Effort {
    pub(super) iterations: usize,
    pub(super) evaluations: usize,
}

impl Effort {
    pub(crate) fn add(&mut self, report: &bezfit_optim::Report) {
        self.iterations += report.iterations;
        self.evaluations += report.evaluations;
    }
}

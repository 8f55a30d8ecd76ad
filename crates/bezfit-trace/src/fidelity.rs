//! How well a trace matches its image.

use kurbo::{Point, Rect};

/// The mean difference, and that of the worst patch, from which a match is poor, in levels.
const POOR: [f64; 2] = [16.0, 120.0];

/// The difference between an image and its trace, drawn with the image's own blur.
///
/// Differences are in levels, from 0 to 255, between red, green and blue times alpha, and alpha.
/// Ink on paper is compared by how much ink each pixel holds.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Fidelity {
    /// The mean over all pixels and channels.
    pub mean_difference: f64,
    /// The mean over the worst patch of 4 by 4 pixels, of each pixel's largest difference.
    pub worst_difference: f64,
    /// The middle of that patch.
    pub worst_place: Point,
    /// The bounds of the largest part that the image plainly shows and the trace leaves out, or
    /// gives another colour for want of enough of them.
    pub lost: Option<Rect>,
    /// The share of the image's edges that have no curve.
    pub(crate) lost_share: f64,
    /// The summed differences of the artwork from the trace, and from bare paper.
    pub(crate) missed: f64,
    pub(crate) artwork: f64,
}

impl Fidelity {
    /// How much of the artwork is matched: 100 for equal images, and 0 for a trace that is no
    /// nearer to it than bare paper is. It never exceeds the share of the edges that were traced.
    pub fn percent(&self) -> f64 {
        let missed_share = self.missed / self.artwork.max(f64::MIN_POSITIVE);
        100.0 * (1.0 - missed_share.max(self.lost_share).min(1.0))
    }

    /// Whether a person would see at once that something is missing or wrong.
    pub fn is_poor(&self) -> bool {
        self.mean_difference > POOR[0] || self.worst_difference > POOR[1]
    }
}

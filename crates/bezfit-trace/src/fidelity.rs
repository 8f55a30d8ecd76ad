//! How well a trace matches its image.

use kurbo::Point;

/// The mean difference, and that of the worst patch, from which a match is poor, in levels.
const POOR: [f64; 2] = [16.0, 120.0];

/// The difference between an image and its trace, drawn with the image's own blur.
///
/// Differences are in levels, from 0 to 255, between red, green and blue times alpha, and alpha.
/// Ink on paper is compared by how much ink each pixel holds. A trace in colours that the caller
/// chose is compared with the image in those colours.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Fidelity {
    /// The mean over all pixels and channels.
    pub mean_difference: f64,
    /// The mean over the worst patch of 4 by 4 pixels, of each pixel's largest difference.
    pub worst_difference: f64,
    /// The middle of that patch.
    pub worst_place: Point,
}

impl Fidelity {
    /// 100 for equal images, less the mean difference in percent of the range of levels.
    pub fn percent(&self) -> f64 {
        100.0 * (1.0 - self.mean_difference / 255.0)
    }

    /// Whether a person would see at once that something is missing or wrong.
    pub fn is_poor(&self) -> bool {
        self.mean_difference > POOR[0] || self.worst_difference > POOR[1]
    }
}

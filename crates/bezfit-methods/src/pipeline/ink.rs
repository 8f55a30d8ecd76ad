//! From pixels to the contours of their ink.

use bezfit_curve::Contour;
use bezfit_edges::{boundary, canny};
use ndarray::ArrayView2;

use super::Options;
use crate::Error;

/// How a trace finds outlines in pixels.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edges {
    /// Threshold the image and follow the boundaries of the ink. Every outline closes.
    #[default]
    Boundary,
    /// Canny's detector, which takes no threshold. Edges that do not close are drawn as lines.
    Canny,
}

/// The outlines that a trace with these options fits, in pixels.
///
/// ```
/// use bezfit_methods::ndarray::array;
/// use bezfit_methods::pipeline::{Options, outlines};
///
/// let dot = array![[255, 255, 255], [255, 0, 255], [255, 255, 255]];
/// let found = outlines(dot.view(), &Options::default())?;
/// assert_eq!(found[0].points.len(), 4);
/// # Ok::<(), bezfit_methods::Error>(())
/// ```
///
/// # Errors
/// Fails where Canny's detector does.
pub fn outlines(image: ArrayView2<'_, u8>, options: &Options) -> Result<Vec<Contour>, Error> {
    if options.edges == Edges::Canny {
        let dark_on_light = image.mapv(|level| if options.invert { !level } else { level });
        let paper = dark_on_light.iter().copied().max().unwrap_or(u8::MAX);
        let detector = canny::Options::default().with_background(paper);
        return Ok(canny::trace(dark_on_light.view(), &detector)?);
    }
    let mut follower = boundary::Options::default().with_invert(options.invert);
    follower.threshold = options.threshold;
    let boundaries = boundary::trace(image, &follower).into_iter();
    Ok(boundaries.map(|found| found.contour).collect())
}

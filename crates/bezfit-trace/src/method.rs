//! The one route from measured edges to finished shapes, for ink, flat colour, gradients and pictures.

use bezfit_curve::Progress;

use crate::check::{self, Fitted, Outlines};
use crate::evidence::Evidence;
use crate::readings::Readings;
use crate::{Error, Options, tidy};

/// Fits, refines and tidies the outlines of some edges, and measures their error.
pub(crate) fn trace<const N: usize>(
    outlines: &mut impl Outlines<N>,
    evidence: &Evidence,
    readings: &Readings,
    options: &Options,
    progress: &Progress,
) -> Result<Fitted, Error> {
    let mut fitted = check::fit(outlines, evidence, readings, progress)?;
    let picture = outlines.picture();
    tidy::tidy(&mut fitted, picture, evidence)?;
    readings.measure(&mut fitted.shapes);
    if let Some(corridor) = &fitted.corridor {
        corridor.measure(&mut fitted.shapes);
    }
    // A counter changes its colour as it becomes a hole, and the readings go by colour.
    tidy::punch_counters(&mut fitted, picture, evidence)?;
    fitted.shapes = outlines.arrange(std::mem::take(&mut fitted.shapes));
    let scope = fitted.scope;
    if options.strokes && !(fitted.is_tiled || scope.is_textured || scope.is_blocky) {
        let stroked = tidy::find_strokes(&fitted.shapes, scope.grounds, evidence, options)?;
        fitted.replace(picture, stroked);
    }
    Ok(fitted)
}

//! The tidy stage: gives a drawing the structure that its designer gave it.
//!
//! Each pass proposes outlines that take fewer numbers to describe, from the geometry alone. A
//! proposal stays if the squared residual grows by less than the price of what it saves.

mod align;
mod complete;
mod counters;
mod flats;
mod frame;
mod line;
mod mirror;
mod needless;
mod polygon;
mod ring;
mod sheet;
mod straighten;
mod strokes;
mod twins;
mod untangle;
mod view;
mod whole;

use crate::Error;
use crate::check::{Fitted, Picture};
use crate::evidence::Evidence;
use sheet::Sheet;
pub(crate) use strokes::find as find_strokes;

/// The most segments of a drawing that is searched for regularities. The search compares every two
/// outlines, and a page of print or a map is not edited shape by shape.
const MOST_SEGMENTS: usize = 20_000;

/// Tidies the shapes that were fitted to a picture. Rings that lie side by side in one ink keep their
/// number and order, and must not cross.
pub(crate) fn tidy<const N: usize>(
    fitted: &mut Fitted,
    picture: &impl Picture<N>,
    evidence: &Evidence,
) -> Result<(), Error> {
    let is_ink = N == 1;
    let is_designed = is_designed(fitted);
    if is_ink && !is_designed {
        return Ok(());
    }
    // In a clean image, the faintest mark was drawn.
    let has_blotches = fitted.scope.chooses_marks && (evidence.is_restored || picture.lens().rings);
    edit(fitted, picture, evidence, |sheet| {
        if !is_ink {
            untangle::untangle(sheet);
        }
        if !is_designed {
            return;
        }
        straighten::straighten(sheet);
        flats::take_out_flats(sheet);
        // A flat may go on as the line beside it.
        straighten::straighten(sheet);
        complete::complete(sheet);
        if !is_ink {
            needless::drop_needless(sheet);
        }
        if has_blotches {
            needless::drop_blotches(sheet);
        }
        align::align(sheet);
        let families = twins::unite(sheet);
        mirror::mirror(sheet, &families);
    })
}

/// Makes holes of the counters of letters.
pub(crate) fn punch_counters<const N: usize>(
    fitted: &mut Fitted,
    picture: &impl Picture<N>,
    evidence: &Evidence,
) -> Result<(), Error> {
    // Ink is one shape, whose counters are holes already.
    if fitted.shapes.len() == 1 || !is_designed(fitted) {
        return Ok(());
    }
    edit(fitted, picture, evidence, counters::punch)
}

/// Runs some passes over a drawing, with the picture as their judge.
fn edit<const N: usize>(
    fitted: &mut Fitted,
    picture: &impl Picture<N>,
    evidence: &Evidence,
    passes: impl FnOnce(&mut Sheet<'_>),
) -> Result<(), Error> {
    let judge = fitted.judge(picture);
    let mut sheet = Sheet::new(fitted, &judge, evidence);
    passes(&mut sheet);
    if let Some(shapes) = sheet.into_shapes()? {
        fitted.replace(picture, shapes);
    }
    Ok(())
}

/// Whether a drawing is searched for regularities.
fn is_designed(fitted: &Fitted) -> bool {
    let paths = fitted.shapes.iter().flat_map(|shape| &shape.paths);
    let segments: usize = paths.map(|path| path.segments().len()).sum();
    // The passes change one outline at a time, which would part a shared border.
    let may_change = fitted.scope.is_movable && !fitted.is_tiled;
    may_change && !fitted.scope.is_textured && segments <= MOST_SEGMENTS
}

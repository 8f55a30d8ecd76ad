//! Makes a hole of a patch that has the paint of what lies beneath its shape. The counter of a
//! letter on a badge then moves with the letter.

use rayon::prelude::*;

use super::ring::Ring;
use super::sheet::{Edit, Extent, Sheet};

/// What a hole may cost more than the patch, in cubics. They differ only in rounding.
const HOLE_WORTH: f64 = 1.0;

pub(super) fn punch(sheet: &mut Sheet<'_>) {
    let outlines = sheet.movable().into_par_iter();
    let pairs = outlines.filter_map(|patch| Some((patch, host(sheet, patch)?)));
    for (patch, host) in pairs.collect::<Vec<_>>() {
        let around = sheet.ring(host).clone();
        let hole = sheet.ring(patch).clone().turning_as(-around.area);
        let edits = [
            Edit::removal(patch),
            Edit {
                outline: host,
                rings: vec![around, hole.clone()],
            },
        ];
        if sheet.growth(&edits, Extent::Far) < HOLE_WORTH {
            sheet.hand_over(patch, hole, host);
        }
    }
}

/// The outline that a patch lies wholly on, if a shape of the patch's paint lies beneath both. The
/// paper does not count, as a white eye is no hole in a face.
fn host(sheet: &Sheet<'_>, patch: usize) -> Option<usize> {
    let own = sheet.ring(patch);
    let mut beneath = sheet.beneath(patch);
    beneath.retain(|&it| sheet.ring(it).hull.contains_rect(own.hull));
    let lowest = beneath
        .iter()
        .position(|&it| sheet.have_one_paint([patch, it]))?;
    // What bears another shape is one of a pile, such as a target.
    if sheet
        .cover_of(patch)
        .is_some_and(|is_covered| is_covered(own.centroid()))
    {
        return None;
    }
    let encloses = |ring: &Ring| {
        ring.area * own.area > 0.0 && own.polygon().iter().all(|&it| ring.winding(it) != 0)
    };
    let mut between = beneath[lowest + 1..].iter().copied();
    between.rfind(|&it| encloses(sheet.ring(it)))
}

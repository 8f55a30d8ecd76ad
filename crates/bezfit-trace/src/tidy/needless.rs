//! Drops outlines that paint nothing, as they lie on their own colour.

use super::sheet::{Edit, Extent, Sheet};

/// The cost of a change that does not show, in cubics.
const NOTHING: f64 = 0.01;

pub(super) fn drop_needless(sheet: &mut Sheet<'_>) {
    for outline in 0..sheet.outlines.len() {
        let edit = [Edit::removal(outline)];
        // Only an outline that is hidden all the way round was fitted to no edge.
        if sheet.is_unfitted(outline)
            && lies_on_own_paint(sheet, outline)
            && sheet.verdict(&edit, Extent::Far).total < NOTHING
        {
            edit.into_iter().for_each(|edit| sheet.apply(edit));
        }
    }
}

fn lies_on_own_paint(sheet: &Sheet<'_>, outline: usize) -> bool {
    let own = sheet.ring(outline);
    (0..sheet.outlines.len()).any(|other| {
        let ring = sheet.ring(other);
        ring.area / own.area > 1.0
            && ring.hull.contains_rect(own.hull)
            && sheet.have_one_paint([outline, other])
    })
}

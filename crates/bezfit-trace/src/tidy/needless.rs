//! Drops outlines that paint nothing, and colours that do not pay for their outlines.

use std::collections::BTreeMap;

use bezfit_curve::Color;

use super::sheet::{Edit, Extent, Sheet};

/// The cost of a change that does not show, in cubics.
const NOTHING: f64 = 0.01;
/// The price of the outlines of one colour, in cubics, above which dropping them is not tried.
const DEAREST_BLOTCHES: f64 = 100.0;

pub(super) fn drop_needless(sheet: &mut Sheet<'_>) {
    for outline in 0..sheet.outlines.len() {
        let edit = [Edit::removal(outline)];
        if lies_on_own_paint(sheet, outline) && sheet.growth(&edit, Extent::Far).abs() < NOTHING {
            edit.into_iter().for_each(|edit| sheet.apply(edit));
        }
    }
}

fn lies_on_own_paint(sheet: &Sheet<'_>, outline: usize) -> bool {
    let own = sheet.ring(outline);
    let is_beneath = |other: usize| {
        let ring = sheet.ring(other);
        ring.area / own.area > 1.0
            && ring.hull.overlaps(own.hull)
            && sheet.have_one_paint([outline, other])
            && ring.winding(own.centroid()) != 0
    };
    !own.segments.is_empty() && (0..sheet.outlines.len()).any(is_beneath)
}

/// Compression leaves faint blotches, which are needless once the shape beneath them is whole. A
/// colour goes with all its outlines or not at all, so that the error of those that stay is their own.
pub(super) fn drop_blotches(sheet: &mut Sheet<'_>) {
    let mut of_color: BTreeMap<Option<Color>, Vec<usize>> = BTreeMap::new();
    for outline in 0..sheet.outlines.len() {
        of_color
            .entry(sheet.fill(outline))
            .or_default()
            .push(outline);
    }
    for outlines in of_color.into_values() {
        let price: f64 = outlines.iter().map(|&it| sheet.ring(it).price()).sum();
        if price > DEAREST_BLOTCHES {
            continue;
        }
        let edits = Vec::from_iter(outlines.into_iter().map(Edit::removal));
        if sheet.growth(&edits, Extent::Far) < price {
            edits.into_iter().for_each(|edit| sheet.apply(edit));
        }
    }
}

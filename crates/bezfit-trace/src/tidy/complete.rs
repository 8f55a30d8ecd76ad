//! Lets an ellipse or a polygon that is partly covered go on, whole, behind what covers it.

use kurbo::Point;
use rayon::prelude::*;

use super::ring::{Ring, Sample};
use super::sheet::{BIAS, Edit, Extent, Sheet};
use super::view::View;
use super::{frame, polygon};
use crate::conic;
use crate::cubics::mean;

/// How far what shows may be from the whole shape, in tolerances.
const REACH: f64 = 2.0;
/// The share of what shows that must be so near. The rest may be a junction's wobble.
const ON_SHAPE: f64 = 0.85;
/// The least share of the whole shape's outline that must show. Less could be the edge of anything.
const IN_SIGHT: f64 = 0.3;
/// What a whole shape is worth beyond the segments that it saves, in cubics.
const WHOLE_WORTH: f64 = 4.0;

pub(super) fn complete(sheet: &mut Sheet<'_>) {
    let outlines = sheet.movable();
    let views: Vec<View> = outlines
        .into_par_iter()
        .filter_map(|it| View::new(sheet, it))
        .collect();
    let found = views
        .par_iter()
        .filter_map(|view| view.completed(sheet, &views));
    let mut found: Vec<(f64, Vec<Edit>)> = found.collect();
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    // Each piece of a shape that is cut in two may have proposed the whole.
    let mut is_taken = vec![false; sheet.outlines.len()];
    for (_, edits) in found {
        if edits.iter().any(|edit| is_taken[edit.outline]) {
            continue;
        }
        for edit in edits {
            is_taken[edit.outline] = true;
            sheet.apply(edit);
        }
    }
}

impl View {
    /// The best edits that make it whole, and their gain.
    fn completed(&self, sheet: &Sheet<'_>, views: &[Self]) -> Option<(f64, Vec<Edit>)> {
        let old = sheet.ring(self.outline);
        let reach = REACH * sheet.evidence.tolerance;
        let all = Vec::from_iter(self.samples().copied());
        let length: f64 = all.iter().map(|sample| sample.length).sum();
        let plain = wholes(old, &all, reach).into_iter();
        let plain = plain.map(|ring| vec![ring.turning_as(old.area)]);
        let mut candidates = plain.chain(std::iter::once_with(|| self.band(old, reach)).flatten());
        candidates.find_map(|rings| {
            let price: f64 = rings.iter().map(Ring::price).sum();
            let mut saved = WHOLE_WORTH + old.price() - price + BIAS * length;
            let mut edits = Vec::new();
            for other in views
                .iter()
                .filter(|it| it.is_piece_of(self, &rings[0], sheet, reach))
            {
                saved += sheet.ring(other.outline).price();
                edits.push(Edit::removal(other.outline));
            }
            edits.push(Edit {
                outline: self.outline,
                rings,
            });
            let growth = sheet.growth(&edits, Extent::Far);
            (growth < saved).then_some((saved - growth, edits))
        })
    }

    /// The outline and the hole of a band, such as a frame, that something cuts through.
    fn band(&self, old: &Ring, reach: f64) -> Option<Vec<Ring>> {
        let center = old.hull.center();
        let is_outer = |strand: &&Vec<Sample>| sweep(strand, center) * old.area > 0.0;
        let (outer, inner): (Vec<_>, Vec<_>) = self.strands.iter().partition(is_outer);
        let [outer, inner] = [outer, inner].map(|strands| {
            let seen = Vec::from_iter(strands.into_iter().flatten().copied());
            wholes(old, &seen, reach).into_iter().next()
        });
        Some(vec![
            outer?.turning_as(old.area),
            inner?.turning_as(-old.area),
        ])
    }

    /// Whether this is another piece of the shape that a view was completed to.
    fn is_piece_of(&self, view: &Self, whole: &Ring, sheet: &Sheet<'_>, reach: f64) -> bool {
        let own = sheet.ring(self.outline);
        self.outline != view.outline
            && sheet.have_one_paint([self.outline, view.outline])
            && own.area * whole.area > 0.0
            && whole.winding(own.centroid()) != 0
            && self
                .samples()
                .all(|it| whole.distance(it.place) <= 2.0 * reach)
    }
}

/// Twice the area that the line from a centre sweeps along a strand.
fn sweep(strand: &[Sample], center: Point) -> f64 {
    let steps = strand.windows(2);
    steps
        .map(|pair| (pair[0].place - center).cross(pair[1].place - center))
        .sum()
}

/// The whole shapes that some samples of a ring lie on, the plainest first.
fn wholes(ring: &Ring, seen: &[Sample], reach: f64) -> Vec<Ring> {
    let places = Vec::from_iter(seen.iter().map(|sample| sample.place));
    if places.len() < 6 {
        return Vec::new();
    }
    let conics = conic::fits(&places, reach);
    let conics =
        conics.filter_map(|conic| Some(Ring::of_path(&conic.to_primitive()?.to_path().ok()?)));
    let polygons = if sweep(seen, mean(&places)) > 0.0 {
        polygon::fits(ring, seen, reach)
    } else {
        let last = ring.segments.len() - 1;
        let backwards = Vec::from_iter(seen.iter().rev().map(|&sample| Sample {
            segment: last - sample.segment,
            ..sample
        }));
        polygon::fits(&ring.reversed(), &backwards, reach)
    };
    let length: f64 = seen.iter().map(|sample| sample.length).sum();
    let is_shown = |whole: &Ring| {
        // The bounds rule out a huge ellipse before its polygon is made.
        if 2.0 * IN_SIGHT * whole.hull.size().max_side() > length {
            return false;
        }
        let near = seen.iter().filter(|it| whole.distance(it.place) <= reach);
        let on_shape: f64 = near.map(|sample| sample.length).sum();
        on_shape >= ON_SHAPE * length && on_shape >= IN_SIGHT * whole.length()
    };
    polygons
        .into_iter()
        .chain(conics)
        .chain(frame::fit(&places, reach))
        .filter(is_shown)
        .collect()
}

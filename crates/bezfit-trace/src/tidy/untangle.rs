//! Parts a ring that crosses itself into rings that do not.
//!
//! Cutting both curves at a crossing and swapping their ends leaves every winding number as it was,
//! so the picture does not change. A loop that shows nothing is then dropped.

use kurbo::{ParamCurve, ParamCurveNearest, PathSeg, Point};
use rayon::prelude::*;

use super::ring::Ring;
use super::sheet::{Edit, Extent, Sheet};
use crate::uncross::first_crossing;

/// The most cuts for each segment of a ring. Only rounding could ask for more.
const MOST_CUTS: usize = 4;
/// The length of a piece that is only rounding, in pixels.
const NO_LENGTH: f64 = 0.01;
/// The area of a loop that nobody sees, in pixels.
const UNSEEN_AREA: f64 = 0.1;
/// What dropping or turning a loop may cost, in cubics.
const LOOP_PRICE: f64 = 1.0;

pub(super) fn untangle(sheet: &mut Sheet<'_>) {
    let outlines = (0..sheet.outlines.len()).into_par_iter();
    let edits: Vec<Edit> = outlines.filter_map(|it| untangled(sheet, it)).collect();
    edits.into_iter().for_each(|edit| sheet.apply(edit));
}

fn untangled(sheet: &Sheet<'_>, outline: usize) -> Option<Edit> {
    let mut loops = simple_loops(sheet.ring(outline))?;
    loops.sort_by(|a, b| b.area.abs().total_cmp(&a.area.abs()));
    loops.retain(|ring| ring.area.abs() > UNSEEN_AREA);
    let mut edit = Edit {
        outline,
        rings: loops,
    };
    let area = edit.rings.first().map_or(0.0, |it| it.area);
    let mut cost = 0.0;
    for index in (1..edit.rings.len()).rev() {
        let mut without = edit.clone();
        let own = without.rings.remove(index);
        // A twist outside the shape turns the other way, yet it was filled and is no hole.
        let turned = (own.area * area < 0.0).then(|| {
            let mut turned = edit.clone();
            turned.rings[index] = own.reversed();
            turned
        });
        for trial in std::iter::once(without).chain(turned) {
            let growth = sheet.growth(std::slice::from_ref(&trial), Extent::Far);
            if growth < cost + LOOP_PRICE {
                cost = growth;
                edit = trial;
                break;
            }
        }
    }
    Some(edit)
}

/// The loops of a ring, unless it is simple.
fn simple_loops(ring: &Ring) -> Option<Vec<Ring>> {
    let mut pending = Vec::from(split(ring)?);
    let mut cuts_left = MOST_CUTS * ring.segments.len();
    let mut simple = Vec::new();
    while let Some(ring) = pending.pop() {
        match split(&ring).filter(|_| cuts_left > 0) {
            Some(loops) => {
                cuts_left -= 1;
                pending.extend(loops);
            }
            None => simple.push(ring),
        }
    }
    Some(simple)
}

/// The two loops that meet at a crossing.
fn split(ring: &Ring) -> Option<[Ring; 2]> {
    let ([first, second], place) = first_crossing(&Vec::from_iter(ring.curves()))?;
    let segments = &ring.segments;
    let [from, to] = if first == second {
        // A cubic's own loop has one end in each half.
        let halves =
            [0.0, 0.5].map(|start| (start, segments[first].subsegment(start..start + 0.5)));
        halves.map(|(start, half)| start + 0.5 * parameter(half, place))
    } else {
        [first, second].map(|it| parameter(segments[it], place))
    };
    let mut inner = Vec::new();
    if first == second {
        inner.push(segments[first].subsegment(from..to));
    } else {
        inner.push(segments[first].subsegment(from..1.0));
        inner.extend(&segments[first + 1..second]);
        inner.push(segments[second].subsegment(0.0..to));
    }
    let mut outer = vec![segments[second].subsegment(to..1.0)];
    outer.extend(segments[second + 1..].iter().chain(&segments[..first]));
    outer.push(segments[first].subsegment(0.0..from));
    Some([inner, outer].map(|mut segments| {
        segments.retain(|it| it.start().distance(it.eval(0.5)) > NO_LENGTH);
        Ring::new(segments)
    }))
}

fn parameter(segment: PathSeg, place: Point) -> f64 {
    segment.nearest(place, 1e-6).t
}

//! Fits sides that follow each other as one curve, through the junctions between them.

use std::sync::{Mutex, PoisonError};

use bezfit_curve::{Path, Progress};
use bezfit_edges::ink::Kind;
use bezfit_edges::outline::Edge;
use bezfit_regions::{Map, Side};
use kurbo::Point;

use crate::check::{self, Foot, Source};
use crate::evidence::Evidence;
use crate::{Error, fit};

/// How near to a junction a strand's last points are left out, in pixels. The fit holds its ends
/// exactly, and these points hold three colours.
const CLEARANCE: f64 = 1.3;
/// How much less certain the points that near to a junction along the way are.
const JUNCTION_SPREAD: f64 = 2.0;
/// How much less certain than the rest a point must be to be left out at twice that distance.
const DOUBTFUL: f64 = 1.2;
/// The fewest points that give a strand a direction.
const FEWEST_POINTS: usize = 4;

/// The share of the tolerance by which a fitted curve may still move.
const SLACK: f64 = 0.4;
/// How much further from a junction a strand's points are left out, for each pixel of blur.
const BLUR_CLEARANCE: f64 = 0.3;

pub(super) struct Fitter<'a> {
    map: &'a Map,
    pub evidence: &'a Evidence,
    is_undrawn: &'a [bool],
    progress: &'a Progress,
    feet: Mutex<Vec<Vec<Foot>>>,
}

impl<'a> Fitter<'a> {
    pub(super) fn new(
        map: &'a Map,
        evidence: &'a Evidence,
        is_undrawn: &'a [bool],
        progress: &'a Progress,
    ) -> Self {
        Self {
            map,
            evidence,
            is_undrawn,
            progress,
            feet: Mutex::default(),
        }
    }

    /// The points of each border, on the curves fitted so far where they have a foot.
    pub(super) fn fitted_points(&self) -> Vec<Vec<Point>> {
        let mut points: Vec<Vec<Point>> = self
            .map
            .borders
            .iter()
            .map(|border| border.edge.contour.points.clone())
            .collect();
        for Foot {
            point: [border, point],
            place,
            ..
        } in self.feet()
        {
            points[border][point] = place;
        }
        points
    }

    /// The feet of the points on all curves fitted, in an order that the threads do not change.
    pub(super) fn feet(&self) -> Vec<Foot> {
        let mut curves = self.feet.lock().unwrap_or_else(PoisonError::into_inner);
        curves.sort_by_key(|feet| {
            feet.first()
                .map(|foot| (foot.point, foot.place.x.to_bits(), foot.place.y.to_bits()))
        });
        // A border that hides nothing is fitted from both its sides, and counts once.
        let mut owners = vec![usize::MAX; self.map.borders.len()];
        for (curve, feet) in curves.iter_mut().enumerate() {
            feet.retain(|foot| {
                owners[foot.point[0]] = owners[foot.point[0]].min(curve);
                owners[foot.point[0]] == curve
            });
        }
        curves.concat()
    }

    /// The curve of an edge whose points come from some borders.
    pub(super) fn fit(&self, edge: &Edge, sources: &[Source]) -> Result<Path, Error> {
        self.progress.advance(1.0 / self.map.borders.len() as f64)?;
        let borders = || sources.iter().flatten().map(|([border, _], _)| *border);
        let is_undrawn =
            2 * borders().filter(|&border| self.is_undrawn[border]).count() > borders().count();
        let curve = if is_undrawn {
            fit::fit_undrawn(edge, self.evidence)?
        } else {
            fit::fit_edge(edge, self.evidence)?
        };
        let feet = check::feet(&curve, edge, |point| sources[point]);
        self.feet
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(feet);
        Ok(curve.path)
    }

    /// How far a fitted curve may still move to save a segment.
    pub(super) fn slack(&self) -> f64 {
        if self.evidence.given.is_none() {
            SLACK * self.evidence.tolerance
        } else {
            0.0
        }
    }

    pub(super) fn ring(&self, sides: &[Side]) -> Result<Path, Error> {
        if self.map.blocky {
            return corners(self.map, sides, true);
        }
        if let [side @ Side { reversed: true, .. }] = *sides {
            // Both regions of a lone border get the same curve.
            let mut forward = side;
            forward.reversed = false;
            return Ok(self.ring(&[forward])?.reversed());
        }
        let (mut edge, sources) = points(self.map, sides);
        edge.contour.closed = true;
        self.fit(&edge, &sources)
    }

    /// A curve that starts and ends near two junctions.
    pub(super) fn stretch(&self, sides: &[Side], ends: [Point; 2]) -> Result<Path, Error> {
        if self.map.blocky {
            return corners(self.map, sides, false);
        }
        let (mut edge, mut sources) = points(self.map, sides);
        trim(self.map, &mut edge, &mut sources, ends);
        self.fit(&edge, &sources)
    }
}

/// Drops an open edge's points next to its junctions; a short one goes to the junctions.
fn trim(map: &Map, edge: &mut Edge, sources: &mut Vec<Source>, [start, end]: [Point; 2]) {
    let (all, spread) = (&edge.contour.points, &edge.spread);
    let usual = spread.iter().sum::<f64>() / spread.len() as f64;
    let is_near = |index: usize, junction: Point| {
        let clearance = (CLEARANCE + BLUR_CLEARANCE * map.blur)
            * if spread[index] > usual * DOUBTFUL {
                2.0
            } else {
                1.0
            };
        map.kind != Kind::Bilevel && all[index].distance(junction) < clearance
    };
    let first = (0..all.len())
        .take_while(|&index| is_near(index, start))
        .count();
    let last = all.len()
        - (0..all.len())
            .rev()
            .take_while(|&index| is_near(index, end))
            .count();
    let mut kept: Vec<(Point, (f64, Source))> = (first..last)
        .map(|index| (all[index], (spread[index], sources[index])))
        .collect();
    if kept.len() < FEWEST_POINTS {
        kept.insert(0, (start, (usual.max(1.0), None)));
        kept.push((end, (usual.max(1.0), None)));
    }
    (edge.contour.points, (edge.spread, *sources)) = kept.into_iter().unzip();
}

/// The exact polygon along sides of a blocky image.
fn corners(map: &Map, sides: &[Side], closed: bool) -> Result<Path, Error> {
    let mut all: Vec<Point> = Vec::new();
    for &side in sides {
        let [start, end] = super::ends(map, side).map_or([None; 2], |ends| ends.map(Some));
        all.extend(start.filter(|_| !closed && all.is_empty()));
        all.extend(super::along(&map.borders[side.border].edge.contour.points, side).chain(&end));
    }
    let count = all.len();
    let turns = |&index: &usize| {
        let [before, after] = [count - 1, 1].map(|step| all[(index + step) % count] - all[index]);
        before.cross(after) != 0.0 || (!closed && (index == 0 || index + 1 == count))
    };
    let mut edge = Edge::default();
    edge.contour.points = (0..count).filter(turns).map(|index| all[index]).collect();
    edge.contour.closed = closed;
    fit::polygon(&edge)
}

fn points(map: &Map, sides: &[Side]) -> (Edge, Vec<Source>) {
    let (mut edge, mut sources) = (Edge::default(), Vec::new());
    for &side in sides {
        let own = &map.borders[side.border].edge;
        let ends = super::ends(map, side);
        (edge.length, edge.reversals) = (edge.length + own.length, edge.reversals + own.reversals);
        for step in 0..own.spread.len() {
            let index = if side.reversed {
                own.spread.len() - 1 - step
            } else {
                step
            };
            let point = own.contour.points[index];
            let near = ends
                .iter()
                .flatten()
                .any(|end| end.distance_squared(point) < CLEARANCE * CLEARANCE);
            let doubt = if near && map.kind != Kind::Bilevel {
                JUNCTION_SPREAD
            } else {
                1.0
            };
            edge.contour.points.push(point);
            edge.spread.push(doubt * own.spread[index]);
            sources.push(Some(([side.border, index], side.reversed)));
        }
    }
    (edge, sources)
}

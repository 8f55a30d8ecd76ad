//! Keeps outlines from crossing themselves and each other.

mod crossings;

pub(crate) use crossings::{count as count_crossings, crossing, first as first_crossing};

use bezfit_curve::Path;
use bezfit_edges::outline::Edge;
use kurbo::Point;
use rayon::prelude::*;

use crate::evidence::Evidence;
use crate::fit::{fit_edge, polygon};
use crate::{Error, fine};

/// How often a crossing path is fitted again before the polygon of its pixel sides takes its place.
const REFITS: i32 = 8;
/// How far from a crossing points are held more tightly, in pixels.
const REACH: f64 = 2.0;
/// The share of its tolerance that such a point keeps for each crossing beside it.
const TIGHTENING: f64 = 0.6;
/// The share of the way to its pixel side that it moves, from the second crossing on.
const RETREAT: f64 = 0.25;

/// The places at which one path has crossed, by refit, each list sorted by y.
#[derive(Debug, Clone, Default)]
struct Trouble(Vec<Vec<Point>>);

impl Trouble {
    /// In how many refits the path crossed near a point.
    fn near(&self, point: Point, reach: f64) -> i32 {
        let is_near = |places: &&Vec<Point>| {
            let below = &places[places.partition_point(|place| place.y < point.y - reach)..];
            below
                .iter()
                .take_while(|place| place.y <= point.y + reach)
                .any(|place| (place.x - point.x).abs() <= reach)
        };
        self.0.iter().filter(is_near).count() as i32
    }
}

/// Fits again, more tightly and near the crossing only, every path that crosses another or itself.
pub(crate) fn separate(
    paths: &mut [Path],
    edges: &[Edge],
    evidence: &Evidence,
) -> Result<(), Error> {
    let mut troubles = vec![Trouble::default(); paths.len()];
    let mut changed = vec![true; paths.len()];
    while changed.contains(&true) {
        let mut found = crossings::find(paths, &changed);
        found.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.y.total_cmp(&b.1.y)));
        changed.fill(false);
        for own in found.chunk_by(|a, b| a.0 == b.0) {
            let (path, places) = (own[0].0, own.iter().map(|crossing| crossing.1));
            changed[path] = troubles[path].0.len() <= REFITS as usize;
            troubles[path].0.push(places.collect());
        }
        let work = paths
            .par_iter_mut()
            .enumerate()
            .filter(|(index, _)| changed[*index]);
        work.try_for_each(|(index, path)| {
            refit(&edges[index], &troubles[index], evidence).map(|better| *path = better)
        })?;
    }
    Ok(())
}

fn refit(edge: &Edge, trouble: &Trouble, evidence: &Evidence) -> Result<Path, Error> {
    let (tries, reach) = (trouble.0.len() as i32, REACH + evidence.rounding);
    let mut edge = edge.clone();
    for (point, &side) in edge.contour.points.iter_mut().zip(&edge.sides) {
        let crossings = if tries > REFITS {
            tries
        } else {
            trouble.near(*point, reach)
        };
        *point = point.lerp(side, (RETREAT * f64::from(crossings - 1)).clamp(0.0, 1.0));
    }
    let hold = |point: Point| TIGHTENING.powi(trouble.near(point, reach));
    if tries > REFITS || evidence.is_exact(&edge) {
        return polygon(&edge);
    }
    if evidence.is_fine(&edge) {
        return fine::fit(&edge, evidence, hold);
    }
    for (spread, &point) in edge.spread.iter_mut().zip(&edge.contour.points) {
        *spread = evidence.scale(*spread) * hold(point);
    }
    // Rebuilt corners are what crosses most often.
    let rounding = evidence.rounding * TIGHTENING.powi((tries - 2).max(0));
    fit_edge(
        &edge,
        &Evidence {
            floor: 0.0,
            rounding,
            ..*evidence
        },
    )
    .map(|curve| curve.path)
}

//! Which region lies on which.
//!
//! Where one outline runs straight through a junction and another ends there, the first is on top.
//! The convex side of a border is on top. What fills a hole lies on what has the hole, and what bites
//! into an ellipse or cuts a shape in two lies on it. Lettering lies on a faint shape that it crosses.
//! Each such clue is a vote, and regions move past their neighbours until few votes are lost. The
//! pieces of one shape move together.

mod ground;
mod oval;
mod pieces;

use std::collections::{BTreeMap, BTreeSet};

use bezfit_curve::Color;
use bezfit_regions::{Map, Side};
use kurbo::Vec2;

use crate::pixels;
use oval::Oval;
use pieces::Cut;

/// How far from a junction a border's direction is taken, in pixels.
const ARM: f64 = 3.5;
/// The turn at a junction, in radians, from which an outline no longer runs through it.
const SHARP_TURN: f64 = 0.9;
/// The votes that a hole shares among its sides, which also get one each.
const HOLE_VOTES: f64 = 3.0;
/// The vote of the smaller of two regions, beneath which the larger has the shorter way.
const SMALLER_VOTE: f64 = 0.2;
/// The votes for each radian by which a border turns round a region.
const CONVEX_VOTES: f64 = 0.3;
/// The mean width under which a region is a line, in pixels. A line may be drawn round anything.
const HAIRLINE: f64 = 3.0;
/// The votes of each side of a region that is what shows of an ellipse.
const OVAL_VOTES: f64 = 3.0;
/// The votes of a region for each outline that goes on across it.
const CUT_VOTES: f64 = 0.5;
/// The votes of each side of a gap between shapes that has the background's paint.
const GAP_VOTES: f64 = 1.0;
/// The points between those from which a border's turn is summed. Nearer ones turn by chance.
const TURN_STEP: usize = 3;
/// The votes of a region at a junction with two that are nearly alike.
const CONTRAST_VOTES: f64 = 2.0;
/// The largest difference in any channel between those two, and the least from it, in levels.
const FAINT_STEP: u8 = 12;
const PLAIN_STEP: u8 = 60;
/// The most passes over the regions; the order rarely changes after the third.
const PASSES: usize = 5;

/// The layer of the background of an opaque image. Transparency is beneath it.
pub(super) const GROUND: usize = 1;

#[derive(Debug)]
pub(super) struct Layers {
    /// Larger for regions that are painted later. The regions of a layer have one paint.
    pub of_region: Vec<usize>,
    /// A region whose paint fills the page of an opaque image.
    pub ground: Option<usize>,
    /// Whether each region hides all that lies beneath it.
    pub is_opaque: Vec<bool>,
    /// The ellipse that each region is a part of, if there is one.
    pub ovals: Vec<Option<Oval>>,
}

impl Layers {
    /// Whether a region hides what a layer paints beneath it.
    #[inline]
    pub(super) fn hides(&self, region: usize, layer: usize) -> bool {
        self.of_region[region] > layer && self.is_opaque[region]
    }
}

/// For each region, its neighbours and its votes for lying on each.
type Votes = Vec<BTreeMap<usize, f64>>;

/// With `by_paint`, all regions of a paint are in one layer.
pub(super) fn layers(map: &Map, by_paint: bool) -> Layers {
    let is_opaque = |region: usize| {
        map.gradient(region)
            .map_or(map.regions[region].color.a == u8::MAX, |gradient| {
                gradient.is_opaque()
            })
    };
    let is_opaque: Vec<bool> = (0..map.regions.len()).map(is_opaque).collect();
    let ground = ground::find(map, &is_opaque);
    let mut of_region = vec![0; map.regions.len()];
    if let Some(region) = ground {
        let paint = map.regions[region].paint();
        ground::mark(map, paint, &mut of_region);
        for (layer, other) in of_region.iter_mut().zip(&map.regions).skip(1) {
            if by_paint && other.paint() == paint {
                *layer = GROUND;
            }
        }
    }
    let mut free: Vec<usize> = (0..map.regions.len())
        .filter(|&region| of_region[region] != GROUND && map.regions[region].color.a > 0)
        .collect();
    let mut ovals = vec![None; map.regions.len()];
    for &region in free.iter().filter(|_| !map.posterized) {
        ovals[region] = Oval::of(map, region);
    }
    let cuts = if map.posterized {
        Vec::new()
    } else {
        pieces::cuts(map, &free)
    };
    let votes = votes(map, &free, &ovals, &cuts, ground);
    free.sort_by_key(|&region| usize::MAX - map.regions[region].enclosed_area);
    let leaders = if by_paint {
        leaders_by_paint(map, &free)
    } else {
        pieces::leaders(map.regions.len(), &free, &cuts)
    };
    let votes = pooled(&votes, &leaders);
    let mut order = Vec::from_iter(free.iter().copied().filter(|&it| leaders[it] == it));
    sift(&mut order, &votes);
    // Nothing can hide beneath a translucent colour.
    order.sort_by_key(|&region| is_opaque[region]);
    gather(map, &order, &votes, &mut of_region);
    for &region in &free {
        of_region[region] = of_region[leaders[region]];
    }
    Layers {
        of_region,
        ground,
        is_opaque,
        ovals,
    }
}

/// For each region, the first of the `free` ones that has its paint.
fn leaders_by_paint(map: &Map, free: &[usize]) -> Vec<usize> {
    let mut leaders = Vec::from_iter(0..map.regions.len());
    let mut first: BTreeMap<usize, usize> = BTreeMap::new();
    for &region in free {
        leaders[region] = *first.entry(map.regions[region].paint()).or_insert(region);
    }
    leaders
}

/// Gives each leader the votes of all the regions that it stands for.
fn pooled(votes: &Votes, leaders: &[usize]) -> Votes {
    let mut pooled: Votes = vec![BTreeMap::new(); votes.len()];
    for (own, &leader) in votes.iter().zip(leaders) {
        for (&other, vote) in own.iter().filter(|it| leaders[*it.0] != leader) {
            *pooled[leader].entry(leaders[other]).or_default() += vote;
        }
    }
    pooled
}

fn votes(
    map: &Map,
    free: &[usize],
    ovals: &[Option<Oval>],
    cuts: &[Cut],
    ground: Option<usize>,
) -> Votes {
    let mut votes: Votes = vec![BTreeMap::new(); map.regions.len()];
    let is_wide = Vec::from_iter(map.regions.iter().map(|region| {
        let sides = region.rings.iter().flatten();
        let points: usize = sides
            .map(|it| map.borders[it.border].edge.spread.len())
            .sum();
        2.0 * region.area as f64 >= HAIRLINE * points as f64
    }));
    let mut vote = |upper: usize, lower: usize, weight: f64| {
        if [upper, lower]
            .iter()
            .all(|region| free.binary_search(region).is_ok())
        {
            *votes[upper].entry(lower).or_default() += weight;
            *votes[lower].entry(upper).or_default() -= weight;
        }
    };
    for cut in cuts {
        for piece in cut.pieces {
            vote(cut.cover, piece, CUT_VOTES);
        }
    }
    let paper = ground.map(|region| map.regions[region].paint());
    for &region in free {
        // With one neighbour all round, it may as well lie on that.
        if let Some(ring @ [_, _, ..]) = map.regions[region].rings.first().map(Vec::as_slice)
            && paper == Some(map.regions[region].paint())
        {
            for &side in ring {
                vote(map.regions_beside(side)[1], region, GAP_VOTES);
            }
        }
        for &(neighbor, is_beneath) in ovals[region].iter().flat_map(|it| &it.clues) {
            let sign = if is_beneath { 1.0 } else { -1.0 };
            vote(region, neighbor, sign * OVAL_VOTES);
        }
        for (index, ring) in map.regions[region].rings.iter().enumerate() {
            for (&side, &next) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                let [before, after] = [side, next].map(|side| map.regions_beside(side)[1]);
                let is_hole = f64::from(index > 0);
                vote(
                    before,
                    region,
                    is_hole * (1.0 + HOLE_VOTES / ring.len() as f64),
                );
                let straightness = straightness(map, side, next).unwrap_or(0.0);
                let [own, other] = [region, before].map(|region| map.regions[region].enclosed_area);
                vote(
                    region,
                    before,
                    straightness + SMALLER_VOTE * f64::from(own < other),
                );
                vote(region, after, straightness);
                if !map.posterized && is_wide[region] && is_wide[before] {
                    vote(region, before, CONVEX_VOTES * turn(map, side));
                }
                if stands_out(map, region, [before, after]) {
                    vote(region, before, CONTRAST_VOTES);
                    vote(region, after, CONTRAST_VOTES);
                }
            }
        }
    }
    votes
}

/// Whether two neighbours of a region differ only faintly, and it differs plainly from them. Their
/// border is too vague to end its outline, which would get a bite there.
fn stands_out(map: &Map, region: usize, [before, after]: [usize; 2]) -> bool {
    let step = |from: usize, to: usize| {
        let [from, to] = [from, to].map(|region| {
            let Color { r, g, b, a } = map.regions[region].color;
            pixels::premultiplied([r, g, b, a])
        });
        pixels::largest_step(from, to)
    };
    before != after && step(before, after) <= FAINT_STEP && step(region, before) >= PLAIN_STEP
}

/// The angle by which a side turns round its region, in radians.
fn turn(map: &Map, side: Side) -> f64 {
    let points = &map.borders[side.border].edge.contour.points;
    // The points next to a junction hold three colours.
    let inner = points
        .get(1..points.len().saturating_sub(1))
        .unwrap_or_default();
    let places = Vec::from_iter(inner.iter().step_by(TURN_STEP));
    let turns = places.windows(3).map(|three| {
        let arriving = *three[1] - *three[0];
        let leaving = *three[2] - *three[1];
        arriving.cross(leaving).atan2(arriving.dot(leaving))
    });
    turns.sum::<f64>() * if side.reversed { -1.0 } else { 1.0 }
}

/// From 1 if one side goes straight on into the next, to 0 at a sharp turn.
fn straightness(map: &Map, side: Side, next: Side) -> Option<f64> {
    let [_, junction] = super::ends(map, side)?;
    let points = |side: Side| super::along(&map.borders[side.border].edge.contour.points, side);
    let arm = |arms: &mut dyn Iterator<Item = Vec2>| {
        let mut last = None;
        arms.inspect(|&arm| last = Some(arm))
            .find(|arm| arm.length() >= ARM)
            .or(last)
    };
    let arriving = arm(&mut points(side).rev().map(|&point| junction - point))?;
    let leaving = arm(&mut points(next).map(|&point| point - junction))?;
    let turn = arriving.cross(leaving).abs().atan2(arriving.dot(leaving));
    Some((1.0 - turn / SHARP_TURN).max(0.0))
}

/// Moves each region in turn to the place among its neighbours that wins most votes.
fn sift(order: &mut [usize], votes: &Votes) {
    let mut heights = vec![0.0; votes.len()];
    for _ in 0..PASSES {
        order
            .iter()
            .enumerate()
            .for_each(|(rank, &region)| heights[region] = rank as f64);
        let mut moved = false;
        for &region in order.iter() {
            let mut around: Vec<(f64, f64)> = votes[region]
                .iter()
                .map(|(&other, &vote)| (heights[other], vote))
                .collect();
            around.sort_by(|a, b| a.0.total_cmp(&b.0));
            let beneath = around.iter().filter(|other| other.0 < heights[region]);
            let (mut best, mut won) = (beneath.map(|other| other.1).sum::<f64>(), 0.0);
            for place in 0..=around.len() {
                if won > best + 1e-9 {
                    let below = place
                        .checked_sub(1)
                        .map_or(around[0].0 - 1.0, |below| around[below].0);
                    heights[region] =
                        below.midpoint(around.get(place).map_or(below + 1.0, |above| above.0));
                    (best, moved) = (won, true);
                }
                won += around.get(place).map_or(0.0, |other| other.1);
            }
        }
        order.sort_by(|&a, &b| heights[a].total_cmp(&heights[b]));
        if !moved {
            break;
        }
    }
}

/// Numbers the layers. Each takes every region of its colour whose lower neighbours are painted.
fn gather(map: &Map, order: &[usize], votes: &Votes, layers: &mut [usize]) {
    let mut ranks = vec![0; votes.len()];
    order
        .iter()
        .enumerate()
        .for_each(|(rank, &region)| ranks[region] = rank);
    let lower = |region: usize| {
        votes[region]
            .keys()
            .filter(|&&other| ranks[other] < ranks[region])
            .count()
    };
    let mut waiting: Vec<usize> = (0..votes.len()).map(lower).collect();
    let mut ready: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
    for &region in order.iter().filter(|&&region| waiting[region] == 0) {
        ready
            .entry(map.regions[region].paint())
            .or_default()
            .insert(region);
    }
    let mut layer = GROUND;
    for &first in order {
        if layers[first] != 0 {
            continue;
        }
        layer += 1;
        for region in ready
            .remove(&map.regions[first].paint())
            .unwrap_or_default()
        {
            layers[region] = layer;
            for &other in votes[region]
                .keys()
                .filter(|&&other| ranks[other] > ranks[region])
            {
                waiting[other] -= 1;
                if waiting[other] == 0 {
                    ready
                        .entry(map.regions[other].paint())
                        .or_default()
                        .insert(other);
                }
            }
        }
    }
}

//! Groups the seeds' shades into pens.
//!
//! Shades are counted in cells of hue and darkness. Each peak of the smoothed counts takes the cells
//! that slope up to it, and peaks with no clear valley between them are one (Chazal, Guibas, Oudot
//! and Skraba, 2013). So the number of pens need not be known, and a pen that fades stays one.

use std::collections::BTreeMap;

use super::seeds::Seed;
use super::shade::Shade;

/// The most pens that are told apart unless more are asked for.
pub(super) const MOST_PENS: usize = 12;
/// The share of the lower peak's height under which a valley parts two peaks.
const VALLEY: f64 = 0.45;
/// The weights with which a cell's count goes to itself and to those one step away along an axis.
const SMOOTHING: [f64; 2] = [1.0, 0.35];
/// The fewest seeds of a pen: about one short stroke.
const FEWEST_SEEDS: usize = 24;
/// The least unlikeness of two pens.
const LEAST_UNLIKE: f32 = 1.3;
/// A group that is this unlike all others is a pen however little it wrote. Nearer to another, it
/// needs up to this share of that one's seeds, or it may be where that pen crosses a third.
const PLAINLY_UNLIKE: f32 = 6.0;
const LEAST_SHARE: f32 = 0.08;

type Cell = [i32; 3];

/// Some seeds, by their indices.
#[derive(Debug, Clone, Default)]
pub(super) struct Group {
    pub seeds: Vec<usize>,
    sum: Shade,
}

impl Group {
    pub(super) fn mean(&self) -> Shade {
        self.sum * (1.0 / self.seeds.len().max(1) as f32)
    }

    pub(super) fn absorb(&mut self, other: Self) {
        self.seeds.extend(other.seeds);
        self.sum = self.sum + other.sum;
    }
}

/// At most some number of groups, which hold all the seeds.
pub(super) fn find(seeds: &[Seed], most: usize) -> Vec<Group> {
    let mut cells: BTreeMap<Cell, Group> = BTreeMap::new();
    for (index, seed) in seeds.iter().enumerate() {
        let group = cells
            .entry(seed.shade.place().map(|place| place.round() as i32))
            .or_default();
        group.seeds.push(index);
        group.sum = group.sum + seed.shade;
    }
    let mut groups = absorb_strays(peaks(cells));
    while groups.len() > most.max(1) {
        let pairs =
            (0..groups.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
        // Ward's cost, with the root of the sizes so that a little red outweighs a second grey.
        let cost = |pair: &[usize; 2]| {
            let [first, second] = pair.map(|index| &groups[index]);
            let weight = first.seeds.len().min(second.seeds.len()) as f32;
            weight.sqrt() * first.mean().unlikeness(second.mean()).powi(2)
        };
        let Some([first, second]) = pairs.min_by(|a, b| cost(a).total_cmp(&cost(b))) else {
            break;
        };
        let absorbed = groups.remove(second);
        groups[first].absorb(absorbed);
    }
    groups
}

/// A cell and those that touch it, each with its weight in smoothing.
fn around(cell: Cell) -> impl Iterator<Item = (Cell, f64)> {
    (0..27).map(move |code: i32| {
        let steps = [code % 3 - 1, code / 3 % 3 - 1, code / 9 - 1];
        let weight = steps
            .iter()
            .map(|step| SMOOTHING[step.unsigned_abs() as usize])
            .product();
        ([0, 1, 2].map(|axis| cell[axis] + steps[axis]), weight)
    })
}

fn peaks(mut cells: BTreeMap<Cell, Group>) -> Vec<Group> {
    let count = |cell: Cell| cells.get(&cell).map_or(0, |group| group.seeds.len()) as f64;
    let height = |cell: Cell| {
        around(cell)
            .map(|(near, weight)| weight * count(near))
            .sum::<f64>()
    };
    let mut ranked: Vec<(Cell, f64)> = cells.keys().map(|&cell| (cell, height(cell))).collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    let ranks: BTreeMap<Cell, usize> = ranked
        .iter()
        .zip(0..)
        .map(|(cell, rank)| (cell.0, rank))
        .collect();
    // The rank of a higher cell of the same peak, or a peak's own.
    let mut above: Vec<usize> = (0..ranked.len()).collect();
    let top = |above: &[usize], mut rank: usize| {
        while above[rank] != rank {
            rank = above[rank];
        }
        rank
    };
    for (rank, &(cell, height)) in ranked.iter().enumerate() {
        let higher = || {
            around(cell)
                .filter_map(|near| ranks.get(&near.0).copied())
                .filter(|&near| near < rank)
        };
        above[rank] = higher().min().map_or(rank, |near| top(&above, near));
        for near in higher() {
            let (own, other) = (top(&above, rank), top(&above, near));
            if height >= VALLEY * ranked[own.max(other)].1 {
                above[own.max(other)] = own.min(other);
            }
        }
    }
    let mut groups: BTreeMap<usize, Group> = BTreeMap::new();
    for (rank, (cell, _)) in ranked.iter().enumerate() {
        groups
            .entry(top(&above, rank))
            .or_default()
            .absorb(cells.remove(cell).unwrap_or_default());
    }
    groups.into_values().collect()
}

/// Gives each group that is too small or too like a larger one to be a pen to the likest pen.
fn absorb_strays(mut groups: Vec<Group>) -> Vec<Group> {
    groups.sort_by_key(|group| std::cmp::Reverse(group.seeds.len()));
    let mut pens: Vec<Group> = Vec::new();
    for group in groups {
        let unlikeness = |pen: &Group| pen.mean().unlikeness(group.mean());
        let likest = pens
            .iter_mut()
            .min_by(|a, b| unlikeness(a).total_cmp(&unlikeness(b)));
        let is_stray = |pen: &&mut Group| {
            let doubt = (1.0 - unlikeness(pen) / PLAINLY_UNLIKE).max(0.0);
            let needed = (doubt * LEAST_SHARE * pen.seeds.len() as f32) as usize;
            unlikeness(pen) < LEAST_UNLIKE || group.seeds.len() < needed.max(FEWEST_SEEDS)
        };
        match likest.filter(is_stray) {
            Some(pen) => pen.absorb(group),
            None => pens.push(group),
        }
    }
    pens
}

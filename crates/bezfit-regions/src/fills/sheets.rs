//! Joins the pieces that shading was cut into, for as long as one gradient explains them.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::pieces::{Class, Piece, SAMPLES, is_on_slope};
use super::tariff::{Prices, Tariff};
use crate::merge::{Link, Moments, Partition, gather as gather_links};
use crate::noise::Noise;
use crate::pixels::Pixels;
use crate::sets::Sets;
use crate::shading::{Axis, Sample, fit_axis, fit_stops, moments, residual};
use crate::tone::Tone;

/// The step between two pieces, in levels over all channels, up to which they are one surface:
/// between flat pieces, more between sloping ones, and more for each level of noise.
const SOFT_STEP: [f32; 3] = [2.8, 2.0, 1.5];
/// The further step for each level that they slope by in a pixel.
const SLOPE_STEP: f32 = 2.0;
/// The highest step of a staircase that stands for shading, and the fewest treads in an image of them.
const RISER: f32 = 14.0;
const FEWEST_TREADS: usize = 8;
/// The variance as a blend from which a pixel weighs so little that its piece may miss its slope.
const STEEP_RAMP: u16 = 8;
/// The share of a shape that must lie clear of all edges to speak for the rest.
const DEEP_SHARE: f32 = 0.35;
/// The most sheets of one surface that are tried again with their stops, which is slow.
const MOST_WITH_STOPS: usize = 6;
/// The length of seam, in pixels, that doubles its price.
const LONG_SEAM: f32 = 150.0;
/// The shares of the prices offered in each round, so that the best merges come first. The first
/// rounds try only gradients of two stops, which have a closed form.
const QUICK_OFFERS: [f32; 3] = [0.005, 0.02, 0.05];
const OFFERS: [f32; 5] = [0.08, 0.3, 1.0, 1.0, 1.0];
/// The share of the halos' variance that may pass for shading.
const HALO_SHADING: f32 = 0.6;

/// Pieces that have one paint.
#[derive(Debug, Clone, Default)]
pub(super) struct Sheet {
    pub pieces: Vec<u32>,
    pub samples: Vec<Sample>,
    /// The axis of its gradient, unless it is flat.
    pub axis: Option<Axis>,
    /// The squared residual of its paint.
    pub residual: f32,
    /// Whether that residual is of its fitted stops, and not of evenly spaced ones.
    pub has_stops: bool,
}

impl Sheet {
    pub(super) fn weight(&self) -> f32 {
        self.samples.iter().map(|sample| sample.weight).sum()
    }

    /// The mean variance that halos may have added to its samples.
    pub(super) fn halo(&self) -> f32 {
        self.samples
            .iter()
            .map(|sample| sample.weight * sample.halo)
            .sum::<f32>()
            / self.weight()
    }

    pub(super) fn mean(&self) -> Tone {
        moments(&self.samples).mean()
    }

    /// The pieces and samples of several, with no paint yet.
    pub(super) fn union<'a>(sheets: impl Iterator<Item = &'a Self> + Clone) -> Self {
        Self {
            pieces: sheets
                .clone()
                .flat_map(|sheet| &sheet.pieces)
                .copied()
                .collect(),
            samples: sheets.flat_map(|sheet| &sheet.samples).copied().collect(),
            ..Self::default()
        }
    }

    /// Keeps about so many samples, each with a chance in proportion to the root of its weight.
    pub(super) fn thinned(mut self, most: usize) -> Self {
        let stride = self
            .samples
            .iter()
            .map(|sample| sample.weight.sqrt())
            .sum::<f32>()
            / most as f32;
        let (mut ahead, is_few) = (0.5 * stride, self.samples.len() <= most);
        self.samples.retain_mut(|sample| {
            let own = sample.weight.sqrt();
            if is_few || own >= stride {
                return true;
            }
            ahead -= own;
            let is_kept = ahead < 0.0;
            ahead += if is_kept { stride } else { 0.0 };
            sample.weight = own * stride;
            is_kept
        });
        self
    }

    /// With the best gradient of two stops.
    fn sloped(mut self) -> Self {
        let slope = moments(&self.samples).slope();
        self.residual = residual(&self.samples, |place| slope.at(place));
        self.axis = Some(Axis::Linear(slope.direction));
        self
    }

    /// With the best gradient. `floor` is the residual that is good enough.
    fn shaded(mut self, known: &[Axis], floor: f32, prices: Prices) -> Self {
        let trial = fit_axis(&self.samples, known, floor, prices.stop);
        (self.axis, self.residual) = (Some(trial.axis), trial.residual);
        self
    }

    /// Flat, unless its gradient is worth its price.
    fn cheapest(mut self, tariff: Tariff) -> Self {
        let mean = self.mean();
        let flat = residual(&self.samples, |_| mean);
        // Shading that only hugs the edges is a halo or a fringe.
        let deep: Vec<Sample> = self
            .samples
            .iter()
            .filter(|sample| sample.halo == 0.0)
            .copied()
            .collect();
        let (middle, weight) = (
            moments(&deep).mean(),
            deep.iter().map(|sample| sample.weight).sum::<f32>(),
        );
        let is_plain_within = weight > DEEP_SHARE * self.weight()
            && residual(&deep, |_| middle) <= 0.5 * tariff.shading * weight;
        if is_plain_within
            || flat - self.residual
                <= tariff.gradient() + (tariff.shading + HALO_SHADING * self.halo()) * self.weight()
        {
            (self.axis, self.residual) = (None, flat);
        }
        self
    }
}

pub(super) fn gather(
    image: &Pixels,
    noise: &Noise,
    partition: &Partition,
    pieces: &[Piece],
    tariff: Tariff,
) -> Vec<Sheet> {
    let links = soft_links(image, noise, partition, pieces);
    let mut sets = Sets::new(pieces.len());
    links
        .iter()
        .for_each(|link| _ = sets.unite(link.pieces[0], link.pieces[1]));
    // Each surface with no edge in it, as its pieces and the links between their ranks in it.
    let mut surfaces: BTreeMap<u32, (Vec<Sheet>, Vec<Link>)> = BTreeMap::new();
    let mut ranks = vec![0; pieces.len()];
    for (index, piece) in pieces
        .iter()
        .enumerate()
        .filter(|(_, piece)| piece.class == Class::Solid)
    {
        let (sheets, _) = surfaces.entry(sets.find(index as u32)).or_default();
        ranks[index] = sheets.len() as u32;
        let sheet = Sheet {
            pieces: vec![index as u32],
            samples: piece.samples.clone(),
            ..Sheet::default()
        };
        sheets.push(sheet.sloped());
    }
    for link in links {
        let (_, links) = surfaces.entry(sets.find(link.pieces[0])).or_default();
        links.push(Link::new(
            link.pieces.map(|piece| ranks[piece as usize]),
            link.length,
        ));
    }
    let covered = surfaces
        .into_par_iter()
        .flat_map_iter(|(_, (sheets, links))| cover(sheets, links, tariff));
    covered.map(|sheet| sheet.cheapest(tariff)).collect()
}

/// The borders between solid pieces at which their colours meet without a step.
fn soft_links(image: &Pixels, noise: &Noise, partition: &Partition, pieces: &[Piece]) -> Vec<Link> {
    let slopes: Vec<_> = partition.pieces.iter().map(Moments::paint).collect();
    // The length of each border, the sum of its squared steps, and its length within shading.
    let mut steps: BTreeMap<[u32; 2], [f32; 3]> = BTreeMap::new();
    image
        .frame()
        .for_each_side(&partition.labels, |first, second| {
            let pair = [first, second].map(|index| u32::from(partition.labels[index]));
            if pair
                .iter()
                .all(|&piece| pieces[piece as usize].class == Class::Solid)
            {
                let [[x0, y0], [x1, y1]] = [first, second].map(|index| image.place(index));
                let [own, other] =
                    pair.map(|piece| slopes[piece as usize].at([x0.midpoint(x1), y0.midpoint(y1)]));
                let sums = steps
                    .entry([pair[0].min(pair[1]), pair[0].max(pair[1])])
                    .or_default();
                *sums = [
                    sums[0] + 1.0,
                    sums[1] + own.gap(other),
                    sums[2]
                        + f32::from(noise.ramps[first] > STEEP_RAMP && is_on_slope(image, first)),
                ];
            }
        });
    let step = |[length, squares, _]: [f32; 3]| (squares / length).sqrt();
    // Too few colours leave shading as a staircase, in which each tread lies between two others.
    let mut rises: Vec<Vec<Tone>> = vec![Vec::new(); pieces.len()];
    for (pair, _) in steps.iter().filter(|(_, sums)| step(**sums) <= RISER) {
        let [first, second] = pair.map(|piece| piece as usize);
        let rise = slopes[second].mean - slopes[first].mean;
        rises[first].push(rise);
        rises[second].push(rise * -1.0);
    }
    let is_tread = |rises: &Vec<Tone>| {
        rises.iter().take(8).any(|up| {
            rises
                .iter()
                .any(|down| up.dot(*down) < -0.5 * (up.norm() * down.norm()).sqrt())
        })
    };
    let treads: Vec<bool> = rises.iter().map(is_tread).collect();
    let is_banded = treads.iter().filter(|&&tread| tread).count() >= FEWEST_TREADS;
    let link = |(pieces, sums): ([u32; 2], [f32; 3])| {
        let [own, other] = pieces.map(|piece| slopes[piece as usize].change.norm().sqrt());
        let sloping = if own + other > 0.0 {
            SOFT_STEP[1] + SLOPE_STEP * (own + other)
        } else {
            0.0
        };
        let is_riser =
            is_banded && step(sums) <= RISER && pieces.iter().any(|&piece| treads[piece as usize]);
        (is_riser
            || 2.0 * sums[2] > sums[0]
            || step(sums) <= SOFT_STEP[0] + sloping + SOFT_STEP[2] * noise.level)
            .then_some(Link::new(pieces, sums[0]))
    };
    steps.into_iter().filter_map(link).collect()
}

/// The fewest sheets that explain one surface.
fn cover(mut sheets: Vec<Sheet>, mut links: Vec<Link>, tariff: Tariff) -> Vec<Sheet> {
    let prices = tariff.on(sheets.iter().map(Sheet::weight).sum());
    let floor: f32 = sheets.iter().map(|sheet| sheet.residual).sum();
    let whole = Sheet::union(sheets.iter())
        .thinned(2 * SAMPLES)
        .shaded(&[], floor, prices);
    if sheets.len() == 1 || whole.residual <= floor + prices.seam {
        return vec![whole];
    }
    let mut sets = Sets::new(sheets.len());
    // The share of its price that joining each pair of sheets loses, while neither has changed.
    let mut refused: BTreeMap<[(u32, usize); 2], f32> = BTreeMap::new();
    let rounds = QUICK_OFFERS
        .map(|offer| (offer, true))
        .into_iter()
        .chain(OFFERS.map(|offer| (offer, false)));
    for (round, (offer, is_quick)) in rounds.enumerate() {
        if round == QUICK_OFFERS.len() {
            refused.clear();
        }
        gather_links(&mut links, &mut sets, sheets.len());
        // Long seams first, as they are the likeliest to run through one gradient.
        links.sort_by(|a, b| b.length.total_cmp(&a.length));
        for link in &links {
            let pair = link.pieces.map(|sheet| sets.find(sheet));
            let key = pair.map(|sheet| (sheet, sheets[sheet as usize].pieces.len()));
            if pair[0] == pair[1] || refused.get(&key).is_some_and(|&loss| loss > offer) {
                continue;
            }
            let both = pair.map(|sheet| &sheets[sheet as usize]);
            let price = prices.seam * (1.0 + link.length / (LONG_SEAM * prices.zoom));
            let apart = both[0].residual + both[1].residual;
            let known: Vec<Axis> = [both[0], both[1], &whole]
                .iter()
                .filter_map(|sheet| sheet.axis)
                .collect();
            let joined = match Sheet::union(both.into_iter()) {
                joined if is_quick => joined.sloped(),
                joined => joined.shaded(&known, apart + 0.25 * offer * price, prices),
            };
            let loss = (joined.residual - apart) / price;
            if loss > offer {
                refused.insert(key, loss);
                continue;
            }
            pair.iter()
                .for_each(|&sheet| sheets[sheet as usize] = Sheet::default());
            let mut joined = joined.thinned(SAMPLES);
            match joined.axis.filter(|_| !is_quick) {
                Some(axis) => {
                    joined.residual = crate::shading::axis_residual(&joined.samples, axis)
                }
                None => joined = joined.sloped(),
            }
            sheets[sets.unite(pair[0], pair[1]) as usize] = joined;
        }
    }
    if sheets
        .iter()
        .filter(|sheet| !sheet.pieces.is_empty())
        .count()
        <= MOST_WITH_STOPS
    {
        gather_links(&mut links, &mut sets, sheets.len());
        for link in links {
            let pair = link.pieces.map(|sheet| sets.find(sheet));
            if let Some(joined) = (pair[0] != pair[1])
                .then(|| join_by_stops(pair.map(|sheet| &sheets[sheet as usize]), prices))
                .flatten()
            {
                pair.iter()
                    .for_each(|&sheet| sheets[sheet as usize] = Sheet::default());
                sheets[sets.unite(pair[0], pair[1]) as usize] = joined;
            }
        }
    }
    sheets.retain(|sheet| !sheet.pieces.is_empty());
    let apart: f32 = sheets
        .iter()
        .map(|sheet| sheet.residual + prices.seam)
        .sum();
    if whole.residual + prices.seam <= apart {
        return vec![whole];
    }
    let refit = |sheet: Sheet| {
        if sheet.has_stops {
            return sheet;
        }
        let known: Vec<Axis> = [&sheet, &whole]
            .iter()
            .filter_map(|sheet| sheet.axis)
            .collect();
        sheet.shaded(&known, 0.0, prices)
    };
    sheets.into_iter().map(refit).collect()
}

/// Two sheets as one, if the axis of either explains both once its stops are placed freely. Evenly
/// spaced ones miss a short fade beside a wide plain, as round a shadow.
fn join_by_stops(pair: [&Sheet; 2], prices: Prices) -> Option<Sheet> {
    let joined = Sheet::union(pair.into_iter());
    let trials = pair.into_iter().filter_map(|sheet| sheet.axis).map(|axis| {
        let shading = fit_stops(&joined.samples, axis, prices.stop);
        (residual(&joined.samples, |place| shading.at(place)), axis)
    });
    let (residual, axis) = trials.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let is_cheaper = residual <= pair[0].residual + pair[1].residual + prices.seam;
    is_cheaper.then_some(Sheet {
        residual,
        axis: Some(axis),
        has_stops: true,
        ..joined
    })
}

//! The fewest stops along an axis: each is added where the colours are missed most, and stays if
//! it pays its price once all have been moved to their best places.

use super::profile::{Between, MOST_KNOTS, Profile};
use super::{Axis, Sample, Shading};
use crate::tone::Tone;

/// The most bins that the samples are averaged in.
const BINS: usize = 64;
/// How far a gradient goes on beyond its outermost samples, in pixels, to reach its region's edge.
const MARGIN: f32 = 2.0;

#[derive(Debug, Clone, Copy, Default)]
struct Bin {
    position: f32,
    tone: Tone,
    weight: f32,
}

/// The stops along an axis. Each beyond two must remove `price` from the squared residual.
pub(crate) fn fit_stops(samples: &[Sample], axis: Axis, price: f32) -> Shading {
    let (bins, [least, most]) = bins(samples, axis);
    let floor = if matches!(axis, Axis::Linear(_)) {
        f32::MIN
    } else {
        0.0
    };
    let span = [(least - MARGIN).max(floor), most + MARGIN];
    let mut knots = span.to_vec();
    let mut residual = settle(&bins, &mut knots, span);
    while residual > price && knots.len() < MOST_KNOTS {
        let (profile, _) = solve(&bins, &knots);
        let inserted = |position: f32| {
            let mut more = knots.clone();
            more.insert(more.partition_point(|&knot| knot < position), position);
            (solve(&bins, &more).1, more)
        };
        let miss = |bin: &&Bin| {
            bin.weight
                * bin
                    .tone
                    .gap(Tone(profile.at(between(&knots, bin.position))))
        };
        // The worst bin of each stretch is a candidate.
        let worst = bins
            .chunks(bins.len().div_ceil(8).max(1))
            .filter_map(|near| near.iter().max_by(|a, b| miss(a).total_cmp(&miss(b))));
        let Some((_, mut more)) = worst
            .map(|bin| inserted(bin.position))
            .min_by(|a, b| a.0.total_cmp(&b.0))
        else {
            break;
        };
        let less = settle(&bins, &mut more, span);
        if less + price >= residual {
            break;
        }
        (knots, residual) = (more, less);
    }
    let (profile, _) = solve(&bins, &knots);
    Shading {
        axis,
        stops: knots.into_iter().zip(profile.0.map(Tone)).collect(),
    }
}

/// The bins that hold samples, in order, and the span of all positions.
fn bins(samples: &[Sample], axis: Axis) -> (Vec<Bin>, [f32; 2]) {
    let positions: Vec<f32> = samples
        .iter()
        .map(|sample| axis.position(sample.place))
        .collect();
    let least = positions.iter().copied().reduce(f32::min).unwrap_or(0.0);
    let most = positions.iter().copied().fold(least, f32::max);
    let mut bins = vec![Bin::default(); BINS];
    let density = (BINS as f32 / (most - least)).min(1.0);
    for (position, sample) in positions.into_iter().zip(samples) {
        let bin = &mut bins[(((position - least) * density) as usize).min(BINS - 1)];
        bin.position += sample.weight * position;
        bin.tone = bin.tone + sample.tone * sample.weight;
        bin.weight += sample.weight;
    }
    bins.retain(|bin| bin.weight > 0.0);
    for bin in &mut bins {
        (bin.position, bin.tone) = (bin.position / bin.weight, bin.tone * bin.weight.recip());
    }
    (bins, [least, most])
}

fn between(knots: &[f32], position: f32) -> Between {
    let knot = knots[1..knots.len() - 1]
        .iter()
        .take_while(|&&knot| knot < position)
        .count();
    let share = (position - knots[knot]) / (knots[knot + 1] - knots[knot]).max(1e-6);
    Between {
        knot,
        share: share.clamp(0.0, 1.0),
    }
}

/// The best colours at some knots, and the squared residual that they leave.
fn solve(bins: &[Bin], knots: &[f32]) -> (Profile<4>, f32) {
    let mut places = [Between::default(); BINS];
    places
        .iter_mut()
        .zip(bins)
        .for_each(|(place, bin)| *place = between(knots, bin.position));
    let pairs = || places.iter().zip(bins);
    let mut profile = Profile::fit(
        knots.len(),
        pairs().map(|(&place, bin)| (place, bin.weight, bin.tone.0)),
    );
    // No stop can be lighter than white or darker than black.
    profile.0 = profile
        .0
        .map(|tone| tone.map(|value| value.clamp(0.0, 255.0)));
    let residual = pairs()
        .map(|(&place, bin)| bin.weight * bin.tone.gap(Tone(profile.at(place))))
        .sum();
    (profile, residual)
}

/// Moves each knot in turn while that helps, by ever shorter steps. Returns the residual.
fn settle(bins: &[Bin], knots: &mut [f32], span: [f32; 2]) -> f32 {
    let mut residual = solve(bins, knots).1;
    for step in [0.1, 0.05, 0.025, 0.012, 0.006].map(|share| share * (span[1] - span[0])) {
        for knot in 0..knots.len() {
            let lowest = knot
                .checked_sub(1)
                .map_or(span[0], |before| knots[before] + 0.5);
            let highest = knots.get(knot + 1).map_or(span[1], |after| after - 0.5);
            for step in [step, -step] {
                let start = knots[knot];
                loop {
                    let old = knots[knot];
                    knots[knot] += step;
                    match (lowest..=highest)
                        .contains(&knots[knot])
                        .then(|| solve(bins, knots).1)
                    {
                        Some(less) if less < residual && knots[knot] != old => residual = less,
                        _ => break knots[knot] = old,
                    }
                }
                if knots[knot] != start {
                    break;
                }
            }
        }
    }
    residual
}

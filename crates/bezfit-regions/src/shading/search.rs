//! Finds the axis along which a region's colour is most nearly a function of position.
//!
//! For any axis the best colours follow by linear least squares, so only the axis is searched for:
//! by Levenberg-Marquardt with variable projection (Golub and Pereyra, 1973), from several starts.

use std::array::from_fn;

use super::axis::{Axis, PARAMETERS};
use super::profile::{Between, MOST_KNOTS, Profile};
use super::{Sample, moments};
use crate::tone::Tone;

/// The samples for each knot of a trial's evenly spaced colours, and the least pixels between two.
const SAMPLES_PER_KNOT: usize = 14;
const KNOT_SPACING: f32 = 3.0;
/// The most steps from one start.
const STEPS: usize = 14;
/// The share of its residual that a step must remove for the search to go on.
const PROGRESS: f32 = 0.01;
/// The share of the residual that more parameters must remove, besides their price.
const WORTHWHILE: f32 = 0.1;
/// The parameters of circles, of ellipses, and of ellipses off centre.
const RADIAL_FREEDOMS: [usize; 3] = [2, 4, 6];

/// An axis, and the squared residual that the best colours along it leave.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Trial {
    pub axis: Axis,
    pub residual: f32,
}

/// The simplest axis that suits some samples. Each step up in complexity must remove `price` from
/// the residual, of which noise leaves `floor` anyway. `known` axes are tried as starts.
pub(crate) fn fit_axis(samples: &[Sample], known: &[Axis], floor: f32, price: f32) -> Trial {
    let mut search = Search::new(samples);
    let slope = moments(samples).slope();
    let (linear, radial): (Vec<Axis>, Vec<Axis>) = known
        .iter()
        .partition(|axis| matches!(axis, Axis::Linear(_)));
    // Colours that turn back along the axis have no slope, so the other directions are tried too.
    let turns =
        [0.0, 1.0, -1.0, 1e3].map(|turn| Axis::Linear(slope.direction).moved(from_fn(|_| turn)));
    let start = search.best_of(turns.into_iter().flatten().chain(linear));
    let mut best = search.descend(start.unwrap_or(Axis::Linear([1.0, 0.0])), 1);
    if best.residual <= floor + price {
        return best;
    }
    let Some(mut start) = search.best_of(foci(samples, slope.center, best.axis).map(Axis::circles))
    else {
        return best;
    };
    let mut owed = 0.0;
    for freedom in RADIAL_FREEDOMS {
        if freedom > 2 {
            start = search
                .best_of([start].into_iter().chain(radial.iter().copied()))
                .unwrap_or(start);
        }
        let trial = search.descend(start, freedom);
        (start, owed) = (
            trial.axis,
            owed + if freedom == 4 { 0.3 * price } else { price },
        );
        if trial.residual + owed < (1.0 - WORTHWHILE) * best.residual {
            (best, owed) = (trial, 0.0);
        }
        if best.residual <= floor + price {
            break;
        }
    }
    best
}

/// The best axis near one, and of its kind.
pub(crate) fn polish_axis(samples: &[Sample], axis: Axis) -> Axis {
    let freedom = match axis {
        Axis::Linear(_) => 1,
        Axis::Radial {
            shear: 0.0,
            stretch: 1.0,
            tilt: [0.0, 0.0],
            ..
        } => RADIAL_FREEDOMS[0],
        Axis::Radial {
            tilt: [0.0, 0.0], ..
        } => RADIAL_FREEDOMS[1],
        Axis::Radial { .. } => RADIAL_FREEDOMS[2],
    };
    Search::new(samples).descend(axis, freedom).axis
}

/// The squared residual that the best colours along an axis leave.
pub(crate) fn axis_residual(samples: &[Sample], axis: Axis) -> f32 {
    Search::new(samples).evaluate(axis).residual
}

/// Likely centres of circles: the middle, the extremes of colour, and beyond the ends of a linear axis.
fn foci(samples: &[Sample], center: [f32; 2], linear: Axis) -> impl Iterator<Item = [f32; 2]> {
    let furthest = |measure: &dyn Fn(&Sample) -> f32| {
        samples
            .iter()
            .max_by(|a, b| measure(a).total_cmp(&measure(b)))
            .copied()
    };
    let any = samples
        .first()
        .map_or(Tone::default(), |sample| sample.tone);
    let first = furthest(&|sample| sample.tone.gap(any));
    let second = first.and_then(|first| furthest(&|sample| sample.tone.gap(first.tone)));
    let distance = |sample: &Sample| {
        (sample.place[0] - center[0]).powi(2) + (sample.place[1] - center[1]).powi(2)
    };
    let radius = samples.iter().map(distance).fold(0.0, f32::max).sqrt();
    let direction = [[1.0, 0.0], [0.0, 1.0]].map(|unit| linear.position(unit));
    let along = [-2.5, -1.0, -0.4, 0.0, 0.4, 1.0, 2.5]
        .map(|radii| from_fn(|axis| center[axis] + radii * radius * direction[axis]));
    along.into_iter().chain(
        [first, second]
            .into_iter()
            .flatten()
            .map(|sample| sample.place),
    )
}

struct Search<'a> {
    samples: &'a [Sample],
    /// Where each sample lies on the axis that was evaluated last.
    places: Vec<Between>,
}

/// The best evenly spaced colours along an axis.
struct Colors {
    profile: Profile<4>,
    knots: usize,
    /// The knots for each unit of position.
    density: f32,
    residual: f32,
}

impl<'a> Search<'a> {
    fn new(samples: &'a [Sample]) -> Self {
        Self {
            samples,
            places: Vec::with_capacity(samples.len()),
        }
    }

    fn evaluate(&mut self, axis: Axis) -> Colors {
        let (mut least, mut most) = (f32::MAX, f32::MIN);
        self.places.clear();
        self.places.extend(self.samples.iter().map(|sample| {
            let share = axis.position(sample.place);
            (least, most) = (least.min(share), most.max(share));
            Between { knot: 0, share }
        }));
        let span = (most - least).max(1e-3);
        let knots = (self.samples.len() / SAMPLES_PER_KNOT)
            .min((span / KNOT_SPACING) as usize)
            .clamp(2, MOST_KNOTS);
        let density = (knots - 1) as f32 / span;
        for place in &mut self.places {
            let scaled = (place.share - least) * density;
            place.knot = (scaled as usize).min(knots - 2);
            place.share = scaled - place.knot as f32;
        }
        let pairs = || self.places.iter().zip(self.samples);
        let profile = Profile::fit(
            knots,
            pairs().map(|(&place, sample)| (place, sample.weight, sample.tone.0)),
        );
        let residual: f32 = pairs()
            .map(|(&place, sample)| sample.weight * sample.tone.gap(Tone(profile.at(place))))
            .sum();
        Colors {
            profile,
            knots,
            density,
            residual: if residual.is_finite() {
                residual
            } else {
                f32::MAX
            },
        }
    }

    fn best_of(&mut self, axes: impl Iterator<Item = Axis>) -> Option<Axis> {
        let scored = axes.map(|axis| (self.evaluate(axis).residual, axis));
        scored.min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    }

    /// Improves the first `freedom` parameters of an axis.
    fn descend(&mut self, mut axis: Axis, freedom: usize) -> Trial {
        let (mut colors, mut damping) = (self.evaluate(axis), 1e-3);
        let mut equations = self.equations(axis, &colors);
        for _ in 0..STEPS {
            let moved = axis.moved(solve(equations, freedom, damping));
            match moved.map(|moved| (moved, self.evaluate(moved))) {
                Some((moved, better)) if better.residual < colors.residual => {
                    let is_done = better.residual > (1.0 - PROGRESS) * colors.residual;
                    (axis, colors, damping) = (moved, better, 0.2 * damping);
                    if is_done {
                        break;
                    }
                    equations = self.equations(axis, &colors);
                }
                _ if damping > 1.0 => break,
                _ => damping *= 16.0,
            }
        }
        Trial {
            axis,
            residual: colors.residual,
        }
    }

    /// The normal equations of a step, each row with its right-hand side. The part of a derivative
    /// that depends on position alone is left out, since the colours take it up.
    fn equations(&self, axis: Axis, colors: &Colors) -> Equations {
        let slopes: [Tone; MOST_KNOTS - 1] = from_fn(|knot| {
            (Tone(colors.profile.0[knot + 1]) - Tone(colors.profile.0[knot])) * colors.density
        });
        let terms: Vec<(Between, f32, [f32; PARAMETERS])> = self
            .places
            .iter()
            .zip(self.samples)
            .map(|(&place, sample)| {
                (
                    place,
                    sample.weight * (slopes[place.knot].norm() + 1e-6),
                    axis.derivatives(sample.place),
                )
            })
            .collect();
        let absorbed = Profile::fit(colors.knots, terms.iter().copied());
        let mut equations = [[0.0; PARAMETERS + 1]; PARAMETERS];
        for ((place, weight, derivatives), sample) in terms.into_iter().zip(self.samples) {
            let (mean, miss) = (
                absorbed.at(place),
                sample.tone - Tone(colors.profile.at(place)),
            );
            let own: [f32; PARAMETERS] =
                from_fn(|parameter| derivatives[parameter] - mean[parameter]);
            let pull = sample.weight * miss.dot(slopes[place.knot]);
            let terms: [f32; PARAMETERS + 1] =
                from_fn(|column| own.get(column).map_or(pull, |own| own * weight));
            for (row, own) in equations.iter_mut().zip(own) {
                *row = from_fn(|column| row[column] + own * terms[column]);
            }
        }
        equations
    }
}

type Equations = [[f32; PARAMETERS + 1]; PARAMETERS];

/// Gauss-Jordan elimination on the first `count` unknowns, which needs no pivots as the matrix is
/// positive definite.
fn solve(equations: Equations, count: usize, damping: f32) -> [f32; PARAMETERS] {
    let mut rows = equations.map(|row| row.map(f64::from));
    (0..count).for_each(|row| rows[row][row] = rows[row][row] * f64::from(1.0 + damping) + 1e-9);
    for pivot in 0..count {
        let source = rows[pivot].map(|value| value / rows[pivot][pivot]);
        for row in &mut rows[..count] {
            *row = from_fn(|column| row[column] - row[pivot] * source[column]);
        }
        rows[pivot] = source;
    }
    from_fn(|row| {
        if row < count {
            rows[row][PARAMETERS] as f32
        } else {
            0.0
        }
    })
}

//! Seeded random input of every awkward kind.

use bezfit_spline::Options;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::check::{Place, at};

/// More cases can be asked for through the environment.
pub(crate) fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual
        * std::env::var("BEZFIT_CASES")
            .ok()
            .and_then(|factor| factor.parse().ok())
            .unwrap_or(1)
}

/// Points in a box of about 100, and a tolerance for them.
pub(crate) fn scribble(seed: u64, columns: usize) -> (Vec<Place>, f64) {
    let random = &mut Pcg64::seed_from_u64(seed);
    let most = [4, 12, 60, 250][random.random_range(0..4)];
    let count = random.random_range(1..=most);
    let place = |random: &mut Pcg64, size: f64| -> Place {
        (0..columns)
            .map(|_| random.random_range(-size..size))
            .collect()
    };
    let curve: Vec<Place> = (0..random.random_range(2..9))
        .map(|_| place(random, 100.0))
        .collect();
    let noise = [1e-9, 0.05, 1.0][random.random_range(0..3)];
    let mut last = place(random, 1.0);
    let point = |index: usize| {
        let (t, shake) = (index as f64 / count as f64, place(random, noise));
        let next: Place = match seed % 9 {
            0 => place(random, 100.0),
            1 => last
                .iter()
                .zip(place(random, 3.0))
                .map(|(a, b)| a + b)
                .collect(),
            2 => last
                .iter()
                .zip(place(random, 1.0))
                .map(|(a, b)| (a + b).round())
                .collect(),
            3 => at(&curve, 1.0 - (2.0 * t - 1.0).abs()),
            4 => at(&curve, (t * 7.0).floor() / 7.0 + 0.02 * t),
            5 => at(&curve, t)
                .iter()
                .enumerate()
                .map(|(axis, value)| if axis == 1 { 1e-7 * value } else { *value })
                .collect(),
            6 => at(&curve, t).iter().map(|value| value.abs()).collect(),
            7 if random.random_bool(0.4) => last.clone(),
            _ => at(&curve, t),
        };
        last.clone_from(&next);
        if matches!(seed % 9, 2 | 5 | 7) {
            next
        } else {
            next.iter().zip(shake).map(|(a, b)| a + b).collect()
        }
    };
    (
        (0..count).map(point).collect(),
        [1e-3, 0.1, 0.5, 2.0, 30.0][(seed / 9 % 5) as usize],
    )
}

pub(crate) fn shape(seed: u64) -> (Options, bool) {
    let polyline = seed % 7 < 2;
    (
        Options::default()
            .with_closed(seed % 4 == 1)
            .with_polyline(polyline),
        polyline,
    )
}

/// A normal deviate, by Box and Muller.
pub(crate) fn normal(random: &mut Pcg64) -> f64 {
    let radius = (-2.0 * random.random_range(1e-12..1.0_f64).ln()).sqrt();
    radius * random.random_range(0.0..std::f64::consts::TAU).cos()
}

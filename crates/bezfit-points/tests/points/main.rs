//! Every format of points, as one program so that it is linked once.
#![cfg(test)]

mod cells;
mod digitizer;
mod documents;
mod ink;
mod places;
mod samples;
mod tables;
mod times;

use bezfit_points::{self as points, Options, Points};
use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(8),
        failure_persistence: None,
        ..Config::default()
    }
}

fn read(text: impl AsRef<[u8]>) -> Points {
    points::read(text.as_ref(), &Options::default()).unwrap()
}

/// Each series' coordinates, row after row.
fn values(points: &Points) -> Vec<Vec<f64>> {
    let series = points.series.iter();
    series
        .map(|series| series.points.iter().copied().collect())
        .collect()
}

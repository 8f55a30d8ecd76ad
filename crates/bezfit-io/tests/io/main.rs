//! Every reader and writer, as one program so that it is linked once.
#![cfg(test)]

mod colors;
mod damage;
mod digitizer;
mod documents;
mod files;
mod gradients;
mod images;
mod ink;
mod layers;
mod other_readers;
mod pictures;
mod places;
mod refusals;
mod samples;
mod sizes;
mod svg_gradients;
mod svg_input;
mod tables;
mod times;
mod writers;

use bezfit_io::points::{self, Options, Points};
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

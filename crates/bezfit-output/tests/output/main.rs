//! Every writer, as one program so that it is linked once.
#![cfg(test)]

mod gradients;
mod layers;
mod other_readers;
mod pictures;
mod samples;
mod sizes;
mod svg_gradients;
mod svg_input;
mod tiles;
mod writers;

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

//! Every format of image, as one program so that it is linked once.
#![cfg(test)]

mod colors;
mod cut_short;
mod images;
mod samples;

use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(8),
        failure_persistence: None,
        ..Config::default()
    }
}

//! What holds across the readers and writers, on the samples of their own crates' tests.
#![cfg(test)]

mod damage;
mod formats;
mod refusals;

#[path = "../../../bezfit-raster/tests/raster/samples.rs"]
mod images;
#[expect(dead_code)]
#[path = "../../../bezfit-output/tests/output/pictures.rs"]
mod pictures;
#[path = "../../../bezfit-points/tests/points/samples.rs"]
mod samples;
#[allow(dead_code)]
#[path = "../../../bezfit-output/tests/output/tiles.rs"]
mod tiles;

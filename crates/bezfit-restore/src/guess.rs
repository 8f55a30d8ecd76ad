//! What the network makes of a patch, as subpixels.

use std::array::from_fn;

use crate::SCALE;
use crate::cells::{CELL, Cells};
use crate::features::{Features, ONE, halves, pair};
use crate::network::{NETWORK, OUTPUTS};
use crate::pixels::Patch;

/// The levels in one unit of the network's input and output, and the level of an input of zero.
const LEVELS: f32 = 64.0;
const MIDDLE: f32 = 128.0;
/// The root of the doubt, in levels, for one unit of the network's output.
const DOUBT_UNIT: f32 = 4.0;
const SUBPIXELS: usize = SCALE * SCALE;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Subpixel {
    /// Premultiplied.
    pub levels: [f32; 4],
    pub doubt: f32,
}

/// What lies within a pixel, row by row.
pub(crate) type Subpixels = [Subpixel; SUBPIXELS];

pub(crate) struct Guess {
    outputs: Features,
    is_opaque: bool,
}

impl Guess {
    pub(crate) fn new(patch: &Patch, cells: &Cells) -> Self {
        Self {
            outputs: outputs(patch, cells),
            is_opaque: patch.is_opaque(),
        }
    }

    /// For a pixel of an active cell.
    pub(crate) fn at(&self, patch: &Patch, x: usize, y: usize) -> Subpixels {
        let own = patch.at(x, y).map(f32::from);
        let pairs = self.outputs.pixel(x, y);
        let output = |channel: usize| f32::from(halves(pairs[channel / 2])[channel % 2]) / ONE;
        from_fn(|subpixel| {
            let mut levels: [f32; 4] = from_fn(|channel| {
                (own[channel] + LEVELS * output(4 * subpixel + channel)).clamp(0.0, 255.0)
            });
            if self.is_opaque {
                levels[3] = 255.0;
            }
            let root = DOUBT_UNIT * output(4 * SUBPIXELS + subpixel).max(0.0);
            Subpixel {
                levels,
                doubt: root * root,
            }
        })
    }
}

pub(crate) fn mean(subpixels: &Subpixels) -> Subpixel {
    let share = (SUBPIXELS as f32).recip();
    let sum = |channel: usize| subpixels.iter().map(|it| it.levels[channel]).sum::<f32>();
    Subpixel {
        levels: from_fn(|channel| share * sum(channel)),
        doubt: share * subpixels.iter().map(|it| it.doubt).sum::<f32>(),
    }
}

/// The mean of the network's results for a patch and for its mirror image. Their errors differ, so
/// it is nearer the truth than either, and a symmetric letter stays symmetric.
fn outputs(patch: &Patch, cells: &Cells) -> Features {
    let mut outputs = NETWORK.run(&features(patch), cells);
    let mirrored = NETWORK.run(&features(&patch.mirrored()), &cells.mirrored());
    let mirror = |subpixel: usize| subpixel - subpixel % SCALE + (SCALE - 1 - subpixel % SCALE);
    let twins: [usize; OUTPUTS] = from_fn(|channel| match channel.checked_sub(4 * SUBPIXELS) {
        Some(subpixel) => 4 * SUBPIXELS + mirror(subpixel),
        None => 4 * mirror(channel / 4) + channel % 4,
    });
    for [column, row] in cells.active() {
        for y in row * CELL..(row + 1) * CELL {
            for x in column * CELL..(column + 1) * CELL {
                let other = mirrored.pixel(patch.width - 1 - x, y);
                let twin = |channel: usize| {
                    twins
                        .get(channel)
                        .map_or(0, |&twin| halves(other[twin / 2])[twin % 2])
                };
                for (index, own) in outputs.pixel_mut(x, y)[..OUTPUTS.div_ceil(2)]
                    .iter_mut()
                    .enumerate()
                {
                    let [first, second] = halves(*own);
                    *own = pair(
                        first.midpoint(twin(2 * index)),
                        second.midpoint(twin(2 * index + 1)),
                    );
                }
            }
        }
    }
    outputs
}

fn features(patch: &Patch) -> Features {
    let mut features = Features::zeros(patch.width, patch.height, 2);
    let fixed_point = |level: u8| ((f32::from(level) - MIDDLE) * (ONE / LEVELS)) as i16;
    for y in 0..patch.height {
        for x in 0..patch.width {
            let [red, green, blue, alpha] = patch.at(x, y).map(fixed_point);
            let pairs = [pair(red, green), pair(blue, alpha)];
            features.pixel_mut(x, y).copy_from_slice(&pairs);
        }
    }
    features
}

#[cfg(test)]
mod tests {
    use ndarray::ArrayView3;

    use super::*;

    /// Each holds square examples, one beneath the other, as `cargo xtask train` wrote them.
    fn stored(name: &str) -> image::DynamicImage {
        let folder = env!("CARGO_MANIFEST_DIR");
        image::open(format!("{folder}/tests/examples/{name}.png")).unwrap()
    }

    #[test]
    fn it_agrees_with_the_trainer() {
        let damaged = stored("damaged").into_rgba8();
        let restored = stored("restored").into_rgba8();
        let doubt = stored("doubt").into_luma8();
        let side = damaged.width() as usize;
        let height = damaged.height() as usize;
        assert!(height >= 4 * side);
        let image = ArrayView3::from_shape((height, side, 4), damaged.as_raw()).unwrap();
        for top in (0..height).step_by(side) {
            let patch = Patch::new(image, 0..side, top..top + side);
            let guess = Guess::new(&patch, &Cells::near_edges(&patch));
            for (x, y) in (0..side * side).map(|index| (index % side, index / side)) {
                for (index, found) in guess.at(&patch, x, y).into_iter().enumerate() {
                    let column = (SCALE * x + index % SCALE) as u32;
                    let row = (SCALE * (top + y) + index / SCALE) as u32;
                    let levels = found.levels.into_iter().zip(restored[(column, row)].0);
                    for (own, trainers) in levels.chain([(found.doubt, doubt[(column, row)][0])]) {
                        // The trainer's are rounded to whole levels.
                        let gap = (own - f32::from(trainers)).abs();
                        assert!(gap < 1.0, "{gap} at {column}, {row}");
                    }
                }
            }
        }
    }
}

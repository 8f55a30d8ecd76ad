//! Holds a restored image to the sharp image that it was made from, by one step of back-projection
//! (Irani and Peleg, 1991). The restorer takes a soft shadow for a blurred edge, and sharpens it.

use std::array::from_fn;

use ndarray::{Array2, Array3, ArrayView3, s};

use crate::check::premultiplied;
use crate::pixels;

/// How far a pixel may be from the mean of its restored ones, of 1. Resizing leaves less.
const SLACK: f32 = 0.06;

type Pixel = [f32; 4];

/// Adds to the `restored` pixels what they miss of the `original` beyond the slack.
pub(super) fn correct(restored: &mut Array3<u8>, original: ArrayView3<'_, u8>, scale: usize) {
    let (rows, columns, _) = original.dim();
    let read =
        |image: ArrayView3<'_, u8>, x, y| premultiplied(pixels::at(image, x, y).map(f32::from));
    let share = ((scale * scale) as f32).recip();
    let excess = Array2::from_shape_fn((rows, columns), |(y, x)| {
        let mut miss = read(original, x, y);
        for inner in 0..scale * scale {
            let part = read(
                restored.view(),
                scale * x + inner % scale,
                scale * y + inner / scale,
            );
            miss = from_fn(|channel| miss[channel] - share * part[channel]);
        }
        let largest = miss.iter().fold(0.0, |most, it| it.abs().max(most));
        miss.map(|it| it * (1.0 - SLACK / largest.max(SLACK)))
    });
    // The two pixels of the original that a restored one lies between, each with its weight.
    let between = |at: usize, size: usize| {
        let place = ((at as f32 + 0.5) / scale as f32 - 0.5).max(0.0);
        let before = place as usize;
        let past = place - before as f32;
        [(before, 1.0 - past), ((before + 1).min(size - 1), past)]
    };
    for y in 0..rows * scale {
        for x in 0..columns * scale {
            let mut change: Pixel = [0.0; 4];
            for (row, down) in between(y, rows) {
                for (column, across) in between(x, columns) {
                    change = from_fn(|it| change[it] + down * across * excess[[row, column]][it]);
                }
            }
            if change != [0.0; 4] {
                let own = read(restored.view(), x, y);
                let mut stored = restored.slice_mut(s![y, x, ..]);
                write(
                    from_fn(|it| own[it] + change[it]),
                    stored.as_slice_mut().unwrap_or_default(),
                );
            }
        }
    }
}

fn write([red, green, blue, alpha]: Pixel, channels: &mut [u8]) {
    let level = |value: f32| (255.0 * value + 0.5) as u8;
    let [red, green, blue] = [red, green, blue].map(|it| level(it / alpha.max(1e-3)));
    match channels.len() {
        2 => channels.copy_from_slice(&[red, level(alpha)]),
        count => channels.copy_from_slice(&[red, green, blue, level(alpha)][..count]),
    }
}

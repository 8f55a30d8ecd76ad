//! Holds a restored image to the sharp image that it was made from, by one step of back-projection
//! (Irani and Peleg, 1991). The restorer takes a soft shadow for a blurred edge, and sharpens it.

use std::array::from_fn;

use ndarray::{Array2, Array3, ArrayView3, s};

use crate::check::{largest, premultiplied};
use crate::pixels;

/// How far a pixel may be from the mean of its restored ones, of 1. Resizing leaves less.
const SLACK: f32 = 0.13;

type Pixel = [f32; 4];

/// Adds to the `restored` pixels what they miss of the `original` beyond the slack.
pub(super) fn correct(restored: &mut Array3<u8>, original: ArrayView3<'_, u8>, scale: usize) {
    let (rows, columns, _) = original.dim();
    let read =
        |image: ArrayView3<'_, u8>, x, y| premultiplied(pixels::at(image, x, y).map(f32::from));
    let share = ((scale * scale) as f32).recip();
    let shrunk = Array2::from_shape_fn((rows, columns), |(y, x)| {
        let parts = (0..scale * scale).map(|it| (scale * x + it % scale, scale * y + it / scale));
        parts.fold([0.0; 4], |mean: Pixel, (x, y)| {
            let part = read(restored.view(), x, y);
            from_fn(|channel| mean[channel] + share * part[channel])
        })
    });
    let excess = Array2::from_shape_fn((rows, columns), |(y, x)| {
        let less_own = |other: Pixel| -> Pixel { from_fn(|it| other[it] - shrunk[[y, x]][it]) };
        let miss = less_own(read(original, x, y));
        let around = |at: usize, size: usize| at.saturating_sub(1)..(at + 2).min(size);
        let mut near = around(y, rows).flat_map(|y| around(x, columns).map(move |x| [y, x]));
        // Where the restorer made no edge, it took a halftone or noise away, and that stays so.
        if largest(miss) > SLACK && near.any(|it| largest(less_own(shrunk[it])) > largest(miss)) {
            miss.map(|it| it * (1.0 - SLACK / largest(miss)))
        } else {
            [0.0; 4]
        }
    });
    if excess.iter().all(|&it| it == [0.0; 4]) {
        return;
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    /// The middles of the restored pixels of one row, once they are corrected.
    fn corrected(original: [u8; 6], restored: fn(usize) -> u8) -> [u8; 6] {
        let original = Array3::from_shape_fn((3, 6, 1), |(_, x, _)| original[x]);
        let mut restored = Array3::from_shape_fn((9, 18, 1), |(_, x, _)| restored(x));
        correct(&mut restored, original.view(), 3);
        from_fn(|x| restored[[4, 3 * x + 1, 0]])
    }

    #[test]
    fn a_ramp_that_was_sharpened_comes_back_to_within_the_slack() {
        let found = corrected([0, 0, 100, 155, 255, 255], |x| if x < 9 { 0 } else { 255 });
        let slack = (255.0 * SLACK).round() as u8;
        assert_eq!(found, [0, 0, 100 - slack, 155 + slack, 255, 255]);
    }

    #[test]
    fn a_halftone_that_became_its_tint_stays_so() {
        assert_eq!(corrected([0, 255, 0, 255, 0, 255], |_| 128), [128; 6]);
    }
}

//! Averages dither away, and leaves the edges that are higher than its steps.

use crate::pixels::Pixels;
use crate::plane::Plane;
use crate::tone::Tone;

/// How many of the dither's steps apart two pixels may be and stand for one colour.
const ALIKE: f32 = 2.2;
/// How often each pixel becomes the mean of those around it that are alike: Lee's sigma filter.
const PASSES: usize = 2;

pub(super) fn smooth(image: &mut Pixels) {
    let mut reach = 3.0 * (ALIKE * image.capture.quantization as f32).powi(2);
    for _ in 0..PASSES {
        let mean = |index: usize| {
            let own = Tone::from(image.values[index]);
            let around = image
                .window(index, 1)
                .flatten()
                .map(|near| Tone::from(image.values[near]));
            let alike = around.filter(|tone| tone.gap(own) <= reach);
            let (sum, count) = alike.fold((Tone::default(), 0.0_f32), |(sum, count), tone| {
                (sum + tone, count + 1.0)
            });
            (sum * count.recip()).rounded()
        };
        image.values = Plane::from_rows([image.width, image.height], |y, row| {
            for (pixel, index) in row.iter_mut().zip(image.frame().row(y)) {
                *pixel = mean(index);
            }
        });
        reach *= 0.25;
    }
}

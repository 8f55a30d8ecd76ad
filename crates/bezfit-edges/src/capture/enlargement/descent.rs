//! Least squares for an original within the range of levels, by projected gradient descent.

use fearless_simd::{Level, dispatch};

use super::filter::{Clipping, Resize, Span};

/// The most steps, and their length and momentum. These suit a normal matrix whose eigenvalues
/// span a factor of ten, as a bilinear filter's do.
const MOST_STEPS: usize = 20;
const STRIDE: f32 = 1.8;
const MOMENTUM: f32 = 0.3;
/// The descent ends when no pixel moves by this many levels.
const SETTLED: f32 = 0.8;

pub(super) type Pixel = [f32; 4];

#[inline]
pub(super) fn add(sum: Pixel, pixel: Pixel, weight: f32) -> Pixel {
    [
        sum[0] + weight * pixel[0],
        sum[1] + weight * pixel[1],
        sum[2] + weight * pixel[2],
        sum[3] + weight * pixel[3],
    ]
}

/// Unlike `f32::clamp`, this compiles to two vector instructions.
#[inline]
fn limit(level: f32, most: f32) -> f32 {
    let level = if level > 0.0 { level } else { 0.0 };
    if level < most { level } else { most }
}

/// The nearest pixel that can be stored. A premultiplied colour is no more than its alpha.
#[inline]
fn clip([red, green, blue, alpha]: Pixel, is_premultiplied: bool) -> Pixel {
    let most = if is_premultiplied {
        limit(alpha, 255.0)
    } else {
        255.0
    };
    [
        limit(red, most),
        limit(green, most),
        limit(blue, most),
        limit(alpha, most),
    ]
}

#[inline(always)]
fn add_line(sums: &mut [Pixel], line: &[Pixel], weight: f32) {
    let pairs = sums.as_flattened_mut().iter_mut().zip(line.as_flattened());
    pairs.for_each(|(sum, level)| *sum += weight * level);
}

/// Moves `original` until its enlargement along its lines, and then across them, is nearest to
/// `seen`. `area` is that of an enlarged pixel in the original. Returns the sum over `seen` of its
/// mean squared residual.
pub(super) fn descend(
    resize: &Resize,
    spans: &[Span; 2],
    seen: &[Pixel],
    original: &mut [Pixel],
    area: f32,
) -> f32 {
    dispatch!(Level::new(), _simd => descend_inlined(resize, spans, seen, original, area))
}

/// Compiled once for each width of vector.
#[inline(always)]
fn descend_inlined(
    resize: &Resize,
    [along, across]: &[Span; 2],
    seen: &[Pixel],
    original: &mut [Pixel],
    area: f32,
) -> f32 {
    let blank = |count: usize| vec![[0.0; 4]; count];
    let (short, long) = (along.unknowns.len(), along.taps.len());
    // The original with its lines enlarged, and the residual taken back to there.
    let [mut halfway, mut back] = [0; 2].map(|_| blank(long * across.unknowns.len()));
    let (mut misses, mut velocity) = (blank(seen.len()), blank(original.len()));
    for _ in 0..MOST_STEPS {
        for (line, enlarged) in original
            .chunks_exact(short)
            .zip(halfway.chunks_exact_mut(long))
        {
            for (taps, pixel) in along.taps.iter().zip(enlarged) {
                let terms = line[taps.pixels()].iter().zip(taps.weights());
                *pixel = terms.fold([0.0; 4], |sum, (&pixel, &weight)| add(sum, pixel, weight));
            }
        }
        if resize.clipping != Clipping::AtTheEnd {
            halfway
                .as_flattened_mut()
                .iter_mut()
                .for_each(|level| *level = limit(*level, 255.0));
        }
        back.fill([0.0; 4]);
        let lines = seen.chunks_exact(long).zip(misses.chunks_exact_mut(long));
        for (taps, (seen, misses)) in across.taps.iter().zip(lines) {
            misses.fill([0.0; 4]);
            for (line, &weight) in taps.pixels().zip(taps.weights()) {
                add_line(misses, &halfway[line * long..], weight);
            }
            for (miss, &seen) in misses.iter_mut().zip(seen) {
                *miss = add(seen, clip(*miss, resize.is_premultiplied), -1.0);
            }
            for (line, &weight) in taps.pixels().zip(taps.weights()) {
                add_line(&mut back[line * long..], misses, STRIDE * area * weight);
            }
        }
        for (speeds, back) in velocity
            .chunks_exact_mut(short)
            .zip(back.chunks_exact(long))
        {
            for (taps, &pull) in along.taps.iter().zip(back) {
                for (speed, &weight) in speeds[taps.pixels()].iter_mut().zip(taps.weights()) {
                    *speed = add(*speed, pull, weight);
                }
            }
        }
        for (value, speed) in original.iter_mut().zip(&mut velocity) {
            let next = clip(add(*value, *speed, 1.0), resize.is_premultiplied);
            (*value, *speed) = (next, add([0.0; 4], add(next, *value, -1.0), MOMENTUM));
        }
        if velocity
            .as_flattened()
            .iter()
            .all(|speed| speed.abs() < MOMENTUM * SETTLED)
        {
            break;
        }
    }
    misses
        .as_flattened()
        .iter()
        .map(|miss| miss * miss)
        .sum::<f32>()
        / 4.0
}

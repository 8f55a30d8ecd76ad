//! Pixel art at its own size, in which every pixel is meant.

use super::source::Source;

/// The most pixels in a sprite in colour. In a larger image, steps more likely stand for curves.
const LARGEST_SPRITE: usize = 64 * 64;
/// The most pixels in one that is busy, as a QR code of one pixel to a module is.
const LARGEST_BUSY: usize = 100 * 100;
/// The length of outline for each place where it turns back, under which an image is busy.
/// Random pixels have 6.
const BUSY_GRAIN: usize = 7;
/// The share of its colours from which blends of two others mean anti-aliasing.
const BLENDS: f32 = 0.25;
/// The fewest pixels for each colour, and the most colours. Noise and photographs have more.
const PIXELS_PER_COLOR: usize = 8;
const MOST_COLORS: usize = 64;

pub(super) fn is_pixel_art(source: &Source<'_>) -> bool {
    let area = source.width * source.height;
    let Some(colors) = (area <= LARGEST_BUSY).then(|| few_colors(source)).flatten() else {
        return false;
    };
    let is_ink = colors.len() <= 2 && colors.iter().all(|[r, g, b, _]| r == g && g == b);
    let blends = (0..colors.len()).filter(|&color| is_blend(&colors, color));
    (blends.count() as f32) < BLENDS * colors.len() as f32
        && ((!is_ink && area <= LARGEST_SPRITE) || is_busy(source))
}

/// A pixel times its opacity.
fn color(source: &Source<'_>, index: usize) -> [f32; 4] {
    let [red, green, blue, alpha] = source.rgba(index).map(f32::from);
    [red, green, blue, 255.0].map(|channel| channel * alpha / 255.0)
}

fn few_colors(source: &Source<'_>) -> Option<Vec<[f32; 4]>> {
    let (area, mut colors) = (source.width * source.height, Vec::new());
    for own in (0..area).map(|index| color(source, index)) {
        if !colors.contains(&own) {
            colors.push(own);
            if colors.len() > (area / PIXELS_PER_COLOR).clamp(2, MOST_COLORS) {
                return None;
            }
        }
    }
    Some(colors)
}

/// Whether a colour is a blend of two others, but for rounding.
fn is_blend(colors: &[[f32; 4]], own: usize) -> bool {
    let others = || (0..colors.len()).filter(|&other| other != own);
    let mut pairs = others().flat_map(|to| {
        others()
            .take_while(move |&from| from < to)
            .map(move |from| [from, to])
    });
    pairs.any(|[from, to]| {
        let dot = |first: usize, second: usize| {
            let offset =
                |color: usize, channel: usize| colors[color][channel] - colors[from][channel];
            (0..4)
                .map(|channel| offset(first, channel) * offset(second, channel))
                .sum::<f32>()
        };
        let share = (dot(own, to) / dot(to, to)).clamp(0.0, 1.0);
        dot(own, own) - 2.0 * share * dot(own, to) + share * share * dot(to, to) <= 2.0
    })
}

/// Whether the outlines turn back every few pixels. They do so at each run of one colour that
/// touches none of that colour in the line before it, or in the line after.
fn is_busy(source: &Source<'_>) -> bool {
    let (mut length, mut reversals) = (0, 0);
    let (width, height) = (source.width, source.height);
    for (lines, size, across, along) in [(height, width, width, 1), (width, height, 1, width)] {
        let pixel = |line: usize, place: usize| color(source, line * across + place * along);
        for line in 0..lines {
            let mut start = 0;
            for end in
                (1..=size).filter(|&end| end == size || pixel(line, end) != pixel(line, end - 1))
            {
                let ends_here = |other: usize| {
                    let mut beside = start.max(1) - 1..(end + 1).min(size);
                    other < lines && beside.all(|place| pixel(other, place) != pixel(line, start))
                };
                length += usize::from(end < size);
                reversals +=
                    usize::from(ends_here(line.wrapping_sub(1))) + usize::from(ends_here(line + 1));
                start = end;
            }
        }
    }
    length < BUSY_GRAIN * reversals
}

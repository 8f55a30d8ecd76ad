//! Lines too thin to cover half of any pixel.

use crate::labels::Labels;
use crate::noise::Noise;
use crate::paint::PaintId;
use crate::pixels::Pixels;

/// The least width of a line that is kept, in 255ths of a pixel. Where two shapes abut, a renderer
/// lets up to a quarter of the background through, and that is no line.
const THINNEST: i32 = 85;
/// The same between two different colours, where a covered shape's edge may show as well.
const THINNEST_BETWEEN: i32 = 140;
/// The same within a mark, which has already proved to be a line.
const THINNEST_MARK: i32 = 56;
/// How much wider all these are for each pixel of blur.
const BLUR_GAIN: f32 = 1.0;

/// Gives the crest of every faint line the line's paint.
pub(crate) fn restore(image: &Pixels, noise: &Noise, seeds: &[PaintId], labels: &mut Labels) {
    let (width, mixes, reach) = (image.width, &labels.mixes, image.reach());
    // Blur spreads a line, and noise can fake a thin one.
    let scale = 1.0 + BLUR_GAIN * image.blur() * f32::from(!image.capture.is_sharp());
    let faint = mixes
        .runs()
        .filter(|(_, mix)| 2 * i32::from(mix.shares[1]) >= THINNEST_MARK);
    for index in faint.flat_map(|(run, _)| run) {
        let mix = mixes[index];
        let (x, y, color) = (index % width, index / width, mix.colors[1]);
        let is_crest = |stride: usize| {
            let share =
                |step: isize| mixes[index.wrapping_add_signed(step * stride as isize)].share(color);
            let (before, own, after) = (share(-1), share(0), share(1));
            if own <= before || own < after {
                return false;
            }
            // A line that lies across two pixels ends just beyond the second.
            let (side, reach) = (if after > before { 1 } else { -1 }, reach as isize);
            let floor = share(-side * reach).max(share(side * (reach + 1)));
            let breadth: i32 = (1 - reach..=reach)
                .map(|step| share(side * step) - floor)
                .sum();
            let sides = [-1, 1].map(|side| {
                mixes[index.wrapping_add_signed(side * (reach + 1) * stride as isize)].colors[0]
            });
            let least = match () {
                () if seeds[index] == color => THINNEST_MARK,
                () if sides[0] == sides[1] => THINNEST,
                () => THINNEST_BETWEEN,
            };
            breadth as f32 >= scale * least as f32
        };
        let inner = x.min(y) > reach && x + reach + 1 < width && y + reach + 1 < image.height;
        // A pale stretch of a mark is no line of the ground across it.
        let cuts_mark = seeds[index] == mix.colors[0];
        if inner && !cuts_mark && noise.texture(index) == 0.0 && (is_crest(1) || is_crest(width)) {
            labels.colors[index] = color;
        }
    }
}

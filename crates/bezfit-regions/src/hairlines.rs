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

/// Gives the crest of every faint line the line's colour.
pub(crate) fn restore(image: &Pixels, noise: &Noise, seeds: &[PaintId], labels: &mut Labels) {
    let (width, mixes) = (image.width, &labels.mixes);
    let faint = mixes
        .iter()
        .enumerate()
        .filter(|(_, mix)| 2 * i32::from(mix.shares[1]) >= THINNEST_MARK);
    for (index, mix) in faint {
        let (x, y, color) = (index % width, index / width, mix.colors[1]);
        let is_crest = |stride: usize| {
            let [far, before, own, after, beyond] =
                [0, 1, 2, 3, 4].map(|step| mixes[index + step * stride - 2 * stride].share(color));
            // A line that lies across two pixels ends just beyond the second.
            let floor = if after > before {
                before.max(beyond)
            } else {
                after.max(far)
            };
            let sides = [index - 2 * stride, index + 2 * stride].map(|side| mixes[side].colors[0]);
            let least = if seeds[index] == color {
 THINNEST_MARK
 } else if sides[0] == sides[1] {
                THINNEST
            } else {
                THINNEST_BETWEEN
            };
            own > before && own >= after && own + before.max(after) - 2 * floor >= least
        };
        let inner = x >= 2 && y >= 2 && x + 2 < width && y + 2 < image.height;
        if inner && noise.texture(index) == 0.0 && (is_crest(1) || is_crest(width)) {
            labels.colors[index] = color;
        }
    }
}

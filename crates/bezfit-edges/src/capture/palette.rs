//! What reducing an image to a palette has done to its shading: bands, or dither.

use super::source::Source;

/// The most colours of a GIF or an indexed PNG.
const MOST_COLORS: usize = 256;
/// The most rows examined.
const ROWS: usize = 64;
/// The largest step in any channel between neighbouring colours of a palette, in levels.
const LARGEST_STEP: u8 = 56;
/// The share of the pixels that must be at such steps, away from any edge.
const STEPPED: f64 = 0.015;
/// The share of those steps that must be undone at once for them to be dither.
const REVERSED: f64 = 0.4;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Steps {
    /// The root of their mean square in a channel, in levels.
    pub height: f64,
    pub are_dither: bool,
}

/// The steps that a palette would have left, if there are many.
pub(super) fn steps(source: &Source<'_>) -> Option<Steps> {
    let (mut pixels, mut steps, mut reversals, mut squares) = (0_u32, 0_u32, 0_u32, 0.0);
    let rows = (1..source.height.saturating_sub(1)).step_by(1 + source.height / ROWS);
    for index in
        rows.flat_map(|y| (1..source.width.saturating_sub(2)).map(move |x| y * source.width + x))
    {
        pixels += 1;
        let [own, next] = [index, index + 1].map(|index| source.rgba(index));
        if own == next || own[3].max(next[3]) == 0 {
            continue;
        }
        let [before, after] = [index - 1, index + 2].map(|index| source.rgba(index));
        let is_near = |other: [u8; 4]| {
            own.iter()
                .zip(other)
                .all(|(own, other)| own.abs_diff(other) <= LARGEST_STEP)
        };
        let is_calm = is_near(next)
            && [index - source.width, index + source.width]
                .into_iter()
                .all(|other| is_near(source.rgba(other)));
        // An anti-aliased edge passes through a blend, and so does neither.
        let (is_riser, is_reversal) = (
            before == own && next == after,
            before == next || own == after,
        );
        if is_calm && (is_riser || is_reversal) {
            steps += 1;
            reversals += u32::from(is_reversal);
            squares += own
                .iter()
                .zip(next)
                .map(|(own, next)| f64::from(own.abs_diff(next)).powi(2))
                .sum::<f64>();
        }
    }
    (f64::from(steps) > STEPPED * f64::from(pixels)).then(|| Steps {
        height: (squares / (3.0 * f64::from(steps))).sqrt(),
        are_dither: f64::from(reversals) > REVERSED * f64::from(steps),
    })
}

pub(super) fn has_palette(source: &Source<'_>) -> bool {
    let (mut colors, mut last) = (Vec::new(), None);
    for color in
        (0..source.width * source.height).map(|index| u32::from_le_bytes(source.rgba(index)))
    {
        if last.replace(color) != Some(color)
            && let Err(rank) = colors.binary_search(&color)
        {
            colors.insert(rank, color);
            if colors.len() > MOST_COLORS {
                return false;
            }
        }
    }
    true
}

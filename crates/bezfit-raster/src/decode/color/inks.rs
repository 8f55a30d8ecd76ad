//! Cyan, magenta, yellow and black as sRGB, in 16 bits.

use moxcms::Transform16BitExecutor;
use rayon::prelude::*;

use super::PIXELS_PER_TASK;

const FULL: f64 = u16::MAX as f64;
/// The shares of red, green and blue in sRGB's luminance.
const LUMINANCE: [f64; 3] = [0.2126, 0.7152, 0.0722];
/// The lightest black point that is believed: a lightness of 50.
const LIGHTEST_BLACK: f64 = 0.184;

/// Each ink takes its share of the light, as in viewers.
pub(super) fn without_profile(inks: &[u16]) -> Vec<u16> {
    let light = |ink: u16| u32::from(u16::MAX - ink);
    let color = |&[c, m, y, k]: &[u16; 4]| {
        [c, m, y].map(|ink| (light(ink) * light(k) / u32::from(u16::MAX)) as u16)
    };
    inks.as_chunks::<4>().0.iter().flat_map(color).collect()
}

/// With black point compensation, as editors show inks: the darkest that the press can print
/// becomes the screen's black. moxcms leaves it a dark grey.
pub(super) fn through_profile(
    inks: &[u16],
    transform: &Transform16BitExecutor,
) -> Option<Vec<u16>> {
    let mut darkest = [0; 3];
    transform.transform(&[u16::MAX; 4], &mut darkest).ok()?;
    let parts = darkest
        .iter()
        .zip(LUMINANCE)
        .map(|(&level, share)| share * to_light(level));
    let black = parts.sum::<f64>().min(LIGHTEST_BLACK);
    let compensate = |level| from_light((to_light(level) - black) / (1.0 - black));
    let compensated = Vec::from_iter((0..=u16::MAX).map(compensate));
    let mut colors = vec![0; inks.len() / 4 * 3];
    let tasks = inks
        .par_chunks(4 * PIXELS_PER_TASK)
        .zip(colors.par_chunks_mut(3 * PIXELS_PER_TASK));
    tasks.try_for_each(|(from, to)| {
        transform.transform(from, to).ok()?;
        to.iter_mut()
            .for_each(|level| *level = compensated[usize::from(*level)]);
        Some(())
    })?;
    Some(colors)
}

/// sRGB's transfer function, from IEC 61966-2-1.
fn to_light(level: u16) -> f64 {
    match f64::from(level) / FULL {
        low @ ..=0.04045 => low / 12.92,
        high => ((high + 0.055) / 1.055).powf(2.4),
    }
}

fn from_light(light: f64) -> u16 {
    let level = match light {
        ..=0.003_130_8 => 12.92 * light,
        _ => 1.055 * light.powf(1.0 / 2.4) - 0.055,
    };
    (FULL * level).round() as u16
}

//! The confidence band of a function: rising x, each with the band's half width there.

use bezfit_curve::Path;
use bezfit_curve::kurbo::Line;

/// At each x of a band, the line from its lower to its upper bound.
pub fn band_sections(path: &Path, band: &[[f64; 2]]) -> Vec<Line> {
    let section = |&[x, half]: &[f64; 2]| {
        let y = path.y_at(x)?;
        Some(Line::new((x, y - half), (x, y + half)))
    };
    band.iter().filter_map(section).collect()
}

/// A band's half width at an x, between the two nearest that it is known at.
pub(crate) fn half_width(band: &[[f64; 2]], x: f64) -> f64 {
    let next = band.partition_point(|known| known[0] < x);
    match (band.get(next.wrapping_sub(1)), band.get(next)) {
        (Some(a), Some(b)) => a[1] + (b[1] - a[1]) * ((x - a[0]) / (b[0] - a[0])),
        (before, after) => before.or(after).map_or(0.0, |known| known[1]),
    }
}

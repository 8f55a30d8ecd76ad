//! How thin a fill is on the whole.

use bezfit_curve::FillRule;
use bezfit_curve::kurbo::{Point, Vec2};

use super::{Ring, edge};

/// The lines that sample an area. It sets a tolerance, so it may be a tenth out.
const SCAN_LINES: usize = 32;

/// Twice the filled area over the perimeter, which is the width of a long strip.
pub(super) fn mean(rings: &[&Ring], rule: FillRule) -> f64 {
    let all = || {
        rings
            .iter()
            .flat_map(|ring| (0..ring.len()).map(|index| edge(ring, index)))
    };
    let perimeter: f64 = all().map(|(_, step)| step.hypot()).sum();
    let transposed =
        all().map(|(start, step)| (Point::new(start.y, start.x), Vec2::new(step.y, step.x)));
    // A line that runs along a thin part overrates it, so the area is scanned both ways.
    let area = area(&Vec::from_iter(all()), rule).min(area(&Vec::from_iter(transposed), rule));
    2.0 * area / perimeter.max(f64::MIN_POSITIVE)
}

fn area(edges: &[(Point, Vec2)], rule: FillRule) -> f64 {
    let heights = || edges.iter().map(|(start, _)| start.y);
    let top = heights().fold(f64::INFINITY, f64::min);
    let spacing = (heights().fold(top, f64::max) - top) / SCAN_LINES as f64;
    let mut crossings: Vec<(usize, f64, i64)> = Vec::new();
    for &(start, step) in edges {
        // The number of scan lines above a height.
        let above = |y: f64| (((y - top) / spacing + 0.5) as usize).min(SCAN_LINES);
        let [from, to] = [start.y, start.y + step.y].map(above);
        crossings.extend((from.min(to)..from.max(to)).map(|line| {
            let y = top + spacing * (line as f64 + 0.5);
            (
                line,
                start.x + step.x * (y - start.y) / step.y,
                step.y.signum() as i64,
            )
        }));
    }
    crossings.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut area = 0.0;
    for line in crossings.chunk_by(|a, b| a.0 == b.0) {
        let mut winding = 0;
        for pair in line.windows(2) {
            winding += pair[0].2;
            if winding % 2 != 0 || (winding != 0 && rule == FillRule::NonZero) {
                area += (pair[1].1 - pair[0].1) * spacing;
            }
        }
    }
    area
}

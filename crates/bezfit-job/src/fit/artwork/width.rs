//! How thin a fill is on the whole.

use bezfit_curve::FillRule;
use bezfit_curve::kurbo::{Point, Vec2};

use super::edges;

/// The lines that sample an area. It sets a tolerance, so it may be a tenth out.
const SCAN_LINES: usize = 32;

/// Twice the filled area over the perimeter, which is the width of a long strip.
pub(super) fn mean(rings: &[Vec<Point>], rule: FillRule) -> f64 {
    let all = || rings.iter().flat_map(|ring| edges(ring));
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
    let mut area = 0.0;
    for line in 0..SCAN_LINES {
        let y = top + spacing * (line as f64 + 0.5);
        let crossing = |&(start, step): &(Point, Vec2)| {
            let x = start.x + step.x * (y - start.y) / step.y;
            ((start.y <= y) != (start.y + step.y <= y)).then_some((x, step.y.signum() as i64))
        };
        let mut crossings = Vec::from_iter(edges.iter().filter_map(crossing));
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut winding = 0;
        for pair in crossings.windows(2) {
            winding += pair[0].1;
            if winding % 2 != 0 || (winding != 0 && rule == FillRule::NonZero) {
                area += (pair[1].0 - pair[0].0) * spacing;
            }
        }
    }
    area
}

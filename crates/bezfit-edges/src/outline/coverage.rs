//! Points on an edge whose pixels have grey levels: one for each pixel side that it crosses squarely.

use bezfit_curve::kurbo::Vec2;

use super::Edge;
use super::runs::{Runs, vector};
use crate::ink::Kind;

/// The cosine between the edge's normal and a riser's under which the treads beside the riser
/// have already measured its pixels.
const GLANCING: f64 = 0.62;
/// How far from all or nothing the coverage of a whole pixel may be.
const WHOLE: f64 = 0.003;

pub(super) fn place(
    runs: &Runs,
    kind: Kind,
    level: impl Fn(isize, isize) -> Option<f64>,
    edge: &mut Edge,
) {
    let mut skipped = false;
    for (index, run) in runs.runs.iter().enumerate() {
        let (along, outward) = (run.step, [run.step[1], -run.step[0]]);
        let is_riser = run.length == 1 && runs.is_step(index, 0);
        for side in 0..run.length {
            // The pixel on the right of the side.
            let inside = [0, 1].map(|axis| {
                run.start[axis]
                    + along[axis] * side as isize
                    + (along[axis] - outward[axis] - 1) / 2
            });
            let pixel = |out: isize, on: isize| {
                level(
                    inside[0] + outward[0] * out + along[0] * on,
                    inside[1] + outward[1] * out + along[1] * on,
                )
            };
            let crossing = cross(kind, pixel);
            skipped = !skipped && is_riser && crossing.squareness < GLANCING;
            // The last pixel along the page's border is only partly covered.
            let leaves_border = pixel(1, 0).is_none()
                && run.length > 2
                && (side == 0 || side + 1 == run.length)
                && pixel(0, 0) < Some(0.9);
            if !skipped && !leaves_border {
                let offset =
                    vector(outward) * crossing.offset.x + vector(along) * crossing.offset.y;
                let middle = run.at(side as f64 + 0.5);
                edge.push(middle + offset, 1.0);
                edge.sides.push(middle);
            }
        }
    }
}

struct Crossing {
    /// From the middle of the pixel side: outward, then along it.
    offset: Vec2,
    /// The cosine between the edge's normal and the side's.
    squareness: f64,
}

/// Where the edge passes between `pixel(0, 0)`, which is inside, and `pixel(1, 0)`.
fn cross(kind: Kind, pixel: impl Fn(isize, isize) -> Option<f64>) -> Crossing {
    let square = |offset: f64| Crossing {
        offset: Vec2::new(offset, 0.0),
        squareness: 1.0,
    };
    let (Some(inside), Some(outside)) = (pixel(0, 0), pixel(1, 0)) else {
        // At the page's border, a pixel that is less covered than the one behind it holds the edge.
        let short = pixel(0, 0)
            .zip(pixel(-1, 0))
            .map_or(0.0, |(own, behind)| (behind - own).max(0.0));
        return square(if kind == Kind::AntiAliased {
            -short
        } else {
            0.0
        });
    };
    // Between two whole pixels the edge is their side, even next to a corner.
    if inside > 1.0 - WHOLE && outside < WHOLE {
        return square(0.0);
    }
    let (behind, beyond) = (
        pixel(-1, 0).unwrap_or(inside),
        pixel(2, 0).unwrap_or(outside),
    );
    // The pixel that the edge cuts more evenly says more.
    let cut = isize::from((outside - 0.5).abs() < (inside - 0.5).abs());
    let (own, center) = ([inside, outside][cut as usize], cut as f64 - 0.5);
    let near = |out: isize, on: isize| {
        pixel(cut + out, on)
            .or_else(|| pixel(cut + out, 0))
            .or_else(|| pixel(cut, on))
            .unwrap_or(own)
    };
    let block = [-1, 0, 1].map(|out| [-1, 0, 1].map(|on| near(out, on)));
    let fall = |line: fn(&[[f64; 3]; 3], usize) -> f64| {
        line(&block, 0) + 2.0 * line(&block, 1) + line(&block, 2)
    };
    let gradient = Vec2::new(
        fall(|block, on| block[0][on] - block[2][on]),
        fall(|block, out| block[out][0] - block[out][2]),
    );
    let normal = gradient * (1.0 / gradient.hypot2().sqrt().max(1e-12));

    let thin_ink = behind < inside && behind < 0.5 && cut == 0;
    let thin_gap = beyond > outside && beyond >= 0.5 && cut == 1;
    if thin_ink && kind == Kind::AntiAliased || inside < 0.5 {
        return square(thin_side([behind, inside, outside], kind) - 0.5);
    }
    if thin_gap && kind == Kind::AntiAliased || outside > 0.5 {
        return square(0.5 - thin_side([beyond, outside, inside].map(|level| 1.0 - level), kind));
    }
    if kind != Kind::AntiAliased || normal.x <= 0.0 {
        let offset = (inside - 0.5) / (inside - outside).max(1e-9) - 0.5;
        return Crossing {
            squareness: normal.x.abs(),
            ..square(offset)
        };
    }
    let distance = edge_distance(own, normal);
    let on_axis = Vec2::new((center + distance / normal.x).clamp(-0.5, 0.5), 0.0);
    let offset = on_axis + normal * (distance - (on_axis.x - center) * normal.x);
    Crossing {
        offset,
        squareness: normal.x,
    }
}

/// How far the last side of a line that three pixels span is from the centre of the middle one.
fn thin_side([before, own, after]: [f64; 3], kind: Kind) -> f64 {
    let width = if kind == Kind::AntiAliased {
        before + own + after
    } else {
        2.0 * own
    };
    ((after - before) / (before + own + after).max(1e-9) + 0.5 * width).clamp(-0.5, 1.0)
}

/// How far from a pixel's centre, along its normal, a straight edge lies that covers this share.
fn edge_distance(share: f64, normal: Vec2) -> f64 {
    let (major, minor) = (
        normal.x.abs().max(normal.y.abs()),
        normal.x.abs().min(normal.y.abs()),
    );
    let smaller = share.min(1.0 - share);
    // The smaller part is a triangle until the edge reaches a second corner.
    let depth = match 2.0 * smaller * major < minor {
        true => (2.0 * smaller * major * minor).sqrt(),
        false => smaller * major + 0.5 * minor,
    };
    (0.5 * (major + minor) - depth).copysign(share - 0.5)
}

//! Curves as pairs of circular arcs that meet smoothly.

use bezfit_curve::CircularArc;
use bezfit_curve::kurbo::{Affine, CubicBez, ParamCurve, PathSeg, Point, Vec2};

/// Places at which a piece is compared with its arcs. The gap between a cubic and a biarc has at
/// most a few humps, so this many find its peak to within [`MARGIN`].
const SAMPLES: usize = 32;
const MARGIN: f64 = 0.9;
/// Halvings after which a piece, as at a cusp, is short enough to be a line.
const MAX_HALVINGS: u32 = 20;
/// The widest arc, as the tangent of a quarter of its angle: a half circle.
const MAX_BULGE: f64 = 1.0;
/// The widest exact arc between two vertices, in radians: 350°.
const WIDEST_EXACT: f64 = 6.11;

/// The start of an arc or line, and its bulge: the tangent of a quarter of its angle, positive
/// anticlockwise with y up, and zero for a line.
#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub(super) point: Point,
    pub(super) bulge: f64,
}

/// Appends the vertices of a segment, without its end point.
pub(super) fn push(out: &mut Vec<Vertex>, segment: PathSeg, accuracy: f64) {
    match segment {
        PathSeg::Line(line) => out.push(Vertex {
            point: line.p0,
            bulge: 0.0,
        }),
        curve => push_cubic(out, curve.to_cubic(), MARGIN * accuracy, 0),
    }
}

/// Appends an arc. One that nearly closes has hardly any chord to bulge from, and becomes two.
pub(super) fn push_exact(out: &mut Vec<Vertex>, arc: &CircularArc) {
    let parts = 1 + usize::from(arc.sweep.abs() > WIDEST_EXACT);
    let step = arc.sweep / parts as f64;
    let starts = [
        arc.start,
        Affine::rotate_about(step, arc.center) * arc.start,
    ];
    let bulge = (0.25 * step).tan();
    out.extend(
        starts
            .into_iter()
            .take(parts)
            .map(|point| Vertex { point, bulge }),
    );
}

fn push_cubic(out: &mut Vec<Vertex>, cubic: CubicBez, accuracy: f64, halvings: u32) {
    let line = Vertex {
        point: cubic.p0,
        bulge: 0.0,
    };
    let is_flat = |share: f64| {
        [cubic.p1, cubic.p2]
            .iter()
            .all(|&handle| distance(line, cubic.p3, handle) <= share * accuracy)
    };
    // A line turns the joins at its ends, so it is kept for what is straight or has no biarc.
    if halvings == MAX_HALVINGS || is_flat(0.01) {
        return out.push(line);
    }
    let fits = |&[first, second]: &[Vertex; 2]| {
        (1..SAMPLES)
            .map(|index| cubic.eval(index as f64 / SAMPLES as f64))
            .all(|point| {
                distance(first, second.point, point).min(distance(second, cubic.p3, point))
                    <= accuracy
            })
    };
    match biarc(cubic).filter(fits) {
        Some(arcs) => out.extend(arcs),
        None if is_flat(1.0) => out.push(line),
        None => {
            let (left, right) = cubic.subdivide();
            push_cubic(out, left, accuracy, halvings + 1);
            push_cubic(out, right, accuracy, halvings + 1);
        }
    }
}

/// Two arcs with the cubic's ends and end directions, which meet over the middle of its chord.
fn biarc(cubic: CubicBez) -> Option<[Vertex; 2]> {
    let chord = cubic.p3 - cubic.p0;
    let angle = |arms: [Vec2; 3]| {
        arms.into_iter()
            .find(|arm| arm.hypot2() > 0.0)
            .map(|arm| chord.cross(arm).atan2(chord.dot(arm)))
    };
    let leaving = angle([cubic.p1 - cubic.p0, cubic.p2 - cubic.p0, chord])?;
    let arriving = angle([cubic.p3 - cubic.p2, cubic.p3 - cubic.p1, chord])?;
    // The angle from the chord to the line between the start and the joint.
    let rise = (leaving - arriving) / 4.0;
    let joint = cubic.p0.midpoint(cubic.p3) + chord.turn_90() * rise.tan() / 2.0;
    let bulges = [
        ((rise - leaving) / 2.0).tan(),
        ((arriving + rise) / 2.0).tan(),
    ];
    let usable = chord.hypot2() > 0.0 && bulges.iter().all(|bulge| bulge.abs() <= MAX_BULGE);
    usable.then_some([
        Vertex {
            point: cubic.p0,
            bulge: bulges[0],
        },
        Vertex {
            point: joint,
            bulge: bulges[1],
        },
    ])
}

/// From a point to the arc between `from` and `to`, in a form that also holds for a line.
fn distance(from: Vertex, to: Point, point: Point) -> f64 {
    let chord = to - from.point;
    let half_angle = 2.0 * from.bulge.atan();
    let direction = |turn: f64| Vec2::from_angle(chord.atan2() + turn);
    let (leaving, offset) = (direction(-half_angle), point - from.point);
    if chord.hypot2() == 0.0
        || leaving.dot(offset) < 0.0
        || direction(half_angle).dot(point - to) > 0.0
    {
        return offset.hypot().min(point.distance(to));
    }
    let curvature = 2.0 * half_angle.sin() / chord.hypot();
    let power = curvature * offset.hypot2() - 2.0 * leaving.cross(offset);
    power.abs() / (1.0 + (1.0 + curvature * power).max(0.0).sqrt())
}

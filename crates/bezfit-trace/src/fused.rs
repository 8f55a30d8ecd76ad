//! One cubic in the place of several, or through some places.

use kurbo::{CubicBez, ParamCurve, ParamCurveDeriv, Point, Vec2};

use crate::cubics::project;

/// The places compared on each segment.
const SAMPLES: usize = 8;
/// The Gauss-Newton steps. Each about squares the error.
const STEPS: usize = 5;

/// A place that a cubic should pass, and the parameter near which it does.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Target {
    pub place: Point,
    pub tolerance: f64,
    pub parameter: f64,
}

impl Target {
    pub(crate) fn distance(&self, cubic: &CubicBez) -> f64 {
        let foot = cubic.eval(project(cubic, self.place, self.parameter));
        foot.distance(self.place)
    }
}

/// One cubic with the ends and directions of several, each with its tolerance.
pub(crate) fn fused(parts: &[(CubicBez, f64)]) -> Option<CubicBez> {
    let (first, last) = (parts.first()?.0, parts.last()?.0);
    let arms = [first.p1 - first.p0, last.p2 - last.p3].map(Vec2::normalize);
    let mut targets: Vec<Target> = Vec::new();
    let mut length = 0.0;
    for &(part, tolerance) in parts {
        for place in (1..=SAMPLES).map(|step| part.eval(step as f64 / SAMPLES as f64)) {
            length += place.distance(targets.last().map_or(first.p0, |it| it.place));
            targets.push(Target {
                place,
                tolerance,
                parameter: length,
            });
        }
    }
    targets.iter_mut().for_each(|it| it.parameter /= length);
    let cubic = through([first.p0, last.p3], arms, length, &mut targets)?;
    let is_near = |target: &Target| target.distance(&cubic) <= target.tolerance;
    targets.iter().all(is_near).then_some(cubic)
}

/// The least-squares cubic of about some length, from its ends and the unit vectors towards its
/// handles. `None` if a handle would be far shorter or longer than is usual.
pub(crate) fn through(
    [start, end]: [Point; 2],
    arms: [Vec2; 2],
    length: f64,
    targets: &mut [Target],
) -> Option<CubicBez> {
    let curve =
        |[a, b]: [f64; 2]| CubicBez::new(start, start + arms[0] * a, end + arms[1] * b, end);
    let mut handles = [length / 3.0; 2];
    for _ in 0..STEPS {
        let cubic = curve(handles);
        let mut sums = [0.0; 5];
        for target in targets.iter_mut() {
            let t = project(&cubic, target.place, target.parameter);
            target.parameter = t;
            let normal = cubic.deriv().eval(t).to_vec2().turn_90().normalize() / target.tolerance;
            let bend = 3.0 * t * (1.0 - t);
            let a = bend * (1.0 - t) * arms[0].dot(normal);
            let b = bend * t * arms[1].dot(normal);
            let miss = (target.place - cubic.eval(t)).dot(normal);
            let terms = [a * a, a * b, b * b, a * miss, b * miss];
            for (sum, term) in sums.iter_mut().zip(terms) {
                *sum += term;
            }
        }
        // On a circular arc the two handles trade off, so each step is damped a little.
        let (aa, ab, bb) = (1.001 * sums[0], sums[1], 1.001 * sums[2]);
        let step = [bb * sums[3] - ab * sums[4], aa * sums[4] - ab * sums[3]];
        handles = [0, 1].map(|end| handles[end] + step[end] / (aa * bb - ab * ab));
    }
    let is_usual = |handle: &f64| (0.1 * length..0.7 * length).contains(handle);
    handles.iter().all(is_usual).then(|| curve(handles))
}

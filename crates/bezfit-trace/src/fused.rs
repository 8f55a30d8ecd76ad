//! One cubic in the place of several.

use kurbo::{CubicBez, ParamCurve, ParamCurveDeriv, Point, Vec2};

use crate::cubics::project;

/// The places compared on each segment.
const SAMPLES: usize = 8;
/// The Gauss-Newton steps. Each about squares the error.
const STEPS: usize = 5;

/// One cubic with the ends and directions of several, each with its tolerance.
pub(crate) fn fused(parts: &[(CubicBez, f64)]) -> Option<CubicBez> {
    let (first, last) = (parts.first()?.0, parts.last()?.0);
    let arms = [first.p1 - first.p0, last.p2 - last.p3].map(Vec2::normalize);
    // A place, its tolerance, and its parameter, at first by length.
    let mut samples: Vec<(Point, f64, f64)> = Vec::new();
    for (part, tolerance) in parts {
        for place in (1..=SAMPLES).map(|step| part.eval(step as f64 / SAMPLES as f64)) {
            let (from, _, length) = samples.last().copied().unwrap_or((first.p0, 0.0, 0.0));
            samples.push((place, *tolerance, length + from.distance(place)));
        }
    }
    let length = samples.last()?.2;
    samples.iter_mut().for_each(|sample| sample.2 /= length);
    let curve = |[a, b]: [f64; 2]| {
        CubicBez::new(
            first.p0,
            first.p0 + arms[0] * a,
            last.p3 + arms[1] * b,
            last.p3,
        )
    };
    let mut handles = [length / 3.0; 2];
    for _ in 0..STEPS {
        let (cubic, mut sums) = (curve(handles), [0.0; 5]);
        for (place, tolerance, t) in &mut samples {
            *t = project(&cubic, *place, *t);
            let normal = cubic.deriv().eval(*t).to_vec2().turn_90().normalize() / *tolerance;
            let bend = 3.0 * *t * (1.0 - *t);
            let (a, b) = (
                bend * (1.0 - *t) * arms[0].dot(normal),
                bend * *t * arms[1].dot(normal),
            );
            let miss = (*place - cubic.eval(*t)).dot(normal);
            sums.iter_mut()
                .zip([a * a, a * b, b * b, a * miss, b * miss])
                .for_each(|(sum, term)| *sum += term);
        }
        // On a circular arc the two handles trade off, so each step is damped a little.
        let (aa, ab, bb) = (1.001 * sums[0], sums[1], 1.001 * sums[2]);
        let step = [bb * sums[3] - ab * sums[4], aa * sums[4] - ab * sums[3]];
        handles = [0, 1].map(|end| handles[end] + step[end] / (aa * bb - ab * ab));
    }
    let cubic = curve(handles);
    let is_near = |&(place, tolerance, t): &(Point, f64, f64)| {
        cubic.eval(project(&cubic, place, t)).distance(place) <= tolerance
    };
    (handles
        .iter()
        .all(|handle| (0.1 * length..0.7 * length).contains(handle))
        && samples.iter().all(is_near))
    .then_some(cubic)
}

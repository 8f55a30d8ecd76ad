//! Draws a ring that is symmetric about the y axis towards the mean of an outline's two halves.

use kurbo::{Affine, CubicBez, ParamCurve, PathSeg, Point, Vec2};

use crate::cubics::polygon_length;
use crate::fused::{Target, through};
use crate::tidy::ring::Ring;

/// The places at which each cubic is compared.
const SAMPLES: u32 = 12;

/// The ring with its cubics midway between an outline and that outline's reflection. Its lines,
/// and the directions at its nodes, stay as they are.
pub(super) fn averaged(ring: &Ring, outline: &Ring) -> Ring {
    let midway = |place: Point| {
        let reflected = Affine::FLIP_X * outline.nearest(Affine::FLIP_X * place);
        outline.nearest(place).midpoint(reflected)
    };
    let count = ring.segments.len();
    let shift = |node: usize| {
        let sides = [node + count - 1, node].map(|it| ring.segments[it % count]);
        let ends_line = sides.iter().any(|it| matches!(it, PathSeg::Line(_)));
        let place = sides[1].start();
        if ends_line {
            Vec2::ZERO
        } else {
            midway(place) - place
        }
    };
    let segment = |(index, &segment): (usize, &PathSeg)| {
        let PathSeg::Cubic(CubicBez { p0, p1, p2, p3 }) = segment else {
            return segment;
        };
        let [start, end] = [index, index + 1].map(shift);
        let moved = CubicBez::new(p0 + start, p1 + start, p2 + end, p3 + end);
        let target = |step: u32| {
            let parameter = (f64::from(step) + 0.5) / f64::from(SAMPLES);
            Target {
                place: midway(moved.eval(parameter)),
                tolerance: 1.0,
                parameter,
            }
        };
        let arms = [p1 - p0, p2 - p3].map(Vec2::normalize);
        let length = polygon_length(&moved).midpoint(moved.p0.distance(moved.p3));
        let mut targets = Vec::from_iter((0..SAMPLES).map(target));
        let fitted = through([moved.p0, moved.p3], arms, length, &mut targets);
        fitted.unwrap_or(moved).into()
    };
    Ring::new(ring.segments.iter().enumerate().map(segment).collect())
}

#[cfg(test)]
mod tests {
    use kurbo::{Affine, CubicBez, PathSeg, Vec2};

    use super::averaged;
    use crate::tidy::ring::Ring;

    /// Two half ellipses, 20 high, that reach this far to the right and to the left.
    fn egg(right: f64, left: f64) -> Ring {
        let quarter = CubicBez::new((0.0, -1.0), (0.5523, -1.0), (1.0, -0.5523), (1.0, 0.0));
        let turned = |index: usize| {
            let stretch = Affine::scale_non_uniform([right, left][index / 2], 10.0);
            let turn = Affine::rotate(index as f64 * std::f64::consts::FRAC_PI_2);
            PathSeg::from(stretch * turn * quarter)
        };
        Ring::new((0..4).map(turned).collect())
    }

    #[test]
    fn a_doubled_half_of_an_egg_becomes_the_circle_between_its_halves() {
        let mean = averaged(&egg(10.4, 10.4), &egg(10.4, 9.6));
        for sample in mean.samples(0.5) {
            let radius = Vec2::hypot(sample.place.to_vec2());
            assert!((radius - 10.0).abs() < 0.03, "{radius}");
        }
    }
}

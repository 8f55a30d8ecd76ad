//! What moving a curve costs beyond the window, where no pixels are compared.
//!
//! There the curve is taken to be right. Anchors along its old course hold it, each as firmly as
//! the image has contrast across it, so a hidden part is nearly free.

use kurbo::{CubicBez, ParamCurve, ParamCurveDeriv, Point, Rect};

use super::chain::{Anchor, Chain, Foot, unit};
use super::pixel::square;
use crate::check::{Lens, Picture};
use crate::cubics::{polygon_length, project};

/// The distance between anchors, in pixels, and the most on one curve.
const SPACING: f64 = 3.0;
const MOST_ON_CURVE: usize = 24;
/// How far to each side of a curve the contrast is read, in pixels beyond the blur.
const READING_DISTANCE: f64 = 1.2;
/// The squared contrast that holds a hidden curve, of 1.
const LEAST_CONTRAST: f32 = 0.00002;
/// The places on each curve from which a foot is looked for, and the Newton steps that follow.
const STARTS: u8 = 8;
const NEWTON_STEPS: usize = 2;

impl Foot {
    /// Searches all the curves of a chain.
    pub(super) fn find(chain: &Chain, target: Point) -> Self {
        let on_curve = |(index, curve): (usize, CubicBez)| {
            let distance = |parameter: &f64| curve.eval(*parameter).distance_squared(target);
            let starts = (0..STARTS).map(|step| (f64::from(step) + 0.5) / f64::from(STARTS));
            let start = starts.min_by(|a, b| distance(a).total_cmp(&distance(b)));
            Self::near(index, curve, start.unwrap_or_default(), target)
        };
        let distance = |foot: &Self| foot.place.distance_squared(target);
        let feet = chain.curves().enumerate().map(on_curve);
        feet.min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .unwrap_or_else(|| on_curve((0, chain.curve(0))))
    }

    fn near(index: usize, curve: CubicBez, start: f64, target: Point) -> Self {
        let parameter = (0..NEWTON_STEPS).fold(start, |from, _| project(&curve, target, from));
        Self {
            curve: index,
            parameter,
            place: curve.eval(parameter),
            normal: unit(curve.deriv().eval(parameter).to_vec2()).turn_90(),
        }
    }
}

impl Anchor {
    /// How far the chain now passes from it, along the foot's normal.
    pub(super) fn offset(&self) -> f64 {
        (self.foot.place - self.place).dot(self.foot.normal)
    }

    pub(super) fn cost(&self) -> f64 {
        self.weight * self.foot.place.distance_squared(self.place)
    }
}

/// The anchors of the parts of a chain that lie outside a window.
pub(super) fn place<const N: usize>(
    chain: &Chain,
    picture: &impl Picture<N>,
    lens: &Lens,
    window: Rect,
) -> Vec<Anchor> {
    let [width, height] = picture.size();
    let read = |place: Point| {
        let mut pixel = [[0.0; 4]];
        let x = (place.x as usize).min(width - 1);
        picture.read_colors(x, (place.y as usize).min(height - 1), &mut pixel);
        pixel[0]
    };
    let mut anchors = Vec::new();
    for (index, curve) in chain.curves().enumerate() {
        let count = ((polygon_length(&curve) / SPACING) as usize + 1).min(MOST_ON_CURVE);
        for parameter in (0..count).map(|step| (step as f64 + 0.5) / count as f64) {
            let place = curve.eval(parameter);
            if window.contains(place) {
                continue;
            }
            let foot = Foot::near(index, curve, parameter, place);
            let across = foot.normal * (READING_DISTANCE + lens.blur);
            let contrast = lens.difference(read(place + across), read(place - across));
            let stiffness = LEAST_CONTRAST + square(contrast) * lens.overlap(0);
            let length = curve.deriv().eval(parameter).to_vec2().length() / count as f64;
            anchors.push(Anchor {
                place,
                weight: f64::from(stiffness) * length,
                foot,
            });
        }
    }
    anchors
}

/// Moves the anchors' feet after a small change of their chain.
pub(super) fn follow(chain: &mut Chain) {
    for index in 0..chain.anchors.len() {
        let Anchor { place, foot, .. } = chain.anchors[index];
        let curve = chain.curve(foot.curve);
        chain.anchors[index].foot = Foot::near(foot.curve, curve, foot.parameter, place);
    }
}

/// Finds the anchors' feet anew, after curves were split or joined.
pub(super) fn reseat(chain: &mut Chain) {
    for index in 0..chain.anchors.len() {
        chain.anchors[index].foot = Foot::find(chain, chain.anchors[index].place);
    }
}

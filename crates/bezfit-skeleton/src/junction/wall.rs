//! The border between two ports. Where it has no notch it is the edge of one stroke, whose
//! centre ran one radius inside it.

use kurbo::Point;

use crate::border::Border;
use crate::mark::{Mark, distance, thinned};

/// The most that the radii at the two ends of one stroke's wall may differ by, as a ratio.
const RADIUS_RATIO: f64 = 1.4;
/// The border to each side that gives a normal, in radii: its error grows with the radius.
const NORMAL_SPAN: f64 = 0.4;
/// How far the centres found round one corner scatter, in radii.
const CORNER_SCATTER: f64 = 0.15;

#[derive(Debug)]
pub(super) struct Wall {
    /// The ports at its start and its end.
    pub ports: [usize; 2],
    /// The path of the pen along it, if it is the edge of one stroke.
    pub track: Option<Vec<Mark>>,
    /// Whether that stroke is a ring.
    pub is_of_ring: bool,
    /// Its points from each end up to the first notch.
    pub clear: [Vec<usize>; 2],
    /// Its points from the first notch to the last.
    pub notched: Vec<Point>,
}

impl Wall {
    pub(super) fn new(
        ports: [usize; 2],
        points: &[usize],
        radii: [f64; 2],
        border: &Border,
    ) -> Self {
        let is_notch = |&index: &usize| border.is_notch(index);
        let (first, last) = (
            points.iter().position(is_notch),
            points.iter().rposition(is_notch),
        );
        let clear = match first.zip(last) {
            Some((first, last)) => [
                points[..first].to_vec(),
                points[last + 1..].iter().rev().copied().collect(),
            ],
            None => Default::default(),
        };
        let notched = first
            .zip(last)
            .map_or(&[][..], |(first, last)| &points[first..=last]);
        let one_pen = radii[0].max(radii[1])
            <= RADIUS_RATIO * radii[0].min(radii[1]) + border.precision.noise;
        Self {
            ports,
            track: (first.is_none() && one_pen).then(|| offset(points, radii, border)),
            is_of_ring: first.is_none()
                && points
                    .first()
                    .is_some_and(|&it| border.is_on_smooth_hole(it)),
            clear,
            notched: notched.iter().map(|&index| border.points[index]).collect(),
        }
    }
}

/// The centres of a pen that touched these border points, with its radii at the two ends.
/// The arc round a corner collapses into one mark.
pub(super) fn offset(points: &[usize], radii: [f64; 2], border: &Border) -> Vec<Mark> {
    let marks = points.iter().enumerate().filter_map(|(place, &index)| {
        let radius = radii[0] + (radii[1] - radii[0]) * place as f64 / points.len() as f64;
        // A notch may be just beyond either end.
        let span = ((NORMAL_SPAN * radius) as usize)
            .min(place)
            .min(points.len() - 1 - place);
        let center = border.points[index] + border.normal(index, span) * radius;
        // Round a mitre, or a corner that blur has worn down, the centres overshoot.
        let (room, reach) = (
            radius - 2.0 * border.precision.swell(radius),
            (4.0 * radius) as isize + 2,
        );
        let fits = (-reach..=reach).all(|steps| distance(border.at(index, steps), center) >= room);
        fits.then(|| Mark::new(center, radius, Mark::HALF_SEEN))
    });
    let spacing = border.precision.spacing().max(CORNER_SCATTER * radii[0]);
    thinned(&marks.collect::<Vec<_>>(), spacing)
}

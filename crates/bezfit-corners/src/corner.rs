use bezfit_curve::Contour;

/// A corner of a contour.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Corner {
    /// The index of its point.
    pub index: usize,
    /// How pronounced it is: the distance from the chord, or 180° less the opening angle.
    pub strength: f64,
}

impl Corner {
    /// A corner at the point with this index, for a [`Detector`](crate::Detector) of your own.
    pub fn new(index: usize, strength: f64) -> Self {
        Self { index, strength }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Side {
    Before,
    After,
}

pub(crate) const SIDES: [Side; 2] = [Side::Before, Side::After];

/// The indices on one side of `index`, nearest first: to the end, or halfway round a ring.
pub(crate) fn walk(contour: &Contour, index: usize, side: Side) -> impl Iterator<Item = usize> {
    let count = contour.points.len();
    let steps = match side {
        _ if contour.closed => count / 2,
        Side::Before => index,
        Side::After => count - 1 - index,
    };
    (1..=steps).map(move |step| {
        let unwrapped = match side {
            Side::Before => index + count - step,
            Side::After => index + step,
        };
        if unwrapped < count {
            unwrapped
        } else {
            unwrapped - count
        }
    })
}

/// Keeps each scored point that no neighbour outscores. Of equals, the lowest index wins.
pub(crate) fn local_maxima<I: Iterator<Item = usize>>(
    scores: &[Option<f64>],
    neighbors: impl Fn(usize, Side) -> I,
) -> Vec<Corner> {
    let survivor = |(index, &score): (usize, &Option<f64>)| {
        let strength = score?;
        let wins =
            |other: usize| scores[other] > score || (scores[other] == score && other < index);
        let beaten = SIDES
            .into_iter()
            .any(|side| neighbors(index, side).any(wins));
        (!beaten).then_some(Corner { index, strength })
    };
    scores.iter().enumerate().filter_map(survivor).collect()
}

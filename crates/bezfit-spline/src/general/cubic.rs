//! A cubic of any dimension, as the coordinates of its four control points in a row.

use crate::segment::LEAST_SPEED;
use crate::vector::{Rows, distance, dot, nearest_on_chord};

/// The shortest handle, as a share of its cubic's length; below it a join stops looking smooth.
const SHORTEST_HANDLE: f64 = 0.01;

#[inline]
pub(super) fn points(control: &[f64]) -> [&[f64]; 4] {
    let dimension = control.len() / 4;
    std::array::from_fn(|row| &control[row * dimension..(row + 1) * dimension])
}

/// Each coordinate of the place and of the velocity at `t`.
#[inline]
pub(super) fn motion(control: &[f64], t: f64) -> impl Iterator<Item = (f64, f64)> + Clone {
    let [a, b, c, d] = points(control);
    a.iter()
        .zip(b)
        .zip(c.iter().zip(d))
        .map(move |((a, b), (c, d))| {
            let (c1, c2, c3) = (
                3.0 * (b - a),
                3.0 * ((c - b) - (b - a)),
                (d - a) - 3.0 * (c - b),
            );
            (
                a + (c1 + (c2 + c3 * t) * t) * t,
                c1 + (2.0 * c2 + 3.0 * c3 * t) * t,
            )
        })
}

/// The squared distance from the place at `t` to a point.
#[inline]
pub(super) fn miss2(control: &[f64], t: f64, point: &[f64]) -> f64 {
    let offsets = motion(control, t)
        .zip(point)
        .map(|((place, _), point)| place - point);
    offsets.map(|offset| offset * offset).sum()
}

pub(super) fn speed(control: &[f64], t: f64) -> f64 {
    let squares = motion(control, t).map(|(_, velocity)| velocity * velocity);
    squares.sum::<f64>().sqrt()
}

/// The length, estimated as the mean of the chord and the control polygon.
pub(super) fn length(control: &[f64]) -> f64 {
    let [a, b, c, d] = points(control);
    0.5 * (distance(a, d) + distance(a, b) + distance(b, c) + distance(c, d))
}

/// The control points of the part between two parameters.
pub(super) fn part(control: &[f64], from: f64, to: f64) -> Rows {
    let mut part = Rows::new(control.len() / 4);
    let third = (to - from) / 3.0;
    for (t, reach) in [(from, 0.0), (from, third), (to, -third), (to, 0.0)] {
        let row = motion(control, t).map(|(place, velocity)| place + reach * velocity);
        part.values.extend(row);
    }
    part
}

/// A line, with its inner control points at the thirds.
pub(super) fn line(start: &[f64], end: &[f64]) -> Rows {
    let mut control = Rows::new(start.len());
    (0..3).for_each(|third| control.push_between(start, end, f64::from(third) / 3.0));
    control.push(end);
    control
}

/// Whether the cubic has a direction everywhere: no cusp, and no loop close to one.
pub(super) fn is_regular(control: &[f64]) -> bool {
    const STEPS: usize = 16;
    let ([a, b, c, d], length) = (points(control), length(control));
    if distance(a, b).min(distance(c, d)) <= SHORTEST_HANDLE * length {
        return false;
    }
    if [[a, b], [b, c], [c, d]]
        .into_iter()
        .all(|leg| dot(leg, [a, d]) > 0.0)
    {
        return true;
    }
    let mut velocities = Rows::new(a.len());
    for step in 0..=STEPS {
        let row = motion(control, step as f64 / STEPS as f64).map(|(_, velocity)| velocity);
        velocities.values.extend(row);
    }
    let rest = vec![0.0; a.len()];
    // Short handles are slow at the very ends, so only a dip between them counts.
    (0..STEPS).all(|step| {
        let (share, slowest2) = nearest_on_chord([&velocities[step], &velocities[step + 1]], &rest);
        (step == 0 && share == 0.0)
            || (step == STEPS - 1 && share == 1.0)
            || slowest2 >= (LEAST_SPEED * length).powi(2)
    })
}

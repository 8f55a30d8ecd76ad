//! The contract, checked with nothing from the fitter but its control points.

use bezfit_spline::{Fit, ndarray::Array2};

pub(crate) type Place = Vec<f64>;

pub(crate) fn array(points: &[Place]) -> Array2<f64> {
    Array2::from_shape_fn((points.len(), points[0].len()), |(row, axis)| {
        points[row][axis]
    })
}

pub(crate) fn controls(fit: &Fit) -> Vec<Vec<Place>> {
    let rows = |segment: &bezfit_spline::Bezier| {
        segment
            .control_points()
            .rows()
            .into_iter()
            .map(|row| row.to_vec())
            .collect()
    };
    fit.path.segments().iter().map(rows).collect()
}

fn mix(a: &[f64], b: &[f64], t: f64) -> Place {
    a.iter().zip(b).map(|(a, b)| a + (b - a) * t).collect()
}

pub(crate) fn at(control: &[Place], t: f64) -> Place {
    match control {
        [only] => only.clone(),
        _ => at(
            &control
                .windows(2)
                .map(|pair| mix(&pair[0], &pair[1], t))
                .collect::<Vec<_>>(),
            t,
        ),
    }
}

pub(crate) fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |sum, (a, b)| sum.hypot(a - b))
}

pub(crate) fn to_chord(place: &[f64], a: &[f64], b: &[f64]) -> f64 {
    let length = distance(a, b).max(f64::MIN_POSITIVE);
    let along: f64 = (0..a.len())
        .map(|axis| (place[axis] - a[axis]) * ((b[axis] - a[axis]) / length))
        .sum();
    distance(place, &mix(a, b, (along / length).clamp(0.0, 1.0)))
}

/// The turn at each join, in degrees, with its place.
pub(crate) fn turns(fit: &Fit) -> Vec<(f64, Place)> {
    let segments = controls(fit);
    let turn = |index: usize| {
        let (before, after) = (
            &segments[(index + segments.len() - 1) % segments.len()],
            &segments[index],
        );
        let direction = |from: &Place, to: &Place| -> Place {
            from.iter()
                .zip(to)
                .map(|(a, b)| (b - a) / distance(from, to))
                .collect()
        };
        let gap = distance(
            &direction(&before[before.len() - 2], &after[0]),
            &direction(&after[0], &after[1]),
        );
        (
            2.0 * (0.5 * gap).min(1.0).asin().to_degrees(),
            after[0].clone(),
        )
    };
    (usize::from(!fit.path.is_closed())..segments.len())
        .map(turn)
        .collect()
}

/// The places of the joins that are not smooth.
pub(crate) fn corners(fit: &Fit) -> Vec<Place> {
    turns(fit)
        .into_iter()
        .filter(|turn| turn.0 > 0.01)
        .map(|turn| turn.1)
        .collect()
}

/// The curvature vector of a segment.
pub(crate) fn curvature(control: &[Place], t: f64) -> Place {
    let derivative = |control: &[Place]| -> Vec<Place> {
        let degree = (control.len() - 1) as f64;
        let leg = |pair: &[Place]| {
            pair[0]
                .iter()
                .zip(&pair[1])
                .map(|(a, b)| degree * (b - a))
                .collect()
        };
        control.windows(2).map(leg).collect()
    };
    if control.len() == 2 {
        return vec![0.0; control[0].len()];
    }
    let first = derivative(control);
    let (velocity, push) = (at(&first, t), at(&derivative(&first), t));
    let dot = |a: &Place, b: &Place| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let (speed2, along) = (dot(&velocity, &velocity), dot(&velocity, &push));
    push.iter()
        .zip(&velocity)
        .map(|(push, velocity)| (push - velocity * along / speed2) / speed2)
        .collect()
}

/// Places along the whole path, 50 to a segment.
pub(crate) fn trail(fit: &Fit) -> Vec<Place> {
    let along =
        |control: Vec<Place>| (0..=50).map(move |step| at(&control, f64::from(step) / 50.0));
    controls(fit).into_iter().flat_map(along).collect()
}

pub(crate) fn contract(points: &[Place], fit: &Fit, polyline: bool, case: &str) {
    let (segments, closed, count) = (controls(fit), fit.path.is_closed(), points.len());
    let total = segments.len() as f64;
    let curve = |along: f64| {
        let along = if along > total { along - total } else { along };
        let index = (along as usize).min(segments.len() - 1);
        at(&segments[index], along - index as f64)
    };
    let size = points
        .iter()
        .flatten()
        .fold(0.0_f64, |size, value| size.max(value.abs()));
    let rounding = 1e-13 * size * total.max(1.0);
    let limit = fit.tolerance * (1.0 + 1e-9) + rounding;
    assert!(
        fit.path.max_error() <= limit,
        "{case}: reports {} over {limit}",
        fit.path.max_error()
    );
    let wraps = (0..count).filter(|&row| fit.parameters[(row + 1) % count] < fit.parameters[row]);
    assert!(
        wraps.clone().count() <= 1
            && (closed
                || wraps.eq((fit.parameters[0] < fit.parameters[count - 1]).then_some(count - 1))),
        "{case}: out of order"
    );
    for (row, point) in points.iter().enumerate() {
        let miss = distance(point, &curve(fit.parameters[row]));
        assert!(
            miss <= fit.path.max_error() * (1.0 + 1e-9) + rounding,
            "{case}: point {row} is {miss} away"
        );
    }
    for row in 0..count - usize::from(!closed) {
        let (a, b) = (&points[row], &points[(row + 1) % count]);
        let (from, to) = (fit.parameters[row], fit.parameters[(row + 1) % count]);
        let span = if to < from {
            to + total - from
        } else {
            to - from
        };
        let allowance = limit + if polyline { 0.0 } else { distance(a, b) / 4.0 };
        let steps = 4 + (span * 60.0) as usize;
        for step in 1..steps {
            let stray = to_chord(&curve(from + span * step as f64 / steps as f64), a, b);
            assert!(
                stray <= allowance,
                "{case}: strays {stray} of {allowance} after point {row}"
            );
        }
    }
    if !closed {
        assert_eq!(
            (&segments[0][0], segments[segments.len() - 1].last()),
            (&points[0], points.last()),
            "{case}: ends"
        );
    }
}

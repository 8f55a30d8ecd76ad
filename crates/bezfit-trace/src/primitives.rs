//! Makes the radii, centres and rotations that separate shapes share within the evidence exactly equal.

use std::f64::consts::TAU;

use bezfit_curve::{Path, Primitive, Shape};
use kurbo::Point;

use crate::Error;
use crate::evidence::Evidence;

/// By how many standard errors two measurements of one length may differ.
const STANDARD_ERRORS: f64 = 4.0;
/// The error that a length has however many pixels show it, as a share of one pixel's noise.
const LEAST_ERROR: f64 = 0.15;

/// One measurement of a quantity, or of one coordinate of it.
#[derive(Debug, Clone, Copy)]
struct Reading {
    value: [f64; 2],
    /// The most by which another reading of the same quantity may differ.
    reach: f64,
    /// The primitive that takes the shared value, or `None` for an arc, which has to keep its own.
    owner: Option<usize>,
}

/// The shapes with shared values made equal, and how many were. `None` if none is shared.
pub(crate) fn aligned(
    shapes: &[Shape],
    evidence: &Evidence,
) -> Result<Option<(Vec<Shape>, usize)>, Error> {
    let reach = |length: f64| {
        STANDARD_ERRORS * evidence.noise * (1.0 / length.max(1.0)).sqrt().max(LEAST_ERROR)
    };
    let (mut found, mut readings) = (Vec::new(), [const { Vec::new() }; 3]);
    for (shape, own) in shapes.iter().enumerate() {
        for (index, path) in own.paths.iter().enumerate() {
            let mut read = |kind: usize, value, reach, owner| {
                readings[kind].push(Reading {
                    value,
                    reach,
                    owner,
                })
            };
            let Some(mut primitive) = path.primitive() else {
                for (_, arc) in path
                    .arcs()
                    .into_iter()
                    .filter(|(_, arc)| arc.sweep.abs() > 1.5)
                {
                    let reach = reach(arc.radius() * arc.sweep.abs());
                    read(0, [arc.radius(), 0.0], reach, None);
                    read(1, [arc.center.x, arc.center.y], reach, None);
                }
                continue;
            };
            let (owner, size) = (
                Some(found.len()),
                path.bounding_box().unwrap_or_default().size().max_side(),
            );
            let Some((center, radius, rotation)) = parts(&mut primitive) else {
                continue;
            };
            read(1, [center.x, center.y], reach(size), owner);
            radius
                .into_iter()
                .for_each(|radius| read(0, [*radius, 0.0], reach(TAU * *radius), owner));
            rotation
                .into_iter()
                .for_each(|rotation| read(2, [*rotation, 0.0], 2.0 * reach(size) / size, owner));
            found.push(([shape, index], primitive));
        }
    }
    let (mut changed, mut ties) = (found.clone(), 0);
    for (kind, readings) in readings.into_iter().enumerate() {
        for (owner, value) in shared(readings) {
            ties += 1;
            match (kind, parts(&mut changed[owner].1)) {
                (0, Some((_, Some(radius), _))) => *radius = value[0],
                (1, Some((center, ..))) => *center = Point::new(value[0], value[1]),
                (2, Some((.., Some(rotation)))) => *rotation = value[0],
                _ => {}
            }
        }
    }
    let mut moved = None::<Vec<Shape>>;
    for (([shape, index], old), (_, new)) in found
        .into_iter()
        .zip(changed)
        .filter(|(old, new)| old.1 != new.1)
    {
        let path = &shapes[shape].paths[index];
        let (old, new) = (old.to_path()?, new.to_path()?);
        let pairs = || {
            old.segments()
                .iter()
                .zip(new.segments())
                .flat_map(|(old, new)| old.points().zip(new.points()))
        };
        // The ring may have had more cubics to a quarter turn than the primitive has.
        let coarsest = |path: &Path| {
            path.arcs()
                .iter()
                .map(|(range, arc)| arc.cubic_error(range.len()))
                .fold(0.0, f64::max)
        };
        let error = path.max_error()
            + (coarsest(&new) - coarsest(path)).max(0.0)
            + pairs()
                .map(|(old, new)| old.distance(new))
                .fold(0.0, f64::max);
        if error <= evidence.bound() && old.segments().len() == new.segments().len() {
            let new = if is_reversed(path) {
                new.reversed()
            } else {
                new
            };
            moved.get_or_insert_with(|| shapes.to_vec())[shape].paths[index] =
                new.with_max_error(error);
        }
    }
    Ok(moved.map(|shapes| (shapes, ties)))
}

/// A primitive's centre, and its radius and rotation if they are free. A slot's radius is its width.
fn parts(primitive: &mut Primitive) -> Option<(&mut Point, Option<&mut f64>, Option<&mut f64>)> {
    Some(match primitive {
        Primitive::Circle { center, radius } => (center, Some(radius), None),
        Primitive::Ellipse {
            center, rotation, ..
        } => (center, None, Some(rotation).filter(|it| **it != 0.0)),
        Primitive::Rectangle {
            center,
            size,
            rotation,
            radius,
        } => {
            let is_free = *radius > 0.0 && 2.0 * *radius < 0.99 * size.min_side();
            (
                center,
                is_free.then_some(radius),
                Some(rotation).filter(|it| **it != 0.0),
            )
        }
        _ => return None,
    })
}

/// Whether a convex ring turns from the y axis towards the x axis.
fn is_reversed(path: &Path) -> bool {
    let points = Vec::from_iter(path.segments().iter().flat_map(|segment| segment.points()));
    points
        .windows(2)
        .map(|pair| (pair[0] - points[0]).cross(pair[1] - points[0]))
        .sum::<f64>()
        < 0.0
}

/// The value that each owner takes, for every group of readings that agree.
fn shared(mut readings: Vec<Reading>) -> Vec<(usize, [f64; 2])> {
    readings.sort_by(|a, b| a.value[0].total_cmp(&b.value[0]));
    let mut groups: Vec<Vec<Reading>> = Vec::new();
    for reading in readings {
        let gap =
            |group: &[Reading], axis: usize| (reading.value[axis] - group[0].value[axis]).abs();
        let mut near = groups
            .iter_mut()
            .rev()
            .take_while(|group| gap(group, 0) <= reading.reach);
        match near
            .find(|group| gap(group, 0).hypot(gap(group, 1)) <= reading.reach.min(group[0].reach))
        {
            Some(group) => group.push(reading),
            None => groups.push(vec![reading]),
        }
    }
    let mut taken = Vec::new();
    for group in groups.iter().filter(|group| group.len() > 1) {
        let total: f64 = group.iter().map(|reading| reading.reach.powi(-2)).sum();
        let mean = |axis: usize| {
            group
                .iter()
                .map(|reading| reading.value[axis] * reading.reach.powi(-2))
                .sum::<f64>()
                / total
        };
        let value = group
            .iter()
            .find(|reading| reading.owner.is_none())
            .map_or([mean(0), mean(1)], |arc| arc.value);
        taken.extend(
            group
                .iter()
                .filter_map(|reading| Some((reading.owner?, value))),
        );
    }
    taken
}

//! Makes the radii, centres and rotations that separate shapes share within the evidence exactly equal.

use std::f64::consts::TAU;

use bezfit_curve::{Path, Primitive};
use kurbo::{Affine, Point};

use crate::Error;
use crate::evidence::Evidence;

/// By how many standard errors two measurements of one length may differ.
const STANDARD_ERRORS: f64 = 4.0;
/// The error that a length has however many pixels show it, as a share of one pixel's noise.
const LEAST_ERROR: f64 = 0.15;

/// What separate shapes may share.
#[derive(Debug, Clone, Copy)]
enum Quantity {
    Radius,
    Center,
    Rotation,
}

/// One measurement of a quantity, or of one coordinate of it.
#[derive(Debug, Clone, Copy)]
struct Reading {
    value: [f64; 2],
    /// The most by which another reading of the same quantity may differ.
    reach: f64,
    /// The primitive that takes the shared value, or `None` for an arc, which has to keep its own.
    owner: Option<usize>,
}

/// By how much two measurements of one distance may differ, if each is taken along an edge of some
/// length and noise.
pub(crate) fn agreement(noise: f64, length: f64) -> f64 {
    STANDARD_ERRORS * noise * (1.0 / length.max(1.0)).sqrt().max(LEAST_ERROR)
}

/// Makes the values that some paths share equal.
pub(crate) fn align(paths: &mut [&mut Path], evidence: &Evidence) -> Result<(), Error> {
    // Detail that a loose tolerance gives up is no evidence that two values agree.
    if evidence.is_rough || evidence.fewest || evidence.effort <= 0.0 {
        return Ok(());
    }
    let reach = |length: f64| agreement(evidence.noise, length);
    let (mut found, mut readings) = (Vec::new(), [const { Vec::new() }; 3]);
    // A polygon of whole pixels has no error to spend.
    let is_measured = |(_, path): &(usize, &&mut Path)| path.max_error() > 0.0;
    for (index, path) in paths.iter().enumerate().filter(is_measured) {
        let mut read = |kind: Quantity, value, reach, owner| {
            readings[kind as usize].push(Reading {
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
                read(Quantity::Radius, [arc.radius(), 0.0], reach, None);
                read(Quantity::Center, [arc.center.x, arc.center.y], reach, None);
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
        read(Quantity::Center, [center.x, center.y], reach(size), owner);
        radius.into_iter().for_each(|radius| {
            read(
                Quantity::Radius,
                [*radius, 0.0],
                reach(TAU * *radius),
                owner,
            )
        });
        rotation.into_iter().for_each(|rotation| {
            read(
                Quantity::Rotation,
                [*rotation, 0.0],
                2.0 * reach(size) / size,
                owner,
            )
        });
        found.push((index, primitive));
    }
    let mut changed = found.clone();
    for (kind, readings) in [Quantity::Radius, Quantity::Center, Quantity::Rotation]
        .into_iter()
        .zip(readings)
    {
        for (owner, value) in shared(readings) {
            match (kind, parts(&mut changed[owner].1)) {
                (Quantity::Radius, Some((_, Some(radius), _))) => *radius = value[0],
                (Quantity::Center, Some((center, ..))) => *center = Point::new(value[0], value[1]),
                (Quantity::Rotation, Some((.., Some(rotation)))) => *rotation = value[0],
                _ => {}
            }
        }
    }
    for ((index, old), (_, new)) in found.into_iter().zip(changed) {
        if old == new {
            continue;
        }
        let path = redrawn(paths[index], old, new)?;
        if let Some(path) = path.filter(|path| path.max_error() <= evidence.bound()) {
            *paths[index] = path;
        }
    }
    Ok(())
}

/// A path that is the `old` primitive, as the `new` one, with its error grown by the change.
fn redrawn(path: &Path, old: Primitive, new: Primitive) -> Result<Option<Path>, Error> {
    let (before, after) = match (old, new) {
        // A circle keeps its number of cubics.
        (
            Primitive::Circle {
                center: from,
                radius: was,
            },
            Primitive::Circle { center, radius },
        ) => {
            let similarity = Affine::translate(center.to_vec2())
                * Affine::scale(radius / was)
                * Affine::translate(-from.to_vec2());
            (path.clone(), path.transformed(similarity)?)
        }
        _ if is_reversed(path) => (old.to_path()?.reversed(), new.to_path()?.reversed()),
        _ => (old.to_path()?, new.to_path()?),
    };
    let pairs = before.segments().iter().zip(after.segments());
    let shift = pairs
        .flat_map(|(before, after)| before.points().zip(after.points()))
        .map(|(before, after)| before.distance(after))
        .fold(0.0, f64::max);
    // The ring may have had more cubics to a quarter turn than the primitive has.
    let cubic_error = |path: &Path| {
        let errors = path
            .arcs()
            .into_iter()
            .map(|(range, arc)| arc.cubic_error(range.len()));
        errors.fold(0.0, f64::max)
    };
    let error = path.max_error() + shift + (cubic_error(&after) - cubic_error(path)).max(0.0);
    let is_alike = before.segments().len() == after.segments().len();
    Ok(is_alike.then(|| after.with_max_error(error)))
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

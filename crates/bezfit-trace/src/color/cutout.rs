//! Shapes that tile the page: each border is fitted once, and both its regions use those curves.

use bezfit_curve::{Bezier, Path, Shape};
use bezfit_edges::outline::Edge;
use bezfit_regions::{Map, Side};
use kurbo::Point;
use rayon::prelude::*;

use super::sides::Fitter;
use crate::check::Source;
use crate::{Error, primitives, uncross};

/// How near to a junction points are left out, in pixels, beyond the blur. They hold three colours.
const CLEARANCE: f64 = 1.3;
/// How near to a junction points are less certain, since the borders of a wedge share pixels.
const WEDGE: f64 = 4.0;
/// The most segments that keeping a border from crossing another may add, beyond doubling them.
const SPARE_SEGMENTS: usize = 4;

pub(super) fn shapes(map: &Map, fitter: &Fitter<'_>) -> Result<Vec<Shape>, Error> {
    let paths = fit_borders(map, fitter)?;
    let shape = |region: usize| {
        let rings = map.regions[region]
            .rings
            .iter()
            .map(|ring| join(ring, &paths));
        Ok(super::filled(map, region, rings.collect::<Result<_, _>>()?))
    };
    visible_regions(map).map(shape).collect()
}

/// The region of each shape.
pub(super) fn visible_regions(map: &Map) -> impl Iterator<Item = usize> {
    (0..map.regions.len()).filter(|&region| map.regions[region].color.a > 0)
}

fn fit_borders(map: &Map, fitter: &Fitter<'_>) -> Result<Vec<Path>, Error> {
    let evidence = fitter.evidence;
    let borders = (0..map.borders.len()).map(|border| with_junctions(map, border));
    let (edges, sources): (Vec<Edge>, Vec<Vec<Source>>) = borders.unzip();
    let fitted = edges
        .par_iter()
        .zip(&sources)
        .map(|(edge, sources)| fitter.fit(edge, sources));
    let fitted: Vec<Path> = fitted.collect::<Result<_, _>>()?;
    if evidence.is_rough {
        return Ok(fitted);
    }
    let mut paths = fitted.clone();
    uncross::separate(&mut paths, &edges, evidence)?;
    // Where the measured edges themselves cross, following them closely gains nothing.
    for (path, fitted) in paths.iter_mut().zip(fitted) {
        if path.segments().len() > 2 * fitted.segments().len() + SPARE_SEGMENTS {
            *path = fitted;
        }
    }
    // Before the borders are joined, so that both regions of each keep the same curves.
    primitives::align(&mut Vec::from_iter(&mut paths), evidence)?;
    Ok(paths)
}

fn with_junctions(map: &Map, index: usize) -> (Edge, Vec<Source>) {
    let border = &map.borders[index];
    let source = |point: usize| Some(([index, point], false));
    let mut edge = border.edge.clone();
    let Some([start, end]) = border
        .ends
        .map(|ends| ends.map(|junction| map.junctions[junction]))
    else {
        return (edge, (0..border.edge.spread.len()).map(source).collect());
    };
    let (points, spread) = (&border.edge.contour.points, &border.edge.spread);
    let clearance = if map.blocky {
        0.0
    } else {
        CLEARANCE + map.blur
    };
    let first = points
        .iter()
        .take_while(|point| point.distance(start) < clearance)
        .count();
    let last = points.len()
        - points
            .iter()
            .rev()
            .take_while(|point| point.distance(end) < clearance)
            .count();
    // The middle point keeps a short border apart from another between the same junctions.
    let kept = if first < last {
        first..last
    } else {
        points.len() / 2..(points.len() / 2 + 1).min(points.len())
    };
    let sides = kept
        .clone()
        .map(|index| *border.edge.sides.get(index).unwrap_or(&points[index]));
    edge.sides = [start].into_iter().chain(sides).chain([end]).collect();
    let mut sources = vec![None];
    sources.extend(kept.clone().map(source));
    sources.push(None);
    let inner = kept.map(|index| {
        let nearness = 1.0
            - points[index]
                .distance(start)
                .min(points[index].distance(end))
                / WEDGE;
        (points[index], spread[index] * (1.0 + nearness.max(0.0)))
    });
    let exact = |place: Point| (place, f64::from(!map.blocky));
    (edge.contour.points, edge.spread) = [exact(start)]
        .into_iter()
        .chain(inner)
        .chain([exact(end)])
        .unzip();
    (edge, sources)
}

fn join(ring: &[Side], paths: &[Path]) -> Result<Path, Error> {
    let (mut segments, mut error): (Vec<Bezier>, f64) = (Vec::new(), 0.0);
    for &side in ring {
        let path = &paths[side.border];
        let turned = |segment: &Bezier| {
            if side.reversed {
                segment.reversed()
            } else {
                segment.clone()
            }
        };
        segments.extend(super::along(path.segments(), side).map(turned));
        error = error.max(path.max_error());
    }
    Ok(Path::new(segments, true)?.with_max_error(error))
}

//! Shapes that lie on each other. A border belongs to the upper of its two regions, and the lower
//! goes on beneath it.

use std::collections::BTreeMap;

use bezfit_curve::{Path, Shape};
use bezfit_regions::{Map, Side};
use kurbo::{Point, Rect};
use rayon::prelude::*;

use super::blocks;
use super::bridge::Builder;
use super::cover::Cover;
use super::join::{self, Link};
use super::order::{GROUND, Layers};
use super::sides::Fitter;
use super::strand::Strand;
use crate::cubics::{closed, rectangle};
use crate::{Error, primitives};

/// One ring of a region, with the curves of the parts that show.
struct Ring {
    region: usize,
    is_hole: bool,
    parts: Parts,
}

enum Parts {
    /// Sides of whole pixels, which need no fitting.
    Blocks(Vec<Side>),
    Shown(Path),
    Hidden(Vec<Side>),
    /// Each stretch that shows, with its junctions and the hidden sides that follow it.
    Mixed(Vec<(Path, [Point; 2], Vec<Side>)>),
}

/// What a ring becomes.
enum Outline {
    /// A hole that is filled from above.
    Nothing,
    Whole(Path),
    /// Strands and their bridges, numbered from 0.
    Broken(Vec<Link>),
}

/// The shapes in painting order. The background of an opaque image is the first.
pub(super) fn shapes(
    map: &Map,
    layers: &Layers,
    page: Rect,
    fitter: &Fitter<'_>,
) -> Result<Vec<Shape>, Error> {
    let mut members: BTreeMap<usize, Vec<(usize, usize)>> = BTreeMap::new();
    for (region, &layer) in layers
        .of_region
        .iter()
        .enumerate()
        .filter(|(_, layer)| **layer > GROUND)
    {
        let rings = (0..map.regions[region].rings.len()).map(|ring| (region, ring));
        members.entry(layer).or_default().extend(rings);
    }
    let fit_layer = |(layer, rings): (usize, Vec<(usize, usize)>)| {
        let rings = rings
            .into_par_iter()
            .map(|(region, ring)| fit_ring(map, layers, region, ring, fitter));
        Ok((layer, rings.collect::<Result<_, Error>>()?))
    };
    let fitted: Vec<(usize, Vec<Ring>)> = members
        .into_par_iter()
        .map(fit_layer)
        .collect::<Result<_, Error>>()?;
    // What hides a lower shape is the curve above it, which may have left its measured points.
    let cover = Cover::new(map, layers, page, &fitter.fitted_points());
    let stacked = fitted.into_par_iter().map(|(layer, rings)| {
        layer_shapes(
            Builder {
                cover: &cover,
                layer,
            },
            rings,
            fitter,
        )
    });
    let stacked: Vec<Vec<Shape>> = stacked.collect::<Result<_, _>>()?;
    let mut shapes = Vec::new();
    if let Some(region) = layers.ground {
        shapes.push(super::filled(map, region, vec![rectangle(page)?]));
    }
    shapes.extend(stacked.into_iter().flatten());
    if !map.posterized {
        let paths = shapes.iter_mut().flat_map(|shape| &mut shape.paths);
        primitives::align(&mut Vec::from_iter(paths), fitter.evidence)?;
    }
    Ok(shapes)
}

fn fit_ring(
    map: &Map,
    layers: &Layers,
    region: usize,
    index: usize,
    fitter: &Fitter<'_>,
) -> Result<Ring, Error> {
    let mut sides = map.regions[region].rings[index].clone();
    let is_hidden =
        |side: &Side| layers.hides(map.regions_beside(*side)[1], layers.of_region[region]);
    let count = sides.len();
    let first_shown = (0..count)
        .find(|&side| !is_hidden(&sides[side]) && is_hidden(&sides[(side + count - 1) % count]));
    let parts = match first_shown {
        _ if map.blocky => Parts::Blocks(sides),
        None if sides.iter().all(is_hidden) => Parts::Hidden(sides),
        None => Parts::Shown(fitter.ring(&sides)?),
        Some(first) => {
            sides.rotate_left(first);
            // Shown and hidden stretches take turns.
            let stretches: Vec<&[Side]> = sides
                .chunk_by(|a, b| is_hidden(a) == is_hidden(b))
                .collect();
            let fit = |pair: &[&[Side]]| {
                let shown = pair[0];
                let ends = [(0, 0), (shown.len() - 1, 1)]
                    .map(|(side, end)| super::ends(map, shown[side]).unwrap_or_default()[end]);
                Ok((fitter.stretch(shown, ends)?, ends, pair[1].to_vec()))
            };
            Parts::Mixed(
                stretches
                    .par_chunks(2)
                    .map(fit)
                    .collect::<Result<_, Error>>()?,
            )
        }
    };
    Ok(Ring {
        region,
        is_hole: index > 0,
        parts,
    })
}

fn layer_shapes(
    builder: Builder<'_>,
    rings: Vec<Ring>,
    fitter: &Fitter<'_>,
) -> Result<Vec<Shape>, Error> {
    let regions: Vec<usize> = rings.iter().map(|ring| ring.region).collect();
    let outlines: Vec<Outline> = rings
        .into_par_iter()
        .map(|ring| outline(builder, ring, fitter.evidence.given))
        .collect::<Result<_, _>>()?;
    let (mut paths, mut links) = (Vec::new(), Vec::new());
    for (outline, &region) in outlines.into_iter().zip(&regions) {
        let first = links.len();
        match outline {
            Outline::Nothing => {}
            Outline::Whole(path) => paths.push((vec![region], path)),
            Outline::Broken(own) => links.extend(own.into_iter().map(|link| Link {
                next: first + link.next,
                ..link
            })),
        }
    }
    join::merge(&mut links, builder);
    let mut joined = join::paths(&links, fitter.slack())?;
    joined.append(&mut paths);
    Ok(group(joined)
        .map(|paths| super::filled(builder.cover.map, regions[0], paths))
        .collect())
}

fn outline(
    builder: Builder<'_>,
    Ring {
        region,
        is_hole,
        parts,
    }: Ring,
    tolerance: Option<f64>,
) -> Result<Outline, Error> {
    let Builder { cover, layer } = builder;
    Ok(match parts {
        Parts::Blocks(sides) => {
            blocks::ring(cover, layer, &sides, is_hole)?.map_or(Outline::Nothing, Outline::Whole)
        }
        Parts::Shown(path) => Outline::Whole(path),
        Parts::Hidden(sides) => {
            let marks = sides.iter().flat_map(|&side| cover.marks(side));
            let polygon: Vec<Point> = marks.map(|mark| mark.place).collect();
            match !is_hole || cover.encloses_visible(&polygon, layer, false) {
                true => Outline::Whole(closed(&builder.replace_ring(&sides))?),
                false => Outline::Nothing,
            }
        }
        Parts::Mixed(stretches) => {
            let strands: Vec<Strand> = stretches
                .iter()
                .map(|(path, ends, _)| Strand::tucked(cover, layer, path, *ends, tolerance))
                .collect();
            let heads: Vec<_> = strands.iter().map(Strand::head).collect();
            let link = |(index, strand): (usize, Strand)| {
                let next = (index + 1) % heads.len();
                let bridge = builder.replace(strand.tail(), &stretches[index].2, heads[next]);
                Link {
                    region,
                    strand,
                    bridge,
                    next,
                }
            };
            Outline::Broken(strands.into_iter().enumerate().map(link).collect())
        }
    })
}

/// Puts the paths that share a region into one shape.
fn group(paths: Vec<(Vec<usize>, Path)>) -> impl Iterator<Item = Vec<Path>> {
    let mut parents: BTreeMap<usize, usize> = BTreeMap::new();
    let root = |parents: &BTreeMap<usize, usize>, region: usize| {
        std::iter::successors(Some(region), |region| parents.get(region).copied())
            .last()
            .unwrap_or(region)
    };
    for pair in paths.iter().flat_map(|(regions, _)| regions.windows(2)) {
        let [first, second] = [pair[0], pair[1]].map(|region| root(&parents, region));
        if first != second {
            parents.insert(first.max(second), first.min(second));
        }
    }
    let mut shapes: BTreeMap<usize, Vec<Path>> = BTreeMap::new();
    for (regions, path) in paths
        .into_iter()
        .filter(|(_, path)| !path.segments().is_empty())
    {
        shapes
            .entry(root(&parents, regions[0]))
            .or_default()
            .push(path);
    }
    shapes.into_values()
}

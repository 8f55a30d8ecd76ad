//! Shapes that lie on each other. A border belongs to the upper of its two regions, and the lower
//! goes on beneath it.

use std::collections::BTreeMap;

use bezfit_curve::{Path, Shape};
use bezfit_regions::{Map, Side};
use kurbo::{Line, PathSeg, Point, Rect};
use rayon::prelude::*;

use super::blocks;
use super::bridge::Builder;
use super::cover::Cover;
use super::join::{self, Link};
use super::order::{GROUND, Layers};
use super::sides::Fitter;
use super::strand::Strand;
use crate::Error;

/// What one ring of a region becomes.
enum Outline {
    /// A hole that is filled from above.
    Nothing,
    Whole(Path),
    /// Strands and their bridges, numbered from 0.
    Broken(Vec<Link>),
}

pub(super) fn shapes(
    map: &Map,
    layers: &Layers,
    page: Rect,
    fitter: &Fitter<'_>,
) -> Result<Vec<Shape>, Error> {
    let cover = Cover::new(map, layers, page);
    let mut members: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (region, &layer) in layers
        .of_region
        .iter()
        .enumerate()
        .filter(|(_, layer)| **layer > GROUND)
    {
        members.entry(layer).or_default().push(region);
    }
    let stacked: Vec<Vec<Shape>> = members
        .par_iter()
        .map(|(&layer, regions)| {
            layer_shapes(
                Builder {
                    cover: &cover,
                    layer,
                },
                regions,
                fitter,
            )
        })
        .collect::<Result<_, _>>()?;
    let mut shapes = Vec::new();
    if let Some(region) = layers.ground {
        let corners = [
            (0.0, 0.0),
            (page.x1, 0.0),
            (page.x1, page.y1),
            (0.0, page.y1),
        ];
        let sides = [0, 1, 2, 3]
            .map(|side| PathSeg::from(Line::new(corners[side], corners[(side + 1) % 4])));
        shapes.push(super::filled(map, region, vec![join::closed(&sides)?]));
    }
    shapes.extend(stacked.into_iter().flatten());
    Ok(shapes)
}

fn layer_shapes(
    builder: Builder<'_>,
    regions: &[usize],
    fitter: &Fitter<'_>,
) -> Result<Vec<Shape>, Error> {
    let map = builder.cover.map;
    let rings: Vec<(usize, usize)> = regions
        .iter()
        .flat_map(|&region| (0..map.regions[region].rings.len()).map(move |ring| (region, ring)))
        .collect();
    let outlines: Vec<Outline> = rings
        .par_iter()
        .map(|&(region, ring)| outline(builder, region, ring, fitter))
        .collect::<Result<_, _>>()?;
    let (mut paths, mut links) = (Vec::new(), Vec::new());
    for (outline, (region, _)) in outlines.into_iter().zip(rings) {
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
        .map(|paths| super::filled(map, regions[0], paths))
        .collect())
}

fn outline(
    builder: Builder<'_>,
    region: usize,
    index: usize,
    fitter: &Fitter<'_>,
) -> Result<Outline, Error> {
    let Builder { cover, layer } = builder;
    let mut ring = cover.map.regions[region].rings[index].clone();
    if cover.map.blocky {
        let path = blocks::ring(cover, layer, &ring, index > 0)?;
        return Ok(path.map_or(Outline::Nothing, Outline::Whole));
    }
    let is_hidden = |side: &Side| cover.hides(cover.map.regions_beside(*side)[1], layer);
    let Some(hidden) = ring.iter().position(is_hidden) else {
        return Ok(Outline::Whole(fitter.ring(&ring)?));
    };
    ring.rotate_left(hidden);
    let Some(shown) = ring.iter().position(|side| !is_hidden(side)) else {
        let polygon: Vec<Point> = ring
            .iter()
            .flat_map(|&side| cover.marks(side))
            .map(|mark| mark.place)
            .collect();
        return Ok(
            match index == 0 || cover.encloses_visible(&polygon, layer, false) {
                true => Outline::Whole(join::closed(&builder.replace_ring(&ring))?),
                false => Outline::Nothing,
            },
        );
    };
    ring.rotate_left(shown);
    // Shown and hidden stretches take turns.
    let stretches: Vec<&[Side]> = ring.chunk_by(|a, b| is_hidden(a) == is_hidden(b)).collect();
    let strands: Vec<Strand> = stretches
        .par_chunks(2)
        .map(|pair| Strand::fit(cover, layer, pair[0], fitter))
        .collect::<Result<_, _>>()?;
    let heads: Vec<_> = strands.iter().map(Strand::head).collect();
    let link = |(index, strand): (usize, Strand)| {
        let next = (index + 1) % heads.len();
        let bridge = builder.replace(strand.tail(), stretches[2 * index + 1], heads[next]);
        Link {
            region,
            strand,
            bridge,
            next,
        }
    };
    Ok(Outline::Broken(
        strands.into_iter().enumerate().map(link).collect(),
    ))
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

//! Puts strokes in the place of a shape, with the shapes that they close round as their fills.

use std::collections::{BTreeMap, BTreeSet};

use bezfit_curve::{Path, Shape, Stroke};
use kurbo::{Point, Rect};

use super::faces::{faces, left_over};
use super::network::Network;
use super::{Line, Stroked};
use crate::Error;
use crate::check::{Scene, Unlikeness, unlikeness};
use crate::cubics::{closed, path};
use crate::tidy::ring::Ring;

/// The mean difference that a patch may have, of 1: for a seam, and for each pixel of slack.
const SEAM: f32 = 0.07;
const PER_SLACK: f32 = 0.18;
/// The most that those add up to, however noisy the image. More is a flaw that shows.
const MOST_UNLIKE: f32 = 0.15;
/// The difference all over a patch that is only rounding, of 1.
const SAME_COLOR: f32 = 0.006;
/// How far inside a stroke's edge its fill is looked for, in pixels.
const INSIDE: f64 = 1.0;
/// How far a fill may reach beyond the bounds of the strokes round it, in pixels.
const BEYOND: f64 = 2.0;
/// The most strokes of one shape that are searched for rings.
const MOST_LINES: usize = 400;

pub(super) struct Stack<'a> {
    shapes: &'a [Shape],
    bounds: &'a [Rect],
    grounds: usize,
    /// The rings of each shape.
    rings: Vec<Vec<Ring>>,
    made: Changes,
}

/// New shapes, by the index of a given one.
#[derive(Default)]
struct Changes {
    /// Those that take its place.
    replaced: BTreeMap<usize, Vec<Shape>>,
    /// Those that are painted just before it.
    beneath: BTreeMap<usize, Vec<Shape>>,
}

impl Changes {
    /// Removes some shapes, and replaces one.
    fn new(removed: &BTreeSet<usize>, own: usize, shapes: Vec<Shape>) -> Self {
        let removed = removed.iter().map(|&it| (it, Vec::new()));
        Self {
            replaced: removed.chain([(own, shapes)]).collect(),
            beneath: BTreeMap::new(),
        }
    }
}

/// A closed stroke, and the shape that shows inside it.
struct Filled {
    ring: Ring,
    stroke: Stroke,
    fill: usize,
}

/// The strokes of a shape, with those round a fill as rings.
struct Arrangement {
    filled: Vec<Filled>,
    others: Vec<Line>,
}

impl<'a> Stack<'a> {
    pub(super) fn new(shapes: &'a [Shape], bounds: &'a [Rect], grounds: usize) -> Self {
        let rings = |shape: &Shape| shape.paths.iter().map(Ring::of_path).collect();
        Self {
            shapes,
            bounds,
            grounds,
            rings: shapes.iter().map(rings).collect(),
            made: Changes::default(),
        }
    }

    /// Takes the first way of drawing with strokes that looks right and needs no more segments. With
    /// `keeps_apart`, no shape has both a fill and a stroke.
    pub(super) fn put(&mut self, stroked: &Stroked, keeps_apart: bool) -> Result<(), Error> {
        let own = stroked.shape;
        if self.made.replaced.contains_key(&own) {
            return Ok(());
        }
        let error = stroked.lines.first().map_or(0.0, |it| it.path.max_error());
        let Arrangement { filled, others } = self.arrange(stroked)?;
        let mut rings = Vec::new();
        for Filled { ring, stroke, fill } in &filled {
            let mut shape = self.shapes[*fill].clone().with_stroke(*stroke);
            shape.paths = vec![closed(&ring.segments)?.with_max_error(error)];
            rings.push(shape);
        }
        let mut remnant = self.shapes[own].clone();
        remnant.paths.clone_from(&stroked.remnants);
        let strokes = |lines: &[Line]| {
            let remnant = Some(remnant.clone()).filter(|it| !it.paths.is_empty());
            Vec::from_iter(by_stroke(lines).chain(remnant))
        };
        let mut ways = Vec::new();
        for absorbed in self.absorbed(&filled, own) {
            if !keeps_apart {
                ways.push(Changes::new(
                    &absorbed,
                    own,
                    [rings.clone(), strokes(&others)].concat(),
                ));
            }
            // Shapes that lay on a fill, but beneath its stroke, must stay between them.
            let mut apart = Changes::new(&absorbed, own, strokes(&stroked.lines));
            for (filled, shape) in filled.iter().zip(&rings) {
                let mut fill = shape.clone();
                fill.stroke = None;
                let lowest = self.inside(&filled.ring, own).min().unwrap_or(own);
                apart
                    .beneath
                    .entry(lowest.min(filled.fill))
                    .or_default()
                    .push(fill);
            }
            ways.push(apart);
        }
        ways.push(Changes::new(&BTreeSet::new(), own, strokes(&stroked.lines)));
        if let Some(way) = ways.into_iter().find(|way| self.allows(way, stroked)) {
            self.made.replaced.extend(way.replaced);
            for (index, fills) in way.beneath {
                self.made
                    .beneath
                    .entry(index)
                    .or_default()
                    .splice(..0, fills);
            }
        }
        Ok(())
    }

    /// The shapes that lie within the `own` one, and whose middle is in a ring of its strokes.
    fn inside(&self, ring: &Ring, own: usize) -> impl Iterator<Item = usize> {
        (self.grounds..self.shapes.len()).filter(move |&it| {
            self.is_within(it, own) && ring.winding(self.bounds[it].center()) != 0
        })
    }

    fn is_within(&self, shape: usize, own: usize) -> bool {
        self.bounds[own]
            .inset(BEYOND)
            .contains_rect(self.bounds[shape])
    }

    /// Finds the rings among strokes of one width and join that have a fill.
    fn arrange(&self, stroked: &Stroked) -> Result<Arrangement, Error> {
        let mut arrangement = Arrangement {
            filled: Vec::new(),
            others: Vec::new(),
        };
        let mut groups: BTreeMap<u64, Vec<&Line>> = BTreeMap::new();
        for line in stroked
            .lines
            .iter()
            .filter(|_| stroked.lines.len() <= MOST_LINES)
        {
            groups
                .entry(line.stroke.width.to_bits())
                .or_default()
                .push(line);
        }
        for lines in groups.values() {
            let width = lines[0].stroke.width;
            let network = Network::new(lines, 0.5 * width);
            let mut is_drawn = vec![false; network.links.len()];
            for face in faces(&network, width) {
                let strokes = face.links.iter().map(|&it| lines[network.links[it].line]);
                let stroke = strokes
                    .max_by_key(|it| it.path.segments().len())
                    .map(|it| it.stroke);
                if let Some((fill, stroke)) =
                    self.fill_of(&face.ring, stroked.shape, width).zip(stroke)
                {
                    face.links.iter().for_each(|&link| is_drawn[link] = true);
                    arrangement.filled.push(Filled {
                        ring: face.ring,
                        stroke,
                        fill,
                    });
                }
            }
            for (line, segments) in left_over(&network, &is_drawn) {
                let mut line = lines[line].clone();
                if !segments.is_empty() {
                    line.path = path(&segments, false)?.with_max_error(line.path.max_error());
                }
                arrangement.others.push(line);
            }
        }
        Ok(arrangement)
    }

    /// The shape that shows at a place, as they were given.
    fn top_at(&self, place: Point) -> Option<usize> {
        (0..self.shapes.len()).rev().find(|&shape| {
            self.bounds[shape].contains(place)
                && self.rings[shape]
                    .iter()
                    .map(|it| it.winding(place))
                    .sum::<i32>()
                    != 0
        })
    }

    /// The shape that shows most along the inside of a ring of the `own` shape's strokes, if it lies
    /// within that shape.
    fn fill_of(&self, ring: &Ring, own: usize, width: f64) -> Option<usize> {
        let samples = ring.samples(width.max(ring.length() / 64.0));
        let mut counts: BTreeMap<Option<usize>, usize> = BTreeMap::new();
        for pair in samples
            .windows(2)
            .filter(|it| it[0].segment == it[1].segment)
        {
            let inward = (pair[1].place - pair[0].place).normalize().turn_90();
            let place = pair[0].place.midpoint(pair[1].place) + inward * (0.5 * width + INSIDE);
            *counts.entry(self.top_at(place)).or_default() += 1;
        }
        counts.entry(self.top_at(ring.centroid())).or_default();
        counts.retain(|&shape, _| {
            shape.is_none_or(|it| it != own && !self.made.replaced.contains_key(&it))
        });
        let fill = counts.into_iter().max_by_key(|it| it.1)?.0?;
        (fill >= self.grounds && self.is_within(fill, own)).then_some(fill)
    }

    /// The sets of shapes that the fills of some rings may replace, the largest first.
    fn absorbed(&self, filled: &[Filled], own: usize) -> Vec<BTreeSet<usize>> {
        let fills = BTreeSet::from_iter(filled.iter().map(|it| it.fill));
        let mut all = fills.clone();
        for Filled { ring, fill, .. } in filled {
            let paint = |shape: usize| (self.shapes[shape].fill, &self.shapes[shape].gradient);
            let alike = self
                .inside(ring, own)
                .filter(|&it| paint(it) == paint(*fill));
            all.extend(alike.filter(|it| !self.made.replaced.contains_key(it)));
        }
        let mut sets = vec![all, fills];
        sets.dedup();
        sets.retain(|set| !set.is_empty());
        sets
    }

    /// What is painted in the place of a given shape, with some further changes.
    fn slot<'b>(&'b self, index: usize, changes: &'b Changes) -> impl Iterator<Item = &'b [Shape]> {
        let both = [changes, &self.made];
        let replacement = both.iter().find_map(|it| it.replaced.get(&index));
        let own = replacement.map_or(std::slice::from_ref(&self.shapes[index]), Vec::as_slice);
        let beneath = both
            .into_iter()
            .filter_map(move |it| it.beneath.get(&index));
        beneath.map(Vec::as_slice).chain([own])
    }

    /// Whether the drawing still looks as it was given with some changes, and has fewer segments.
    fn allows(&self, changes: &Changes, stroked: &Stroked) -> bool {
        let count = |shape: &Shape| {
            shape
                .paths
                .iter()
                .map(|it| it.segments().len())
                .sum::<usize>()
        };
        let before: usize = changes
            .replaced
            .keys()
            .map(|&it| count(&self.shapes[it]))
            .sum();
        let after: usize = changes
            .replaced
            .values()
            .chain(changes.beneath.values())
            .flatten()
            .map(count)
            .sum();
        let areas = changes.replaced.keys().map(|&it| self.bounds[it]);
        let area = areas
            .fold(self.bounds[stroked.shape], |all, it| all.union(it))
            .inset(stroked.width);
        let mut old = Scene::default();
        let mut new = Scene::default();
        for index in (0..self.shapes.len()).filter(|&it| self.bounds[it].overlaps(area)) {
            old.add_shapes(std::slice::from_ref(&self.shapes[index]));
            self.slot(index, changes)
                .for_each(|shapes| new.add_shapes(shapes));
        }
        let Unlikeness { mean, least } = unlikeness([&old, &new], area);
        let allowed = (SEAM + PER_SLACK * stroked.slack as f32).min(MOST_UNLIKE);
        after < before && least <= SAME_COLOR && mean <= allowed
    }

    pub(super) fn into_shapes(self) -> Vec<Shape> {
        let none = Changes::default();
        let slots = (0..self.shapes.len()).flat_map(|index| self.slot(index, &none));
        slots.flatten().cloned().collect()
    }
}

/// One shape for each run of lines that have the same stroke.
fn by_stroke(lines: &[Line]) -> impl Iterator<Item = Shape> {
    lines.chunk_by(|a, b| a.stroke == b.stroke).map(|run| {
        let paths: Vec<Path> = run.iter().map(|line| line.path.clone()).collect();
        Shape::new(paths).with_stroke(run[0].stroke)
    })
}

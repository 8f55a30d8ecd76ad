//! The shapes that are refined, as rings of nodes that chains are taken from and put back into.

use bezfit_curve::{Bezier, Color, Path, Shape};
use kurbo::{CubicBez, ParamCurveArea, Point, Rect};

use super::chain::{Chain, Node, unit};
use super::window::{Paint, Window};
use crate::Error;
use crate::check::scene::Fill;
use crate::cubics::{cubic, hull};

/// The sine of the angle under which a join is smooth.
const SMOOTH: f64 = 0.03;

/// Each shape must be filled, and each path closed.
pub(super) struct Stack<'a> {
    /// In painting order.
    pub figures: Vec<Figure<'a>>,
    /// Whether they tile the page, so that their coverages add up.
    pub is_tiled: bool,
}

pub(super) struct Figure<'a> {
    /// What it was made from, unless it is new.
    source: Option<&'a Shape>,
    color: Color,
    /// 1 or -1: the winding number inside it.
    orientation: f32,
    pub rings: Vec<Ring<'a>>,
}

pub(super) struct Ring<'a> {
    /// What it was made from, and whether it has changed since.
    source: Option<&'a Path>,
    is_changed: bool,
    /// The nodes round their handles, and a border that two shapes share must stay the same in both.
    pieces: Vec<Piece>,
    /// Closed, with no node movable.
    pub chain: Chain,
    pub bounds: Rect,
}

/// A curve, and whether it is a line.
type Piece = (CubicBez, bool);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct CurveIndex {
    pub shape: usize,
    pub ring: usize,
    pub curve: usize,
}

impl CurveIndex {
    pub(super) fn advanced(self, steps: usize, ring_length: usize) -> Self {
        Self {
            curve: (self.curve + steps) % ring_length,
            ..self
        }
    }

    fn is_in_ring_of(self, other: Self) -> bool {
        (self.shape, self.ring) == (other.shape, other.ring)
    }
}

/// The curves of a ring that a chain stands for. They may run past the last to the first.
#[derive(Debug, Clone, Copy)]
pub(super) struct Span {
    pub first: CurveIndex,
    pub count: usize,
    /// The first of the same curves in the shape on their other side, in a tiling.
    pub twin: Option<CurveIndex>,
}

impl Span {
    fn contains(&self, curve: usize, ring_length: usize) -> bool {
        (curve + ring_length - self.first.curve) % ring_length < self.count
    }

    /// Itself, and the span on its other side.
    pub(super) fn sides(self) -> impl Iterator<Item = Self> {
        let other = self.twin.map(|first| Self {
            first,
            count: self.count,
            twin: Some(self.first),
        });
        [self].into_iter().chain(other)
    }
}

/// The pieces of a chain, as the outline of a shape runs along them.
fn pieces_of(chain: &Chain, shape: usize) -> Vec<Piece> {
    let starts = &chain.nodes[..chain.curve_count()];
    let mut are_lines = Vec::from_iter(starts.iter().map(|node| node.starts_line));
    if shape != chain.shape {
        are_lines.reverse();
    }
    chain.curves_of(shape).zip(are_lines).collect()
}

fn bounds(chain: &Chain) -> Rect {
    let hulls = chain.curves().map(|curve| hull(&curve));
    hulls.reduce(|all, it| all.union(it)).unwrap_or_default()
}

/// A closed chain of some curves.
fn ring_of(curves: &[Piece]) -> Chain {
    let node = |index: usize| {
        let (before, ends_line) = curves[(index + curves.len() - 1) % curves.len()];
        let (after, starts_line) = curves[index];
        let arms = [before.p2 - before.p3, after.p1 - after.p0];
        let [back, ahead] = arms.map(unit);
        let is_in_line = back.cross(ahead).abs() < SMOOTH && back.dot(ahead) < -0.5;
        Node {
            place: after.p0,
            arms,
            is_smooth: is_in_line && !(ends_line && starts_line),
            is_movable: false,
            keeps: [false; 2],
            starts_line,
            meeting: 0,
        }
    };
    Chain {
        shape: 0,
        twin: None,
        nodes: (0..curves.len()).map(node).collect(),
        is_closed: true,
        anchors: Vec::new(),
    }
}

impl<'a> Ring<'a> {
    fn new(pieces: Vec<Piece>, source: Option<&'a Path>) -> Self {
        let chain = ring_of(&pieces);
        Self {
            source,
            is_changed: false,
            bounds: bounds(&chain),
            pieces,
            chain,
        }
    }

    fn of_path(path: &'a Path) -> Self {
        let segments = path.segments().iter();
        let curves = segments.map(|segment| (cubic(segment), segment.degree() == 1));
        Self::new(curves.collect(), Some(path))
    }

    /// The curves that are in none of some spans of this ring.
    fn curves_outside<'b>(
        &'b self,
        spans: impl Iterator<Item = &'b Span> + Clone + 'b,
    ) -> impl Iterator<Item = CubicBez> + 'b {
        let length = self.chain.nodes.len();
        let stays = move |&curve: &usize| !spans.clone().any(|span| span.contains(curve, length));
        (0..length).filter(stays).map(|it| self.chain.curve(it))
    }

    /// Puts some pieces in the place of each span.
    fn replace(&mut self, changes: &[(Span, Vec<Piece>)]) {
        let length = self.pieces.len();
        let mut pieces = Vec::new();
        for (index, &old) in self.pieces.iter().enumerate() {
            match changes.iter().find(|it| it.0.contains(index, length)) {
                None => pieces.push(old),
                Some((span, new)) if span.first.curve == index => pieces.extend(new),
                Some(_) => {}
            }
        }
        *self = Self::new(pieces, self.source);
        self.is_changed = true;
    }

    fn to_path(&self) -> Result<Path, Error> {
        if let Some(path) = self.source.filter(|_| !self.is_changed) {
            return Ok(path.clone());
        }
        let segment = |&(curve, is_line): &Piece| {
            let points: [Point; 4] = [curve.p0, curve.p1, curve.p2, curve.p3];
            if is_line {
                Bezier::from_points(&[curve.p0, curve.p3])
            } else {
                Bezier::from_points(&points)
            }
        };
        let segments = self.pieces.iter().map(segment);
        let path = Path::new(segments.collect::<Result<_, _>>()?, true)?;
        Ok(path.with_max_error(self.source.map_or(0.0, Path::max_error)))
    }
}

impl<'a> Figure<'a> {
    fn new(source: Option<&'a Shape>, color: Color, rings: Vec<Ring<'a>>) -> Self {
        let curves = rings.iter().flat_map(|ring| ring.chain.curves());
        let area: f64 = curves.map(|curve| curve.signed_area()).sum();
        Self {
            source,
            color,
            orientation: area.signum() as f32,
            rings,
        }
    }

    /// A new shape of one ring of cubics.
    pub(super) fn flat(color: Color, ring: [CubicBez; 4]) -> Self {
        let pieces = ring.map(|curve| (curve, false)).to_vec();
        Self::new(None, color, vec![Ring::new(pieces, None)])
    }

    /// The curves of the rings that reach an area or have one of some spans, but for those spans.
    pub(super) fn curves_near<'b>(
        &'b self,
        area: Rect,
        spans: &'b [Span],
    ) -> impl Iterator<Item = CubicBez> + 'b {
        let own = move |ring: usize| spans.iter().filter(move |span| span.first.ring == ring);
        let rings = self.rings.iter().enumerate();
        rings
            .filter(move |&(index, ring)| ring.bounds.overlaps(area) || own(index).next().is_some())
            .flat_map(move |(index, ring)| ring.curves_outside(own(index)))
    }

    pub(super) fn paint(&self) -> Paint<'a> {
        let gradient = self.source.and_then(|shape| shape.gradient.as_ref());
        Paint {
            fill: gradient.map_or(Fill::flat(self.color), Fill::Gradient),
            orientation: self.orientation,
        }
    }
}

impl<'a> Stack<'a> {
    pub(super) fn new(shapes: &'a [Shape], is_tiled: bool) -> Self {
        let figure = |shape: &'a Shape| {
            let paths = shape.paths.iter().filter(|it| !it.segments().is_empty());
            let color = shape.fill.unwrap_or(Color::BLACK);
            Figure::new(Some(shape), color, paths.map(Ring::of_path).collect())
        };
        Self {
            figures: shapes.iter().map(figure).collect(),
            is_tiled,
        }
    }

    /// The ring that a curve is part of.
    pub(super) fn ring(&self, index: CurveIndex) -> &Chain {
        &self.figures[index.shape].rings[index.ring].chain
    }

    /// The rings that reach an area, each as the index of its first curve.
    pub(super) fn rings_near(&self, area: Rect) -> impl Iterator<Item = CurveIndex> + '_ {
        let figures = self.figures.iter().enumerate();
        figures.flat_map(move |(shape, figure)| {
            let rings = figure.rings.iter().enumerate();
            let near = rings.filter(move |(_, ring)| ring.bounds.overlaps(area));
            near.map(move |(ring, _)| CurveIndex {
                shape,
                ring,
                curve: 0,
            })
        })
    }

    /// The curves that start exactly at a place.
    pub(super) fn curves_from(&self, place: Point) -> impl Iterator<Item = CurveIndex> + '_ {
        let rings = self.rings_near(Rect::from_points(place, place));
        rings.flat_map(move |first| {
            let nodes = self.ring(first).nodes.iter().enumerate();
            let there = nodes.filter(move |(_, node)| node.place == place);
            there.map(move |(curve, _)| CurveIndex { curve, ..first })
        })
    }

    pub(super) fn curves(&self, span: Span) -> impl Iterator<Item = CubicBez> + '_ {
        let ring = self.ring(span.first);
        let indices = span.first.curve..span.first.curve + span.count;
        indices.map(|index| ring.curve(index % ring.nodes.len()))
    }

    /// Whether the ring of a span is a circle, an ellipse or a rectangle.
    pub(super) fn is_primitive(&self, span: Span) -> bool {
        let ring = &self.figures[span.first.shape].rings[span.first.ring];
        !ring.is_changed && ring.source.is_some_and(|path| path.primitive().is_some())
    }

    /// Whether two spans share a curve or a node.
    pub(super) fn touch(&self, one: Span, other: Span) -> bool {
        let length = self.ring(one.first).nodes.len();
        let reaches = |from: Span, to: Span| {
            (to.first.curve + length - from.first.curve) % length <= from.count
        };
        one.first.is_in_ring_of(other.first) && (reaches(one, other) || reaches(other, one))
    }

    /// Adds to a window all that is not in some spans, which are in the order of their shapes.
    pub(super) fn draw(&self, window: &mut Window<'_>, spans: &[Span]) {
        window.is_tiled = self.is_tiled;
        for (shape, figure) in self.figures.iter().enumerate() {
            let from = spans.partition_point(|span| span.first.shape < shape);
            let own = &spans[from..spans.partition_point(|span| span.first.shape <= shape)];
            let mut fixed = figure.curves_near(window.drawn, own).peekable();
            if fixed.peek().is_some() || !own.is_empty() {
                window.add_layer(shape, figure.paint(), fixed, !own.is_empty());
            }
        }
    }

    /// Puts each chain in the place of its span, on both sides.
    pub(super) fn replace(&mut self, moved: &[(Span, Chain)]) {
        let mut changes = Vec::new();
        for (span, chain) in moved {
            changes.extend(
                span.sides()
                    .map(|it| (it, pieces_of(chain, it.first.shape))),
            );
        }
        changes.sort_by_key(|(span, _)| span.first);
        for own in changes.chunk_by(|a, b| a.0.first.is_in_ring_of(b.0.first)) {
            let CurveIndex { shape, ring, .. } = own[0].0.first;
            self.figures[shape].rings[ring].replace(own);
        }
    }

    pub(super) fn to_shapes(&self) -> Result<Vec<Shape>, Error> {
        let shape = |figure: &Figure<'_>| {
            let paths = figure.rings.iter().map(Ring::to_path);
            let mut shape = Shape::new(paths.collect::<Result<_, _>>()?).with_fill(figure.color);
            shape.gradient = figure.source.and_then(|shape| shape.gradient.clone());
            Ok(shape)
        };
        self.figures.iter().map(shape).collect()
    }
}

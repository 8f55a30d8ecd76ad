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
    /// Closed, with no node movable.
    pub chain: Chain,
    pub bounds: Rect,
}

/// The curves of a ring that a chain stands for. They may run past the last to the first.
#[derive(Debug, Clone, Copy)]
pub(super) struct Span {
    pub shape: usize,
    pub ring: usize,
    pub first: usize,
    pub count: usize,
}

impl Span {
    fn contains(&self, curve: usize, ring_length: usize) -> bool {
        (curve + ring_length - self.first) % ring_length < self.count
    }
}

fn bounds(chain: &Chain) -> Rect {
    let hulls = chain.curves().map(|curve| hull(&curve));
    hulls.reduce(|all, it| all.union(it)).unwrap_or_default()
}

/// A closed chain of some curves, each with whether it is a line.
pub(super) fn ring_of(curves: &[(CubicBez, bool)]) -> Chain {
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
        }
    };
    Chain {
        shape: 0,
        nodes: (0..curves.len()).map(node).collect(),
        is_closed: true,
        anchors: Vec::new(),
    }
}

impl<'a> Ring<'a> {
    fn new(chain: Chain, source: Option<&'a Path>) -> Self {
        Self {
            source,
            is_changed: false,
            bounds: bounds(&chain),
            chain,
        }
    }

    fn of_path(path: &'a Path) -> Self {
        let segments = path.segments().iter();
        let curves = segments.map(|segment| (cubic(segment), segment.degree() == 1));
        Self::new(ring_of(&Vec::from_iter(curves)), Some(path))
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

    /// Puts each chain in the place of its span.
    fn replace(&mut self, changes: &[(Span, Chain)]) {
        let length = self.chain.nodes.len();
        let mut curves = Vec::new();
        let own =
            |chain: &Chain, index: usize| (chain.curve(index), chain.nodes[index].starts_line);
        for index in 0..length {
            match changes.iter().find(|it| it.0.contains(index, length)) {
                None => curves.push(own(&self.chain, index)),
                Some((span, chain)) if span.first == index => {
                    curves.extend((0..chain.curve_count()).map(|index| own(chain, index)));
                }
                Some(_) => {}
            }
        }
        *self = Self::new(ring_of(&curves), self.source);
        self.is_changed = true;
    }

    fn to_path(&self) -> Result<Path, Error> {
        if let Some(path) = self.source.filter(|_| !self.is_changed) {
            return Ok(path.clone());
        }
        let segment = |(curve, start): (CubicBez, &Node)| {
            let points: [Point; 4] = [curve.p0, curve.p1, curve.p2, curve.p3];
            if start.starts_line {
                Bezier::from_points(&[curve.p0, curve.p3])
            } else {
                Bezier::from_points(&points)
            }
        };
        let segments = self.chain.curves().zip(&self.chain.nodes).map(segment);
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

    /// A new shape of one ring.
    pub(super) fn flat(color: Color, ring: Chain) -> Self {
        Self::new(None, color, vec![Ring::new(ring, None)])
    }

    /// The curves of the rings that reach an area or have one of some spans, but for those spans.
    pub(super) fn curves_near<'b>(
        &'b self,
        area: Rect,
        spans: &'b [Span],
    ) -> impl Iterator<Item = CubicBez> + 'b {
        let own = move |ring: usize| spans.iter().filter(move |span| span.ring == ring);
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
    pub(super) fn new(shapes: &'a [Shape]) -> Self {
        let figure = |shape: &'a Shape| {
            let paths = shape.paths.iter().filter(|it| !it.segments().is_empty());
            let color = shape.fill.unwrap_or(Color::BLACK);
            Figure::new(Some(shape), color, paths.map(Ring::of_path).collect())
        };
        Self {
            figures: shapes.iter().map(figure).collect(),
        }
    }

    pub(super) fn curves(&self, span: Span) -> impl Iterator<Item = CubicBez> + '_ {
        let ring = &self.figures[span.shape].rings[span.ring].chain;
        (span.first..span.first + span.count).map(|index| ring.curve(index % ring.nodes.len()))
    }

    /// Whether the ring of a span is a circle, an ellipse or a rectangle.
    pub(super) fn is_primitive(&self, span: Span) -> bool {
        let ring = &self.figures[span.shape].rings[span.ring];
        !ring.is_changed && ring.source.is_some_and(|path| path.primitive().is_some())
    }

    /// Whether two spans share a curve or a node.
    pub(super) fn touch(&self, first: Span, second: Span) -> bool {
        let length = self.figures[first.shape].rings[first.ring]
            .chain
            .nodes
            .len();
        let reaches =
            |from: Span, to: Span| (to.first + length - from.first) % length <= from.count;
        (first.shape, first.ring) == (second.shape, second.ring)
            && (reaches(first, second) || reaches(second, first))
    }

    /// Adds to a window all that is not in some spans, which are in the order of their shapes.
    pub(super) fn draw(&self, window: &mut Window<'_>, spans: &[Span]) {
        for (shape, figure) in self.figures.iter().enumerate() {
            let from = spans.partition_point(|span| span.shape < shape);
            let own = &spans[from..spans.partition_point(|span| span.shape <= shape)];
            let mut fixed = figure.curves_near(window.drawn, own).peekable();
            if fixed.peek().is_some() || !own.is_empty() {
                window.add_layer(shape, figure.paint(), fixed, !own.is_empty());
            }
        }
    }

    /// Puts each chain in the place of its span. Those of one ring must follow each other.
    pub(super) fn replace(&mut self, changes: &[(Span, Chain)]) {
        for own in changes.chunk_by(|a, b| (a.0.shape, a.0.ring) == (b.0.shape, b.0.ring)) {
            let Span { shape, ring, .. } = own[0].0;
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

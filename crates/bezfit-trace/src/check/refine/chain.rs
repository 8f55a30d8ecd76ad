//! A run of an outline's curves that may move, and the ways in which it may.

use kurbo::{CubicBez, Point, Rect, Vec2};

use crate::check::cost::{CORNER_PRICE, LINE_PRICE};
use crate::cubics::{line, reversed};

/// The shortest handle at a smooth node, in pixels. A shorter one would have no direction.
pub(super) const SHORTEST_ARM: f64 = 0.05;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Node {
    pub place: Point,
    /// From the node to the handle before it, and to the one after it.
    pub arms: [Vec2; 2],
    pub is_smooth: bool,
    pub is_movable: bool,
    /// Whether it keeps its x for an upright line, and its y for a level one.
    pub keeps: [bool; 2],
    /// Whether the curve that leaves it is a line.
    pub starts_line: bool,
    /// How many chains end here, in a tiling.
    pub meeting: usize,
}

#[derive(Debug, Clone)]
pub(super) struct Chain {
    /// The index of its shape.
    pub shape: usize,
    /// That of the shape on its other side, in a tiling.
    pub twin: Option<usize>,
    /// The ends of an open chain stay unless they are junctions, and keep their direction if smooth.
    pub nodes: Vec<Node>,
    pub is_closed: bool,
    pub anchors: Vec<Anchor>,
}

/// A place beyond the window that holds a chain near its old course.
#[derive(Debug, Clone, Copy)]
pub(super) struct Anchor {
    pub place: Point,
    /// The cost of a distance of one pixel.
    pub weight: f64,
    pub foot: Foot,
}

/// The point of a chain that is nearest to some place.
#[derive(Debug, Clone, Copy)]
pub(super) struct Foot {
    pub curve: usize,
    pub parameter: f64,
    pub place: Point,
    pub normal: Vec2,
}

impl Node {
    pub(super) fn is_junction(&self) -> bool {
        self.meeting > 1
    }

    /// The place nearest to a target that leaves the coordinates that it keeps as they are.
    pub(super) fn nearest_place(&self, target: Point) -> Point {
        let x = if self.keeps[0] {
            self.place.x
        } else {
            target.x
        };
        let y = if self.keeps[1] {
            self.place.y
        } else {
            target.y
        };
        Point::new(x, y)
    }
}

pub(super) fn unit(vector: Vec2) -> Vec2 {
    vector / vector.hypot2().sqrt().max(1e-9)
}

impl Chain {
    pub(super) fn curve_count(&self) -> usize {
        self.nodes.len() - usize::from(!self.is_closed)
    }

    /// The node at which a curve ends. It starts at the node of its own index.
    pub(super) fn end_of(&self, curve: usize) -> usize {
        if curve + 1 == self.nodes.len() {
            0
        } else {
            curve + 1
        }
    }

    pub(super) fn curve(&self, index: usize) -> CubicBez {
        let start = &self.nodes[index];
        let end = &self.nodes[self.end_of(index)];
        if start.starts_line {
            return line(start.place, end.place);
        }
        CubicBez::new(
            start.place,
            start.place + start.arms[1],
            end.place + end.arms[0],
            end.place,
        )
    }

    pub(super) fn curves(&self) -> impl Iterator<Item = CubicBez> + Clone + '_ {
        (0..self.curve_count()).map(|index| self.curve(index))
    }

    /// The curves as the outline of a shape runs along them, if it does.
    pub(super) fn curves_of(&self, shape: usize) -> impl Iterator<Item = CubicBez> + Clone + '_ {
        let count = self.curve_count();
        let count = if self.borders(shape) { count } else { 0 };
        (0..count).map(move |index| {
            if shape == self.shape {
                self.curve(index)
            } else {
                reversed(self.curve(count - 1 - index))
            }
        })
    }

    pub(super) fn borders(&self, shape: usize) -> bool {
        self.shape == shape || self.twin == Some(shape)
    }

    /// The first and the last node, unless it is closed.
    pub(super) fn ends(&self) -> impl Iterator<Item = &Node> + Clone {
        let ends = [self.nodes.first(), self.nodes.last()];
        ends.into_iter().flatten().filter(|_| !self.is_closed)
    }

    /// The curves that arrive at a node and leave it, if they are part of the chain.
    pub(super) fn curves_at(&self, node: usize) -> [Option<usize>; 2] {
        let last = self.is_closed.then_some(self.nodes.len() - 1);
        [
            node.checked_sub(1).or(last),
            (node < self.curve_count()).then_some(node),
        ]
    }

    /// Whether each of those is a cubic of the chain, whose handle may move.
    pub(super) fn handles_at(&self, node: usize) -> [bool; 2] {
        self.curves_at(node)
            .map(|curve| curve.is_some_and(|curve| !self.nodes[curve].starts_line))
    }

    /// The price of its curves and corners, in cubics.
    pub(super) fn price(&self) -> f32 {
        let of_curve = |start: &Node| if start.starts_line { LINE_PRICE } else { 1.0 };
        let curves: f32 = self.nodes[..self.curve_count()].iter().map(of_curve).sum();
        let corners = self.nodes.iter().filter(|node| !node.is_smooth).count();
        curves + CORNER_PRICE * corners as f32
    }

    /// Puts the handles of each smooth node in line: with a line that ends there, or with each other.
    pub(super) fn align(&mut self) {
        for index in 0..self.nodes.len() {
            let node = self.nodes[index];
            if !node.is_smooth {
                continue;
            }
            let curves = self.curves_at(index);
            let mut lines = curves.into_iter().flatten();
            let heading = unit(match lines.find(|&it| self.nodes[it].starts_line) {
                Some(line) => self.nodes[self.end_of(line)].place - self.nodes[line].place,
                None if curves[0].is_none() => -node.arms[0],
                None if curves[1].is_none() => node.arms[1],
                None => node.arms[1] - node.arms[0],
            });
            let handles = self.handles_at(index);
            for (side, way) in [-heading, heading].into_iter().enumerate() {
                if handles[side] {
                    self.nodes[index].arms[side] = way * node.arms[side].dot(way).max(SHORTEST_ARM);
                }
            }
        }
    }

    /// Keeps the movable nodes where the pixels that are compared can judge them, or no further
    /// out than they were `before`.
    pub(super) fn confine(&mut self, compared: Rect, before: &Self) {
        for (node, was) in self.nodes.iter_mut().zip(&before.nodes) {
            let area = compared.union_pt(was.place);
            node.place.x = node.place.x.max(area.x0).min(area.x1);
            node.place.y = node.place.y.max(area.y0).min(area.y1);
        }
        self.align();
    }
}

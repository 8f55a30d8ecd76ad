//! The unknowns of a window, and how each segment's own variables follow from them.

use kurbo::Vec2;

/// The most segments that are solved together.
pub(crate) const MOST_SEGMENTS: usize = 8;
/// A segment's own variables: start x and y, the angle and length of each handle, end x and y.
pub(super) const LOCAL: usize = 8;
pub(super) const START_ANGLE: usize = 2;
pub(super) const START_LENGTH: usize = 3;
pub(super) const END_LENGTH: usize = 4;
pub(super) const END_ANGLE: usize = 5;
pub(super) const END: usize = 6;

/// Says that a local variable changes by `factor` for each unit of `unknown`.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Link {
    pub local: usize,
    pub unknown: usize,
    pub factor: f64,
}

/// Up to two links for each place and four for each angle that follows a line.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Links {
    items: [Link; 14],
    len: usize,
}

impl Links {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    #[inline]
    pub(super) fn add(&mut self, local: usize, unknown: usize, factor: f64) {
        self.items[self.len] = Link {
            local,
            unknown,
            factor,
        };
        self.len += 1;
    }

    /// Links a local variable to the part of a node's movement that lies along `gradient`.
    #[inline]
    pub(super) fn follow(&mut self, local: usize, node: &Node, gradient: Vec2) {
        for axis in 0..node.freedom {
            let factor = node.axes[axis].dot(gradient);
            if factor != 0.0 {
                self.add(local, node.place + axis, factor);
            }
        }
    }

    pub(super) fn as_slice(&self) -> &[Link] {
        &self.items[..self.len]
    }
}

/// Where a node's unknowns are.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Node {
    /// The first unknown of its place, which has one for each of its `freedom` axes.
    pub place: usize,
    pub freedom: usize,
    pub axes: [Vec2; 2],
    /// The unknown angles of the arriving and the leaving handle.
    pub angles: [Option<usize>; 2],
    /// The unknown length of the leaving handle; the next unknown is that segment's other handle.
    pub lengths: usize,
    pub smooth: bool,
}

#[derive(Debug, Default)]
pub(super) struct Layout {
    pub nodes: [Node; MOST_SEGMENTS + 1],
    pub links: [Links; MOST_SEGMENTS],
    pub unknowns: usize,
}

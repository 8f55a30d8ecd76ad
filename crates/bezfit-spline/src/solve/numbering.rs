//! Fills in the layout of a window's unknowns.
//!
//! Smooth joins are exact by construction: two cubics share one direction, and a cubic takes its
//! direction from the line that it joins.

use kurbo::Vec2;

use super::layout::{END, END_ANGLE, END_LENGTH, Node, START_ANGLE, START_LENGTH};
use super::window::{Rim, Window};
use crate::segment::{Hold, Join};

impl Window {
    /// Numbers the unknowns along the path, so that the system is banded.
    pub(super) fn lay_out(&mut self) {
        let segments = &self.state.segments;
        let count = segments.len();
        let is_cubic = |index: usize| segments.get(index).is_some_and(|segment| !segment.line);
        let mut next = 0;
        let mut take = |how_many: usize| {
            next += how_many;
            next - how_many
        };
        for index in 0..=count {
            let (join, hold) = self.node(segments, index);
            let smooth = join == Join::Smooth;
            let (arrives, leaves) = (is_cubic(index.wrapping_sub(1)), is_cubic(index));
            let mut node = Node {
                axes: [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)],
                smooth,
                ..Node::default()
            };
            let rim = self.rim_at(segments, index);
            if rim == Some(Rim::Loose) || (rim.is_none() && hold == Hold::Free) {
                node.freedom = 2;
            }
            // A line that leaves a smooth rim must keep its direction.
            for (side, inner, line) in [(0, 1, 0), (1, count - 1, count - 1)] {
                if let Rim::Joined {
                    join: Join::Smooth,
                    direction,
                    ..
                } = self.rims[side]
                    && index == inner
                    && segments[line].line
                {
                    node.freedom = node.freedom.saturating_sub(1);
                    node.axes[0] = direction;
                }
            }
            node.angles[0] = (arrives && (!smooth || leaves)).then(|| take(1));
            node.place = take(node.freedom);
            node.angles[1] = if smooth {
                node.angles[0]
            } else {
                leaves.then(|| take(1))
            };
            node.lengths = take(if leaves { 2 } else { 0 });
            self.layout.nodes[index] = node;
        }
        self.layout.unknowns = next;
    }

    pub(super) fn link(&mut self, index: usize) {
        let (segments, nodes) = (&self.state.segments, &self.layout.nodes);
        let links = &mut self.layout.links[index];
        links.clear();
        for (local, node) in [(0, &nodes[index]), (END, &nodes[index + 1])] {
            links.follow(local, node, Vec2::new(1.0, 0.0));
            links.follow(local + 1, node, Vec2::new(0.0, 1.0));
        }
        if segments[index].line {
            return;
        }
        links.add(START_LENGTH, nodes[index].lengths, 1.0);
        links.add(END_LENGTH, nodes[index].lengths + 1, 1.0);
        let sides = [
            (START_ANGLE, nodes[index].angles[1], index.wrapping_sub(1)),
            (END_ANGLE, nodes[index + 1].angles[0], index + 1),
        ];
        for (local, angle, neighbor) in sides {
            if let Some(unknown) = angle {
                links.add(local, unknown, 1.0);
            } else if let Some(line) = segments.get(neighbor) {
                let chord = line.p[3] - line.p[0];
                let swing = chord.turn_90() * (1.0 / chord.hypot2().max(f64::MIN_POSITIVE));
                links.follow(local, &nodes[neighbor], -swing);
                links.follow(local, &nodes[neighbor + 1], swing);
            }
        }
    }
}

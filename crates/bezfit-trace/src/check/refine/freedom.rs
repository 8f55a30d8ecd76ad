//! The unknowns of some chains.

use kurbo::{Point, Vec2};

use super::chain::{Chain, SHORTEST_ARM, unit};

const AXES: [Vec2; 2] = [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)];

/// How a node and its arms change with an unknown. Each moves a control point by about a pixel,
/// and keeps smooth nodes smooth.
#[derive(Debug, Clone, Copy)]
pub(super) struct Freedom {
    pub unknown: usize,
    pub node: usize,
    pub shift: Vec2,
    pub arms: [Vec2; 2],
}

#[derive(Debug, Default)]
pub(super) struct Freedoms {
    pub of_chain: Vec<Vec<Freedom>>,
    /// The number of unknowns.
    pub count: usize,
    /// The unknowns that the chains at a junction share, by its place and their direction.
    shared: Vec<((Point, Vec2), usize)>,
}

impl Freedoms {
    pub(super) fn new(chains: &[Chain]) -> Self {
        let mut freedoms = Self::default();
        for chain in chains {
            let mut own = Vec::new();
            for node in 0..chain.nodes.len() {
                freedoms.add_shifts(chains, chain, node, &mut own);
                freedoms.add_arms(chain, node, &mut own);
            }
            freedoms.of_chain.push(own);
        }
        freedoms
    }

    fn next_unknown(&mut self) -> usize {
        self.count += 1;
        self.count - 1
    }

    fn shared_unknown(&mut self, key: (Point, Vec2)) -> usize {
        if let Some(&(_, unknown)) = self.shared.iter().find(|it| it.0 == key) {
            return unknown;
        }
        let unknown = self.next_unknown();
        self.shared.push((key, unknown));
        unknown
    }

    fn add_shifts(&mut self, all: &[Chain], chain: &Chain, index: usize, own: &mut Vec<Freedom>) {
        let node = &chain.nodes[index];
        let ends = all.iter().flat_map(Chain::ends);
        let meeting = ends.filter(|end| end.place == node.place);
        // A junction stays if one of its chains is held.
        if !node.is_movable || (node.is_junction() && meeting.count() < node.meeting) {
            return;
        }
        for (shift, is_kept) in AXES.into_iter().zip(node.keeps) {
            if is_kept {
                continue;
            }
            let unknown = if node.is_junction() {
                self.shared_unknown((node.place, shift))
            } else {
                self.next_unknown()
            };
            own.push(Freedom {
                unknown,
                node: index,
                shift,
                arms: [Vec2::ZERO; 2],
            });
        }
    }

    fn add_arms(&mut self, chain: &Chain, index: usize, own: &mut Vec<Freedom>) {
        let node = &chain.nodes[index];
        let mut add = |arms: [Vec2; 2]| {
            own.push(Freedom {
                unknown: self.next_unknown(),
                node: index,
                shift: Vec2::ZERO,
                arms,
            });
        };
        let handles = chain.handles_at(index);
        for side in (0..2).filter(|&side| handles[side]) {
            let along = [unit(node.arms[side])];
            for &way in if node.is_smooth { &along[..] } else { &AXES } {
                let mut arms = [Vec2::ZERO; 2];
                arms[side] = way;
                add(arms);
            }
        }
        if node.is_smooth && handles == [true; 2] {
            let longer = node.arms[0].length().max(node.arms[1].length());
            let turned = |arm: Vec2| arm.turn_90() / longer.max(SHORTEST_ARM);
            add(node.arms.map(turned));
        }
    }
}

impl Chain {
    /// Moves the control points by some amount of each freedom. The anchors keep their old feet.
    pub(super) fn shift(&mut self, steps: impl Iterator<Item = (Freedom, f64)>) {
        for (freedom, amount) in steps {
            let node = &mut self.nodes[freedom.node];
            node.place += freedom.shift * amount;
            node.arms[0] += freedom.arms[0] * amount;
            node.arms[1] += freedom.arms[1] * amount;
        }
        self.align();
    }
}

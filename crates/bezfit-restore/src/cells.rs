//! Which parts of a tile lie near an edge, and so need the network.

use crate::pixels::Patch;

/// The side of a cell, in pixels. At a quarter of the size it is still a square of four.
pub(crate) const CELL: usize = 8;
/// The largest second difference that rounding leaves in a smooth gradient, in levels.
const SMOOTH: i16 = 2;
/// How far from an edge the network runs at least, in pixels, so that it sees both of its sides.
const CONTEXT: usize = 5;
/// How far from where it stops running its result is not used, in pixels.
const RIM: usize = 3;

#[derive(Debug)]
pub(crate) struct Cells {
    pub columns: usize,
    active: Vec<bool>,
}

impl Cells {
    pub(crate) fn near_edges(patch: &Patch) -> Self {
        let columns = patch.width / CELL;
        let rows = patch.height / CELL;
        let mut active = vec![false; columns * rows];
        let around = |at: usize, cells: usize| {
            at.saturating_sub(CONTEXT) / CELL..((at + CONTEXT) / CELL + 1).min(cells)
        };
        for y in 0..patch.height {
            for x in (0..patch.width).filter(|&x| is_on_edge(patch, x, y)) {
                for row in around(y, rows) {
                    active[row * columns..][around(x, columns)].fill(true);
                }
            }
        }
        Self { columns, active }
    }

    pub(crate) fn mirrored(&self) -> Self {
        let mut active = self.active.clone();
        active.chunks_mut(self.columns).for_each(<[_]>::reverse);
        Self { active, ..*self }
    }

    #[inline]
    pub(crate) fn is_active(&self, column: usize, row: usize) -> bool {
        self.active[row * self.columns + column]
    }

    /// Whether a pixel lies well inside the active cells. The network takes their rim for the rim
    /// of the image, where it expects an edge to be cut off.
    #[inline]
    pub(crate) fn surround(&self, x: usize, y: usize) -> bool {
        let rows = self.active.len() / self.columns;
        let ends = |at: usize, cells: usize| {
            [
                at.saturating_sub(RIM) / CELL,
                ((at + RIM) / CELL).min(cells - 1),
            ]
        };
        let [left, right] = ends(x, self.columns);
        let is_active = |row: usize| self.is_active(left, row) && self.is_active(right, row);
        ends(y, rows).into_iter().all(is_active)
    }

    /// The column and row of each active cell.
    pub(crate) fn active(&self) -> impl Iterator<Item = [usize; 2]> {
        let indices = (0..self.active.len()).filter(|&index| self.active[index]);
        indices.map(|index| [index % self.columns, index / self.columns])
    }

    pub(crate) fn deactivate(&mut self, column: usize, row: usize) {
        self.active[row * self.columns + column] = false;
    }

    pub(crate) fn has_active(&self) -> bool {
        self.active.contains(&true)
    }
}

fn is_on_edge(patch: &Patch, x: usize, y: usize) -> bool {
    let own = patch.at(x, y);
    let bends = |before: [u8; 4], after: [u8; 4]| {
        (0..4).any(|channel| {
            let sides = i16::from(before[channel]) + i16::from(after[channel]);
            (sides - 2 * i16::from(own[channel])).abs() > SMOOTH
        })
    };
    let is_inside = |at: usize, size: usize| at > 0 && at + 1 < size;
    (is_inside(x, patch.width) && bends(patch.at(x - 1, y), patch.at(x + 1, y)))
        || (is_inside(y, patch.height) && bends(patch.at(x, y - 1), patch.at(x, y + 1)))
}

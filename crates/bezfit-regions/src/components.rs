//! The connected pieces of each colour.

use std::ops::Range;

use crate::paint::{CLEAR, PaintId};
use crate::sets::Sets;

/// Rows of colours, with transparency all around.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Grid<'a> {
    pub colors: &'a [PaintId],
    pub width: usize,
    pub height: usize,
}

/// Two pixels of one colour that meet only at a corner.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Diagonal {
    /// From top left to bottom right.
    Falling,
    Rising,
}

impl Grid<'_> {
    #[inline]
    pub(crate) fn at(&self, x: i32, y: i32) -> PaintId {
        match (x as usize) < self.width && (y as usize) < self.height {
            true => self.colors[y as usize * self.width + x as usize],
            false => CLEAR,
        }
    }

    /// The pixels around a corner, clockwise from the top left.
    #[inline]
    pub(crate) fn around(&self, [x, y]: [i32; 2]) -> [PaintId; 4] {
        [
            self.at(x - 1, y - 1),
            self.at(x, y - 1),
            self.at(x, y),
            self.at(x - 1, y),
        ]
    }

    /// Which pixels are joined across a corner. Joining the rarer keeps thin lines whole.
    pub(crate) fn diagonal(&self, [x, y]: [i32; 2]) -> Option<Diagonal> {
        let [a, b, c, d] = self.around([x, y]);
        let count = |color: PaintId| {
            let block = (-2..2).flat_map(|dy| (-2..2).map(move |dx| self.at(x + dx, y + dy)));
            block.filter(|&other| other == color).count()
        };
        match (a == c, b == d) {
            _ if a == b || b == c || c == d || d == a => None,
            (true, true) if count(b) < count(a) => Some(Diagonal::Rising),
            (true, _) => Some(Diagonal::Falling),
            (false, true) => Some(Diagonal::Rising),
            (false, false) => None,
        }
    }
}

/// Pixels of one piece side by side.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Span {
    pub left: u32,
    pub right: u32,
    pub color: PaintId,
    pub piece: u32,
}

/// Pieces are numbered in reading order. Piece 0 is the transparency around the image.
#[derive(Debug, Clone, Default)]
pub(crate) struct Components {
    spans: Vec<Span>,
    /// Where each row's spans start, and where the last row's end.
    row_starts: Vec<usize>,
    pub count: usize,
}

impl Components {
    pub(crate) fn new(grid: Grid<'_>) -> Self {
        let mut found = Self {
            row_starts: vec![0],
            ..Self::default()
        };
        // Span n is node n + 1, and the outside is node 0.
        let mut sets = Sets::new(1);
        for (y, row) in grid.colors.chunks(grid.width.max(1)).enumerate() {
            let mut above = found.row_starts[y.saturating_sub(1)]..found.row_starts[y];
            let mut left = 0;
            for run in row.chunk_by(|a, b| a == b) {
                let (node, color, right) = (sets.add(), run[0], left + run.len() as u32);
                let at_edge =
                    left == 0 || right as usize == grid.width || y == 0 || y + 1 == grid.height;
                if color == CLEAR && at_edge {
                    sets.unite(0, node);
                }
                let span = Span {
                    left,
                    right,
                    color,
                    piece: 0,
                };
                found.join_above(grid, y, span, &mut above, &mut sets);
                found.spans.push(span);
                left = right;
            }
            found.row_starts.push(found.spans.len());
        }
        let numbers;
        (numbers, found.count) = sets.into_numbers();
        for (span, &number) in found.spans.iter_mut().zip(&numbers[1..]) {
            span.piece = number;
        }
        found
    }

    fn join_above(
        &self,
        grid: Grid<'_>,
        y: usize,
        span: Span,
        above: &mut Range<usize>,
        sets: &mut Sets,
    ) {
        above.start += self.spans[above.clone()]
            .iter()
            .take_while(|other| other.right < span.left)
            .count();
        let touching = above.clone().map(|index| (index, self.spans[index]));
        for (index, other) in touching.take_while(|(_, other)| other.left <= span.right) {
            let across = |x: u32, way| grid.diagonal([x as i32, y as i32]) == Some(way);
            if other.color == span.color
                && (other.right > span.left || across(span.left, Diagonal::Falling))
                && (other.left < span.right || across(span.right, Diagonal::Rising))
            {
                sets.unite(index as u32 + 1, self.spans.len() as u32 + 1);
            }
        }
    }

    /// The spans of each row.
    pub(crate) fn rows(&self) -> impl Iterator<Item = &[Span]> + Clone {
        self.row_starts
            .windows(2)
            .map(|ends| &self.spans[ends[0]..ends[1]])
    }

    /// The piece that holds a pixel.
    #[inline]
    pub(crate) fn at(&self, x: i32, y: i32) -> usize {
        let (Ok(x), Some(&[start, end, ..])) =
            (u32::try_from(x), self.row_starts.get(y as usize..))
        else {
            return 0;
        };
        let row = &self.spans[start..end];
        row.get(row.partition_point(|span| span.right <= x))
            .map_or(0, |span| span.piece as usize)
    }
}

//! Follows the lines between regions from junction to junction, and chains them into rings.

use crate::components::{Components, Diagonal, Grid};
use crate::map::{Border, Corner, Region, Side};

/// Up, right, down and left. Going one way from a corner, the pixel with the same index in
/// [`Grid::around`] is on the left, and the next on the right.
const STEPS: [Corner; 4] = [[0, -1], [1, 0], [0, 1], [-1, 0]];
const PIXELS: [Corner; 4] = [[-1, -1], [0, -1], [0, 0], [-1, 0]];
const UP: usize = 0;
const DOWN: usize = 2;

pub(crate) struct Network<'a> {
    grid: Grid<'a>,
    components: &'a Components,
    /// In reading order.
    pub junctions: Vec<Corner>,
    /// The side that leaves each junction each way.
    exits: Vec<[Option<Side>; 4]>,
    /// Whether the line down from each corner has been followed.
    followed: Vec<bool>,
    pub borders: Vec<Border>,
}

impl<'a> Network<'a> {
    pub(crate) fn new(grid: Grid<'a>, components: &'a Components) -> Self {
        let mut uprights: Vec<Corner> = Vec::new();
        for (y, row) in components.rows().enumerate() {
            let columns = row
                .iter()
                .map(|span| span.left as i32)
                .chain([grid.width as i32]);
            let corners = columns.map(|x| [x, y as i32]);
            uprights.extend(corners.filter(|&[x, y]| grid.at(x - 1, y) != grid.at(x, y)));
        }
        let ends = uprights.iter().flat_map(|&[x, y]| [[x, y], [x, y + 1]]);
        let mut junctions: Vec<Corner> = ends
            .filter(|&corner| onward(grid, corner, None).is_none())
            .collect();
        junctions.sort_unstable_by_key(|&[x, y]| (y, x));
        junctions.dedup();
        let mut network = Self {
            grid,
            components,
            exits: vec![[None; 4]; junctions.len()],
            junctions,
            followed: vec![false; (grid.width + 1) * grid.height],
            borders: Vec::new(),
        };
        for junction in 0..network.junctions.len() {
            let corner = network.junctions[junction];
            for way in (0..4).filter(|&way| lines(grid, corner)[way]) {
                if network.exits[junction][way].is_none() {
                    network.follow(corner, way, Some(junction));
                }
            }
        }
        for corner in uprights {
            if !*network.is_followed(corner) {
                network.follow(corner, DOWN, None);
            }
        }
        network
    }

    fn is_followed(&mut self, [x, y]: Corner) -> &mut bool {
        &mut self.followed[y as usize * (self.grid.width + 1) + x as usize]
    }

    fn follow(&mut self, start: Corner, first_way: usize, from: Option<usize>) {
        let (mut path, mut corner, mut way) = (vec![start], start, first_way);
        loop {
            let next = [corner[0] + STEPS[way][0], corner[1] + STEPS[way][1]];
            if way == UP || way == DOWN {
                *self.is_followed(if way == UP { next } else { corner }) = true;
            }
            corner = next;
            match onward(self.grid, corner, Some(way)) {
                Some(turn) if (corner, turn) == (start, first_way) => break,
                Some(turn) if turn == way => {}
                Some(turn) => {
                    path.push(corner);
                    way = turn;
                }
                None => break path.push(corner),
            }
        }
        let border = self.borders.len();
        let ends = from.map(|from| {
            let to = self
                .junctions
                .partition_point(|&[x, y]| (y, x) < (corner[1], corner[0]));
            self.exits[from][first_way] = Some(Side {
                border,
                reversed: false,
            });
            self.exits[to][(way + 2) % 4] = Some(Side {
                border,
                reversed: true,
            });
            [from, to]
        });
        let regions = [first_way, (first_way + 1) % 4].map(|pixel| {
            self.components
                .at(start[0] + PIXELS[pixel][0], start[1] + PIXELS[pixel][1])
        });
        self.borders.push(Border {
            regions,
            ends,
            path,
            ..Border::default()
        });
    }

    /// Gives each region its rings, the outer one first.
    pub(crate) fn add_rings(&self, regions: &mut [Region]) {
        let mut next = vec![[None; 2]; self.borders.len()];
        for exits in &self.exits {
            for (way, exit) in exits.iter().enumerate() {
                // Who arrives by this exit keeps the region on the right by turning furthest right.
                let onward = (1..4).find_map(|turn| exits[(way + 4 - turn) % 4]);
                if let Some(exit) = exit {
                    next[exit.border][usize::from(!exit.reversed)] = onward;
                }
            }
        }
        let mut used = vec![[false; 2]; self.borders.len()];
        for (border, reversed) in
            (0..self.borders.len()).flat_map(|border| [(border, false), (border, true)])
        {
            let (mut ring, mut side, mut area) = (Vec::new(), Some(Side { border, reversed }), 0);
            while let Some(own) = side.filter(|side| !used[side.border][usize::from(side.reversed)])
            {
                used[own.border][usize::from(own.reversed)] = true;
                area += self.borders[own.border].swept_area() * if own.reversed { -1 } else { 1 };
                ring.push(own);
                side = next[own.border][usize::from(own.reversed)];
            }
            if !ring.is_empty() {
                let region = &mut regions[self.borders[border].regions[usize::from(!reversed)]];
                region
                    .rings
                    .insert(if area > 0 { 0 } else { region.rings.len() }, ring);
                region.enclosed_area = region.enclosed_area.max(area.max(0) as usize);
            }
        }
    }
}

impl Border {
    /// Its straight runs between the pixels.
    fn steps(&self) -> impl Iterator<Item = (&Corner, &Corner)> {
        let ends = self
            .path
            .iter()
            .skip(1)
            .chain(self.path.first().filter(|_| self.ends.is_none()));
        self.path.iter().zip(ends)
    }

    pub(crate) fn run_lengths(&self) -> impl Iterator<Item = u32> {
        self.steps()
            .map(|(from, to)| from[0].abs_diff(to[0]) + from[1].abs_diff(to[1]))
    }

    /// Its part of the area of a ring, which is positive if the ring runs clockwise.
    fn swept_area(&self) -> i64 {
        self.steps()
            .map(|(from, to)| i64::from(from[0]) * i64::from(to[1] - from[1]))
            .sum()
    }
}

/// Which ways a line leaves a corner.
#[inline]
fn lines(grid: Grid<'_>, corner: Corner) -> [bool; 4] {
    let [a, b, c, d] = grid.around(corner);
    [a != b, b != c, c != d, d != a]
}

/// The way on from a corner for a line that arrives going some way, unless it is a junction.
#[inline]
fn onward(grid: Grid<'_>, corner: Corner, way: Option<usize>) -> Option<usize> {
    let (lines, back) = (lines(grid, corner), way.map_or(0, |way| (way + 2) % 4));
    match lines.iter().filter(|&&line| line).count() {
        2 => (0..4).find(|&way| lines[way] && way != back),
        _ => grid.diagonal(corner).map(|diagonal| match diagonal {
            Diagonal::Falling => back ^ 1,
            Diagonal::Rising => 3 - back,
        }),
    }
}

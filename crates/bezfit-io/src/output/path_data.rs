//! SVG path data in relative commands. Points are rounded before they are subtracted, so that
//! errors do not add up along a path.

use bezfit_curve::kurbo::{ParamCurve, PathSeg, Vec2};

use super::number::Grid;
use super::placed::Placed;

struct Writer<'a> {
    out: &'a mut Vec<u8>,
    grid: Grid,
    command: u8,
    /// Whether the last number had a point, so that a number like `.5` needs no space.
    after_point: bool,
}

impl Writer<'_> {
    fn command(&mut self, command: u8, numbers: &[i128]) {
        let mut separate = command == self.command;
        if !separate {
            self.out.push(command);
            self.command = command;
        }
        for &steps in numbers {
            let starts_itself = steps < 0 || (self.after_point && self.grid.is_fraction(steps));
            if separate && !starts_itself {
                self.out.push(b' ');
            }
            self.after_point = self.grid.push(self.out, steps);
            separate = true;
        }
    }
}

/// Appends one subpath.
pub(super) fn push(out: &mut Vec<u8>, path: &Placed) {
    let Some(first) = path.segments.first() else {
        return;
    };
    let grid = path.grid;
    let snap = |vector: Vec2| [grid.snap(vector.x), grid.snap(vector.y)];
    let mut writer = Writer {
        out,
        grid,
        command: 0,
        after_point: false,
    };
    let mut at = snap(first.start().to_vec2());
    writer.command(b'M', &at);
    for (index, segment) in path.segments.iter().enumerate() {
        let end = snap(segment.end().to_vec2());
        let [x, y] = [end[0] - at[0], end[1] - at[1]];
        at = end;
        match segment {
            PathSeg::Line(_) if path.closed && index > 0 && index + 1 == path.segments.len() => {}
            PathSeg::Line(_) if y == 0 => writer.command(b'h', &[x]),
            PathSeg::Line(_) if x == 0 => writer.command(b'v', &[y]),
            PathSeg::Line(_) => writer.command(b'l', &[x, y]),
            PathSeg::Quad(quad) => {
                let [x1, y1] = snap(quad.p1 - quad.p0);
                writer.command(b'q', &[x1, y1, x, y]);
            }
            PathSeg::Cubic(cubic) => {
                let ([x1, y1], [x2, y2]) = (snap(cubic.p1 - cubic.p0), snap(cubic.p2 - cubic.p3));
                writer.command(b'c', &[x1, y1, x + x2, y + y2, x, y]);
            }
        }
    }
    if path.closed {
        out.push(b'z');
    }
}

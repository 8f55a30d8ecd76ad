//! SVG path data in relative commands. Points are rounded before they are subtracted, so that
//! errors do not add up along a path.

use std::f64::consts::PI;

use bezfit_curve::CircularArc;
use bezfit_curve::kurbo::{Affine, ParamCurve, PathSeg, Vec2};

use crate::number::Grid;
use crate::placed::Placed;

/// The widest arc in one command, but for a half circle: rounding its ends moves it no more than them.
const WIDEST_ARC: f64 = 0.7 * PI;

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

    /// Writes an arc from `at`, and returns its end. Rounded ends fix the centre of a half circle
    /// badly, so its radius follows the rounded chord.
    fn arc(&mut self, arc: &CircularArc, mut at: [i128; 2]) -> [i128; 2] {
        let is_half = (arc.sweep.abs() - PI).abs() < 1e-6;
        let is_whole = arc.sweep.abs() > 2.0 * PI - 1e-6;
        let parts = if is_half || is_whole {
            (arc.sweep.abs() / PI).round()
        } else {
            (arc.sweep.abs() / WIDEST_ARC).ceil()
        };
        let step = arc.sweep / parts;
        for part in 1..=parts as usize {
            let turned = Affine::rotate_about(step * part as f64, arc.center) * arc.start;
            let end = if part == parts as usize {
                arc.end
            } else {
                turned
            };
            let end = [end.x, end.y].map(|value| self.grid.snap(value));
            let [x, y] = [end[0] - at[0], end[1] - at[1]];
            // A radius that is too small is scaled up to exactly half of the chord.
            let radius = match is_half || is_whole {
                true => (0.5 * (x as f64).hypot(y as f64)) as i128,
                false => self.grid.snap(arc.radius()),
            };
            let sweep_flag = self.grid.snap(f64::from(arc.sweep > 0.0));
            self.command(
                b'a',
                &[radius.max(1), radius.max(1), 0, 0, sweep_flag, x, y],
            );
            at = end;
        }
        at
    }
}

/// Appends one subpath.
pub fn push(out: &mut Vec<u8>, path: &Placed) {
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
    let mut arcs = path.arcs.iter().peekable();
    for (index, segment) in path.segments.iter().enumerate() {
        while arcs.next_if(|(range, _)| range.end <= index).is_some() {}
        if let Some((range, arc)) = arcs.peek().filter(|(range, _)| range.start <= index) {
            if range.start == index {
                at = writer.arc(arc, at);
            }
            continue;
        }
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

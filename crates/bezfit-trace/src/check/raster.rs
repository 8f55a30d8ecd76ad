//! Cuts curves at the pixel grid. The exact area that a shape covers, and its derivatives, are sums
//! over the pieces.

use kurbo::{CubicBez, ParamCurve, Point, Rect, Vec2};

use crate::cubics::{bend, hull};

/// How far the lines that stand for a curve may be from it, in pixels.
const FLATNESS: f64 = 0.005;
/// The most lines for a curve that is not halved, in the hope that one half is out of sight.
const MOST_LINES: usize = 12;

/// The part of a curve that lies in one pixel.
#[derive(Debug, Clone, Copy)]
pub(super) struct Piece {
    /// Counted from the top left pixel of the area.
    pub column: usize,
    pub row: usize,
    /// From its start to its end.
    pub chord: Vec2,
    /// The share of the pixel's width that lies left of its middle.
    pub left_share: f64,
    /// The curve's parameter at its middle. A piece beside the area, which has been moved onto the
    /// area's side, has none.
    pub parameter: Option<f64>,
}

impl Piece {
    /// Takes in the piece that follows it on its curve, if that lies in the same pixel. Its
    /// `left_share` is then no longer true.
    #[inline]
    pub(super) fn absorb(&mut self, next: Self) -> bool {
        let (Some(own), Some(other)) = (self.parameter, next.parameter) else {
            return false;
        };
        if (self.column, self.row) != (next.column, next.row) {
            return false;
        }
        let [first, second] = [self.chord, next.chord].map(|it| it.x.abs() + it.y.abs());
        self.parameter = Some(between([own, other], second / (first + second).max(1e-12)));
        self.chord += next.chord;
        true
    }

    /// What it adds to the winding number of its own pixel, and further to those right of it.
    #[inline]
    pub(super) fn winding_steps(&self) -> [f32; 2] {
        [1.0 - self.left_share, self.left_share].map(|share| (-self.chord.y * share) as f32)
    }
}

/// Visits the pieces of a finite curve in the rows of an area of whole pixels, which is not empty.
#[inline]
pub(super) fn cut(curve: CubicBez, area: Rect, visit: &mut impl FnMut(Piece)) {
    cut_part(curve, [0.0, 1.0], area, visit);
}

/// `span` has the parameters of the part's ends on the whole curve.
fn cut_part(part: CubicBez, span: [f64; 2], area: Rect, visit: &mut impl FnMut(Piece)) {
    let bounds = hull(&part);
    if bounds.y1 < area.y0 || bounds.y0 > area.y1 {
        return;
    }
    // Beside the area, only the rows that a curve passes count.
    let is_beside = bounds.x1 < area.x0 || bounds.x0 > area.x1;
    let lines = if is_beside {
        1
    } else {
        (bend(&part) / FLATNESS).sqrt() as usize + 1
    };
    if lines > MOST_LINES {
        let (first, second) = part.subdivide();
        let middle = between(span, 0.5);
        cut_part(first, [span[0], middle], area, visit);
        return cut_part(second, [middle, span[1]], area, visit);
    }
    let mut from = part.p0;
    for line in 1..=lines {
        let shares = [line - 1, line].map(|end| end as f64 / lines as f64);
        let to = if line == lines {
            part.p3
        } else {
            part.eval(shares[1])
        };
        let ends = [from, to].map(|end| end - area.origin().to_vec2());
        let span = shares.map(|share| between(span, share));
        cut_line(ends, span, [area.width(), area.height()], visit);
        from = to;
    }
}

#[inline]
fn between([from, to]: [f64; 2], share: f64) -> f64 {
    from + share * (to - from)
}

/// Clips a line to the rows of an area at the origin, and moves what is beside it onto its sides.
#[inline]
fn cut_line(
    [from, to]: [Point; 2],
    span: [f64; 2],
    size @ [width, height]: [f64; 2],
    visit: &mut impl FnMut(Piece),
) {
    let is_inside = |end: Point| (0.0..=width).contains(&end.x) && (0.0..=height).contains(&end.y);
    if is_inside(from) && is_inside(to) {
        return walk([from, to], Some(span), size, visit);
    }
    let [top, bottom] = shares_within(from.y, to.y, height);
    if top >= bottom {
        return;
    }
    let [enters, leaves] = shares_within(from.x, to.x, width).map(|it| it.clamp(top, bottom));
    let at = |share: f64| {
        let place = from.lerp(to, share);
        Point::new(place.x.clamp(0.0, width), place.y.clamp(0.0, height))
    };
    let inside = [enters, leaves].map(|share| between(span, share));
    let parts = [
        ([top, enters], None),
        ([enters, leaves], Some(inside)),
        ([leaves, bottom], None),
    ];
    for (shares, span) in parts {
        if shares[0] < shares[1] {
            walk(shares.map(at), span, size, visit);
        }
    }
}

/// The shares of the way between which a coordinate lies from 0 to `size`.
#[inline]
fn shares_within(from: f64, to: f64, size: f64) -> [f64; 2] {
    if from == to {
        return [0.0, f64::from((0.0..=size).contains(&from))];
    }
    let [near, far] = [0.0, size].map(|side| ((side - from) / (to - from)).clamp(0.0, 1.0));
    [near.min(far), near.max(far)]
}

/// Follows a line within the area from pixel to pixel.
#[inline]
fn walk(
    [from, to]: [Point; 2],
    span: Option<[f64; 2]>,
    size: [f64; 2],
    visit: &mut impl FnMut(Piece),
) {
    let step = to - from;
    let mut across = Axis::new(from.x, step.x, size[0]);
    let mut down = Axis::new(from.y, step.y, size[1]);
    let mut entered = 0.0;
    loop {
        let left = across.next_crossing.min(down.next_crossing).min(1.0);
        let middle = 0.5 * (entered + left);
        visit(Piece {
            column: across.pixel as usize,
            row: down.pixel as usize,
            chord: step * (left - entered),
            left_share: from.x + middle * step.x - f64::from(across.pixel),
            parameter: span.map(|span| between(span, middle)),
        });
        if left >= 1.0 {
            return;
        }
        if across.next_crossing < down.next_crossing {
            across.advance();
        } else {
            down.advance();
        }
        entered = left;
    }
}

/// A line's progress through the columns or the rows.
struct Axis {
    pixel: i32,
    last_pixel: i32,
    direction: i32,
    /// The share of the line at which it leaves the pixel, and the share that one pixel takes.
    next_crossing: f64,
    stride: f64,
}

impl Axis {
    #[inline]
    fn new(start: f64, step: f64, size: f64) -> Self {
        let last_pixel = size as i32 - 1;
        let pixel = (start as i32).min(last_pixel);
        let stride = step.abs().max(1e-12).recip();
        let to_side = match step {
            0.0 => 1.0,
            ..0.0 => start - f64::from(pixel),
            _ => f64::from(pixel + 1) - start,
        };
        Self {
            pixel,
            last_pixel,
            direction: if step < 0.0 { -1 } else { 1 },
            next_crossing: to_side * stride,
            stride,
        }
    }

    #[inline]
    fn advance(&mut self) {
        // Rounding may put a last crossing just before an end on the area's side.
        self.pixel = (self.pixel + self.direction).min(self.last_pixel).max(0);
        self.next_crossing += self.stride;
    }
}

//! Places each border to a fraction of a pixel, from the blends of the pixels along it.

use std::cell::Cell;

use bezfit_curve::Point;
use bezfit_curve::kurbo::Vec2;
use bezfit_edges::ink::Kind;
use bezfit_edges::outline::{self, Edge};
use rayon::prelude::*;

use crate::junctions;
use crate::map::{Border, Map};
use crate::paint::PaintId;

/// The share of a pixel, out of 255, under which what shows of two colours says nothing.
const LEAST_SHOWN: f64 = 24.0;

/// How a point's spread grows with the share of a third colour in its pixels.
const DOUBT_GAIN: f64 = 3.0;

impl Map {
    /// Measures the borders again, as the outlines of shapes that are painted over each other.
    ///
    /// `layers` has one number for each region, larger for those painted later. Where three
    /// colours share a pixel, the upper shape then keeps its own outline, and the lower two are
    /// taken to go on beneath it. Regions without a number are in layer 0.
    pub fn stack(&mut self, layers: &[usize]) {
        self.locate(layers, |border| {
            // In texture, no shape was drawn over another.
            let is_shared = border.ends.is_some() || border.regions.contains(&0);
            is_shared && border.has_third_paint && border.texture == 0.0
        });
    }

    pub(crate) fn locate(&mut self, layers: &[usize], wanted: impl Fn(&Border) -> bool + Sync) {
        let measured = self
            .borders
            .par_iter()
            .map(|border| wanted(border).then(|| self.edge(border, layers)));
        let readings = Vec::from_par_iter(measured);
        for (border, reading) in self.borders.iter_mut().zip(readings) {
            if let Some(reading) = reading {
                (border.edge, border.has_third_paint) = reading;
            }
        }
        self.junctions = junctions::place(self);
    }

    /// A border's edge, and whether a third paint showed in the pixels that it was read from.
    fn edge(&self, border: &Border, layers: &[usize]) -> (Edge, bool) {
        let [width, height] = self.size.map(|side| side as i32);
        let closed = border.ends.is_none();
        let is_page = border.path == [[0, 0], [0, height], [width, height], [width, 0]]
            && self.regions[0].area == 0;
        if self.blocky || (closed && is_page) {
            let corners =
                &border.path[usize::from(!closed)..border.path.len() - usize::from(!closed)];
            let mut edge = Edge::default();
            edge.contour.points = corners
                .iter()
                .map(|&[x, y]| Point::new(x.into(), y.into()))
                .collect();
            (edge.contour.closed, edge.spread) = (closed, vec![0.0; corners.len()]);
            return (edge, false);
        }
        // Only an anti-aliased pixel says how near to the page's edge a shape comes.
        let kind = match self.kind {
            Kind::Scan if self.capture.is_sharp() => Kind::AntiAliased,
            kind => kind,
        };
        let beyond = (kind == Kind::AntiAliased && border.regions.contains(&0))
            .then_some(f64::from(border.regions[1] == 0));
        // Each pixel is read about ten times, by the sides around it.
        let recent = [const { Cell::new(([-1; 2], None)) }; 64];
        let has_third_paint = Cell::new(false);
        let mut edge = outline::locate(&border.path, closed, kind, |x, y| {
            if !((0..width).contains(&x) && (0..height).contains(&y)) {
                return beyond;
            }
            let slot = &recent[(y % 8 * 8 + x % 8) as usize];
            if slot.get().0 != [x, y] {
                slot.set((
                    [x, y],
                    self.coverage(border, layers, [x, y], &has_third_paint),
                ));
            }
            slot.get().1
        });
        for (spread, side) in edge.spread.iter_mut().zip(&edge.sides) {
            let doubts =
                [-0.25, 0.25].map(|shift| self.doubt(border, side.x + shift, side.y + shift));
            *spread *= 1.0 + DOUBT_GAIN * doubts[0].max(doubts[1]);
        }
        (edge, has_third_paint.get())
    }

    /// The share of the pixel at a place that is not known to be of a border's two colours.
    fn doubt(&self, border: &Border, x: f64, y: f64) -> f64 {
        let [x, y] =
            [(x, self.size[0]), (y, self.size[1])].map(|(at, size)| (at as usize).min(size - 1));
        let mix = self.mixes[y * self.size[0] + x];
        let known: i32 = border
            .regions
            .iter()
            .map(|&region| mix.share(self.regions[region].paint))
            .sum();
        f64::from((255 - known).max(0)) / 255.0
    }

    /// How much of a pixel lies on a border's right. Notes if it has a third paint.
    #[inline]
    fn coverage(
        &self,
        border: &Border,
        layers: &[usize],
        [x, y]: [i32; 2],
        has_third_paint: &Cell<bool>,
    ) -> Option<f64> {
        let mix = self.mixes[y as usize * self.size[0] + x as usize];
        let paints = border.regions.map(|region| self.regions[region].paint);
        if mix.shares[0] == u8::MAX && paints.contains(&mix.colors[0]) {
            return Some(f64::from(mix.colors[0] == paints[1]));
        }
        let layer = |region: usize| layers.get(region).copied().unwrap_or(0);
        let [left, right] = border.regions.map(layer);
        let mut shares = [0.0; 2];
        for (paint, share) in mix.parts() {
            let is_beneath = || {
                has_third_paint.set(true);
                let third = || self.region_near(x, y, paint);
                left != right && third().is_some_and(|third| layer(third) < left.max(right))
            };
            let (side, weight) = match paints.iter().position(|&own| own == paint) {
                Some(side) => (side, 1.0),
                // What lies beneath the upper of the two is outside its outline.
                None if is_beneath() => (usize::from(right < left), 1.0),
                None if border.texture > 0.0 => (0, 0.0),
                None => self.side_of(x, y, paint, paints),
            };
            shares[side] += weight * f64::from(share);
        }
        let shown = shares[0] + shares[1];
        (shown >= LEAST_SHOWN).then(|| shares[1] / shown)
    }

    /// The side of a border that a third paint lies on, and how wholly. One whose edge crosses the
    /// border hides both sides alike. One whose edge runs along it, as in a thin wedge, faces the
    /// far side, and hides only the near one.
    fn side_of(&self, x: i32, y: i32, third: PaintId, sides: [PaintId; 2]) -> (usize, f64) {
        let is_within = |at: i32, size: usize| at > 0 && at as usize + 1 < size;
        if !(is_within(x, self.size[0]) && is_within(y, self.size[1])) {
            return (0, 0.0);
        }
        let rise = self.rise(x, y, third);
        let [left, right] = sides.map(|side| -self.rise(x, y, side).dot(rise));
        // The fourth power of the cosine falls to a half at 33°, where a wedge ends being thin.
        let facing = left.max(right).max(0.0);
        (
            usize::from(left > right),
            (facing * facing) * (facing * facing),
        )
    }

    /// The unit direction in which a paint's share rises at an inner pixel, by Sobel's operator.
    fn rise(&self, x: i32, y: i32, paint: PaintId) -> Vec2 {
        let term = |near: i32| {
            let (dx, dy) = (near % 3 - 1, near / 3 - 1);
            let mix = self.mixes[(y + dy) as usize * self.size[0] + (x + dx) as usize];
            let weight = (3 - dx.abs() - dy.abs()) * mix.share(paint);
            Vec2::new(dx.into(), dy.into()) * f64::from(weight)
        };
        let sum: Vec2 = (0..9).map(term).sum();
        sum / sum.length().max(1.0)
    }

    /// A region of some paint within five pixels, which a wedge's tip may be from its last whole one.
    fn region_near(&self, x: i32, y: i32, paint: PaintId) -> Option<usize> {
        let offsets = [0, -1, 1, -2, 2, -3, 3, -4, 4, -5, 5];
        let around = offsets
            .into_iter()
            .flat_map(|dy| offsets.map(|dx| (x + dx, y + dy)));
        let inside =
            around.filter(|&(x, y)| (x as usize) < self.size[0] && (y as usize) < self.size[1]);
        inside
            .map(|(x, y)| self.components.at(x, y))
            .find(|&region| self.regions[region].paint == paint)
    }
}

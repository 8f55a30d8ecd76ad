//! Places each border to a fraction of a pixel, from the blends of the pixels along it.

use bezfit_curve::Point;
use bezfit_edges::ink::Kind;
use bezfit_edges::outline::{self, Edge};

use crate::junctions;
use crate::map::{Border, Map};
use crate::paint::PaintId;

/// The share of a pixel, out of 255, under which what shows of two colours says nothing.
const LEAST_SHOWN: u32 = 24;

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
            border.ends.is_some() || border.regions.contains(&0)
        });
    }

    pub(crate) fn locate(&mut self, layers: &[usize], wanted: impl Fn(&Border) -> bool) {
        for index in 0..self.borders.len() {
            if wanted(&self.borders[index]) {
                self.borders[index].edge = self.edge(&self.borders[index], layers);
            }
        }
        self.junctions = junctions::place(self);
    }

    fn edge(&self, border: &Border, layers: &[usize]) -> Edge {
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
            return edge;
        }
        // Only an anti-aliased pixel says how near to the page's edge a shape comes.
        let kind = match self.kind {
            Kind::Scan if self.capture.is_sharp() => Kind::AntiAliased,
            kind => kind,
        };
        let beyond = (kind == Kind::AntiAliased && border.regions.contains(&0))
            .then_some(f64::from(border.regions[1] == 0));
        let mut edge = outline::locate(&border.path, closed, kind, |x, y| {
            match (0..width).contains(&x) && (0..height).contains(&y) {
                true => self.coverage(border, layers, x, y),
                false => beyond,
            }
        });
        for (spread, side) in edge.spread.iter_mut().zip(&edge.sides) {
            let doubts =
                [-0.25, 0.25].map(|shift| self.doubt(border, side.x + shift, side.y + shift));
            *spread *= 1.0 + DOUBT_GAIN * doubts[0].max(doubts[1]);
        }
        edge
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

    /// How much of a pixel lies on a border's right.
    #[inline]
    fn coverage(&self, border: &Border, layers: &[usize], x: i32, y: i32) -> Option<f64> {
        let mix = self.mixes[y as usize * self.size[0] + x as usize];
        let paints = border.regions.map(|region| self.regions[region].paint);
        if mix.shares[0] == u8::MAX && paints.contains(&mix.colors[0]) {
            return Some(f64::from(mix.colors[0] == paints[1]));
        }
        let layer = |region: usize| layers.get(region).copied().unwrap_or(0);
        let [left, right] = border.regions.map(layer);
        let mut shares = [0_u32; 2];
        for (paint, share) in mix.parts() {
            let side = paints.iter().position(|&own| own == paint).or_else(|| {
                // What lies beneath the upper of the two is outside its outline.
                let third = self.region_near(x, y, paint)?;
                (left != right && layer(third) < left.max(right))
                    .then_some(usize::from(right < left))
            });
            side.into_iter()
                .for_each(|side| shares[side] += u32::from(share));
        }
        let shown = shares[0] + shares[1];
        if shown >= LEAST_SHOWN {
            return Some(f64::from(shares[1]) / f64::from(shown));
        }
        None
    }

    /// A region of some paint within two pixels.
    fn region_near(&self, x: i32, y: i32, paint: PaintId) -> Option<usize> {
        let offsets = [0, -1, 1, -2, 2];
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

//! The result: regions, borders and junctions.

use bezfit_curve::{Color, Gradient, Point};
use bezfit_edges::capture::{Capture, Kind};
use bezfit_edges::outline::Edge;

use crate::components::Components;
use crate::mix::Mix;
use crate::paint::{Paint, PaintId};
use crate::plane::Plane;
use crate::tone::{Pixel, Tone};

/// A corner of the pixel grid.
pub(crate) type Corner = [i32; 2];

/// An image divided into regions of one colour each.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Map {
    /// The colours of the regions, the commonest first, without transparency.
    pub palette: Vec<Color>,
    /// In reading order of their first pixels. Region 0 is the transparency around the image,
    /// with the transparent pixels that it reaches.
    pub regions: Vec<Region>,
    /// Each line between two regions, once.
    pub borders: Vec<Border>,
    /// The places where three or four borders meet.
    pub junctions: Vec<Point>,
    /// How the image shows its edges.
    pub kind: Kind,
    /// The standard deviation of the blur in pixels, beyond a pixel's own width.
    pub blur: f64,
    /// The height of the noise, as a share of the distance from black to white.
    pub noise: f64,
    /// Whether much of the image is texture, as in a photograph, and was simplified.
    pub posterized: bool,
    /// Whether the image is made of blocks, as pixel art is. The borders' points are then
    /// the corners of exact polygons.
    pub blocky: bool,
    /// How the image was captured.
    pub capture: Capture,
    /// The bounds of the largest drawn colour that became another, as too few were allowed.
    #[doc(hidden)]
    pub recolored: Option<bezfit_curve::kurbo::Rect>,
    /// The pixels without their dither, fringes and seams, and with sharp hue, if they had such damage.
    pub(crate) cleaned: Option<Plane<Pixel>>,
    pub(crate) size: [usize; 2],
    pub(crate) components: Components,
    /// Each pixel's blend of the regions' paints.
    pub(crate) mixes: Plane<Mix>,
    pub(crate) paints: Vec<Paint>,
    pub(crate) junction_corners: Vec<Corner>,
}

/// Connected pixels of one colour.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Region {
    /// Its colour, or the mean of its [gradient](Map::gradient), with alpha 0 if it is transparent.
    pub color: Color,
    /// The number of its pixels.
    pub area: usize,
    /// The number of pixels within its outer ring.
    pub enclosed_area: usize,

    /// Its outer ring and then its holes, each with the region on its right (y is down).
    /// Region 0 has only holes.
    pub rings: Vec<Vec<Side>>,
    pub(crate) paint: PaintId,
}

impl Region {
    /// A number that regions share if they are filled alike.
    pub fn paint(&self) -> usize {
        self.paint.into()
    }
}

/// A border as a part of a ring.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Side {
    /// The border's index.
    pub border: usize,
    /// Whether the ring runs from the border's end to its start.
    pub reversed: bool,
}

/// The line between two regions.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Border {
    /// The regions on its left and on its right.
    pub regions: [usize; 2],
    /// The junctions at its start and its end, unless it is a ring.
    pub ends: Option<[usize; 2]>,
    /// Points along it, without the junctions. A spread is above 1 where a third colour shows.
    pub edge: Edge,
    /// How well its two colours can be told apart; from black to white is 1.
    pub contrast: f64,
    /// The standard deviation of the texture along it, in the same measure; 0 in artwork.
    pub texture: f64,
    /// How much of that contrast the pixels show across it. At a seam in shading there is none.
    #[doc(hidden)]
    pub step: f64,
    /// Where it turns, between the pixels.
    pub(crate) path: Vec<Corner>,
    /// Whether a third paint shows in its pixels, so that its place depends on the order of painting.
    pub(crate) has_third_paint: bool,
}

impl Map {
    /// A pixel as the blend of the regions' colours that comes nearest to it: red, green and blue
    /// times alpha, and alpha, each from 0 to 1.
    #[inline]
    pub fn blend(&self, x: usize, y: usize) -> [f32; 4] {
        if x >= self.size[0] || y >= self.size[1] {
            return [0.0; 4];
        }
        let mix = self.mixes[y * self.size[0] + x];
        let place = [x, y].map(|at| at as f32 + 0.5);
        let tone = |paint: PaintId| self.paints[usize::from(paint)].at(place);
        if mix.shares[0] == u8::MAX {
            return (tone(mix.colors[0]) * (1.0 / 255.0)).0;
        }
        let parts = mix
            .parts()
            .map(|(paint, share)| tone(paint) * f32::from(share));
        let sum: Tone = parts.sum();
        let total: f32 = mix.shares.into_iter().map(f32::from).sum();
        (sum * (1.0 / (255.0 * total.max(1.0)))).0
    }

    /// Whether dither, fringes, seams or blurred hue were taken out of the pixels.
    #[doc(hidden)]
    pub fn is_cleaned(&self) -> bool {
        self.cleaned.is_some()
    }

    /// Those pixels from a column and row on, in the same terms. Nothing is read if there are none.
    #[doc(hidden)]
    pub fn read_cleaned(&self, left: usize, y: usize, row: &mut [[f32; 4]]) {
        if let Some(cleaned) = &self.cleaned {
            for (pixel, index) in row.iter_mut().zip(y * self.size[0] + left..cleaned.len()) {
                *pixel = cleaned[index].map(|level| f32::from(level) * (1.0 / 255.0));
            }
        }
    }

    /// The colour of a region at a place, in the same terms; nothing if there is no such region.
    pub fn color_at(&self, region: usize, place: Point) -> [f32; 4] {
        let paint = self
            .regions
            .get(region)
            .map(|region| &self.paints[usize::from(region.paint)]);
        paint.map_or([0.0; 4], |paint| {
            (paint.at([place.x as f32, place.y as f32]) * (1.0 / 255.0)).0
        })
    }

    /// The gradient that fills a region, unless it is flat. Several regions may share one.
    pub fn gradient(&self, region: usize) -> Option<Gradient> {
        self.paints[usize::from(self.regions.get(region)?.paint)].gradient()
    }

    /// Whether a region has a gradient.
    #[doc(hidden)]
    pub fn is_shaded(&self, region: usize) -> bool {
        let paint = self.regions.get(region).map(Region::paint);
        paint.is_some_and(|paint| self.paints[paint].shading.is_some())
    }

    /// The index of the region that holds the pixel at a place.
    #[inline]
    pub fn region_at(&self, place: Point) -> usize {
        // Any negative place is outside, and `floor` is a call into the C library.
        let pixel = |at: f64| if at < 0.0 { -1 } else { at as i32 };
        self.components.at(pixel(place.x), pixel(place.y))
    }

    /// The region on the right of a side, whose ring it is, and the one on its left.
    pub fn regions_beside(&self, side: Side) -> [usize; 2] {
        let [left, right] = self.borders[side.border].regions;
        if side.reversed {
            [left, right]
        } else {
            [right, left]
        }
    }
}

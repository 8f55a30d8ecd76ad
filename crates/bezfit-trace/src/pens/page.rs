//! An image as it would look in even light.

use std::array::from_fn;
use std::ops::Range;

use bezfit_curve::Color;
use bezfit_edges::capture::{self, luma};
use bezfit_edges::ink::{self, EVEN_PAPER};
use ndarray::{Array2, ArrayView3, Axis, Zip, s};
use rayon::prelude::*;

use super::shade::Shade;

/// About the most pixels along the side of a thumbnail.
const THUMBNAIL: usize = 480;
/// How far from its own level a pixel of plain paper may be, in levels.
const PLAIN: u8 = 8;
/// The ranks, by brightness, of the plain pixels that give the paper its colour: well lit, but no glare.
const WELL_LIT: Range<f64> = 0.6..0.9;

#[derive(Debug)]
pub(super) struct Page {
    /// Red, green and blue, in row order, each with the paper at [`EVEN_PAPER`].
    channels: Vec<Array2<u8>>,
    /// The colour of the paper.
    pub paper: [f32; 3],
    /// Whether the marks are lighter than the ground. All else is then of the negative image.
    pub is_negative: bool,
    /// [`Shade::darkness`] at each pixel, with paper at `255 - EVEN_PAPER` to leave room for noise.
    darkness: Array2<u8>,
}

/// Every so many pixels of an image, across and down.
pub(super) fn thumbnail<'a>(image: ArrayView3<'a, u8>) -> ArrayView3<'a, u8> {
    let step = thumbnail_step((image.dim().0, image.dim().1));
    image.slice_move(s![..;step, ..;step, ..])
}

fn thumbnail_step((height, width): (usize, usize)) -> usize {
    1 + (height * width).isqrt() / THUMBNAIL
}

/// One of red, green and blue as it looks on white, or on black.
fn channel(image: ArrayView3<'_, u8>, index: usize, on_black: bool) -> Array2<u8> {
    let count = image.dim().2;
    let levels = image.index_axis(Axis(2), if count < 3 { 0 } else { index });
    if count % 2 == 1 {
        return levels.as_standard_layout().into_owned();
    }
    let ground = if on_black { 0 } else { 255 };
    Zip::from(levels)
        .and(image.index_axis(Axis(2), count - 1))
        .map_collect(|&level, &alpha| {
            let (level, alpha) = (u32::from(level), u32::from(alpha));
            ((level * alpha + ground * (255 - alpha) + 127) / 255) as u8
        })
}

impl Page {
    pub(super) fn new(image: ArrayView3<'_, u8>) -> Self {
        let small = thumbnail(image);
        let on_black = capture::is_pale_on_clear(small);
        // Only the sign is wanted, and this kind needs the least work.
        let quick = ink::Options::default().with_kind(ink::Kind::Bilevel);
        let is_negative =
            on_black || ink::measure(capture::gray_levels(small).view(), &quick).inverted;
        let read = |image: ArrayView3<'_, u8>, index: usize| {
            channel(image, index, on_black)
                .mapv_into(|level| if is_negative { !level } else { level })
        };
        let channels: Vec<_> = (0..3)
            .into_par_iter()
            .map(|index| ink::even_light(read(image, index).view()))
            .collect();
        let paper = paper_color(from_fn(|index| read(small, index)), &channels);
        let mut page = Self {
            channels,
            paper,
            is_negative,
            darkness: Array2::default((0, 0)),
        };
        page.darkness = page.measure_darkness();
        page
    }

    fn measure_darkness(&self) -> Array2<u8> {
        let scale = f32::from(EVEN_PAPER) / luma(self.paper).max(1.0);
        Zip::from(&self.channels[0])
            .and(&self.channels[1])
            .and(&self.channels[2])
            .map_collect(|&red, &green, &blue| {
                let darkness = scale * self.shade_of([red, green, blue]).darkness();
                (darkness + f32::from(!EVEN_PAPER) + 0.5) as u8
            })
    }

    #[inline]
    fn shade_of(&self, levels: [u8; 3]) -> Shade {
        let taken =
            |channel: usize| 1.0 - f32::from(levels[channel]) * (1.0 / f32::from(EVEN_PAPER));
        Shade(from_fn(|channel| self.paper[channel] * taken(channel)))
    }

    /// The shade of the pixel with some index in reading order.
    pub(super) fn shade(&self, index: usize) -> Shade {
        self.shade_of(from_fn(|channel| bytes(&self.channels[channel])[index]))
    }

    /// How far a pixel stands out from the paper, up to [`EVEN_PAPER`] for black.
    pub(super) fn darkness(&self, index: usize) -> u8 {
        bytes(&self.darkness)[index].saturating_sub(!EVEN_PAPER)
    }

    /// The page as grey levels, in which ink of any colour is dark.
    pub(super) fn levels(&self) -> Array2<u8> {
        self.darkness.mapv(|darkness| !darkness)
    }

    /// How the paper looks under some shade.
    pub(super) fn color(&self, shade: Shade) -> Color {
        let [red, green, blue] = from_fn(|channel| {
            let level = (self.paper[channel] - shade.0[channel] + 0.5) as u8;
            if self.is_negative { !level } else { level }
        });
        Color::rgb(red, green, blue)
    }

    fn levels_of(&self, Color { r, g, b, .. }: Color) -> [f32; 3] {
        [r, g, b].map(|level| f32::from(if self.is_negative { !level } else { level }))
    }

    /// The shade on this paper of an ink that has some colour on white.
    pub(super) fn shade_for(&self, color: Color) -> Shade {
        let levels = self.levels_of(color);
        Shade(from_fn(|channel| {
            self.paper[channel] * (1.0 - levels[channel] / 255.0)
        }))
    }

    /// How far a colour is from the paper as it is seen, or from white, for which it may stand.
    pub(super) fn gap_to_paper(&self, color: Color) -> f32 {
        let gap = |paper: [f32; 3]| Shade::between(paper, self.levels_of(color)).length();
        gap(self.paper).min(gap([255.0; 3]))
    }
}

/// The pixels of an image that is in row order.
pub(super) fn bytes(image: &Array2<u8>) -> &[u8] {
    image.as_slice().unwrap_or_default()
}

/// The indices of the square around a pixel, as far as it is in an image of some height and width.
pub(super) fn square(
    (height, width): (usize, usize),
    index: usize,
    radius: usize,
) -> impl Iterator<Item = usize> + Clone {
    let (x, y) = (index % width, index / width);
    let (left, right) = (x.saturating_sub(radius), (x + radius + 1).min(width));
    (y.saturating_sub(radius)..(y + radius + 1).min(height))
        .flat_map(move |y| y * width + left..y * width + right)
}

/// Takes the channels of the thumbnail, and those of the whole image in even light.
fn paper_color(small: [Array2<u8>; 3], even: &[Array2<u8>]) -> [f32; 3] {
    let step = thumbnail_step(even[0].dim());
    let is_plain = |(y, x): (usize, usize)| {
        even.iter()
            .all(|channel| channel[[y * step, x * step]].abs_diff(EVEN_PAPER) <= PLAIN)
    };
    let places = ndarray::indices(small[0].dim())
        .into_iter()
        .filter(|&at| is_plain(at));
    let mut colors: Vec<[f32; 3]> = places
        .map(|at| from_fn(|channel| small[channel][at].into()))
        .collect();
    colors.sort_by(|a, b| luma(*a).total_cmp(&luma(*b)));
    let rank = |share: f64| share * colors.len() as f64;
    match &colors[rank(WELL_LIT.start) as usize..rank(WELL_LIT.end).ceil() as usize] {
        [] => [255.0; 3],
        lit => from_fn(|channel| {
            lit.iter().map(|color| color[channel]).sum::<f32>() / lit.len() as f32
        }),
    }
}

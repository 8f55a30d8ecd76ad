//! The README's picture of a trace that is pulled apart, with each shape in a cell of its own.

use anyhow::Result;
use bezfit_curve::kurbo::{Rect, Size};
use bezfit_curve::{Drawing, Path, Shape};
use bezfit_io::output::{self, Format};
use image::{RgbImage, imageops};

use crate::artwork::Artwork;

const FIGURE: &str = "docs/figures/apart.png";
/// The side of the bitmap that is traced, and of its panel, in pixels.
const SIDE: u32 = 256;
const PANEL: u32 = 384;
/// The rows of cells.
const ROWS: u32 = 2;

const DRAWING: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256">
<rect x="14.4" y="34.4" width="196" height="186" rx="30" fill="#bfe3f7"/>
<circle cx="200" cy="52" r="42" fill="#f2a900"/>
<path d="M124 84L168 156H80Z" fill="#2e7d6b"/>
<ellipse cx="96" cy="90" rx="50" ry="22" fill="#7a9cd6"/>
<circle cx="56" cy="206" r="42" fill="#fff3d6" stroke="#24335c" stroke-width="6"/>
<path d="M35 208L50 223L78 190" fill="none" stroke="#d9384e" stroke-width="8" stroke-linecap="round" stroke-linejoin="round"/>
<path d="M204 166C212 173 220 175 230 174C232 206 220 232 204 244C188 232 176 206 178 174C188 175 196 173 204 166Z" fill="#d9384e"/>
<circle cx="56" cy="72" r="17" fill="#24335c"/>
</svg>"##;

pub(super) fn write() -> Result<()> {
    let bitmap = Artwork::parse(DRAWING.as_bytes())?.color((SIDE, SIDE))?;
    let options = bezfit_trace::Options::default()
        .with_strokes(true)
        .with_background(false);
    let shapes = bezfit_trace::trace(&bitmap.clone().into(), &options)?
        .drawing
        .shapes;
    let cell = PANEL / ROWS;
    let columns = (shapes.len() as u32).div_ceil(ROWS);
    let mut figure = RgbImage::from_pixel(PANEL + columns * cell, PANEL, [u8::MAX; 3].into());
    let panel = imageops::resize(&bitmap, PANEL, PANEL, imageops::FilterType::Triangle);
    imageops::replace(&mut figure, &panel, 0, 0);
    for (shape, index) in shapes.into_iter().zip(0..) {
        let [left, top] = [PANEL + index % columns * cell, index / columns * cell];
        imageops::replace(&mut figure, &alone(shape, cell)?, left.into(), top.into());
    }
    Ok(figure.save(crate::root().join(FIGURE))?)
}

/// A shape in the middle of a square of so many pixels.
fn alone(shape: Shape, side: u32) -> Result<RgbImage> {
    let bounds = shape.paths.iter().filter_map(Path::bounding_box);
    let center = bounds
        .reduce(|all, it| all.union(it))
        .unwrap_or_default()
        .center();
    let page = Rect::from_center_size(center, Size::new(SIDE.into(), SIDE.into()));
    let drawing = Drawing::new(vec![shape]).with_page(page);
    let svg = output::write(&drawing, Format::Svg, &output::Options::default())?;
    Artwork::parse(&svg)?
        .with_width(side as f32)
        .color((side, side))
}

//! The preview as pixels.

use bezfit_curve::kurbo::Shape as _;
use bezfit_curve::{Color, Drawing};
use image::{DynamicImage, RgbaImage};
use tiny_skia::{FilterQuality, PixmapPaint, Transform};

use crate::axes::Axes;
use crate::canvas::Canvas;
use crate::pixels::{blank, draw_dots, draw_polygon, draw_shape, draw_strokes, encode, to_pixmap};
use crate::residuals::residuals;
use crate::{numerals, overlays};
use bezfit_format::{Error, signature};
use bezfit_output::Options;
use bezfit_raster::is_pale_on_clear as needs_dark_paper;

/// The picture's longer side in pixels: enough to see the nodes of an icon, and quick to open.
const SIDES: [f64; 2] = [1024.0, 4096.0];
const INPUT_OPACITY: f32 = 0.3;
const DARK_PAPER: Color = Color::rgb(70, 76, 88);
const SAMPLE: Color = Color::rgb(9, 105, 218);
const BAND: Color = Color::rgb(255, 214, 153);
const AXES: Color = Color::rgb(89, 99, 110);
/// The width of the axes' lines and numerals, as a share of the text's size.
const AXIS_WIDTH: f64 = 0.08;
const NODE: Color = Color::rgb(229, 37, 110);
/// The radius of a node in pixels, between a crowded page's and a lone curve's.
const NODE_RADII: [f64; 2] = [0.8, 4.0];

pub(crate) fn write(drawing: &Drawing, options: &Options<'_>) -> Result<Vec<u8>, Error> {
    let canvas = Canvas::new(drawing, options, |own| own.clamp(SIDES[0], SIDES[1]))?;
    let mut pixmap = blank(
        canvas.size.width.round() as u32,
        canvas.size.height.round() as u32,
    )?;
    let paper = if options.image.is_some_and(needs_dark_paper) {
        DARK_PAPER
    } else {
        Color::WHITE
    };
    pixmap.fill(tiny_skia::Color::from_rgba8(
        paper.r, paper.g, paper.b, paper.a,
    ));
    if let Some(image) = options.image {
        let bounds = canvas.image_bounds(image);
        let scale = (bounds.width() / f64::from(image.width())) as f32;
        let quality = if scale >= 1.0 {
            FilterQuality::Nearest
        } else {
            FilterQuality::Bilinear
        };
        let paint = PixmapPaint {
            opacity: INPUT_OPACITY,
            quality,
            ..PixmapPaint::default()
        };
        let place = Transform::from_row(scale, 0.0, 0.0, scale, bounds.x0 as f32, bounds.y0 as f32);
        pixmap.draw_pixmap(0, 0, to_pixmap(image)?.as_ref(), &paint, place, None);
    }
    for outline in overlays::bands(drawing, &canvas, options) {
        draw_polygon(&mut pixmap, &outline, BAND);
    }
    let axes = Axes::new(&canvas, options);
    let lines = axes.lines.iter().flat_map(|line| line.path_elements(0.0));
    let labels = axes
        .labels
        .iter()
        .flat_map(|label| numerals::outline(label, axes.text_size));
    draw_strokes(
        &mut pixmap,
        lines.chain(labels),
        AXIS_WIDTH * axes.text_size,
        AXES,
    );
    let nodes = overlays::nodes(drawing, &canvas);
    let radius = (0.1 * (canvas.size.area() / nodes.len() as f64).sqrt())
        .clamp(NODE_RADII[0], NODE_RADII[1]);
    draw_dots(
        &mut pixmap,
        residuals(drawing, options)?
            .iter()
            .map(|it| canvas.transform * it.whisker.p0),
        0.7 * radius,
        SAMPLE,
    );
    for shape in &drawing.shapes {
        draw_shape(&mut pixmap, shape, &canvas, canvas.transform)?;
    }
    draw_dots(&mut pixmap, nodes.into_iter(), radius, NODE);
    let pixels =
        RgbaImage::from_raw(pixmap.width(), pixmap.height(), pixmap.take()).unwrap_or_default();
    let mut png = encode(&DynamicImage::from(pixels).into_rgb8().into())?;
    signature::sign_png(&mut png);
    Ok(png)
}

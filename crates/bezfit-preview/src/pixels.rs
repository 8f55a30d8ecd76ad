//! Shapes, dots and images as pixels.

use std::io::Cursor;

use bezfit_curve::kurbo::{self, Affine, ParamCurve, PathEl, PathSeg, Point};
use bezfit_curve::{Cap, Color, FillRule, Gradient, Join, Ramp, Shape};
use image::{DynamicImage, ImageFormat, Rgba};
use tiny_skia::{
    GradientStop, LineCap, LineJoin, LinearGradient, Paint, PathBuilder, Pixmap, RadialGradient,
    SpreadMode, Stroke, Transform,
};

use crate::canvas::Canvas;
use bezfit_format::{Error, cubics};
use bezfit_output::gradients;

/// Pixels by which cubics stray from higher curves.
const ACCURACY: f64 = 0.02;

pub(crate) fn encode(image: &DynamicImage) -> Result<Vec<u8>, Error> {
    let mut out = Cursor::new(Vec::new());
    let written = match image {
        DynamicImage::ImageRgb32F(_) | DynamicImage::ImageRgba32F(_) => {
            image.to_rgba8().write_to(&mut out, ImageFormat::Png)
        }
        _ => image.write_to(&mut out, ImageFormat::Png),
    };
    written
        .map_err(|error| Error::InvalidValue(format!("the preview cannot be written: {error}")))?;
    Ok(out.into_inner())
}

pub(crate) fn blank(width: u32, height: u32) -> Result<Pixmap, Error> {
    Pixmap::new(width.max(1), height.max(1))
        .ok_or_else(|| Error::InvalidValue("the image is too large for a preview".to_owned()))
}

pub(crate) fn to_pixmap(image: &DynamicImage) -> Result<Pixmap, Error> {
    let mut pixmap = blank(image.width(), image.height())?;
    for (target, &Rgba([r, g, b, a])) in pixmap
        .pixels_mut()
        .iter_mut()
        .zip(image.to_rgba8().pixels())
    {
        *target = tiny_skia::ColorU8::from_rgba(r, g, b, a).premultiply();
    }
    Ok(pixmap)
}

fn paint(color: Color) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(color.r, color.g, color.b, color.a);
    paint
}

/// `None` if the gradient has no extent in single precision.
fn shaded(gradient: &Gradient) -> Option<Paint<'static>> {
    let point = |point: Point| tiny_skia::Point::from_xy(point.x as f32, point.y as f32);
    let stops = Vec::from_iter(gradient.stops().iter().map(|stop| {
        let Color { r, g, b, a } = stop.color;
        GradientStop::new(stop.offset as f32, tiny_skia::Color::from_rgba8(r, g, b, a))
    }));
    let shader = match gradient.ramp() {
        Ramp::Linear { start, end } => {
            let (start, end) = (point(start), point(end));
            LinearGradient::new(start, end, stops, SpreadMode::Pad, Transform::identity())
        }
        Ramp::Radial { ellipse, focus } => {
            let [a, b, c, d, e, f] = ellipse.as_coeffs().map(|value| value as f32);
            let (focus, center) = (point(focus), point(Point::ZERO));
            let matrix = Transform::from_row(a, b, c, d, e, f);
            RadialGradient::new(focus, 0.0, center, 1.0, stops, SpreadMode::Pad, matrix)
        }
    };
    shader.map(|shader| Paint {
        shader,
        ..Paint::default()
    })
}

pub(crate) fn draw_dots(
    pixmap: &mut Pixmap,
    dots: impl Iterator<Item = Point>,
    radius: f64,
    color: Color,
) {
    let paint = paint(color);
    for dot in
        dots.filter_map(|dot| PathBuilder::from_circle(dot.x as f32, dot.y as f32, radius as f32))
    {
        pixmap.fill_path(
            &dot,
            &paint,
            tiny_skia::FillRule::Winding,
            Transform::identity(),
            None,
        );
    }
}

/// Fills a polygon that is on the canvas already.
pub(crate) fn draw_polygon(pixmap: &mut Pixmap, corners: &[Point], color: Color) {
    let mut outline = PathBuilder::new();
    for (index, corner) in corners.iter().enumerate() {
        let draw = if index == 0 {
            PathBuilder::move_to
        } else {
            PathBuilder::line_to
        };
        draw(&mut outline, corner.x as f32, corner.y as f32);
    }
    if let Some(outline) = outline.finish() {
        let rule = tiny_skia::FillRule::Winding;
        pixmap.fill_path(&outline, &paint(color), rule, Transform::identity(), None);
    }
}

/// Draws lines and curves that are on the canvas already.
pub(crate) fn draw_strokes(
    pixmap: &mut Pixmap,
    elements: impl Iterator<Item = PathEl>,
    width: f64,
    color: Color,
) {
    let mut builder = PathBuilder::new();
    kurbo::flatten(elements, ACCURACY, |element| match element {
        PathEl::MoveTo(to) => builder.move_to(to.x as f32, to.y as f32),
        PathEl::LineTo(to) => builder.line_to(to.x as f32, to.y as f32),
        _ => {}
    });
    if let Some(lines) = builder.finish() {
        stroke(pixmap, &lines, bezfit_curve::Stroke::new(color, width));
    }
}

fn stroke(pixmap: &mut Pixmap, path: &tiny_skia::Path, line: bezfit_curve::Stroke) {
    let stroke = Stroke {
        width: line.width as f32,
        line_cap: match line.cap {
            Cap::Butt => LineCap::Butt,
            _ => LineCap::Round,
        },
        line_join: match line.join {
            Join::Miter => LineJoin::Miter,
            _ => LineJoin::Round,
        },
        ..Stroke::default()
    };
    pixmap.stroke_path(
        path,
        &paint(line.color),
        &stroke,
        Transform::identity(),
        None,
    );
}

pub(crate) fn draw_shape(
    pixmap: &mut Pixmap,
    shape: &Shape,
    canvas: &Canvas,
    transform: Affine,
) -> Result<(), Error> {
    let mut builder = PathBuilder::new();
    let narrow = |point: Point| [point.x as f32, point.y as f32];
    for path in &shape.paths {
        for (index, segment) in cubics::lower(path, transform, ACCURACY)?
            .into_iter()
            .enumerate()
        {
            let cubic = segment.to_cubic();
            let [[x0, y0], [x1, y1], [x2, y2], [x, y]] =
                [segment.start(), cubic.p1, cubic.p2, cubic.p3].map(narrow);
            if index == 0 {
                builder.move_to(x0, y0);
            }
            match segment {
                PathSeg::Line(_) => builder.line_to(x, y),
                _ => builder.cubic_to(x1, y1, x2, y2, x, y),
            }
        }
        if path.is_closed() {
            builder.close();
        }
    }
    let Some(outline) = builder.finish() else {
        return Ok(());
    };
    let fill = match &shape.gradient {
        Some(gradient) => shaded(&gradients::place(gradient, transform)?),
        None => None,
    };
    if let Some(fill) = fill.or(shape.fill.map(paint)) {
        let rule = match shape.fill_rule {
            FillRule::NonZero => tiny_skia::FillRule::Winding,
            FillRule::EvenOdd => tiny_skia::FillRule::EvenOdd,
        };
        pixmap.fill_path(&outline, &fill, rule, Transform::identity(), None);
    }
    if let Some(line) = canvas.frame.stroke(shape, transform) {
        stroke(pixmap, &outline, line);
    }
    Ok(())
}

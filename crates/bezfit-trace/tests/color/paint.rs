//! Renders SVG elements on a page of 96 by 96 pixels.

use std::fmt::Write;

use bezfit_curve::Stroke;
use bezfit_trace::{Drawing, Gradient, Ramp};
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, RgbaImage};
use resvg::{tiny_skia, usvg};

const SIDE: u32 = 96;

fn premultiplied(body: &str, zoom: u32) -> tiny_skia::Pixmap {
    let side = SIDE * zoom;
    let text = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{side}" height="{side}" viewBox="0 0 {SIDE} {SIDE}">{body}</svg>"#
    );
    let mut pixmap = tiny_skia::Pixmap::new(side, side).unwrap();
    resvg::render(
        &usvg::Tree::from_str(
            &text,
            &usvg::Options::default(),
            &usvg::Resolvers::default(),
        )
        .unwrap(),
        Default::default(),
        &mut pixmap.as_mut(),
    );
    pixmap
}

/// resvg samples a pixel four times down, so each pixel here is the mean of four by four of its own.
pub(crate) fn render(body: &str) -> DynamicImage {
    render_enlarged(body, 1)
}

/// The same with so many pixels to a unit.
pub(crate) fn render_enlarged(body: &str, zoom: u32) -> DynamicImage {
    let fine = premultiplied(body, 4 * zoom);
    let side = SIDE * zoom;
    let pixel = |x: u32, y: u32| {
        let samples = (0..16).map(|n| 4 * ((4 * y + n / 4) * 4 * side + 4 * x + n % 4) as usize);
        let sums = [0, 1, 2, 3].map(|channel| {
            samples
                .clone()
                .map(|at| f64::from(fine.data()[at + channel]))
                .sum::<f64>()
        });
        let straight = |channel: usize| sums[channel] * 255.0 / sums[3].max(1.0);
        image::Rgba(
            [straight(0), straight(1), straight(2), sums[3] / 16.0]
                .map(|value| value.round() as u8),
        )
    };
    RgbaImage::from_fn(side, side, pixel).into()
}

/// The mean difference of two drawings at four times their size, in levels.
pub(crate) fn difference(first: &str, second: &str) -> f64 {
    let [first, second] = [first, second].map(|body| premultiplied(body, 4));
    let gaps = first
        .data()
        .iter()
        .zip(second.data())
        .map(|(a, b)| f64::from(a.abs_diff(*b)));
    gaps.sum::<f64>() / first.data().len() as f64
}

pub(crate) fn as_jpeg(image: &DynamicImage) -> DynamicImage {
    let mut bytes = Vec::new();
    JpegEncoder::new_with_quality(&mut bytes, 85)
        .encode_image(&image.to_rgb8())
        .unwrap();
    image::load_from_memory(&bytes).unwrap()
}

pub(crate) fn svg(drawing: &Drawing) -> String {
    let mut text = String::new();
    for (index, shape) in drawing.shapes.iter().enumerate() {
        let data: String = shape
            .paths
            .iter()
            .map(|path| path.to_kurbo(1e-3).unwrap().to_svg())
            .collect();
        let fill = match &shape.gradient {
            Some(gradient) => {
                text += &definition(gradient, index);
                format!("url(#g{index})")
            }
            None => shape.fill.map_or("none".to_owned(), |it| it.to_string()),
        };
        let stroke = shape.stroke.map(stroke_style).unwrap_or_default();
        writeln!(text, r#"<path fill="{fill}" {stroke} d="{data}"/>"#).unwrap();
    }
    text
}

fn stroke_style(
    Stroke {
        color,
        width,
        cap,
        join,
        ..
    }: Stroke,
) -> String {
    let style = format!("stroke-linecap='{cap:?}' stroke-linejoin='{join:?}'").to_lowercase();
    format!("stroke='{color}' stroke-width='{width}' {style}")
}

fn definition(gradient: &Gradient, index: usize) -> String {
    let (element, place) = match gradient.ramp() {
        Ramp::Linear { start, end } => (
            "linear",
            format!(
                r#"x1="{}" y1="{}" x2="{}" y2="{}""#,
                start.x, start.y, end.x, end.y
            ),
        ),
        Ramp::Radial { ellipse, focus } => {
            let matrix = ellipse.as_coeffs().map(|value| value.to_string()).join(" ");
            (
                "radial",
                format!(
                    r#"cx="0" cy="0" r="1" fx="{}" fy="{}" gradientTransform="matrix({matrix})""#,
                    focus.x, focus.y
                ),
            )
        }
    };
    let mut text =
        format!(r#"<{element}Gradient id="g{index}" gradientUnits="userSpaceOnUse" {place}>"#);
    for stop in gradient.stops() {
        write!(
            text,
            r#"<stop offset="{}" stop-color="{}"/>"#,
            stop.offset, stop.color
        )
        .unwrap();
    }
    text + &format!("</{element}Gradient>")
}

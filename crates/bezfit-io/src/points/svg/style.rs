//! The paint of an SVG element, as far as a [`Shape`] can hold it.

use std::str::FromStr;

use bezfit_curve::kurbo::{Affine, Rect};
use bezfit_curve::{Color, FillRule, Gradient, Path, Shape, Stroke};
use simplecss::StyleSheet;

use super::gradient::{Library, Painted};
use super::length::length;
use super::properties::color;
use crate::color::from_channels;
use crate::region::Region;

/// What stands in for a pattern, or for a gradient that is missing.
const MID_GRAY: Color = Color::rgb(128, 128, 128);

#[derive(Clone, Copy)]
enum Paint<'a> {
    None,
    Current,
    Color(Color),
    /// The id of a gradient or a pattern.
    Server(&'a str),
}

#[derive(Clone)]
pub(super) struct Style<'a> {
    fill: Paint<'a>,
    stroke: Paint<'a>,
    color: Color,
    fill_rule: FillRule,
    stroke_width: f64,
    fill_opacity: f64,
    stroke_opacity: f64,
    /// The product of the element's and its groups' opacities.
    opacity: f64,
    pub(super) visible: bool,
}

impl Default for Style<'_> {
    fn default() -> Self {
        Self {
            fill: Paint::Color(Color::BLACK),
            stroke: Paint::None,
            color: Color::BLACK,
            fill_rule: FillRule::NonZero,
            stroke_width: 1.0,
            fill_opacity: 1.0,
            stroke_opacity: 1.0,
            opacity: 1.0,
            visible: true,
        }
    }
}

impl<'a> Style<'a> {
    /// The style of a child with these properties, or `None` if it is not displayed.
    pub(super) fn apply(&self, properties: &[(&str, &'a str)], page: Rect) -> Option<Self> {
        let (mut style, mut displayed) = (self.clone(), true);
        for &(name, value) in properties {
            let value = value.trim();
            let share = |otherwise: f64| {
                length(value, 1.0).map_or(otherwise, |share| share.clamp(0.0, 1.0))
            };
            match name {
                "fill" => style.fill = paint(value).unwrap_or(style.fill),
                "stroke" => style.stroke = paint(value).unwrap_or(style.stroke),
                "color" => {
                    style.color = svgtypes::Color::from_str(value).map_or(style.color, color)
                }
                "fill-rule" if value == "evenodd" => style.fill_rule = FillRule::EvenOdd,
                "fill-rule" if value == "nonzero" => style.fill_rule = FillRule::NonZero,
                "stroke-width" => {
                    style.stroke_width = length(value, page.width()).unwrap_or(style.stroke_width)
                }
                "fill-opacity" => style.fill_opacity = share(style.fill_opacity),
                "stroke-opacity" => style.stroke_opacity = share(style.stroke_opacity),
                "opacity" => style.opacity = self.opacity * share(1.0),
                "visibility" if value != "inherit" => style.visible = value == "visible",
                "display" => displayed = value != "none",
                _ => {}
            }
        }
        displayed.then_some(style)
    }

    pub(super) fn paint(
        &self,
        paths: Vec<Path>,
        transform: Affine,
        gradients: &mut Library<'a, '_>,
        sheet: &StyleSheet<'a>,
    ) -> Shape {
        let mut shape = Shape::new(paths).with_fill_rule(self.fill_rule);
        // A flat colour, or a gradient with its mean colour.
        let mut resolve = |paint: Paint<'a>, own_opacity: f64| {
            let opacity = own_opacity * self.opacity;
            let color = match paint {
                Paint::None => return None,
                Paint::Current => self.color,
                Paint::Color(color) => color,
                Paint::Server(id) => {
                    let local = Region::new(&shape, transform.inverse());
                    match gradients.paint(id, local.bounds, transform, opacity, sheet) {
                        Some(Painted::Flat(color)) => return Some((color, None)),
                        Some(Painted::Gradient(gradient)) => {
                            return Some((mean(&gradient, &local, transform), Some(gradient)));
                        }
                        None => MID_GRAY,
                    }
                }
            };
            let a = (f64::from(color.a) * opacity).round() as u8;
            Some((Color { a, ..color }, None))
        };
        let fill = resolve(self.fill, self.fill_opacity);
        let stroke = resolve(self.stroke, self.stroke_opacity);
        let width = self.stroke_width * transform.determinant().abs().sqrt();
        if let Some((color, gradient)) = fill {
            (shape.fill, shape.gradient) = (Some(color), gradient);
        }
        shape.stroke = stroke
            .filter(|_| width > 0.0 && width.is_finite())
            .map(|(color, _)| Stroke::new(color, width));
        if shape.fill.is_none() && shape.stroke.is_none() {
            // Without any paint it would be shown as a bare curve.
            shape.fill = Some(Color::rgba(0, 0, 0, 0));
        }
        shape
    }
}

/// A gradient's mean colour over a region after `transform`. A place counts as much as it is opaque.
fn mean(gradient: &Gradient, region: &Region, transform: Affine) -> Color {
    let color_at = |place| from_channels(gradient.channels_at(transform * place));
    let colors = Vec::from_iter(region.samples().into_iter().map(color_at));
    let opacities = colors.iter().map(|color| f64::from(color.a));
    let a = (opacities.clone().sum::<f64>() / colors.len() as f64).round() as u8;
    Color {
        a,
        ..crate::color::mean(colors.iter().copied().zip(opacities))
    }
}

fn paint(text: &str) -> Option<Paint<'_>> {
    match svgtypes::Paint::from_str(text).ok()? {
        svgtypes::Paint::None => Some(Paint::None),
        svgtypes::Paint::CurrentColor => Some(Paint::Current),
        svgtypes::Paint::Color(parsed) => Some(Paint::Color(color(parsed))),
        svgtypes::Paint::FuncIRI(id, _) => Some(Paint::Server(id)),
        _ => None,
    }
}

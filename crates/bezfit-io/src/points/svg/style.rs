//! The paint of an SVG element, as far as a [`Shape`] can hold it.

use std::str::FromStr;

use bezfit_curve::kurbo::{Affine, Rect};
use bezfit_curve::{Color, FillRule, Path, Shape, Stroke};
use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, Declaration, DeclarationTokenizer, PseudoClass, StyleSheet};

use super::length::length;

/// What stands in for a gradient or a pattern.
const MID_GRAY: Color = Color::rgb(128, 128, 128);

struct Element<'a, 'i>(Node<'a, 'i>);

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Element)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Element)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0
            .attribute(name)
            .is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.0.prev_sibling_element().is_none()
    }
}

pub(super) fn sheet<'a>(document: &'a Document<'_>) -> StyleSheet<'a> {
    let mut sheet = StyleSheet::new();
    let styles = document
        .descendants()
        .filter(|node| node.has_tag_name("style"));
    styles
        .filter_map(|node| node.text())
        .for_each(|text| sheet.parse_more(text));
    sheet
}

/// The style sheet's declarations for an element, weakest first.
pub(super) fn declared<'s, 'a>(
    node: Node<'s, '_>,
    sheet: &'s StyleSheet<'a>,
) -> impl Iterator<Item = Declaration<'a>> {
    let rules = sheet
        .rules
        .iter()
        .filter(move |rule| rule.selector.matches(&Element(node)));
    rules.flat_map(|rule| rule.declarations.iter().copied())
}

/// An element's own properties, weakest first: attributes, the style sheet, then `style`.
pub(super) fn properties<'a>(
    node: Node<'a, '_>,
    sheet: &StyleSheet<'a>,
) -> Vec<(&'a str, &'a str)> {
    let attributes = node
        .attributes()
        .filter(|attribute| attribute.namespace().is_none());
    let inline = DeclarationTokenizer::from(node.attribute("style").unwrap_or_default());
    let declarations = declared(node, sheet)
        .chain(inline)
        .map(|declaration| (declaration.name, declaration.value));
    attributes
        .map(|attribute| (attribute.name(), attribute.value()))
        .chain(declarations)
        .collect()
}

pub(super) fn transform(properties: &[(&str, &str)]) -> Affine {
    let mut transforms = properties
        .iter()
        .rev()
        .filter(|(name, _)| *name == "transform");
    let parsed = transforms.find_map(|(_, text)| svgtypes::Transform::from_str(text).ok());
    parsed.map_or(Affine::IDENTITY, |m| {
        Affine::new([m.a, m.b, m.c, m.d, m.e, m.f])
    })
}

#[derive(Clone, Copy)]
enum Paint {
    None,
    Current,
    Color(Color),
}

#[derive(Clone)]
pub(super) struct Style {
    fill: Paint,
    stroke: Paint,
    color: Color,
    fill_rule: FillRule,
    stroke_width: f64,
    fill_opacity: f64,
    stroke_opacity: f64,
    /// The product of the element's and its groups' opacities.
    opacity: f64,
    pub(super) visible: bool,
}

impl Default for Style {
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

impl Style {
    /// The style of a child with these properties, or `None` if it is not displayed.
    pub(super) fn apply(&self, properties: &[(&str, &str)], page: Rect) -> Option<Self> {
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

    pub(super) fn paint(&self, paths: Vec<Path>, transform: Affine) -> Shape {
        let resolve = |paint: Paint, opacity: f64| {
            let color = match paint {
                Paint::None => return None,
                Paint::Current => self.color,
                Paint::Color(color) => color,
            };
            let a = (f64::from(color.a) * opacity * self.opacity).round() as u8;
            Some(Color { a, ..color })
        };
        let width = self.stroke_width * transform.determinant().abs().sqrt();
        let mut shape = Shape::new(paths).with_fill_rule(self.fill_rule);
        shape.fill = resolve(self.fill, self.fill_opacity);
        shape.stroke = resolve(self.stroke, self.stroke_opacity)
            .filter(|_| width > 0.0 && width.is_finite())
            .map(|color| Stroke::new(color, width));
        if shape.fill.is_none() && shape.stroke.is_none() {
            // Without any paint it would be shown as a bare curve.
            shape.fill = Some(Color::rgba(0, 0, 0, 0));
        }
        shape
    }
}

fn color(parsed: svgtypes::Color) -> Color {
    Color::rgba(parsed.red, parsed.green, parsed.blue, parsed.alpha)
}

fn paint(text: &str) -> Option<Paint> {
    match svgtypes::Paint::from_str(text).ok()? {
        svgtypes::Paint::None => Some(Paint::None),
        svgtypes::Paint::CurrentColor => Some(Paint::Current),
        svgtypes::Paint::Color(parsed) => Some(Paint::Color(color(parsed))),
        svgtypes::Paint::FuncIRI(..) => Some(Paint::Color(MID_GRAY)),
        _ => None,
    }
}

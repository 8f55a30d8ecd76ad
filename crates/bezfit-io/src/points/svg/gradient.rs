//! The `<linearGradient>` and `<radialGradient>` elements that paints refer to.

use std::collections::HashMap;
use std::iter::successors;
use std::str::FromStr;

use bezfit_curve::kurbo::{Affine, Point, Rect, Vec2};
use bezfit_curve::{Color, Gradient, Ramp, Stop};
use roxmltree::{Document, Node};
use simplecss::StyleSheet;

use super::length::length;
use super::properties;
use super::spread::Spread;

const XLINK: &str = "http://www.w3.org/1999/xlink";
/// The longest chain of gradients that borrow from each other. It ends a chain that is a circle.
const MOST_LINKS: usize = 16;
/// A focus on or outside its circle moves to this share of the radius, much as SVG 1.1 asks.
const FARTHEST_FOCUS: f64 = 0.998;

/// What a gradient element paints on one shape.
pub(super) enum Painted {
    /// It has one stop or none, or no extent.
    Flat(Color),
    Gradient(Gradient),
}

/// A document's gradients by their ids.
pub(super) struct Library<'a, 'i> {
    elements: HashMap<&'a str, Node<'a, 'i>>,
    /// The stops of the gradients that have been used.
    stops: HashMap<&'a str, Vec<Stop>>,
    page: Rect,
    /// The stops that were handed out, which a small file can make very many.
    pub(super) stop_count: usize,
}

impl<'a, 'i> Library<'a, 'i> {
    pub(super) fn new(document: &'a Document<'i>, page: Rect) -> Self {
        let mut elements = HashMap::new();
        for node in document.descendants() {
            if let ("linearGradient" | "radialGradient", Some(id)) =
                (node.tag_name().name(), node.attribute("id"))
            {
                elements.entry(id).or_insert(node);
            }
        }
        Self {
            elements,
            stops: HashMap::new(),
            page,
            stop_count: 0,
        }
    }

    /// The paint of a shape that has these `bounds` before its `transform`, or `None` if no
    /// gradient has this id.
    pub(super) fn paint(
        &mut self,
        id: &'a str,
        bounds: Rect,
        transform: Affine,
        opacity: f64,
        sheet: &StyleSheet<'a>,
    ) -> Option<Painted> {
        let linked = |node: &Node<'a, 'i>| {
            let link = node.attribute("href").or(node.attribute((XLINK, "href")))?;
            self.elements.get(link.trim().strip_prefix('#')?).copied()
        };
        let first = *self.elements.get(id)?;
        let chain = Vec::from_iter(successors(Some(first), linked).take(MOST_LINKS));
        let mut stops = self
            .stops
            .entry(id)
            .or_insert_with(|| stops(&chain, sheet))
            .clone();
        for Stop { color, .. } in &mut stops {
            color.a = (f64::from(color.a) * opacity).round() as u8;
        }
        let last = stops
            .last()
            .map_or(Color::rgba(0, 0, 0, 0), |stop| stop.color);
        self.stop_count += stops.len();
        let gradient = lay_out(&chain, stops, bounds, self.page);
        self.stop_count += gradient.as_ref().map_or(0, |it| it.stops().len());
        let placed = gradient.and_then(|gradient| gradient.transformed(transform).ok());
        Some(placed.map_or(Painted::Flat(last), Painted::Gradient))
    }
}

/// The gradient in the user space of a shape with these bounds. An attribute that the first element
/// of `chain` lacks comes from the next that has it.
fn lay_out(chain: &[Node<'_, '_>], stops: Vec<Stop>, bounds: Rect, page: Rect) -> Option<Gradient> {
    let attribute = |name: &str| chain.iter().find_map(|node| node.attribute(name));
    let (whole, units) = match attribute("gradientUnits") {
        Some("userSpaceOnUse") => (page.size().to_vec2(), Affine::IDENTITY),
        _ => (
            Vec2::splat(1.0),
            Affine::new([
                bounds.width(),
                0.0,
                0.0,
                bounds.height(),
                bounds.x0,
                bounds.y0,
            ]),
        ),
    };
    let own = attribute("gradientTransform").and_then(properties::matrix);
    let to_user = units * own.unwrap_or_default();
    let number = |name: &str, whole: f64, otherwise: f64| {
        attribute(name)
            .and_then(|text| length(text, whole))
            .unwrap_or(otherwise)
    };
    let point = |[x, y]: [&str; 2], otherwise: Point| {
        Point::new(
            number(x, whole.x, otherwise.x),
            number(y, whole.y, otherwise.y),
        )
    };
    let (ramp, inner) = if chain.first()?.tag_name().name() == "linearGradient" {
        let start = point(["x1", "y1"], Point::ZERO);
        let end = point(["x2", "y2"], Point::new(whole.x, 0.0));
        (Ramp::Linear { start, end }, 0.0)
    } else {
        let diagonal = (whole.hypot2() / 2.0).sqrt();
        let center = point(["cx", "cy"], (whole / 2.0).to_point());
        let radius = Some(number("r", diagonal, diagonal / 2.0)).filter(|&it| it > 0.0)?;
        // Circles that grow from a focal circle also grow from the apex of their cone.
        let inner = (number("fr", diagonal, 0.0) / radius).clamp(0.0, FARTHEST_FOCUS);
        let apex = (point(["fx", "fy"], center) - center) / (radius * (1.0 - inner));
        let focus = (apex * (FARTHEST_FOCUS / apex.hypot()).min(1.0)).to_point();
        let ellipse = Affine::scale(radius).then_translate(center.to_vec2());
        (Ramp::Radial { ellipse, focus }, inner)
    };
    let once = Gradient::new(ramp, stops).ok()?.transformed(to_user).ok()?;
    Spread::named(attribute("spreadMethod")).unroll(&once, inner, bounds)
}

/// The stops of the first element of `chain` that has any.
fn stops<'a>(chain: &[Node<'a, '_>], sheet: &StyleSheet<'a>) -> Vec<Stop> {
    let is_stop = |node: &Node<'_, '_>| node.tag_name().name() == "stop";
    let owner = chain
        .iter()
        .find(|node| node.children().any(|child| is_stop(&child)));
    let property = |node: Node<'a, '_>, wanted: &str| {
        let mut all = properties::of(node, sheet).into_iter();
        all.rfind(|(name, _)| *name == wanted)
            .map(|(_, value)| value.trim())
    };
    let parse = |text: &str| svgtypes::Color::from_str(text).ok();
    let share = |text: &str| Some(length(text, 1.0)?.clamp(0.0, 1.0));
    let mut offset = 0.0_f64;
    let stop = |node: Node<'a, '_>| {
        offset = offset.max(node.attribute("offset").and_then(share).unwrap_or(0.0));
        let color = match property(node, "stop-color") {
            Some("currentColor") => node
                .ancestors()
                .find_map(|it| parse(property(it, "color")?)),
            text => text.and_then(parse),
        };
        let mut color = color.map_or(Color::BLACK, properties::color);
        let opacity = property(node, "stop-opacity")
            .and_then(share)
            .unwrap_or(1.0);
        color.a = (f64::from(color.a) * opacity).round() as u8;
        Stop::new(offset, color)
    };
    owner
        .into_iter()
        .flat_map(Node::children)
        .filter(is_stop)
        .map(stop)
        .collect()
}

//! Shapes as numbered paths.

use std::fmt::Write;

use bezfit_curve::kurbo::{BezPath, PathEl, Point};
use roxmltree::Node;

use super::{Context, Numbered, Plain};
use crate::svg::geometry;
use crate::svg::losses::Loss;
use crate::svg::properties::{MARKERS, Properties};
use crate::xml;
use bezfit_format::{Error, limits};

/// The largest coordinate, so that usvg can square it in single precision.
const LARGEST: f64 = 1e18;

/// One appearance of an element that paints.
pub(in crate::svg) struct Drawn<'a, 'i> {
    pub(in crate::svg) node: Node<'a, 'i>,
    /// In the element's user space; `None` for text and images.
    pub(in crate::svg) outline: Option<geometry::Outline>,
    /// The outermost `<use>`, if this is a copy.
    pub(in crate::svg) user: Option<Node<'a, 'i>>,
    pub(in crate::svg) is_marked: bool,
    /// Whether the outline comes from CSS, not from the attribute.
    pub(in crate::svg) is_styled: bool,
    pub(in crate::svg) has_non_scaling_stroke: bool,
    pub(in crate::svg) losses: Vec<Loss>,
}

/// What usvg will make of the text, which a small file can make very much.
#[derive(Debug, Default)]
pub(super) struct Cost {
    pub(super) elements: u64,
    nodes: usize,
    marked_nodes: usize,
    /// In bytes of text.
    pub(super) longest_marker: usize,
    shaded_shapes: usize,
    pub(super) most_stops: usize,
}

impl Cost {
    pub(super) fn check(&self) -> Result<(), Error> {
        /// A marker takes about ten times its text in memory.
        const MARKER_BYTES: u64 = limits::MAX_BYTES / 8;
        limits::check_stops(self.shaded_shapes.saturating_mul(self.most_stops))?;
        let markers = self.marked_nodes.saturating_mul(self.longest_marker);
        limits::check(markers as u64, MARKER_BYTES, "bytes of markers")
    }
}

impl<'a, 'i> Plain<'a, 'i> {
    pub(super) fn shape(
        &mut self,
        node: Node<'a, 'i>,
        mut properties: Properties<'a>,
        context: &Context<'a, 'i>,
    ) -> Result<(), Error> {
        let name = node.tag_name().name();
        let outline = geometry::outline(name, &properties, context.basis);
        // A shape has no contents to show in its place.
        if properties.get("display") == Some("contents") {
            properties.set("display", "none");
        }
        let is_styled = name == "path" && properties.get("d") != node.attribute("d");
        let is_marked = context.is_marked() && !matches!(name, "rect" | "circle" | "ellipse");
        let data = match &outline {
            Some(outline) => {
                let nodes = outline.path.elements().len();
                self.cost.nodes += nodes;
                self.cost.marked_nodes += if is_marked { nodes } else { 0 };
                self.cost.shaded_shapes += usize::from(context.is_shaded);
                limits::check_points(self.cost.nodes)?;
                data(&outline.path).ok_or_else(|| {
                    let line = xml::line(node.document(), node.range().start);
                    Error::malformed_at(
                        line,
                        format!("<{name}>: a coordinate is beyond {LARGEST:e}"),
                    )
                })?
            }
            // An unpainted stand-in, by which usvg says whether the element is displayed.
            None => {
                properties.set("fill", "none");
                properties.set("stroke", "none");
                properties.take("clip-path");
                "M0 0H0".to_owned()
            }
        };
        if !is_marked || outline.is_none() {
            MARKERS
                .into_iter()
                .for_each(|name| properties.set(name, "none"));
        }
        let mut losses = context.losses.clone();
        losses.extend(
            node.children()
                .any(super::is_animation)
                .then_some(Loss::Animation),
        );
        let id = self.add(Numbered::Drawn(Drawn {
            node,
            outline,
            user: context.users.first().copied(),
            is_marked,
            is_styled,
            has_non_scaling_stroke: properties.get("vector-effect") == Some("non-scaling-stroke"),
            losses,
        }));
        properties.take("points");
        properties.set("id", id);
        properties.set("d", data);
        self.open("path", &properties);
        self.text += "</path>";
        Ok(())
    }
}

/// Path data in single precision, or `None` if a coordinate is too large.
fn data(path: &BezPath) -> Option<String> {
    let mut text = String::new();
    for element in path.elements() {
        let (command, points): (char, &[Point]) = match *element {
            PathEl::MoveTo(end) => ('M', &[end]),
            PathEl::LineTo(end) => ('L', &[end]),
            PathEl::QuadTo(handle, end) => ('Q', &[handle, end]),
            PathEl::CurveTo(first, second, end) => ('C', &[first, second, end]),
            PathEl::ClosePath => ('Z', &[]),
        };
        text.push(command);
        for value in points.iter().flat_map(|point| [point.x, point.y]) {
            (value.abs() <= LARGEST)
                .then(|| write!(text, "{:?} ", value as f32))?
                .ok()?;
        }
    }
    Some(text)
}

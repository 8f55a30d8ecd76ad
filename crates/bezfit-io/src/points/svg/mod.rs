//! The shapes of an SVG document, in its root's user units.

mod element;
mod geometry;
mod gradient;
mod length;
mod path_data;
mod properties;
mod spread;
mod style;

use std::str::FromStr;

use bezfit_curve::kurbo::{Affine, Rect};
use bezfit_curve::{Drawing, Shape};
use gradient::Library;
use length::length;
use roxmltree::{Document, Node};
use style::Style;
use svgtypes::ViewBox;

use super::series::Points;
use super::source::{Element, Source};
use super::{outline, xml};
use crate::{Error, Warning, limits};

/// What is drawn but has no outline of its own to fit.
const UNREAD: [&str; 5] = ["text", "image", "use", "svg", "foreignObject"];
/// The page of a document that gives no size, as in browsers.
const DEFAULT_PAGE: Rect = Rect::new(0.0, 0.0, 300.0, 150.0);

struct Walk<'a, 'i> {
    gradients: Library<'a, 'i>,
    sheet: simplecss::StyleSheet<'a>,
    page: Rect,
    shapes: Vec<Shape>,
    elements: Vec<Option<Element>>,
    segments: usize,
    unread: Option<(usize, &'a str)>,
}

pub(super) fn read(document: &Document<'_>) -> Result<Points, Error> {
    let root = document.root_element();
    let (page, dpi) = page(root);
    let mut walk = Walk {
        gradients: Library::new(document, page.unwrap_or(DEFAULT_PAGE)),
        sheet: properties::sheet(document),
        page: page.unwrap_or(DEFAULT_PAGE),
        shapes: Vec::new(),
        elements: Vec::new(),
        segments: 0,
        unread: None,
    };
    walk.visit(root, &Style::default(), Affine::IDENTITY, 0)?;
    if walk.shapes.is_empty() {
        return Err(Error::malformed(
            "the SVG draws no paths, polylines or shapes of its own",
        ));
    }
    let mut drawing = Drawing::new(walk.shapes);
    (drawing.page, drawing.dpi) = (page, dpi);
    let mut points = outline::from_drawing(drawing)?;
    if let Some((position, name)) = walk.unread {
        let cause = format!(
            "<{name}> is not fitted: it stays in SVG output and is missing from other formats"
        );
        points.warnings.push(Warning::new(
            Some(xml::line(document, position)),
            cause,
            None,
        ));
    }
    points.svg = Some(Source {
        text: document.input_text().to_owned(),
        elements: walk.elements,
    });
    Ok(points)
}

impl<'a> Walk<'a, '_> {
    fn visit(
        &mut self,
        node: Node<'a, '_>,
        inherited: &Style<'a>,
        outer: Affine,
        depth: usize,
    ) -> Result<(), Error> {
        limits::check_nesting(depth)?;
        let name = node.tag_name().name();
        let properties = properties::of(node, &self.sheet);
        let Some(style) = inherited.apply(&properties, self.page) else {
            return Ok(());
        };
        let transform = outer * properties::transform(&properties);
        if depth == 0 || ["g", "a", "switch"].contains(&name) {
            let mut children = node.children().filter(Node::is_element);
            return children.try_for_each(|child| self.visit(child, &style, transform, depth + 1));
        }
        if UNREAD.contains(&name) {
            self.unread.get_or_insert((node.range().start, name));
        }
        // A shape that is squashed flat shows nothing, and could not be mapped back.
        if !transform.determinant().is_normal() || !style.visible {
            return Ok(());
        }
        let line = || xml::line(node.document(), node.range().start);
        let paths = geometry::paths(node, transform, self.page)
            .map_err(|cause| Error::malformed_at(line(), format!("<{name}>: {cause}")))?;
        if !paths.is_empty() {
            self.segments += paths
                .iter()
                .map(|path| path.segments().len())
                .sum::<usize>();
            limits::check_points(self.segments)?;
            let title = node
                .children()
                .find(|child| child.has_tag_name("title"))
                .and_then(|title| title.text());
            let mut shape = style.paint(paths, transform, &mut self.gradients, &self.sheet);
            limits::check_stops(self.gradients.stop_count)?;
            shape.name = title.or(node.attribute("id")).map(str::to_owned);
            self.elements
                .push(element::locate(node, transform, &self.sheet));
            self.shapes.push(shape);
        }
        Ok(())
    }
}

/// The page in user units, and user units to the inch.
fn page(root: Node<'_, '_>) -> (Option<Rect>, Option<[f64; 2]>) {
    let side = |name: &str| length(root.attribute(name)?, 0.0).filter(|&side| side > 0.0);
    let size = side("width").zip(side("height"));
    let view = root
        .attribute("viewBox")
        .and_then(|text| ViewBox::from_str(text).ok());
    let view = view.map(|view| Rect::from_origin_size((view.x, view.y), (view.w, view.h)));
    let page = view
        .or(size.map(|size| Rect::from_origin_size((0.0, 0.0), size)))
        .filter(Rect::is_finite);
    let dpi = page
        .zip(size)
        .map(|(page, (width, height))| 96.0 * (page.width() / width).max(page.height() / height));
    (page, dpi.filter(|dpi| dpi.is_normal()).map(|dpi| [dpi; 2]))
}

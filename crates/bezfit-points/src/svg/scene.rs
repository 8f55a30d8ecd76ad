//! usvg's tree as shapes in painting order.

mod lost;

use bezfit_curve::kurbo::{self, Affine, PathEl, Point, Rect};
use bezfit_curve::{Color, FillRule, Shape};
use usvg::tiny_skia_path::PathSegment;
use usvg::{Group, Node};

use super::element::Locator;
use super::losses::Losses;
use super::paint::{self, affine, widen};
use super::plain::{Drawn, Numbered, number};
use super::{effects, geometry};
use crate::pen::Pen;
use crate::source::Element;
use bezfit_format::{Error, limits};

/// How far a stroke's corner may move without being seen.
const UNSEEN_PIXELS: f64 = 0.25;

pub(super) struct Scene<'a, 'i> {
    pub(super) numbered: &'a [Numbered<'a, 'i>],
    pub(super) locator: Locator<'a, 'i>,
    /// The user units in one pixel of the page.
    pub(super) pixel: f64,
    pub(super) shapes: Vec<Shape>,
    /// One for each shape.
    pub(super) elements: Vec<Option<Element>>,
    /// What formats other than the rewritten document lose.
    pub(super) losses: Losses,
    /// What no format fits.
    pub(super) unread: Losses,
    pub(super) stops: usize,
}

/// What the groups around a node do to it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Layer {
    transform: Affine,
    opacity: f64,
    is_clipped: bool,
    shows_overlaps: bool,
}

impl Layer {
    pub(super) fn new(transform: Affine) -> Self {
        Self {
            transform,
            opacity: 1.0,
            is_clipped: false,
            shows_overlaps: false,
        }
    }
}

impl<'a, 'i> Scene<'a, 'i> {
    pub(super) fn group(&mut self, group: &Group, outer: Layer) -> Result<(), Error> {
        let own = match self.find(group.id()) {
            Some(Numbered::Boxed(transform)) => {
                let bounds = group.bounding_box().map(effects::rect);
                transform
                    .in_box(bounds.unwrap_or(Rect::ZERO))
                    .unwrap_or_default()
            }
            _ => affine(group.transform()),
        };
        let opacity = widen(group.opacity().get());
        let layer = Layer {
            transform: outer.transform * own,
            opacity: outer.opacity * opacity,
            is_clipped: outer.is_clipped || effects::is_cut_by_clip(group),
            shows_overlaps: outer.shows_overlaps || (opacity < 1.0 && effects::has_overlaps(group)),
        };
        group.children().iter().try_for_each(|child| match child {
            Node::Group(inner) => self.group(inner, layer),
            Node::Path(path) => self.path(path, layer),
            _ => Ok(()),
        })
    }

    fn find(&self, id: &str) -> Option<&'a Numbered<'a, 'i>> {
        self.numbered.get(number(id)?)
    }

    fn path(&mut self, path: &usvg::Path, layer: Layer) -> Result<(), Error> {
        let is_painted = path.fill().is_some() || path.stroke().is_some();
        // A shape that is squashed flat shows nothing, and could not be mapped back.
        if !layer.transform.determinant().is_normal() || (is_painted && !path.is_visible()) {
            return Ok(());
        }
        let (drawn, paths) = match self.find(path.id()) {
            Some(Numbered::Drawn(drawn)) => {
                let (name, position) =
                    (drawn.node.tag_name().name(), Some(drawn.node.range().start));
                let Some(outline) = &drawn.outline else {
                    let cause = format!(
                        "<{name}> is not fitted: it stays in SVG output and is missing from other formats"
                    );
                    self.unread.describe(cause, position);
                    return Ok(());
                };
                if outline.is_cut_short {
                    let cause =
                        format!("the data of a <{name}> has an error, and is read up to there");
                    self.unread.describe(cause, position);
                }
                (
                    Some(drawn),
                    geometry::paths(outline.path.elements(), layer.transform),
                )
            }
            // The parts of markers have no ids.
            _ if is_painted => (None, geometry::paths(&elements(path), layer.transform)),
            _ => return Ok(()),
        };
        let paths = paths.map_err(|_| Error::malformed("a coordinate is not finite"))?;
        if paths.is_empty() {
            return Ok(());
        }
        let mut shape = Shape::new(paths);
        let pen = self.paint(&mut shape, path, drawn, layer)?;
        shape.name = drawn.and_then(|drawn| drawn.user.and_then(name).or(name(drawn.node)));
        if let Some(drawn) = drawn {
            self.note_losses(&shape, path, drawn, pen, layer);
        }
        let element = drawn.and_then(|it| self.locator.locate(it, path, layer.transform, pen));
        self.elements.push(element);
        self.shapes.push(shape);
        Ok(())
    }

    fn paint(
        &mut self,
        shape: &mut Shape,
        path: &usvg::Path,
        drawn: Option<&Drawn<'_, '_>>,
        Layer {
            transform, opacity, ..
        }: Layer,
    ) -> Result<Option<Pen>, Error> {
        if let Some(fill) = path.fill() {
            if fill.rule() == usvg::FillRule::EvenOdd {
                shape.fill_rule = FillRule::EvenOdd;
            }
            let opacity = opacity * widen(fill.opacity().get());
            let (color, gradient) = paint::resolve(fill.paint(), opacity, shape, transform);
            self.stops += gradient.as_ref().map_or(0, |it| it.stops().len());
            limits::check_stops(self.stops)?;
            (shape.fill, shape.gradient) = (Some(color), gradient);
        }
        let scale = match drawn.is_some_and(|drawn| drawn.has_non_scaling_stroke) {
            true => self.pixel,
            false => transform.determinant().abs().sqrt(),
        };
        let width = |stroke: &usvg::Stroke| scale * widen(stroke.width().get());
        let Some(stroke) = path.stroke().filter(|it| width(it).is_normal()) else {
            // Without any paint it would be shown as a bare curve.
            shape.fill.get_or_insert(Color::rgba(0, 0, 0, 0));
            return Ok(None);
        };
        let opacity = opacity * widen(stroke.opacity().get());
        let (color, _) = paint::resolve(stroke.paint(), opacity, shape, transform);
        let pen = pen(stroke, width(stroke));
        shape.stroke = Some(pen.stroke(color, &shape.paths, UNSEEN_PIXELS * self.pixel));
        Ok(Some(pen))
    }
}

fn pen(stroke: &usvg::Stroke, width: f64) -> Pen {
    Pen {
        half_width: width / 2.0,
        cap: match stroke.linecap() {
            usvg::LineCap::Butt => kurbo::Cap::Butt,
            usvg::LineCap::Round => kurbo::Cap::Round,
            usvg::LineCap::Square => kurbo::Cap::Square,
        },
        join: match stroke.linejoin() {
            // Browsers do not know `miter-clip`, and fall back on a miter.
            usvg::LineJoin::Miter | usvg::LineJoin::MiterClip => kurbo::Join::Miter,
            usvg::LineJoin::Round => kurbo::Join::Round,
            usvg::LineJoin::Bevel => kurbo::Join::Bevel,
        },
        miter_limit: stroke.miterlimit().get().into(),
    }
}

fn name(node: roxmltree::Node<'_, '_>) -> Option<String> {
    let title = node.children().find(|child| child.has_tag_name("title"));
    let title = title.and_then(|title| title.text());
    title.or(node.attribute("id")).map(str::to_owned)
}

fn elements(path: &usvg::Path) -> Vec<PathEl> {
    let point = |it: usvg::tiny_skia_path::Point| Point::new(widen(it.x), widen(it.y));
    let element = |segment| match segment {
        PathSegment::MoveTo(end) => PathEl::MoveTo(point(end)),
        PathSegment::LineTo(end) => PathEl::LineTo(point(end)),
        PathSegment::QuadTo(handle, end) => PathEl::QuadTo(point(handle), point(end)),
        PathSegment::CubicTo(a, b, end) => PathEl::CurveTo(point(a), point(b), point(end)),
        PathSegment::Close => PathEl::ClosePath,
    };
    path.data().segments().map(element).collect()
}

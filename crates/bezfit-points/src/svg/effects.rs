//! Whether a group's clip or opacity would be missed. Most are harmless, and deserve no warning.

use bezfit_curve::kurbo::Rect;
use usvg::{Group, Node};

use super::paint::affine;

/// How far shapes may pass their clip unnoticed, as a share of its size.
const OVERHANG: f64 = 1e-3;

pub(super) fn rect(rect: usvg::Rect) -> Rect {
    let [x0, y0, x1, y1] = [rect.left(), rect.top(), rect.right(), rect.bottom()].map(f64::from);
    Rect::new(x0, y0, x1, y1)
}

/// Whether a group has a clip other than a rectangle around all of it.
pub(super) fn is_cut_by_clip(group: &Group) -> bool {
    let (Some(clip), Some(content)) = (group.clip_path(), group.bounding_box()) else {
        return false;
    };
    let (mut inner, mut transform) = (clip.root(), affine(clip.transform()));
    while let [Node::Group(only)] = inner.children() {
        (inner, transform) = (only, transform * affine(only.transform()));
    }
    let [Node::Path(path)] = inner.children() else {
        return true;
    };
    let window = rect(path.data().bounds());
    let is_corner = |point: &usvg::tiny_skia_path::Point| {
        [window.x0, window.x1].contains(&point.x.into())
            && [window.y0, window.y1].contains(&point.y.into())
    };
    let points = path.data().points();
    let is_upright = points
        .windows(2)
        .all(|ends| ends[0].x == ends[1].x || ends[0].y == ends[1].y);
    let slack = OVERHANG * window.size().max_side();
    let content = transform.inverse().transform_rect_bbox(rect(content));
    let is_rectangle = points.len() >= 4 && is_upright && points.iter().all(is_corner);
    !(is_rectangle && window.inflate(slack, slack).contains_rect(content))
}

/// Whether two paints within a group may cover one place.
pub(super) fn has_overlaps(group: &Group) -> bool {
    let mut covered: Option<Rect> = None;
    group.children().iter().any(|child| {
        let within = match child {
            Node::Group(inner) => has_overlaps(inner),
            Node::Path(path) => path.fill().is_some() && path.stroke().is_some(),
            _ => false,
        };
        let Some(own) = child.abs_bounding_box().map(rect) else {
            return within;
        };
        let before = covered.replace(covered.map_or(own, |covered| covered.union(own)));
        within || before.is_some_and(|before| before.intersect(own).area() > 0.0)
    })
}

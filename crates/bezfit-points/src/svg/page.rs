//! The part of the root's user space that a viewer shows, and how large.

use std::str::FromStr;

use bezfit_curve::kurbo::{Affine, Rect, Size, Vec2};
use svgtypes::{Align, AspectRatio, ViewBox};

use super::length::{Basis, PIXELS_PER_INCH};
use super::properties::Properties;
use super::transform::Transform;

/// The viewport of a document that gives no size, as in browsers.
const DEFAULT_VIEWPORT: Size = Size::new(300.0, 150.0);

#[derive(Debug, Clone, Copy)]
pub(super) struct Page {
    /// In user units.
    pub(super) visible: Option<Rect>,
    /// User units to the inch.
    pub(super) dpi: Option<[f64; 2]>,
    /// What percentages refer to.
    pub(super) viewport: Size,
    /// The root's own transform, in user units.
    pub(super) transform: Affine,
}

impl Page {
    /// Takes the properties that place the page from those of the root.
    pub(super) fn take(root: &mut Properties<'_>) -> Self {
        let [width, height] = ["width", "height"].map(|name| {
            let side = Basis::new(Size::ZERO).horizontal(&root.take(name)?);
            side.filter(|&side| side > 0.0)
        });
        let view = view_box(root);
        let aspect = root.take("preserveAspectRatio");
        let aspect = aspect.and_then(|text| AspectRatio::from_str(&text).ok());
        let size = match (width, height, view) {
            (Some(width), Some(height), _) => Some(Size::new(width, height)),
            (Some(width), None, Some(view)) => Some(view.size() * (width / view.width())),
            (None, Some(height), Some(view)) => Some(view.size() * (height / view.height())),
            _ => None,
        };
        let (visible, scale) = match (view, size) {
            (Some(view), Some(size)) => fit(view, size, aspect.unwrap_or_default()),
            (view, size) => (
                view.or(size.map(Size::to_rect)).unwrap_or_default(),
                Vec2::splat(1.0),
            ),
        };
        let to_pixels = Affine::scale_non_uniform(scale.x, scale.y)
            * Affine::translate(-visible.origin().to_vec2());
        let pixels = to_pixels.transform_rect_bbox(visible);
        let transform = Transform::take(root, "center").and_then(|it| it.in_box(pixels));
        let transform = transform.map(|own| to_pixels.inverse() * own * to_pixels);
        let visible = Some(visible).filter(|page| page.is_finite() && page.area().is_normal());
        let dpi = [scale.x, scale.y].map(|scale| PIXELS_PER_INCH / scale);
        Self {
            visible,
            dpi: size
                .and(Some(dpi))
                .filter(|dpi| dpi.iter().all(|it| it.is_normal())),
            viewport: view
                .or(visible)
                .map_or(DEFAULT_VIEWPORT, |view| view.size()),
            transform: transform.unwrap_or_default(),
        }
    }
}

pub(super) fn view_box(properties: &Properties<'_>) -> Option<Rect> {
    let view = ViewBox::from_str(properties.get("viewBox")?).ok()?;
    Some(Rect::from_origin_size((view.x, view.y), (view.w, view.h))).filter(Rect::is_finite)
}

/// What a viewport of `size` shows around `view`, and its pixels to a user unit.
fn fit(view: Rect, size: Size, aspect: AspectRatio) -> (Rect, Vec2) {
    /// Sizes are saved to a few digits, so scales this near each other were meant to be equal.
    const ROUNDING: f64 = 1e-4;
    let own = Vec2::new(size.width / view.width(), size.height / view.height());
    let scale = match aspect.slice {
        true => own.x.max(own.y),
        false => own.x.min(own.y),
    };
    let [x, y] = match aspect.align {
        _ if (own.x - own.y).abs() <= ROUNDING * scale => return (view, Vec2::splat(scale)),
        Align::None => return (view, own),
        Align::XMinYMin => [0.0, 0.0],
        Align::XMidYMin => [0.5, 0.0],
        Align::XMaxYMin => [1.0, 0.0],
        Align::XMinYMid => [0.0, 0.5],
        Align::XMidYMid => [0.5, 0.5],
        Align::XMaxYMid => [1.0, 0.5],
        Align::XMinYMax => [0.0, 1.0],
        Align::XMidYMax => [0.5, 1.0],
        Align::XMaxYMax => [1.0, 1.0],
    };
    let spare = size / scale - view.size();
    let origin = view.origin() - Vec2::new(x * spare.width, y * spare.height);
    (
        Rect::from_origin_size(origin, size / scale),
        Vec2::splat(scale),
    )
}

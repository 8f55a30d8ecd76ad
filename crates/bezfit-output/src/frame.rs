//! Where a drawing lands on a page.

use bezfit_curve::kurbo::{self, Affine, BezPath, ParamCurveExtrema, PathEl, Rect, Vec2};
use bezfit_curve::{Color, Drawing, Shape, Stroke, YAxis};

use crate::options::{Options, Size};
use crate::placed::UNFITTED;
use bezfit_format::{Error, cubics};

/// CSS pixels to the inch, which also serves for images that state no resolution.
pub const PIXELS_PER_INCH: f64 = 96.0;
pub const MILLIMETERS_PER_INCH: f64 = 25.4;
/// The longer side, in pixels, of curves without a page: 17 cm, which fits A4 and Letter.
const PLOT_SIDE: f64 = 640.0;
/// The margin round curves without a page, as a share of their longer side.
const MARGIN: f64 = 0.025;
/// The line that shows a bare curve, as a share of the longer side: 1.6 px on a plot.
const BARE_WIDTH: f64 = 0.0025;
/// The largest coordinate, so that its square is still finite.
const LARGEST: f64 = 1e150;

/// A drawing's place on a page.
#[derive(Debug, Clone, Copy)]
pub struct Frame {
    /// What the page shows, in the drawing's units.
    pub view: Rect,
    /// Inches to a drawing unit, along x and y.
    pub inches: Vec2,
    y_axis: YAxis,
}

impl Frame {
    /// With `physical`, the drawing's resolution counts even where no size was asked for.
    pub fn new(drawing: &Drawing, options: &Options<'_>, physical: bool) -> Result<Self, Error> {
        let page = drawing
            .page
            .map(|page| page.abs())
            .filter(|page| page.area() > 0.0);
        let content = match page {
            Some(page) if !options.crop || drawing.segment_count() == 0 => page,
            _ => extent(drawing)?,
        };
        let (width, height) = (content.width(), content.height());
        let dpi = drawing.dpi.filter(|_| physical || options.size.is_some());
        let mut inches = match dpi {
            Some([x, y]) => Vec2::new(1.0 / x, 1.0 / y),
            None if page.is_some() || options.size == Some(Size::Dpi) => {
                Vec2::splat(1.0 / PIXELS_PER_INCH)
            }
            None if options.stretch && width > 0.0 && height > 0.0 => {
                Vec2::new(1.0 / width, 0.75 / height) * PLOT_SIDE / PIXELS_PER_INCH
            }
            None => Vec2::splat(PLOT_SIDE / PIXELS_PER_INCH / or_one(width.max(height))),
        };
        inches *= match options.size {
            Some(Size::Width(wanted)) => wanted / MILLIMETERS_PER_INCH / (width * inches.x),
            Some(Size::Height(wanted)) => wanted / MILLIMETERS_PER_INCH / (height * inches.y),
            _ => 1.0,
        };
        let margin = MARGIN * (width * inches.x).max(height * inches.y);
        let margin = if margin > 0.0 { margin } else { inches.x };
        // A level line has no area, so even a cropped page needs a margin round it.
        let view = match (page.is_some() || options.crop) && content.area() > 0.0 {
            true => content,
            false => content.inflate(margin / inches.x, margin / inches.y),
        };
        let frame = Self {
            view,
            inches,
            y_axis: drawing.y_axis,
        };
        if !(frame.size(1.0).area().is_normal() && frame.transform(1.0, YAxis::Up).is_finite()) {
            return Err(unplaceable());
        }
        Ok(frame)
    }

    /// The page's size, in units of which `per_inch` make an inch.
    pub fn size(&self, per_inch: f64) -> kurbo::Size {
        kurbo::Size::new(
            self.view.width() * self.inches.x,
            self.view.height() * self.inches.y,
        ) * per_inch
    }

    /// From the drawing to a page with its origin in a left corner and y growing along `y_axis`.
    pub fn transform(&self, per_inch: f64, y_axis: YAxis) -> Affine {
        let scale = self.inches * per_inch;
        let (y_scale, y_origin) = match y_axis == self.y_axis {
            true => (scale.y, self.view.y0),
            false => (-scale.y, self.view.y1),
        };
        Affine::scale_non_uniform(scale.x, y_scale) * Affine::translate((-self.view.x0, -y_origin))
    }

    /// The line to draw along a shape after `transform`: its own, or a thin one if it is bare.
    pub fn stroke(&self, shape: &Shape, transform: Affine) -> Option<Stroke> {
        let longer_side = transform.transform_rect_bbox(self.view).size().max_side();
        match shape.stroke {
            Some(mut own) => {
                own.width *= transform.determinant().abs().sqrt();
                Some(own)
            }
            None if !is_filled(shape) => Some(Stroke::new(Color::BLACK, BARE_WIDTH * longer_side)),
            None => None,
        }
    }
}

/// The width and height, in millimetres, that the curves and their strokes have on the page.
///
/// # Errors
/// Fails if the drawing is too flat, too large or too small for the size in `options`.
pub fn physical_size(drawing: &Drawing, options: &Options<'_>) -> Result<[f64; 2], Error> {
    let scale = Frame::new(drawing, options, true)?.inches * MILLIMETERS_PER_INCH;
    let curves = extent(drawing)?;
    Ok([curves.width() * scale.x, curves.height() * scale.y])
}

/// The millimetres that a unit of the drawing has on the page, along x and y, if the options or the
/// drawing state a physical size.
///
/// # Errors
/// As [`physical_size`].
#[doc(hidden)]
pub fn stated_scale(drawing: &Drawing, options: &Options<'_>) -> Result<Option<Vec2>, Error> {
    let scale = Frame::new(drawing, options, true)?.inches * MILLIMETERS_PER_INCH;
    Ok(super::svg::is_physical(drawing, options).then_some(scale))
}

/// Whether a colour or a gradient is painted inside a shape.
pub fn is_filled(shape: &Shape) -> bool {
    shape.fill.is_some() || shape.gradient.is_some()
}

fn or_one(length: f64) -> f64 {
    if length > 0.0 { length } else { 1.0 }
}

/// The bounds of the curves, and of the lines drawn along them.
///
/// # Errors
/// Fails if the drawing is too large to place.
#[doc(hidden)]
pub fn extent(drawing: &Drawing) -> Result<Rect, Error> {
    let mut bounds: Option<Rect> = None;
    for shape in &drawing.shapes {
        for path in &shape.paths {
            let hull = cubics::hull(path);
            if cubics::reach(hull) > LARGEST {
                return Err(unplaceable());
            }
            let size = hull.size().max_side();
            let mut segments = cubics::lower(path, Affine::IDENTITY, UNFITTED * size)?;
            let mut reach = shape.stroke.map_or(0.0, |stroke| stroke.width / 2.0);
            if let Some(stroke) = shape.stroke.filter(|it| !it.is_round() && size > 0.0) {
                let mut middle = BezPath::from_path_segments(segments.into_iter());
                middle.extend(path.is_closed().then_some(PathEl::ClosePath));
                segments = stroke.outline(middle, UNFITTED * size).segments().collect();
                reach = 0.0;
            }
            for segment in segments {
                let own = segment.bounding_box().inflate(reach, reach);
                bounds = Some(bounds.map_or(own, |bounds| bounds.union(own)));
            }
        }
    }
    Ok(bounds.unwrap_or_default())
}

fn unplaceable() -> Error {
    let cause = "the drawing is too flat, too large or too small for a page of this size";
    Error::InvalidValue(cause.to_owned())
}

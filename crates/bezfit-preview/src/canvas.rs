use std::borrow::Cow;

use bezfit_curve::kurbo::{Affine, Line, Rect, Size};
use bezfit_curve::{Bezier, Drawing, Path, Shape, YAxis};
use image::DynamicImage;

use crate::axes::TEXT_SHARE;
use bezfit_format::Error;
use bezfit_output::Options;
use bezfit_output::band_sections;
use bezfit_output::frame::{Frame, PIXELS_PER_INCH};
use bezfit_points::Kind;

/// The room for labels on the left, top, right and bottom of the axes, in heights of a label.
const AXIS_MARGINS: [f64; 4] = [6.5, 1.2, 3.0, 2.6];

/// A drawing on a canvas of pixels.
pub(crate) struct Canvas {
    pub(crate) frame: Frame,
    pub(crate) size: Size,
    pub(crate) transform: Affine,
    /// The box of the axes, round a fit of points that are data.
    pub(crate) plot: Option<Rect>,
}

impl Canvas {
    /// `side` gives the canvas's longer side from the page's, in pixels.
    pub(crate) fn new(
        drawing: &Drawing,
        options: &Options<'_>,
        side: impl Fn(f64) -> f64,
    ) -> Result<Self, Error> {
        let mut unsized_page = options.clone();
        unsized_page.size = None;
        let frame = Frame::new(&with_bands(drawing, options), &unsized_page, false)?;
        let own = frame.size(PIXELS_PER_INCH).max_side();
        let per_inch = PIXELS_PER_INCH * side(own) / own;
        let (page, transform) = (frame.size(per_inch), frame.transform(per_inch, YAxis::Down));
        let has_axes = options
            .points
            .is_some_and(|points| points.kind != Kind::Outlines);
        let [left, top, right, bottom] = AXIS_MARGINS
            .map(|heights| f64::from(has_axes) * heights * TEXT_SHARE * page.max_side());
        Ok(Self {
            frame,
            size: page + Size::new(left + right, top + bottom),
            transform: Affine::translate((left, top)) * transform,
            plot: has_axes.then(|| Rect::from_origin_size((left, top), page)),
        })
    }

    /// Where an image lies whose pixels are the drawing's units.
    pub(crate) fn image_bounds(&self, image: &DynamicImage) -> Rect {
        self.transform.transform_rect_bbox(Rect::new(
            0.0,
            0.0,
            image.width().into(),
            image.height().into(),
        ))
    }
}

/// The drawing with a line across each confidence band, so that the frame has room for it.
fn with_bands<'a>(drawing: &'a Drawing, options: &Options<'_>) -> Cow<'a, Drawing> {
    let mut framed = Cow::Borrowed(drawing);
    for (index, path) in drawing.paths().enumerate() {
        let across = |line: Line| {
            Path::new(vec![Bezier::from_points(&[line.p0, line.p1]).ok()?], false).ok()
        };
        if let Some(band) = options.band(index) {
            let sections = band_sections(path, band).into_iter();
            let lines = sections.filter_map(across).collect();
            framed.to_mut().shapes.push(Shape::new(lines));
        }
    }
    framed
}

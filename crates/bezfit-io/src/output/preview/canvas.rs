use bezfit_curve::kurbo::{Affine, Rect, Size};
use bezfit_curve::{Drawing, YAxis};
use image::DynamicImage;

use crate::Error;
use crate::output::frame::{Frame, PIXELS_PER_INCH};
use crate::output::options::Options;

/// A drawing on a canvas of pixels.
pub(super) struct Canvas {
    pub(super) frame: Frame,
    pub(super) size: Size,
    pub(super) transform: Affine,
}

impl Canvas {
    /// `side` gives the canvas's longer side from the page's, in pixels.
    pub(super) fn new(
        drawing: &Drawing,
        options: &Options<'_>,
        side: impl Fn(f64) -> f64,
    ) -> Result<Self, Error> {
        let frame = Frame::new(
            drawing,
            &Options {
                size: None,
                ..options.clone()
            },
            false,
        )?;
        let own = frame.size(PIXELS_PER_INCH).max_side();
        let per_inch = PIXELS_PER_INCH * side(own) / own;
        Ok(Self {
            frame,
            size: frame.size(per_inch),
            transform: frame.transform(per_inch, YAxis::Down),
        })
    }

    /// Where an image lies whose pixels are the drawing's units.
    pub(super) fn image_bounds(&self, image: &DynamicImage) -> Rect {
        self.transform.transform_rect_bbox(Rect::new(
            0.0,
            0.0,
            image.width().into(),
            image.height().into(),
        ))
    }
}

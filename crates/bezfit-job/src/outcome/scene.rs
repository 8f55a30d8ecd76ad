//! What the browser page draws of an outcome, as JSON. `page/messages.ts` has the types.

use bezfit_curve::kurbo::{Line, Point, Rect};
use bezfit_curve::{Drawing, YAxis};
use bezfit_io::output::{self, Format};
use bezfit_io::points::{Kind, Points, Series};
use bezfit_output::band_sections;
use bezfit_raster::image::DynamicImage;
use serde_json::{Value, json};

use super::{Outcome, Source};
use crate::Cause;
use crate::kept::drawing_json;
use crate::kept::page::{corners, time_name};
use crate::layout::Layout;
use crate::plot::Plot;

impl Outcome {
    /// The frame, which says where to look, and the scene, which can be large.
    pub(crate) fn scene(
        &self,
        layout: &Layout<'_>,
        format: Format,
    ) -> Result<(Value, String), Cause> {
        let (shown, _) = bezfit_output::prepare(&layout.drawing, format, &layout.options)?;
        let (mut frame, drawing, input) = match &self.source {
            Source::Image { pixels, .. } => {
                let size = [pixels.width(), pixels.height()];
                let whole = Rect::new(0.0, 0.0, size[0].into(), size[1].into());
                let mut frame = picture_frame(&shown, layout, Some(whole))?;
                frame["isPale"] = bezfit_raster::is_pale_on_clear(pixels).into();
                (frame, &*shown, json!({ "pixels": size }).to_string())
            }
            Source::Points { points, .. } if points.kind == Kind::Outlines => {
                let original = points.original().unwrap_or_default();
                let frame = picture_frame(&shown, layout, original.page)?;
                let input = format!(r#"{{"drawing":{}}}"#, drawing_json(&original));
                (frame, &*shown, input)
            }
            Source::Points { points, plot, .. } => {
                let (frame, input) = self.plot(points, plot.as_ref())?;
                (frame, &self.drawing, input.to_string())
            }
        };
        frame["isUp"] = (drawing.y_axis == YAxis::Up).into();
        frame["size"] = json!(layout.size.or_else(|| own_size(layout)));
        frame["cutSize"] = json!(layout.cut_size);
        // Written straight out, as a `Value` of a photograph's curves would fill the memory.
        let scene = format!(r#"{{"drawing":{},"input":{input}}}"#, drawing_json(drawing));
        Ok((frame, scene))
    }

    /// The image that was traced.
    pub(crate) fn image(&self) -> Option<&DynamicImage> {
        match &self.source {
            Source::Image { pixels, .. } => Some(pixels),
            Source::Points { .. } => None,
        }
    }

    /// The points that were fitted. On a logarithmic axis they are logarithms.
    pub(crate) fn series(&self) -> &[Series] {
        match &self.source {
            Source::Image { .. } => &[],
            Source::Points { points, .. } => &points.series,
        }
    }

    fn plot(&self, points: &Points, plot: Option<&Plot>) -> Result<(Value, Value), Cause> {
        let options = self.writer(Format::Html);
        let residuals = bezfit_preview::residuals(&self.drawing, &options)?;
        let residuals = residuals.iter().map(|residual| {
            let Line { p0, p1 } = residual.whisker;
            json!([p0.x, p0.y, p1.x, p1.y, residual.error])
        });
        let mut bounds = points.bounds().union(output::extent(&self.drawing)?);
        let (mut bands, mut outliers) = (Vec::new(), Vec::new());
        let fits = self.drawing.paths().zip(&points.series);
        for (regression, (path, series)) in self.report.regressions.iter().zip(fits) {
            let widths = regression.band.iter();
            let sections = Vec::from_iter(widths.flat_map(|it| band_sections(path, it)));
            let ends = sections.iter().flat_map(|it| [it.p0, it.p1]);
            bounds = ends.fold(bounds, |bounds, end: Point| bounds.union_pt(end));
            bands.push(Value::from_iter(
                sections.iter().map(|it| [it.p0.x, it.p0.y, it.p1.y]),
            ));
            let place = |&row: &usize| [0, 1].map(|axis| series.points[[row, axis]]);
            outliers.extend(regression.outliers.iter().map(place));
        }
        // Metres east and north are drawn alike, as on a map.
        let aspect = match plot {
            Some(plot) if self.is_map(points) => Some(plot.axes[1] / plot.axes[0]),
            Some(_) => None,
            None => Some(1.0),
        };
        let frame = json!({
            "bounds": corners(bounds),
            "aspect": aspect,
            "axes": {
                "log": options.log_axes,
                "time": points.time.map(time_name),
                "isFunction": options.even_x,
            },
        });
        let residuals = Value::from_iter(residuals);
        let input = json!({ "residuals": residuals, "bands": bands, "outliers": outliers });
        Ok((frame, input))
    }
}

/// The page as it is written, within bounds that hold the input too.
fn picture_frame(
    drawing: &Drawing,
    layout: &Layout<'_>,
    input: Option<Rect>,
) -> Result<Value, Cause> {
    let page = bezfit_output::frame::Frame::new(drawing, &layout.options, false)?.view;
    Ok(json!({
        "bounds": corners(page.union(input.unwrap_or(page))),
        "page": corners(page),
        "aspect": 1.0,
    }))
}

/// The size of the curves in millimetres, if the input states its own.
fn own_size(layout: &Layout<'_>) -> Option<[f64; 2]> {
    let is_stated = output::stated_scale(&layout.drawing, &layout.options).ok()?;
    let size = output::physical_size(&layout.drawing, &layout.options);
    is_stated
        .and(size.ok())
        .filter(|_| layout.cut_size.is_none())
}

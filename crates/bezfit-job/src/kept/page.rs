//! What the browser page asks of a job, beyond what the npm package offers. Its records are JSON,
//! and `page/messages.ts` in `bezfit-web` has their types.

mod notices;
mod survey;

use std::collections::BTreeSet;

use bezfit_curve::Shape;
use bezfit_curve::kurbo::Rect;
use bezfit_raster::image::RgbaImage;
use serde_json::{Value, json};

use super::Job;
use super::records::texts;
use super::request::{Options, Request};
use crate::{Cause, Error, Format, Outcome, Progress, TimeAxis};

/// The longer side of a picture for the screen. Some phones have no larger texture.
const LARGEST_SIDE: u32 = 4096;
const TIME_AXES: [(&str, TimeAxis); 3] = [
    ("days", TimeAxis::DaysSinceEpoch),
    ("seconds", TimeAxis::SecondsSinceEpoch),
    ("clock", TimeAxis::SecondsSinceMidnight),
];

/// A file, and all that the page shows of it.
#[derive(Debug)]
pub struct Presentation {
    /// The file that the command would write.
    pub file: Vec<u8>,
    /// The report, the notices and the frame.
    pub record: String,
    /// The curves and their input.
    pub scene: String,
}

impl Job {
    /// Whether the curves for these options and this format are already known.
    pub fn knows(&self, options: &str, format: Format) -> bool {
        let options = Options::parse(options).map_err(Error::from);
        let request = options.and_then(|it| Request::new(self.task, &it));
        request.is_ok_and(|it| self.position_of(&it.for_format(format)).is_some())
    }

    /// The paints under these options, as a JSON array. Flat ones come before gradients' stops.
    pub fn paints(
        &mut self,
        options: &str,
        format: Format,
        progress: &Progress,
    ) -> Result<String, Error> {
        let drawing = self.run_for(options, format, progress)?.drawing();
        let flat = drawing.shapes.iter().filter(|it| it.gradient.is_none());
        let flat = BTreeSet::from_iter(flat.filter_map(Shape::color));
        let mut paints = bezfit_finish::paints(drawing);
        paints.sort_by_key(|paint| !flat.contains(paint));
        Ok(texts(&paints).to_string())
    }

    /// Runs with these options, and writes the result.
    pub fn present(
        &mut self,
        options: &str,
        format: Format,
        progress: &Progress,
    ) -> Result<Presentation, Error> {
        let outcome = self.run_for(options, format, progress)?;
        let layout = outcome.layout(format)?;
        let written = outcome.write_laid_out(&layout, format)?;
        let (frame, scene) = outcome.scene(&layout, format)?;
        let warnings = outcome.warnings.iter().chain(&written.warnings);
        let notices = warnings.map(|warning| notices::of_warning(warning, outcome.series()));
        // The scene has the bands.
        let mut report = outcome.report_record(false);
        report["segments"] = written.segments.into();
        let record = json!({
            "report": report,
            "linesAndArcs": outcome.report.lines_and_arcs,
            "notices": Value::from_iter(notices),
            "frame": frame,
        });
        Ok(Presentation {
            file: written.bytes,
            record: record.to_string(),
            scene,
        })
    }

    /// The image of the last result, or red marks where its trace differs from it.
    pub fn picture(&self, is_difference: bool) -> Result<Option<RgbaImage>, Error> {
        let last = self.outcomes.last().map(|(_, outcome)| outcome);
        let Some((outcome, image)) = last.and_then(|it| Some((it, it.image()?))) else {
            return Ok(None);
        };
        let marks = is_difference.then(|| bezfit_preview::difference(outcome.drawing(), image));
        let marks = marks.transpose().map_err(Cause::from)?;
        let image = marks.as_ref().unwrap_or(image);
        Ok(Some(match image.width().max(image.height()) {
            ..=LARGEST_SIDE => image.to_rgba8(),
            _ => image.thumbnail(LARGEST_SIDE, LARGEST_SIDE).into_rgba8(),
        }))
    }

    /// As [`run`](Self::run), with the curves that a format needs.
    fn run_for(
        &mut self,
        options: &str,
        format: Format,
        progress: &Progress,
    ) -> Result<&Outcome, Error> {
        let options = Options::parse(options)?;
        let request = Request::new(self.task, &options)?.for_format(format);
        request.output().check_format(format)?;
        self.options = options;
        Ok(self.reach(request, progress)?)
    }
}

/// The cause of an error and then its warnings, as a JSON array of notices.
pub fn refusal(error: &Error) -> String {
    Value::from(notices::of_error(error)).to_string()
}

/// The ticks of an axis, as a JSON array of values with their labels. `scale` is `log`, the name
/// of a time axis, or anything else for a linear one.
pub fn ticks(range: [f64; 2], most: f64, scale: &str) -> String {
    let time = TIME_AXES.iter().find(|it| it.0 == scale).map(|it| it.1);
    json!(bezfit_preview::ticks(range, most, scale == "log", time)).to_string()
}

pub(crate) fn time_name(axis: TimeAxis) -> Option<&'static str> {
    TIME_AXES.iter().find(|it| it.1 == axis).map(|it| it.0)
}

pub(crate) fn corners(Rect { x0, y0, x1, y1 }: Rect) -> [f64; 4] {
    [x0, y0, x1, y1]
}

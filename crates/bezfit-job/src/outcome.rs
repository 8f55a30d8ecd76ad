//! A finished job, and its drawing as a file.

mod paint;
#[cfg(feature = "preview")]
mod scene;

use std::fmt;

use bezfit_curve::kurbo::Line;
use bezfit_curve::{Drawing, Path};
use bezfit_io::output::{self, Format, Options, Table};
use bezfit_io::points::{Kind, Points};
use bezfit_raster::image::DynamicImage;

use crate::layout::Layout;
use crate::options::Maybe;
use crate::plot::Plot;
use crate::text::millimeters;
use crate::{Cause, Error, OutputOptions, Report, Unit, Warning, report};

/// The tolerance of a trace that was given none is a guide, not a promise, so writing may add
/// this share to the error reached. That spares the digits that a tight bound would need.
const ROUNDING_ROOM: f64 = 0.02;

/// A finished trace or fit. It keeps its input, which previews show under the curves.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Outcome {
    /// What was reached and chosen.
    pub report: Report,
    /// What was assumed or left out.
    pub warnings: Vec<Warning>,
    /// How [`write`](Self::write) lays out the drawing: as the job was told, until it is changed.
    pub output: OutputOptions,
    /// Its recorded errors are in the report's unit.
    drawing: Drawing,
    source: Source,
}

/// A drawing as a file.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Written {
    /// The file's content.
    pub bytes: Vec<u8>,
    /// The report in one line, with the curves' physical size if one was asked for.
    pub summary: String,
    /// What this format leaves out.
    pub warnings: Vec<Warning>,
    /// The number of lines and curves in the file.
    #[doc(hidden)]
    pub segments: usize,
}

#[derive(Debug, Clone)]
pub(crate) enum Source {
    Image {
        pixels: DynamicImage,
        /// The paths of each shape that is only the paper.
        paper: Vec<Vec<Path>>,
        tolerance_was_given: bool,
        /// The drawing and the report before any paint or layer was changed.
        as_traced: Option<Box<(Drawing, Report)>>,
    },
    Points {
        points: Box<Points>,
        plot: Option<Plot>,
        /// Whether a vector drawing was given no tolerance, and so must look as it did.
        keeps_look: bool,
    },
}

impl Outcome {
    pub(crate) fn new(
        mut drawing: Drawing,
        mut report: Report,
        source: Source,
        output: &OutputOptions,
    ) -> Self {
        report.lines_and_arcs = output
            .arcs
            .then(|| report::lines_and_arcs(&drawing))
            .flatten();
        drawing.dpi = output.dpi.map(|dpi| [dpi; 2]).or(drawing.dpi);
        Self {
            report,
            warnings: Vec::new(),
            output: output.clone(),
            drawing,
            source,
        }
    }

    /// Runs a job, and hands the warnings that it gathers to its outcome or its error.
    pub(crate) fn of(
        job: impl FnOnce(&mut Vec<Warning>) -> Result<Self, Cause>,
    ) -> Result<Self, Error> {
        let mut warnings = Vec::new();
        match job(&mut warnings) {
            Ok(outcome) => Ok(Self {
                warnings,
                ..outcome
            }),
            Err(cause) => Err(Error { cause, warnings }),
        }
    }

    /// The curves, with their recorded errors, in pixels or the points' own unit.
    pub fn drawing(&self) -> &Drawing {
        match &self.source {
            Source::Points {
                points,
                plot: Some(plot),
                ..
            } => plot
                .in_data_units(points, self.drawing.dpi)
                .unwrap_or(&self.drawing),
            _ => &self.drawing,
        }
    }

    /// A series' confidence band in the data's own units, if one was asked for: rising x, each with
    /// the lower and the upper bound.
    pub fn band(&self, series: usize) -> Option<Vec<[f64; 3]>> {
        let widths = self.report.regressions.get(series)?.band.as_ref()?;
        let Source::Points {
            plot: Some(plot), ..
        } = &self.source
        else {
            return None;
        };
        let path = self.drawing.paths().nth(series)?;
        let raised = |axis: usize, value: f64| {
            if plot.log[axis] {
                10_f64.powf(value).min(f64::MAX)
            } else {
                value
            }
        };
        let bounds = |Line { p0, p1 }| [raised(0, p0.x), raised(1, p0.y), raised(1, p1.y)];
        let sections = output::band_sections(path, widths);
        Some(sections.into_iter().map(bounds).collect())
    }

    /// Writes the drawing. An outcome can be written any number of times.
    ///
    /// # Errors
    /// Fails where [`OutputOptions::check_format`] does, on a curve that the format cannot hold, and on
    /// a cut line round a drawing that has no physical size.
    pub fn write(&self, format: Format) -> Result<Written, Error> {
        self.output.check_format(format)?;
        self.write_laid_out(&self.layout(format)?, format)
    }

    pub(crate) fn write_laid_out(
        &self,
        layout: &Layout<'_>,
        format: Format,
    ) -> Result<Written, Error> {
        let Layout {
            drawing,
            options,
            size,
            cut_size,
        } = layout;
        let notes = output::notes(drawing, format, options);
        let added = drawing.paths().count() as isize - self.drawing.paths().count() as isize;
        let mut summary = Report {
            segments: notes.segments,
            paths: self.report.paths.saturating_add_signed(added),
            ..self.report.clone()
        }
        .to_string();
        for (name, size) in [("curves", size), ("cut line", cut_size)] {
            if let Some([width, height]) = size.map(|size| size.map(millimeters)) {
                summary += &format!(", {name} {width} x {height} mm");
            }
        }
        Ok(Written {
            bytes: output::write(drawing, format, options).map_err(Cause::from)?,
            summary,
            segments: notes.segments,
            warnings: notes
                .warnings
                .into_iter()
                .map(Warning::Reading)
                .chain(self.dropped_columns(format))
                .chain(self.dropped_band(format))
                .collect(),
        })
    }

    /// The circles, ellipses, rectangles and arcs, with their centres and radii in the coordinates
    /// that a format is written in. `None` if the drawing has none.
    ///
    /// # Errors
    /// Fails on a drawing that cannot be given the size that was asked for.
    pub fn features(&self, format: Format) -> Result<Option<Table>, Error> {
        let layout = self.layout(format)?;
        Ok(output::features(&layout.drawing, format, &layout.options).map_err(Cause::from)?)
    }

    pub(crate) fn layout(&self, format: Format) -> Result<Layout<'_>, Cause> {
        let paper = match &self.source {
            Source::Image { paper, .. } => &paper[..],
            Source::Points { .. } => &[],
        };
        let drawing = self.drawing_for(format);
        Layout::new(drawing, paper, format, &self.output, self.writer(format))
    }

    /// A picture of a plot keeps its logarithmic axes; a file of numbers has the data's own.
    fn drawing_for(&self, format: Format) -> Drawing {
        let is_logarithmic = matches!(&self.source, Source::Points { plot: Some(plot), .. } if plot.log != [false; 2]);
        let mut drawing = match format {
            Format::Json => self.drawing().clone(),
            Format::Dxf if is_logarithmic => self.drawing().clone(),
            _ => self.drawing.clone(),
        };
        drawing.dpi = self.output.dpi.map(|dpi| [dpi; 2]).or(drawing.dpi);
        drawing
    }

    fn writer(&self, format: Format) -> Options<'_> {
        let tolerance = self.report.tolerance;
        let options = self.output.writer().with_tables(&self.report.tables);
        match &self.source {
            Source::Image {
                pixels,
                tolerance_was_given,
                ..
            } => {
                // The HTML preview states the tolerance, so it gets the true one.
                let least = match *tolerance_was_given || format == Format::Html {
                    true => 0.0,
                    false => self.report.error / (1.0 - ROUNDING_ROOM),
                };
                let tolerance = tolerance.map(|tolerance| tolerance.max(least));
                options
                    .maybe(tolerance, Options::with_tolerance)
                    .with_image(pixels)
            }
            Source::Points {
                points,
                plot,
                keeps_look,
            } => options
                .maybe(tolerance, Options::with_tolerance)
                .maybe(
                    plot.as_ref().map(|plot| plot.axes),
                    Options::with_axis_units,
                )
                // A map, or a drawing for a machine, keeps the data's proportions.
                .with_stretch(plot.is_some() && !self.is_map(points) && format != Format::Dxf)
                .with_bands(
                    self.report
                        .regressions
                        .iter()
                        .map(|it| it.band.as_deref())
                        .collect(),
                )
                .with_log_axes(plot.as_ref().map_or([false; 2], |plot| plot.log))
                .with_even_x(plot.as_ref().is_some_and(|plot| plot.is_function))
                .with_conservative_rewrite(*keeps_look)
                .with_points(points),
        }
    }

    fn is_map(&self, points: &Points) -> bool {
        points.kind == Kind::Map || self.report.unit == Unit::Meter
    }

    fn dropped_band(&self, format: Format) -> Option<Warning> {
        let has_band = self.report.regressions.iter().any(|it| it.band.is_some());
        let shows_band = matches!(
            format,
            Format::Csv | Format::Dat | Format::Html | Format::Png
        );
        (has_band && !shows_band).then_some(Warning::DroppedBand { format })
    }

    fn dropped_columns(&self, format: Format) -> Option<Warning> {
        let Source::Points { points, .. } = &self.source else {
            return None;
        };
        let widths = points.series.iter().map(|series| series.points.ncols());
        let keeps_z = format == Format::Dxf && self.writer(format).writes_z();
        let columns = widths.max()?.saturating_sub(2 + usize::from(keeps_z));
        (columns > 0 && !matches!(format, Format::Json | Format::Csv | Format::Dat))
            .then_some(Warning::DroppedColumns { format, columns })
    }
}

/// The report, the warnings and the drawing. The precision applies to every length.
impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report.fmt(formatter)?;
        for warning in &self.warnings {
            write!(formatter, "\nwarning: {warning}")?;
        }
        writeln!(formatter)?;
        self.drawing().fmt(formatter)
    }
}

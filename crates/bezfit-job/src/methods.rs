//! Every method on the same inputs.

use std::mem;

use bezfit_bench::{Bench, Comparison, Format, Method, Subject};
use bezfit_curve::Progress;
use bezfit_methods::pipeline;
use bezfit_raster::Raster;

use crate::input::{Content, gray_levels};
use crate::options::Maybe;
use crate::{Cause, Error, Input, MethodsOptions, Tolerance, Warning, fit};

/// The share of the work that a subject's own tolerance counts for, beside the four of a sweep.
const OWN_TOLERANCE_SHARE: f64 = 0.2;

/// A comparison of methods on images and points, as `bezfit methods` makes it.
///
/// ```
/// use bezfit_job::{Methods, MethodsOptions, Progress, bench::Format};
///
/// let table: String = (0..50).map(|x| format!("{x},{}\n", (x - 25) * (x - 25) / 10)).collect();
/// let mut methods = Methods::new(&MethodsOptions::default().with_seeds(1))?;
/// methods.add_input("valley", table.as_bytes())?;
/// let markdown = methods.write(Format::Markdown, &Progress::default())?;
/// assert!(markdown.contains("| nelder-mead |"));
/// # Ok::<(), bezfit_job::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Methods {
    options: MethodsOptions,
    bench: Bench,
    subjects: Vec<Subject>,
    comparison: Option<Comparison>,
}

impl Methods {
    /// A comparison of the standard methods, or of those that the options name, with no inputs yet.
    ///
    /// # Errors
    /// Fails on an option out of range, and on the name of no method.
    pub fn new(options: &MethodsOptions) -> Result<Self, Error> {
        options.of_fit().check()?;
        let mut bench = Bench::standard().maybe(options.seeds, Bench::with_seeds);
        if let Some(names) = &options.only {
            bench = bench.only(names).map_err(Cause::from)?;
        }
        bench.check().map_err(Cause::from)?;
        Ok(Self {
            options: options.clone(),
            bench,
            subjects: Vec::new(),
            comparison: None,
        })
    }

    /// Adds a method of your own, as the last row.
    pub fn add_row(&mut self, name: &str, method: impl Method + 'static) {
        self.bench = mem::take(&mut self.bench).with(name, method);
        self.comparison = None;
    }

    /// Reads an image or points, and gives what the reader assumed or left out.
    ///
    /// # Errors
    /// Fails on an input that cannot be read, or has no outline or point, and then changes nothing.
    pub fn add_input<'a>(
        &mut self,
        name: &str,
        input: impl Into<Input<'a>>,
    ) -> Result<Vec<Warning>, Error> {
        let mut warnings = Vec::new();
        match self.read(name, input.into(), &mut warnings) {
            Ok(subject) => self.subjects.push(subject),
            Err(cause) => return Err(Error { cause, warnings }),
        }
        self.comparison = None;
        Ok(warnings)
    }

    /// Runs the methods, unless that has been done.
    ///
    /// # Errors
    /// Fails on two rows of one name, and when cancelled.
    pub fn run(&mut self, progress: &Progress) -> Result<&Comparison, Error> {
        Ok(self.reach(self.options.sweep, progress)?)
    }

    /// The comparison as a document. For a page, the sweep of tolerances is run too.
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn write(&mut self, format: Format, progress: &Progress) -> Result<String, Error> {
        let with_sweep = self.options.sweep || format == Format::Html;
        let comparison = self.reach(with_sweep, progress)?;
        if with_sweep {
            return Ok(comparison.write(format));
        }
        // The sweep of an earlier page does not belong here.
        let sweeps = mem::take(&mut comparison.sweeps);
        let text = comparison.write(format);
        comparison.sweeps = sweeps;
        Ok(text)
    }

    /// Sets a clock that tells seconds, for WebAssembly.
    #[doc(hidden)]
    pub fn set_clock(&mut self, clock: fn() -> f64) {
        self.bench = mem::take(&mut self.bench).with_clock(clock);
    }

    fn reach(&mut self, with_sweep: bool, progress: &Progress) -> Result<&mut Comparison, Cause> {
        let (comparison, done) = match &mut self.comparison {
            Some(known) => (known, 0.0),
            unknown => {
                let share = if with_sweep { OWN_TOLERANCE_SHARE } else { 1.0 };
                let fresh = self.bench.run(&self.subjects, &progress.part(share))?;
                (unknown.insert(fresh), share)
            }
        };
        if with_sweep && comparison.sweeps.is_empty() {
            self.bench.sweep(comparison, &progress.part(1.0 - done))?;
        }
        progress.finish()?;
        Ok(comparison)
    }

    fn read(
        &self,
        name: &str,
        input: Input<'_>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Subject, Cause> {
        match input.into_content(&self.options.reading, warnings)? {
            Content::Image(raster) => self.outlines(name, &raster),
            Content::Points(points) => fit::subject(name, points, &self.options.of_fit(), warnings),
        }
    }

    fn outlines(&self, name: &str, raster: &Raster) -> Result<Subject, Cause> {
        let pixels = match self.options.tolerance {
            None => None,
            Some(Tolerance::Distance(pixels)) => Some(pixels),
            Some(_) => {
                let rule = "in an image, --tolerance is a number of pixels";
                return Err(Cause::Unsuitable(rule.to_owned()));
            }
        };
        let ink = pipeline::Options::default()
            .maybe(self.options.threshold, pipeline::Options::with_threshold)
            .with_invert(self.options.invert);
        let subject = Subject::of_image_with(name, gray_levels(&raster.to_gray())?, &ink)?;
        Ok(subject.maybe(pixels, Subject::with_tolerance))
    }
}

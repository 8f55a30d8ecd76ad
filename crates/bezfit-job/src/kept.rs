//! A job that keeps its input, for front ends in other languages. Options and results are JSON.
//!
//! ```
//! use bezfit_job::kept::{Job, Task};
//! use bezfit_job::{Format, Progress};
//!
//! let mut job = Job::new(Task::Fit, "0,0\n1,1\n2,4\n3,9\n".as_bytes());
//! job.set_options(r#"{"tolerance": 0.1}"#)?;
//! assert_eq!(job.outcome(&Progress::default())?.report.segments, 1);
//! let written = job.write(Format::Pdf, r#"{"width": "80mm"}"#, &Progress::default())?;
//! assert!(written.bytes.starts_with(b"%PDF"));
//! # Ok::<(), bezfit_job::Error>(())
//! ```

mod formats;
#[cfg(feature = "preview")]
#[doc(hidden)]
pub mod page;
mod records;
mod request;

use bezfit_curve::ndarray::Array2;
use bezfit_raster::image::DynamicImage;

pub use self::formats::{format_named, formats};
#[cfg(feature = "preview")]
pub(crate) use self::records::drawing_json;
use self::request::{Options, Request};
use crate::{
    Cause, CompareOptions, Error, Format, Input, Likeness, Match, Methods, Outcome, Progress,
    ReadOptions, Strokes, Written,
};

/// The outcomes that are remembered: the one on show, and one that a format needed.
const REMEMBERED: usize = 2;

/// What is done with an input.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// As [`trace`](crate::trace).
    Trace,
    /// As [`fit`](crate::fit).
    Fit,
}

impl Task {
    /// The task that suits a file: an image is traced, and so is other binary content, for the
    /// sake of the message.
    pub fn for_content(bytes: &[u8]) -> Self {
        let is_image = || bezfit_raster::read(bytes).is_ok();
        let has_points = || {
            Input::from(bytes)
                .into_points(&ReadOptions::default(), None, true, &mut Vec::new())
                .is_ok()
        };
        let is_workbook = bytes.starts_with(b"PK\x03\x04");
        let is_utf16 = matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
        // A table can start like an image, as with `BMI`, and a PNM image can be plain text.
        let traced = match bezfit_raster::image::guess_format(bytes) {
            Ok(_) => bytes.contains(&0) || is_image() || !has_points(),
            Err(_) => bytes.contains(&0) && !is_workbook && !is_utf16 && !has_points(),
        };
        if traced { Self::Trace } else { Self::Fit }
    }
}

/// An [`Input`] that borrows nothing.
#[derive(Debug, Clone)]
enum Owned {
    Bytes(Vec<u8>),
    Pixels(DynamicImage),
    Points(Array2<f64>),
}

impl Owned {
    fn lend(&self) -> Input<'_> {
        match self {
            Self::Bytes(bytes) => bytes.as_slice().into(),
            Self::Pixels(image) => image.clone().into(),
            Self::Points(rows) => rows.view().into(),
        }
    }
}

/// An input with its options. It runs when a result is asked for, and again only if the options
/// or the format call for other curves.
#[derive(Debug, Clone)]
pub struct Job {
    task: Task,
    input: Owned,
    options: Options,
    /// The last one used is last.
    outcomes: Vec<(Request, Outcome)>,
}

impl Job {
    /// A job with default options.
    pub fn new<'a>(task: Task, input: impl Into<Input<'a>>) -> Self {
        let input = match input.into() {
            Input::Bytes(bytes) => Owned::Bytes(bytes.into_owned()),
            Input::Pixels(image) => Owned::Pixels(image),
            Input::Points(rows) => Owned::Points(rows.to_owned()),
        };
        Self {
            task,
            input,
            options: Options::default(),
            outcomes: Vec::new(),
        }
    }

    /// Replaces all options by those of a JSON object.
    ///
    /// # Errors
    /// Fails on an unknown or unsuitable option, and then changes nothing.
    pub fn set_options(&mut self, json: &str) -> Result<(), Error> {
        let options = Options::parse(json)?;
        Request::new(self.task, &options)?;
        self.options = options;
        Ok(())
    }

    /// Replaces all options, and gives the result. A failure changes nothing.
    ///
    /// # Errors
    /// As [`set_options`](Self::set_options) and [`outcome`](Self::outcome).
    pub fn run(&mut self, json: &str, progress: &Progress) -> Result<&Outcome, Error> {
        let options = Options::parse(json)?;
        self.reach(Request::new(self.task, &options)?, progress)?;
        self.options = options;
        self.outcome(&Progress::default())
    }

    /// The result under the present options.
    ///
    /// # Errors
    /// As [`trace`](crate::trace) or [`fit`](crate::fit).
    pub fn outcome(&mut self, progress: &Progress) -> Result<&Outcome, Error> {
        let request = Request::new(self.task, &self.options)?;
        Ok(self.reach(request, progress)?)
    }

    /// Writes the file that the command would.
    ///
    /// `layout` is a JSON object of [output options](crate::OutputOptions) for this file alone.
    /// Those of the job itself hold too, unless `layout` replaces them or the format has no use
    /// for them.
    ///
    /// # Errors
    /// As [`outcome`](Self::outcome) and [`Outcome::write`].
    pub fn write(
        &mut self,
        format: Format,
        layout: &str,
        progress: &Progress,
    ) -> Result<Written, Error> {
        let layout = Options::parse(layout)?;
        let output = self
            .options
            .output_for(format)
            .overlaid(&layout)
            .read::<crate::OutputOptions>()?;
        output.check_format(format)?;
        let request = Request::new(self.task, &self.options.clone().overlaid(&layout))?;
        let outcome = self.reach(request.for_format(format), progress)?;
        outcome.output = output;
        outcome.write(format)
    }

    /// Compares this job's input with another's, whatever their tasks and options. `reading` is a
    /// JSON object of [`CompareOptions`] for both. The readers' warnings join the comparison's.
    ///
    /// # Errors
    /// As [`Strokes::read`] and [`rank`](crate::rank), and on an unknown option.
    pub fn compare(
        &self,
        other: &Self,
        reading: &str,
        progress: &Progress,
    ) -> Result<Likeness, Error> {
        let labeled = [(other, "the second input".to_owned())];
        let mut matches = self.ranked("the first input", &labeled, reading, progress)?;
        Ok(matches.swap_remove(0).likeness)
    }

    /// Ranks other jobs' inputs by their likeness to this one's, as a JSON array. Each object has
    /// the index of its `template`, and the fields of [`Likeness::to_json`].
    ///
    /// # Errors
    /// As [`compare`](Self::compare).
    #[doc(hidden)]
    pub fn rank(
        &self,
        templates: &[&Self],
        options: &str,
        progress: &Progress,
    ) -> Result<String, Error> {
        let labels = (1..).map(|number: usize| format!("template {number}"));
        let labeled = Vec::from_iter(templates.iter().copied().zip(labels));
        let matches = self.ranked("the query", &labeled, options, progress)?;
        Ok(records::ranking(&matches))
    }

    /// Adds this job's input to a comparison of methods, and gives the warnings under its name.
    ///
    /// # Errors
    /// As [`Methods::add_input`], with the input's name in the message.
    #[doc(hidden)]
    pub fn add_to(&self, methods: &mut Methods, name: &str) -> Result<Vec<String>, Error> {
        let added = methods.add_input(name, self.input.lend());
        let warnings = added.map_err(|error| labeled(error, name))?;
        Ok(warnings.iter().map(|it| format!("{name}: {it}")).collect())
    }

    fn ranked(
        &self,
        own_label: &str,
        templates: &[(&Self, String)],
        options: &str,
        progress: &Progress,
    ) -> Result<Vec<Match>, Error> {
        let options: CompareOptions = Options::parse(options)?.read()?;
        options.check()?;
        let read = |job: &Self, label: &str| {
            progress.advance(0.0).map_err(Cause::from)?;
            Strokes::read(job.input.lend(), &options.reading).map_err(|it| labeled(it, label))
        };
        let query = read(self, own_label)?;
        let templates = templates.iter().map(|(job, label)| read(job, label));
        let templates = templates.collect::<Result<Vec<_>, _>>()?;
        let mut matches = crate::rank(&query, &templates, &options, progress)?;
        for Match { template, likeness } in &mut matches {
            let read = [&query, &templates[*template]].map(|it| it.warnings.as_slice());
            likeness.warnings.splice(..0, read.concat());
        }
        Ok(matches)
    }

    fn position_of(&self, request: &Request) -> Option<usize> {
        let mut done = self.outcomes.iter();
        done.position(|(done, _)| done.has_curves_of(request))
    }

    fn reach(&mut self, request: Request, progress: &Progress) -> Result<&mut Outcome, Error> {
        let outcome = match self.position_of(&request) {
            Some(index) => {
                let (done, outcome) = &mut self.outcomes[index];
                if let Request::Trace(options) = &request
                    && *done != request
                {
                    outcome.paint(options)?;
                }
                outcome.output = request.output().clone();
                self.outcomes.remove(index).1
            }
            None => request.run(self.input.lend(), progress)?,
        };
        if self.outcomes.len() == REMEMBERED {
            self.outcomes.remove(0);
        }
        Ok(&mut self.outcomes.push_mut((request, outcome)).1)
    }
}

/// A comparison of methods, from a JSON object of [`MethodsOptions`](crate::MethodsOptions).
///
/// # Errors
/// As [`Methods::new`], and on an unknown option.
#[doc(hidden)]
pub fn methods(options: &str) -> Result<Methods, Error> {
    Methods::new(&Options::parse(options)?.read()?)
}

/// The format of a comparison that has this name or extension.
///
/// # Errors
/// Fails if there is none.
#[doc(hidden)]
pub fn table_format_named(name: &str) -> Result<bezfit_bench::Format, Error> {
    let rule = || format!("{name:?} is not one of text, csv, json, markdown, latex or html");
    Ok(bezfit_bench::Format::from_name(name).ok_or_else(|| Cause::Usage(rule()))?)
}

fn labeled(Error { cause, warnings }: Error, label: &str) -> Error {
    let cause = Cause::Unsuitable(format!("{label}: {cause}"));
    Error { cause, warnings }
}

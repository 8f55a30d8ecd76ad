//! Options as a map, and as the typed options of either task.

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::Task;
use crate::{
    Cause, Error, FitOptions, Format, Input, Outcome, OutputOptions, Progress, Tolerance,
    TraceOptions,
};

/// Three ways to give one thing, so that each replaces the others.
const SIZES: [&str; 3] = ["width", "height", "dpi"];

/// Options by name, with `_` between words.
#[derive(Debug, Clone, Default)]
pub(super) struct Options(Map<String, Value>);

impl Options {
    pub(super) fn parse(json: &str) -> Result<Self, Cause> {
        let map: Map<String, Value> = serde_json::from_str(json).map_err(usage)?;
        let entries = map
            .into_iter()
            .map(|(name, value)| (name.replace('-', "_"), value));
        Ok(Self(entries.collect()))
    }

    pub(super) fn read<Typed: DeserializeOwned>(&self) -> Result<Typed, Cause> {
        Typed::deserialize(&self.0).map_err(usage)
    }

    pub(super) fn overlaid(mut self, other: &Self) -> Self {
        let is_given = |name: &&str| other.0.get(*name).is_some_and(|value| !value.is_null());
        if SIZES.iter().any(is_given) {
            self.0.retain(|name, _| !SIZES.contains(&name.as_str()));
        }
        self.0.extend(other.0.clone());
        self
    }

    /// The output options that a format has a use for.
    pub(super) fn output_for(&self, format: Format) -> Self {
        let suits = |options: &Self| {
            let output = options.read::<OutputOptions>();
            output.is_ok_and(|output| output.check_format(format).is_ok())
        };
        let mut kept = Self::default();
        // An option may need another, so a second pass takes those that came before what they need.
        for (name, value) in self.0.iter().chain(&self.0) {
            let mut more = kept.clone();
            more.0.insert(name.clone(), value.clone());
            if suits(&more) {
                kept = more;
            }
        }
        kept
    }
}

fn usage(error: serde_json::Error) -> Cause {
    Cause::Usage(error.to_string())
}

/// Checked options.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Request {
    Trace(Box<TraceOptions>),
    Fit(Box<FitOptions>),
}

impl Request {
    pub(super) fn new(task: Task, options: &Options) -> Result<Self, Error> {
        let request = match task {
            Task::Trace => Self::Trace(options.read()?),
            Task::Fit => Self::Fit(options.read()?),
        };
        match &request {
            Self::Trace(options) => options.check()?,
            Self::Fit(options) => options.check()?,
        }
        Ok(request)
    }

    pub(super) fn run(&self, input: Input<'_>, progress: &Progress) -> Result<Outcome, Error> {
        match self {
            Self::Trace(options) => crate::trace(input, options, progress),
            Self::Fit(options) => crate::fit(input, options, progress),
        }
    }

    pub(super) fn for_format(self, format: Format) -> Self {
        match self {
            Self::Trace(options) => Self::Trace(Box::new(options.for_format(format))),
            Self::Fit(_) => self,
        }
    }

    pub(super) fn output(&self) -> &OutputOptions {
        match self {
            Self::Trace(options) => &options.output,
            Self::Fit(options) => &options.output,
        }
    }

    /// Whether both give the same curves.
    pub(super) fn has_curves_of(&self, other: &Self) -> bool {
        self.clone().without_layout() == other.clone().without_layout()
    }

    /// Clears the options that are known to matter only once the curves are found. A fit's size
    /// does not count among them, as it says that the points are no plot.
    fn without_layout(mut self) -> Self {
        if let Self::Trace(options) = &mut self {
            options.recolor = None;
        }
        // What a tolerance with a unit comes to depends on the size, and so on the crop.
        let has_unit = match &self {
            Self::Trace(options) => options.physical_tolerance.is_some(),
            Self::Fit(options) => matches!(options.tolerance, Some(Tolerance::Length(_))),
        };
        let output = match &mut self {
            Self::Trace(options) if has_unit => &mut options.output,
            Self::Trace(options) => {
                (options.output.width, options.output.height) = (None, None);
                options.output.primitives = false;
                &mut options.output
            }
            Self::Fit(options) => &mut options.output,
        };
        (output.title, output.samples) = (None, None);
        output.crop &= has_unit;
        output.cut_line = None;
        self
    }
}

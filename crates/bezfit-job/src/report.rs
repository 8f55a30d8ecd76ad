use std::fmt;

use bezfit_curve::{Color, Drawing};
use bezfit_degree::Rule;
use bezfit_io::output::Table;
use bezfit_trace::{Fidelity, Kind};

use crate::Choice;
use crate::text::{count, figure};

/// What a job reached, and what it chose on the way. It displays as the command's summary.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The number of lines and curves.
    pub segments: usize,
    /// The number of paths.
    pub paths: usize,
    /// The largest distance from a point or an edge to its curve.
    pub error: f64,
    /// The tolerance that was given or chosen, where the method has one.
    pub tolerance: Option<f64>,
    /// What the error and the tolerance are measured in.
    pub unit: Unit,
    /// The highest degree, where a method gave one series curves of any degree.
    pub degree: Option<usize>,
    /// The rule that chose that degree.
    pub rule: Option<Rule>,
    /// What our tracer took the image for.
    pub findings: Option<Findings>,
    /// The method's tables: the degree sweep, curvature, or the paper's measures.
    pub tables: Vec<Table>,
}

/// What distances are measured in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// The image's pixels.
    Pixel,
    /// The points' own unit.
    Data,
    /// Each column is divided by its range, so 0.01 is 1% of each axis.
    AxisRange,
}

/// What the tracer took an image for.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Findings {
    /// How the image shows its edges.
    pub kind: Kind,
    /// Whether the light pixels were taken as the ink.
    pub inverted: bool,
    /// The colours found, the commonest first; none for ink on paper.
    pub palette: Vec<Color>,
    /// The number of shapes that are filled with a gradient.
    pub gradients: usize,
    /// Whether much of the image is texture, as in a photograph, and was simplified.
    pub posterized: bool,
    /// How well the drawing matches the image.
    pub fidelity: Fidelity,
}

impl Report {
    pub(crate) fn new(drawing: &Drawing, unit: Unit) -> Self {
        Self {
            segments: drawing.segment_count(),
            paths: drawing.paths().count(),
            error: drawing.max_error(),
            tolerance: None,
            unit,
            degree: None,
            rule: None,
            findings: None,
            tables: Vec::new(),
        }
    }
}

/// As in `12 segments in 2 paths, error 0.48 (tolerance 0.5)`. Errors have three digits, unless
/// a precision is given.
impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (segments, paths) = (count(self.segments, "segment"), count(self.paths, "path"));
        write!(formatter, "{segments} in {paths}")?;
        if let Some(degree) = self.degree {
            let up_to = if self.segments > 1 { "up to " } else { "" };
            write!(formatter, ", degree {up_to}{degree}")?;
        }
        if let Some(rule) = self.rule {
            write!(formatter, " by {rule}")?;
        }
        let precision = formatter.precision();
        let (factor, sign, basis) = match self.unit {
            Unit::Pixel => (1.0, "", " px"),
            Unit::Data => (1.0, "", ""),
            Unit::AxisRange => (100.0, "%", " of each axis"),
        };
        write!(
            formatter,
            ", error {}{sign}{basis}",
            figure(factor * self.error, precision)
        )?;
        match (&self.findings, self.tolerance) {
            (Some(findings), _) => {
                let matched = findings.fidelity.percent();
                write!(
                    formatter,
                    ", match {matched:.0$}% ({findings})",
                    precision.unwrap_or(2)
                )
            }
            (None, Some(tolerance)) if self.unit != Unit::Pixel => {
                write!(
                    formatter,
                    " (tolerance {}{sign})",
                    figure(factor * tolerance, precision)
                )
            }
            _ => Ok(()),
        }
    }
}

/// As in `anti-aliased, 4 colours`.
impl fmt::Display for Findings {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            self.kind.name().map(str::to_owned),
            self.inverted.then(|| "light on dark".to_owned()),
            (!self.palette.is_empty()).then(|| count(self.palette.len(), "colour")),
            (self.gradients > 0).then(|| count(self.gradients, "gradient")),
            self.posterized.then(|| "posterised".to_owned()),
        ];
        formatter.write_str(&Vec::from_iter(parts.into_iter().flatten()).join(", "))
    }
}

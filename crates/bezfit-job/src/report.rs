use std::fmt;

use bezfit_curve::{Color, Drawing};
use bezfit_degree::Rule;
use bezfit_io::output::Table;
use bezfit_trace::{Fidelity, Kind};

use crate::text::{count, figure};
use crate::{Choice, Regression};

/// What a job reached, and what it chose on the way. It displays as the command's summary.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The number of lines and curves.
    pub segments: usize,
    /// How many lines and how many circular arcs those stand for, where arcs were asked for and
    /// the drawing has nothing else. A circle is one arc.
    pub lines_and_arcs: Option<[usize; 2]>,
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
    /// The largest distance of a curve from the lines through its points, where those are so sparse
    /// that it is over twice the tolerance.
    pub stray: Option<f64>,
    /// The statistics of a function, for each series. On a logarithmic axis they are the logarithm's.
    pub regressions: Vec<Regression>,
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
    /// Powers of ten, on logarithmic axes.
    Decade,
    /// Metres on the ground, for longitude and latitude.
    Meter,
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
    /// Whether the image was restored before it was traced.
    pub restored: bool,
    /// How well the drawing matches the image.
    pub fidelity: Fidelity,
}

impl Report {
    pub(crate) fn new(drawing: &Drawing, unit: Unit) -> Self {
        Self {
            segments: drawing.segment_count(),
            lines_and_arcs: None,
            paths: drawing.paths().count(),
            error: drawing.max_error(),
            tolerance: None,
            unit,
            degree: None,
            rule: None,
            findings: None,
            tables: Vec::new(),
            stray: None,
            regressions: Vec::new(),
        }
    }
}

pub(crate) fn gradient_count(drawing: &Drawing) -> usize {
    let shapes = drawing.shapes.iter();
    shapes.filter(|shape| shape.gradient.is_some()).count()
}

/// How many lines and arcs a drawing has, unless it has other curves too.
pub(crate) fn lines_and_arcs(drawing: &Drawing) -> Option<[usize; 2]> {
    let (mut lines, mut arcs, mut covered) = (0, 0, 0);
    for path in drawing.paths() {
        lines += path
            .segments()
            .iter()
            .filter(|segment| segment.degree() == 1)
            .count();
        path.arcs()
            .into_iter()
            .for_each(|(range, _)| (arcs, covered) = (arcs + 1, covered + range.len()));
    }
    (lines + covered == drawing.segment_count()).then_some([lines, arcs])
}

/// As in `12 segments in 2 paths, error 0.48 (tolerance 0.5)`. Errors have three digits, unless
/// a precision is given.
impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (segments, paths) = (count(self.segments, "segment"), count(self.paths, "path"));
        match self.lines_and_arcs {
            Some([lines, arcs]) => write!(
                formatter,
                "{} and {} in {paths}",
                count(lines, "line"),
                count(arcs, "arc")
            )?,
            None => write!(formatter, "{segments} in {paths}")?,
        }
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
            Unit::Meter => (1.0, " m", ""),
            Unit::Decade => (1.0, "", " decades"),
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
        }?;
        if let Some(stray) = self.stray {
            write!(
                formatter,
                ", {}{sign} from the polyline",
                figure(factor * stray, precision)
            )?;
        }
        if let [only] = self.regressions.as_slice()
            && only.degrees_of_freedom > 0
        {
            let deviation = figure(only.deviation, precision);
            let degrees = count(only.degrees_of_freedom, "degree");
            write!(formatter, ", deviation {deviation} on {degrees} of freedom")?;
        }
        Ok(())
    }
}

/// As in `anti-aliased, 4 colours`.
impl fmt::Display for Findings {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            self.kind.name().map(str::to_owned),
            self.restored.then(|| "restored".to_owned()),
            self.inverted.then(|| "light on dark".to_owned()),
            (!self.palette.is_empty()).then(|| count(self.palette.len(), "colour")),
            (self.gradients > 0).then(|| count(self.gradients, "gradient")),
            self.posterized.then(|| "posterised".to_owned()),
        ];
        formatter.write_str(&Vec::from_iter(parts.into_iter().flatten()).join(", "))
    }
}

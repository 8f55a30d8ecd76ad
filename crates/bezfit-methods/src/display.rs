//! Results as text for people and snapshots: a line of figures, then the curves.
//!
//! The precision applies to every figure that is not a count. Times are left out, as they vary.

use std::fmt::{self, Display, Formatter};

use bezfit_curve::rounded;

use crate::{compare, nelder_mead, newton_lagrange, pipeline, shaped};

impl Display for pipeline::Measures {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let Self {
            points,
            corners,
            segments,
            ..
        } = self;
        let [largest, mean, rms] = [self.max_error, self.mean_error, self.rms_error]
            .map(|error| rounded(error, formatter.precision()));
        write!(
            formatter,
            "points {points}, corners {corners}, segments {segments}, largest {largest}, mean {mean}, RMS {rms}"
        )
    }
}

impl Display for pipeline::Fit {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        self.measures.fmt(formatter)?;
        writeln!(formatter)?;
        self.path.fmt(formatter)
    }
}

impl Display for pipeline::Trace {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        self.measures.fmt(formatter)?;
        writeln!(formatter)?;
        self.drawing.fmt(formatter)
    }
}

impl Display for nelder_mead::SegmentFit {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            formatter,
            "SSE {}",
            rounded(self.report.cost, formatter.precision())
        )?;
        self.curve.fmt(formatter)
    }
}

impl Display for newton_lagrange::Fit {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let [mean, stray] =
            [self.mean_error, self.stray].map(|error| rounded(error, formatter.precision()));
        writeln!(
            formatter,
            "samples {:?}, mean {mean}, stray {stray}",
            self.samples
        )?;
        self.path.fmt(formatter)
    }
}

impl Display for shaped::Errors {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let [position, slope, cost] = [self.position, self.slope, self.cost]
            .map(|error| rounded(error, formatter.precision()));
        write!(formatter, "position {position}, slope {slope}, cost {cost}")
    }
}

impl Display for shaped::Fit {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        for (name, errors) in [("plain", self.plain), ("shaped", self.shaped)] {
            write!(formatter, "{name}: ")?;
            errors.fmt(formatter)?;
            writeln!(formatter)?;
        }
        self.path.fmt(formatter)
    }
}

impl Display for compare::Comparison {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let [distance, degrees, scale] = [self.distance, self.rotation.to_degrees(), self.scale]
            .map(|figure| rounded(figure, formatter.precision()));
        let reversed = if self.reversed { ", reversed" } else { "" };
        write!(
            formatter,
            "distance {distance}, rotation {degrees}°, scale {scale}{reversed}"
        )
    }
}

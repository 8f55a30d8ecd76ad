use std::fmt::{self, Display, Formatter};

use bezfit_curve::rounded;

use crate::Trace;

/// A line on what the image was taken for, then the drawing. The precision applies to every length.
impl Display for Trace {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let tolerance = rounded(self.tolerance, formatter.precision());
        write!(formatter, "{:?}, tolerance {tolerance}", self.kind)?;
        if self.restored {
            formatter.write_str(", restored")?;
        }
        if self.inverted {
            formatter.write_str(", light on dark")?;
        }
        if self.posterized {
            formatter.write_str(", posterised")?;
        }
        for (index, color) in self.palette.iter().enumerate() {
            let lead = if index == 0 { ", palette" } else { "" };
            write!(formatter, "{lead} {color}")?;
        }
        writeln!(formatter)?;
        self.drawing.fmt(formatter)
    }
}

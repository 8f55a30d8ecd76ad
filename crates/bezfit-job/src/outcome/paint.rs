//! Other paints and layers for a trace. They change no curve, so they need no new trace.

use std::mem;

use bezfit_curve::Drawing;
use bezfit_finish::Recoloring;

use super::{Outcome, Source};
use crate::report::{gradient_count, lines_and_arcs};
use crate::{Cause, Report, TraceOptions};

impl Outcome {
    /// Gives a trace the paints and layers of these options, in place of any that it was given
    /// before. A failure changes nothing.
    pub(crate) fn paint(&mut self, options: &TraceOptions) -> Result<(), Cause> {
        let Source::Image { as_traced, .. } = &mut self.source else {
            return Ok(());
        };
        let (mut drawing, mut report) = match as_traced {
            Some(traced) => (**traced).clone(),
            None if options.recolor.is_none() && !options.layers => return Ok(()),
            None => (self.drawing.clone(), self.report.clone()),
        };
        if let Some(changes) = &options.recolor {
            recolor(&mut drawing, &mut report, changes)?;
        }
        if options.layers {
            bezfit_finish::layer_by_color(&mut drawing);
        }
        if options.output.arcs {
            report.lines_and_arcs = lines_and_arcs(&drawing);
        }
        let before = (
            mem::replace(&mut self.drawing, drawing),
            mem::replace(&mut self.report, report),
        );
        as_traced.get_or_insert(Box::new(before));
        Ok(())
    }
}

/// Changes the paints, and what the report says of them. The match stays that of the image's own.
fn recolor(
    drawing: &mut Drawing,
    report: &mut Report,
    changes: &[Recoloring],
) -> Result<(), Cause> {
    bezfit_finish::recolor(drawing, changes)?;
    report.segments = drawing.segment_count();
    report.paths = drawing.paths().count();
    if let Some(findings) = &mut report.findings {
        let flat = drawing.shapes.iter().filter(|it| it.gradient.is_none());
        findings.palette = bezfit_finish::paints(&Drawing::new(flat.cloned().collect()));
        findings.gradients = gradient_count(drawing);
    }
    Ok(())
}

//! What a file will hold of a drawing that was read from SVG.

use bezfit_curve::{Drawing, Shape};

use crate::options::{Format, Options};
use bezfit_format::Warning;

/// How a written file differs from the drawing and from the input.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notes {
    /// The number of lines and curves. A rewritten SVG document has more than the drawing where
    /// it keeps paths as they were.
    pub segments: usize,
    /// What the file drops of the SVG document given to [`Options::with_points`], or leaves as it was.
    pub warnings: Vec<Warning>,
}

/// Says what [`write`](super::write) will make of a drawing.
pub fn notes(drawing: &Drawing, format: Format, options: &Options<'_>) -> Notes {
    let mut notes = Notes {
        segments: drawing.segment_count(),
        warnings: Vec::new(),
    };
    if let Some(source) = options.points.and_then(|points| points.svg.as_ref()) {
        let rewrite = (format == Format::Svg).then(|| super::svg::Rewrite::new(drawing, options));
        match rewrite.flatten() {
            Some(rewrite) => {
                (notes.segments, notes.warnings) = (rewrite.segments, rewrite.warnings())
            }
            None => notes.warnings.clone_from(&source.losses),
        }
        if format == Format::Eps && drawing.shapes.iter().any(is_translucent) {
            let cause = "EPS has no transparency, so translucent paint hides what lies beneath it";
            notes.warnings.push(Warning::new(None, cause, None));
        }
    }
    notes
}

fn is_translucent(shape: &Shape) -> bool {
    let mut colors = shape
        .fill
        .into_iter()
        .chain(shape.stroke.map(|it| it.color));
    colors.any(|color| (1..u8::MAX).contains(&color.a))
}

//! How a page fills a shape with a gradient.

use pdf_writer::Ref;

/// What paints one gradient.
pub(super) struct GradientFill {
    /// Its name among the page's patterns or shadings, and that of its `state`.
    pub(super) name: String,
    pub(super) colors: Colors,
    /// The graphics state that gives its opacity, unless it is opaque.
    pub(super) state: Option<Ref>,
}

#[derive(Clone, Copy)]
pub(super) enum Colors {
    /// A pattern to fill with, which editors open as a gradient fill.
    Pattern(Ref),
    /// A shading to paint through a clip, and its matrix. This is for use under a soft mask, which
    /// Ghostscript 10.0 applies twice to a pattern in any shape but a rectangle.
    Shading(Ref, [f32; 6]),
}

impl GradientFill {
    /// Appends the operators that fill these paths. `rule` is the suffix of the fill rule.
    pub(super) fn paint(&self, content: &mut Vec<u8>, paths: &[u8], rule: &str) {
        let name = &self.name;
        let state = self
            .state
            .map(|_| format!(" /{name} gs"))
            .unwrap_or_default();
        let (before, after) = match self.colors {
            Colors::Pattern(_) => (format!(" /Pattern cs /{name} scn"), format!("f{rule}")),
            Colors::Shading(_, matrix) => {
                let matrix = matrix.map(|value| value.to_string()).join(" ");
                (String::new(), format!("W{rule} n {matrix} cm /{name} sh"))
            }
        };
        content.extend(format!("q{state}{before}\n").bytes());
        content.extend(paths);
        content.extend(format!("{after} Q\n").bytes());
    }
}

//! A comparison as a document.

mod chart;
mod columns;
mod data;
mod html;
mod picture;
mod sheet;
mod typeset;

use std::fmt;

use crate::Comparison;

/// The tables after which a page is cleared. LaTeX fails when over 18 wait for a place.
const MOST_FLOATS: usize = 12;

/// The kinds of document.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Aligned columns, for a terminal.
    Text,
    /// A line for each method, subject and tolerance, with every digit.
    Csv,
    /// The same figures, and those of each seed.
    Json,
    /// Markdown tables.
    Markdown,
    /// LaTeX tables to `\input`. They need no package.
    Latex,
    /// One page with the tables, each method's curves, and plots of error against segments.
    Html,
}

impl Format {
    /// The format with this name or file extension, in either case.
    ///
    /// ```
    /// use bezfit_bench::Format;
    ///
    /// assert_eq!(Format::from_name("tex"), Some(Format::Latex));
    /// assert_eq!(Format::from_name("Markdown"), Format::from_name("md"));
    /// ```
    pub fn from_name(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "text" | "txt" => Self::Text,
            "csv" => Self::Csv,
            "json" => Self::Json,
            "markdown" | "md" => Self::Markdown,
            "latex" | "tex" => Self::Latex,
            "html" | "htm" => Self::Html,
            _ => return None,
        })
    }
}

impl Comparison {
    /// The tables of each subject, and with several subjects their summary. All but the times is
    /// the same on every run.
    pub fn write(&self, format: Format) -> String {
        let typeset =
            |write: fn(&sheet::Sheet) -> String| Vec::from_iter(sheet::all(self).iter().map(write));
        match format {
            Format::Text => typeset(typeset::text).join("\n"),
            Format::Markdown => typeset(typeset::markdown).join("\n"),
            Format::Latex => {
                let tables = typeset(typeset::latex);
                let batches = tables.chunks(MOST_FLOATS).map(|batch| batch.join("\n"));
                Vec::from_iter(batches).join("\n\\clearpage\n\n")
            }
            Format::Csv => data::csv(self),
            Format::Json => data::json(self),
            Format::Html => html::page(self),
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.write(Format::Text))
    }
}

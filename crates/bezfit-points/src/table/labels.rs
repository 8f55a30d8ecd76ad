//! Rows that start like a comment but are data, as their first cell is a label such as `#ff0000`.

use super::dialect::{could_be_point, is_value};
use super::rows::Row;

/// What a row of data looks like, in a table whose first column holds labels.
#[derive(Debug, Clone)]
pub(super) struct Labels {
    /// Zero if there is no header.
    header_line: usize,
    width: usize,
    /// The columns of numbers, dates and times.
    values: Vec<usize>,
}

impl Labels {
    /// `None` if the first column holds values, so that a mark before one can only be a comment.
    pub(super) fn new(sample: &[Row<'_>], delimiter: char) -> Option<Self> {
        if !sample.iter().any(|row| row.is_comment) {
            return None;
        }
        let points = || sample.iter().filter(|row| could_be_point(row, delimiter));
        let mut typical = Vec::from_iter(points().filter(|row| !row.is_comment));
        if typical.is_empty() {
            typical.extend(points().filter(|row| starts_with_label(row)));
        }
        let middle = *typical.get(typical.len() / 2)?;
        let width = middle.cells.len();
        let values = Vec::from_iter((0..width).filter(|&column| is_value(middle.cell(column))));
        let is_header = |row: &&Row<'_>| {
            row.line < middle.line
                && !row.is_comment
                && row.cells.len() == width
                && !row.cells.iter().any(|cell| is_value(cell))
        };
        let is_indented = middle.cell(0).is_empty() && typical[0].cell(0).is_empty();
        (!values.contains(&0) && !is_indented).then_some(Self {
            header_line: sample.iter().find(is_header).map_or(0, |row| row.line),
            width,
            values,
        })
    }

    /// Whether a row that starts with a comment's mark has the cells of a point.
    pub(super) fn could_be_data(&self, row: &Row<'_>) -> bool {
        // One value is enough, so that a fault in another is reported like any row's.
        let has_value = self.values.iter().any(|&column| is_value(row.cell(column)));
        row.line > self.header_line && row.cells.len().abs_diff(self.width) <= 1 && has_value
    }
}

/// Whether the mark runs straight on into the first cell, as it does not in `# note`.
pub(super) fn starts_with_label(row: &Row<'_>) -> bool {
    let rest = row.text.trim_start_matches(['#', '%', '/', '!']);
    !rest.starts_with(' ')
}

//! Part of a table, cut into cells as the reader cuts it, to show to whoever gave it.

use crate::options::Options;
use crate::{json, table, text};

/// The top of a table, and the rows round some further lines.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Excerpt {
    /// The sheets that a workbook shows.
    pub sheets: Vec<String>,
    /// The one that is read.
    pub sheet: Option<String>,
    /// The header's cells.
    pub names: Vec<String>,
    /// The columns of x, y and any further coordinates, from 0, unless they are in doubt.
    pub columns: Vec<usize>,
    /// Whether each two columns are a dataset, so that none is chosen.
    pub is_paired: bool,
    /// The column that says which curve a row belongs to.
    pub group: Option<usize>,
    /// The first line of data, from 1, or 0 if there is none.
    pub first_line: usize,
    /// The last line that holds anything.
    pub last_line: usize,
    /// Each row's line and cells, without the header.
    pub rows: Vec<(usize, Vec<String>)>,
}

/// `None` unless the file is a table. It need not be one that can be read as points.
pub fn read(bytes: &[u8], options: &Options, lines: &[usize]) -> Option<Excerpt> {
    #[cfg(feature = "xlsx")]
    if bytes.starts_with(b"PK\x03\x04") {
        return crate::xlsx::excerpt(bytes, options, lines);
    }
    let text = text::decode(bytes, options.encoding.as_deref()).ok()?.text;
    let start = text.trim_start();
    if start.starts_with('<') || json::recognize(start) {
        return None;
    }
    table::excerpt(&text, options.delimiter, options.decimal, options, lines)
}

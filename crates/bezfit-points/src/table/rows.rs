//! Lines of text as rows of cells.

use std::borrow::Cow;

use super::labels::{Labels, starts_with_label};
use super::numeral;
use bezfit_format::limits::MAX_COLUMNS;

const COMMENT_MARKS: [&str; 4] = ["#", "%", "//", "!"];
/// The most lines that a quoted cell spans. A quote that is not closed by then is plain text.
const QUOTED_LINES: usize = 20;

/// One line, or several if a quoted cell holds line ends.
#[derive(Debug, Clone, Default)]
pub(crate) struct Row<'a> {
    pub(crate) line: usize,
    pub(crate) text: &'a str,
    /// The trimmed cells, up to the last that is not empty.
    pub(crate) cells: Vec<Cow<'a, str>>,
    pub(crate) is_comment: bool,
}

impl Row<'_> {
    pub(super) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", AsRef::as_ref)
    }
}

/// Reads rows into one buffer, so that a long file costs no allocation for each.
pub(crate) struct Rows<'a> {
    rest: &'a str,
    delimiter: char,
    labels: Option<Labels>,
    lines_read: usize,
    row: Row<'a>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(text: &'a str, delimiter: char, labels: Option<Labels>) -> Self {
        Self {
            rest: text,
            delimiter,
            labels,
            lines_read: 0,
            row: Row::default(),
        }
    }

    pub(crate) fn advance(&mut self) -> Option<&Row<'a>> {
        if self.rest.is_empty() {
            return None;
        }
        let line_end = |from: usize| {
            self.rest[from..]
                .find('\n')
                .map_or(self.rest.len(), |at| from + at)
        };
        let mut end = line_end(0);
        let start = self.rest[..end].trim_start();
        let is_comment = COMMENT_MARKS.iter().any(|mark| start.starts_with(mark))
            && !numeral::is_spreadsheet_error(start);
        let cells = &mut self.row.cells;
        self.row.line = self.lines_read + 1;
        if !split(&self.rest[..end], self.delimiter, cells) && !is_comment {
            let mut line_ends = self.rest[end..]
                .match_indices('\n')
                .skip(1)
                .map(|(at, _)| end + at);
            let longer = line_ends
                .by_ref()
                .chain([self.rest.len()])
                .take(QUOTED_LINES);
            let closed = longer
                .enumerate()
                .find(|&(_, at)| split(&self.rest[..at], self.delimiter, cells));
            match closed {
                Some((extra, at)) => (self.lines_read, end) = (self.lines_read + extra + 1, at),
                None => drop(split(&self.rest[..end], self.delimiter, cells)),
            }
        }
        self.lines_read += 1;
        self.row.text = self.rest[..end].trim();
        let is_data =
            |labels: &Labels| starts_with_label(&self.row) && labels.could_be_data(&self.row);
        self.row.is_comment = is_comment && !self.labels.as_ref().is_some_and(is_data);
        self.rest = self.rest.get(end + 1..).unwrap_or_default();
        Some(&self.row)
    }

    /// The text after the last row read.
    pub(super) fn rest(&self) -> &'a str {
        self.rest
    }

    /// Copies of the next rows that hold something.
    pub(super) fn sample(mut self, count: usize) -> Vec<Row<'a>> {
        let rows = std::iter::from_fn(|| self.advance().cloned());
        rows.filter(|row| !row.cells.is_empty())
            .take(count)
            .collect()
    }
}

/// The row that a comment would be without its mark, as in NumPy's `# x y`.
pub(super) fn uncomment<'a>(row: &Row<'a>, delimiter: char) -> Row<'a> {
    let mut plain = row.clone();
    let text = row.text.trim_start_matches(['#', '%', '/', '!']);
    split(text, delimiter, &mut plain.cells);
    plain
}

/// Says whether every quote was closed. Stops one cell past the limit on columns.
fn split<'a>(line: &'a str, delimiter: char, cells: &mut Vec<Cow<'a, str>>) -> bool {
    cells.clear();
    if delimiter != ' ' && split_plain(line, delimiter, cells) {
        return true;
    }
    cells.clear();
    let separates = |letter: char| {
        letter == delimiter || (delimiter == ' ' && matches!(letter, '\t' | '\u{3000}'))
    };
    let mut rest = Some(unbracket(line));
    let mut closed = true;
    while let Some(text) = rest.filter(|_| cells.len() as u64 <= MAX_COLUMNS) {
        let text = text.trim_start_matches(|letter: char| {
            letter.is_whitespace() && (delimiter == ' ' || letter != delimiter)
        });
        let quoted = text.strip_prefix('"').map(unquote);
        closed &= !matches!(quoted, Some(None));
        let (inside, text) = quoted.flatten().unwrap_or((Cow::Borrowed(""), text));
        let (cell, after) = text
            .split_once(separates)
            .map_or((text, None), |(cell, after)| (cell, Some(after)));
        rest = after;
        let comment = cell.contains('#').then(|| cell.find(" # ")).flatten();
        // A label such as `Run # 2` is none: a comment follows a number, or the last of some names.
        let ends_header = || after.is_none() && !cells.iter().any(|it| numeral::is_number(it));
        let comment =
            comment.filter(|&at| numeral::is_number(cell[..at].trim_end()) || ends_header());
        let cell = cell[..comment.unwrap_or(cell.len())].trim_end();
        cells.push(match (inside.is_empty(), cell.is_empty()) {
            (true, _) => Cow::Borrowed(cell),
            (false, true) => inside,
            (false, false) => inside + cell,
        });
    }
    while cells.last().is_some_and(|cell| cell.is_empty()) {
        cells.pop();
    }
    closed
}

/// Splits a line of nothing but plain numbers, as nearly every line of a long file is, and
/// says whether it was one.
pub(super) fn split_plain<'a>(
    line: &'a str,
    delimiter: char,
    cells: &mut Vec<Cow<'a, str>>,
) -> bool {
    let (line, mut start) = (line.strip_suffix('\r').unwrap_or(line), 0);
    for (at, byte) in line.bytes().enumerate() {
        if byte.is_ascii() && char::from(byte) == delimiter && (cells.len() as u64) < MAX_COLUMNS {
            cells.push(Cow::Borrowed(&line[start..at]));
            start = at + 1;
        } else if !matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+' | b'e') {
            return false;
        }
    }
    cells.push(Cow::Borrowed(&line[start..]));
    start < line.len()
}

/// A quoted cell's content and what follows it, given the text after its opening quote.
fn unquote(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let mut end = text.find('"')?;
    while text[end + 1..].starts_with('"') {
        end += 2 + text[end + 2..].find('"')?;
    }
    let inside = text[..end].trim();
    let inside = if inside.contains('"') {
        inside.replace("\"\"", "\"").into()
    } else {
        inside.into()
    };
    Some((inside, &text[end + 1..]))
}

/// `1, 2` from `(1, 2)` or `[1, 2],`, as points are printed by programs.
fn unbracket(line: &str) -> &str {
    let inside = line
        .trim_start()
        .strip_prefix(['(', '['])
        .and_then(|rest| rest.trim_end_matches([',', ' ']).strip_suffix([')', ']']));
    inside
        .filter(|inside| !inside.contains(['(', '[']))
        .unwrap_or(line)
}

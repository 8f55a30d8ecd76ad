//! The bulk of a long table, read on all threads if it is nothing but plain numbers.

use rayon::prelude::*;

use super::dialect::Table;
use super::rows::split_plain;

/// The bytes that one thread reads at a time.
const PART_BYTES: usize = 1 << 18;

/// The values in some columns of every line, unless a line is not `width` plain numbers.
pub(super) fn read(
    text: &str,
    table: &Table<'_>,
    width: usize,
    columns: &[usize],
) -> Option<Vec<Vec<f64>>> {
    let (mut parts, mut rest) = (Vec::new(), text.trim_end_matches(['\r', '\n']));
    while let Some(beyond) = rest
        .as_bytes()
        .iter()
        .skip(PART_BYTES)
        .position(|&byte| byte == b'\n')
    {
        parts.push(&rest[..PART_BYTES + beyond]);
        rest = &rest[PART_BYTES + beyond + 1..];
    }
    parts.push(rest);
    let read_part = |part: &str| {
        let (mut values, mut cells) = (Vec::new(), Vec::new());
        for line in part.split('\n') {
            cells.clear();
            let is_plain = split_plain(line, table.delimiter, &mut cells);
            if !is_plain || cells.len() != width || cells.iter().any(|cell| cell.is_empty()) {
                return None;
            }
            for &column in columns {
                values.push(table.number(cells.get(column)?)?);
            }
        }
        Some(values)
    };
    parts.into_par_iter().map(read_part).collect()
}

//! Whether a JPEG file holds all of its blocks (ITU-T T.81). Decoders fill the rest with grey, and
//! do not say so.

mod huffman;

use std::borrow::Cow;

use bezfit_format::Error;
use huffman::{Bits, Table};

const SEQUENTIAL_FRAMES: [u8; 2] = [0xc0, 0xc1];
const HUFFMAN_TABLES: u8 = 0xc4;
const END_OF_IMAGE: u8 = 0xd9;
const START_OF_SCAN: u8 = 0xda;
const RESTART_INTERVAL: u8 = 0xdd;

/// The file, with the end marker that some cameras leave out.
pub(super) fn whole(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Error> {
    let cut_short = || Error::malformed("the JPEG image is cut short");
    let mut walk = Walk::default();
    let mut rest = bytes.get(2..).unwrap_or_default();
    while let Some((marker, after)) = next_marker(rest) {
        if marker == END_OF_IMAGE {
            return Ok(bytes.into());
        }
        let Some((segment, after)) = segment(after) else {
            break;
        };
        rest = after;
        match marker {
            _ if SEQUENTIAL_FRAMES.contains(&marker) => walk.frame = segment,
            HUFFMAN_TABLES => walk.add_tables(segment),
            RESTART_INTERVAL => walk.interval = word(segment, 0).unwrap_or(0),
            START_OF_SCAN => {
                let end =
                    next_marker(rest).map_or(rest.len(), |(_, after)| rest.len() - after.len() - 2);
                match walk.holds_scan(segment, &rest[..end]) {
                    Some(true) => walk.whole_components += usize::from(segment[0]),
                    Some(false) => return Err(cut_short()),
                    None => {}
                }
                rest = &rest[end..];
            }
            _ => {}
        }
    }
    // Of a progressive file, only the marker says that no scan is missing.
    if walk.components().is_empty() || walk.whole_components < walk.components().len() {
        return Err(cut_short());
    }
    Ok([bytes, &[0xff, END_OF_IMAGE]].concat().into())
}

/// The next marker that is not part of a scan's data, and what follows it.
fn next_marker(bytes: &[u8]) -> Option<(u8, &[u8])> {
    let is_marker = |pair: &[u8; 2]| matches!(pair, [0xff, 0xc0..=0xcf | 0xd9..=0xfe]);
    let at = bytes.array_windows().position(is_marker)?;
    Some((bytes[at + 1], &bytes[at + 2..]))
}

/// A segment's content, and what follows it.
fn segment(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (segment, rest) = bytes.split_at_checked(word(bytes, 0)?.max(2))?;
    Some((&segment[2..], rest))
}

fn word(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u16::from_be_bytes(*bytes.get(at..)?.first_chunk()?).into())
}

/// What the segments so far have said.
#[derive(Default)]
struct Walk<'a> {
    /// The header of a sequential frame; empty for any other.
    frame: &'a [u8],
    /// Four for the DC coefficients, and four for the others.
    tables: [Option<Table<'a>>; 8],
    /// The minimum coded units between two restart markers, or zero.
    interval: usize,
    whole_components: usize,
}

impl<'a> Walk<'a> {
    /// The id, the sampling factors and the quantisation table of each.
    fn components(&self) -> &'a [[u8; 3]] {
        self.frame.get(6..).unwrap_or_default().as_chunks().0
    }

    fn add_tables(&mut self, mut segment: &'a [u8]) {
        while let [kind, rest @ ..] = segment
            && let Some((table, after)) = Table::new(rest)
        {
            self.tables[usize::from(4 * (kind >> 4 & 1) + (kind & 3))] = Some(table);
            segment = after;
        }
    }

    /// Whether `data` has every block of a scan. `None` where that cannot be told.
    fn holds_scan(&self, header: &[u8], data: &[u8]) -> Option<bool> {
        let factors =
            |&[_, both, _]: &[u8; 3]| [both >> 4, both & 15].map(|it| usize::from(it).max(1));
        let all = self.components().iter().map(factors);
        let most = all.reduce(|a, b| [a[0].max(b[0]), a[1].max(b[1])])?;
        let (&count, selectors) = header.split_first()?;
        let selectors = selectors.as_chunks::<2>().0.get(..count.into())?;
        // The tables of each block in a unit. A component alone has units of one block.
        let mut blocks = Vec::new();
        let mut density = [1, 1];
        for &[id, tables] in selectors {
            let own = factors(self.components().iter().find(|it| it[0] == id)?);
            let [dc, ac] =
                [tables >> 4 & 3, 4 + (tables & 3)].map(|it| self.tables[usize::from(it)].as_ref());
            if count == 1 {
                density = own;
            }
            blocks.extend(std::iter::repeat_n(
                [dc?, ac?],
                if count == 1 { 1 } else { own[0] * own[1] },
            ));
        }
        let size = [word(self.frame, 3)?, word(self.frame, 1)?];
        let [across, down] =
            [0, 1].map(|axis| (size[axis] * density[axis]).div_ceil(8 * most[axis]));
        // Only the last interval is decoded, so that damage in an earlier one is forgiven.
        let is_restart =
            |at: &usize| self.interval > 0 && matches!(data[at - 2..*at], [0xff, 0xd0..=0xd7]);
        let restarts = (2..=data.len()).filter(is_restart);
        let (passed, start) = restarts.fold((0, 0), |(count, _), at| (count + 1, at));
        let units = (across * down).saturating_sub(self.interval.saturating_mul(passed));
        let mut bits = Bits::new(&data[start..]);
        for [dc, ac] in std::iter::repeat_n(&blocks, units).flatten() {
            let skipped = bits.skip_block(dc, ac);
            if bits.is_overrun() {
                return Some(false);
            }
            skipped?;
        }
        Some(true)
    }
}

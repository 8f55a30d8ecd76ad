//! The first directory of tags in a TIFF file or an EXIF block.

use bezfit_format::Error;

pub(super) const WIDTH: u16 = 256;
pub(super) const HEIGHT: u16 = 257;
pub(super) const BITS_PER_SAMPLE: u16 = 258;
pub(super) const COMPRESSION: u16 = 259;
pub(super) const PHOTOMETRIC: u16 = 262;
pub(super) const FILL_ORDER: u16 = 266;
pub(super) const STRIP_OFFSETS: u16 = 273;
pub(super) const ORIENTATION: u16 = 274;
pub(super) const SAMPLES_PER_PIXEL: u16 = 277;
pub(super) const ROWS_PER_STRIP: u16 = 278;
pub(super) const STRIP_BYTE_COUNTS: u16 = 279;
pub(super) const X_RESOLUTION: u16 = 282;
pub(super) const Y_RESOLUTION: u16 = 283;
pub(super) const PLANAR_CONFIGURATION: u16 = 284;
pub(super) const GROUP_3_OPTIONS: u16 = 292;
pub(super) const RESOLUTION_UNIT: u16 = 296;
pub(super) const COLOR_MAP: u16 = 320;
pub(super) const TILE_WIDTH: u16 = 322;
pub(super) const TILE_HEIGHT: u16 = 323;
pub(super) const TILE_OFFSETS: u16 = 324;
pub(super) const TILE_BYTE_COUNTS: u16 = 325;
pub(super) const INK_SET: u16 = 332;
pub(super) const EXTRA_SAMPLES: u16 = 338;
pub(super) const Y_CB_CR_SUBSAMPLING: u16 = 530;
pub(super) const ICC_PROFILE: u16 = 34675;

/// The value of [`COMPRESSION`] for JPEG data.
pub(super) const JPEG: u64 = 7;

pub(super) struct Directory<'a> {
    bytes: &'a [u8],
    big_endian: bool,
    /// Bytes in an offset: 4, or 8 in BigTIFF.
    word: usize,
    /// Where the entries start in `bytes`.
    offset: usize,
    entries: &'a [u8],
}

impl<'a> Directory<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Option<Self> {
        let (big_endian, word) = match bytes.get(..4)? {
            b"II*\0" => (false, 4),
            b"MM\0*" => (true, 4),
            b"II+\0" => (false, 8),
            b"MM\0+" => (true, 8),
            _ => return None,
        };
        let mut directory = Self {
            bytes,
            big_endian,
            word,
            offset: 0,
            entries: &[],
        };
        let start = directory.integer(bytes.get(word..2 * word)?);
        let table = bytes.get(usize::try_from(start).ok()?..)?;
        let (count, entries) = table.split_at_checked(if word == 4 { 2 } else { 8 })?;
        let count = usize::try_from(directory.integer(count)).ok()?;
        directory.offset = bytes.len() - entries.len();
        directory.entries = entries.get(..count.checked_mul(4 + 2 * word)?)?;
        Some(directory)
    }

    /// A tag's unsigned values; a rational gives its numerator and then its denominator.
    pub(super) fn values(&self, tag: u16) -> Option<impl Iterator<Item = u64>> {
        let (size, data) = self.data(tag)?;
        Some(data?.chunks_exact(size).map(|value| self.integer(value)))
    }

    /// The bytes in each of a tag's values, and the bytes of them all unless the file ends first.
    fn data(&self, tag: u16) -> Option<(usize, Option<&'a [u8]>)> {
        let (_, entry) = self.entry(tag)?;
        let (size, parts) = match self.integer(&entry[2..4]) {
            1 | 7 => (1, 1),
            3 => (2, 1),
            4 => (4, 1),
            5 => (4, 2),
            16 => (8, 1),
            _ => return None,
        };
        let (count, field) = entry[4..].split_at(self.word);
        let length = usize::try_from(self.integer(count))
            .ok()?
            .checked_mul(size * parts)?;
        let elsewhere = || {
            let start = usize::try_from(self.integer(field)).ok()?;
            self.bytes.get(start..)?.get(..length)
        };
        Some((size, field.get(..length).or_else(elsewhere)))
    }

    /// The start and the end of each strip or tile.
    pub(super) fn chunks(&self) -> impl Iterator<Item = [u64; 2]> {
        let both = |tags: [u16; 2]| {
            tags.into_iter()
                .filter_map(|tag| self.values(tag))
                .flatten()
        };
        let lengths = both([STRIP_BYTE_COUNTS, TILE_BYTE_COUNTS]);
        let chunks = both([STRIP_OFFSETS, TILE_OFFSETS]).zip(lengths);
        chunks.map(|(start, length)| [start, start.saturating_add(length)])
    }

    /// Whether the file ends before something that no decoder would miss: its resolution, its
    /// profile, or JPEG data.
    pub(super) fn is_cut_short(&self) -> bool {
        let is_lost = |tag| matches!(self.data(tag), Some((_, None)));
        let overruns = |[_, end]: [u64; 2]| end > self.bytes.len() as u64;
        [X_RESOLUTION, Y_RESOLUTION, ICC_PROFILE]
            .into_iter()
            .any(is_lost)
            || (self.value(COMPRESSION) == Some(JPEG) && self.chunks().any(overruns))
    }

    pub(super) fn value(&self, tag: u16) -> Option<u64> {
        self.values(tag)?.next()
    }

    /// Whether another directory follows, as for the next page of a fax.
    pub(super) fn has_next(&self) -> bool {
        let link = self.bytes.get(self.offset + self.entries.len()..);
        link.and_then(|link| link.get(..self.word))
            .is_some_and(|link| self.integer(link) != 0)
    }

    /// The image's width and height, checked against the limit.
    pub(super) fn size(&self) -> Result<(u32, u32), Error> {
        let side = |tag| self.value(tag).unwrap_or(0).try_into().unwrap_or(u32::MAX);
        super::check_size(side(WIDTH), side(HEIGHT))?;
        Ok((side(WIDTH), side(HEIGHT)))
    }

    /// Makes a tag of `file`, a copy of this one, hold one other value.
    pub(super) fn set(&self, file: &mut [u8], tag: u16, value: u32) -> Option<()> {
        const LONG: u64 = 4;
        let mut at = self.entry(tag)?.0 + 2;
        for (number, size) in [(LONG, 2), (1, self.word), (value.into(), 4)] {
            let field = file.get_mut(at..at + size)?;
            field.copy_from_slice(&number.to_le_bytes()[..size]);
            if self.big_endian {
                field.reverse();
            }
            at += size;
        }
        Some(())
    }

    /// Refuses a text that is longer than the file, of which the decoder would print a debug line.
    pub(super) fn check_texts(&self) -> Result<(), Error> {
        const ASCII: u64 = 2;
        let overruns = |entry: &[u8]| {
            self.integer(&entry[2..4]) == ASCII
                && self.integer(&entry[4..4 + self.word]) > self.bytes.len() as u64
        };
        match self.entries.chunks_exact(4 + 2 * self.word).any(overruns) {
            true => Err(Error::malformed(
                "the TIFF image has a tag that is longer than the file",
            )),
            false => Ok(()),
        }
    }

    /// A tag's entry, and where it starts in the file.
    fn entry(&self, tag: u16) -> Option<(usize, &'a [u8])> {
        let size = 4 + 2 * self.word;
        let mut entries = (self.offset..)
            .step_by(size)
            .zip(self.entries.chunks_exact(size));
        entries.find(|(_, entry)| self.integer(&entry[..2]) == u64::from(tag))
    }

    fn integer(&self, bytes: &[u8]) -> u64 {
        let append = |value: u64, byte: &u8| value << 8 | u64::from(*byte);
        match self.big_endian {
            true => bytes.iter().fold(0, append),
            false => bytes.iter().rev().fold(0, append),
        }
    }
}

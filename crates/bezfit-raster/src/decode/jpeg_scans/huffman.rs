//! Passes over the Huffman codes of sequential JPEG data, without computing any coefficient.

const LONGEST_CODE: usize = 16;
const COEFFICIENTS: u32 = 64;

pub(super) struct Table<'a> {
    /// The number of codes of each length.
    counts: &'a [u8; LONGEST_CODE],
    symbols: &'a [u8],
}

impl<'a> Table<'a> {
    /// The table at the start of some bytes, and what follows it.
    pub(super) fn new(bytes: &'a [u8]) -> Option<(Self, &'a [u8])> {
        let (counts, rest) = bytes.split_first_chunk()?;
        let (symbols, rest) =
            rest.split_at_checked(counts.iter().map(|&it| usize::from(it)).sum())?;
        Some((Self { counts, symbols }, rest))
    }
}

pub(super) struct Bits<'a> {
    rest: &'a [u8],
    /// The next bits, from the highest down, and how many of them are data. Zeros follow those.
    window: u64,
    count: i32,
}

impl<'a> Bits<'a> {
    pub(super) fn new(data: &'a [u8]) -> Self {
        Self {
            rest: data,
            window: 0,
            count: 0,
        }
    }

    pub(super) fn is_overrun(&self) -> bool {
        self.count < 0
    }

    /// `None` at a code that is in neither table.
    pub(super) fn skip_block(&mut self, dc: &Table<'_>, ac: &Table<'_>) -> Option<()> {
        self.skip_coefficient(dc)?;
        let mut done = 1;
        while done < COEFFICIENTS {
            match self.skip_coefficient(ac)? {
                // The end of the block.
                0 => break,
                symbol => done += u32::from(symbol >> 4) + 1,
            }
        }
        Some(())
    }

    /// Passes a code and the value after it. The symbol is a run of zeros and that value's bits.
    fn skip_coefficient(&mut self, table: &Table<'_>) -> Option<u8> {
        self.fill();
        let mut first_code = 0;
        let mut first_symbol = 0;
        for (length, &count) in (1..).zip(table.counts) {
            let place = (self.window >> (64 - length)) as usize - first_code;
            if place < count.into() {
                let symbol = table.symbols[first_symbol + place];
                self.skip(length + i32::from(symbol & 15));
                return Some(symbol);
            }
            first_code = 2 * (first_code + usize::from(count));
            first_symbol += usize::from(count);
        }
        // The ones that pad the last byte are no code.
        self.skip(LONGEST_CODE as i32);
        None
    }

    fn skip(&mut self, count: i32) {
        self.window <<= count;
        self.count -= count;
    }

    fn fill(&mut self) {
        while self.count <= 56 {
            let (byte, rest) = match self.rest {
                // In data, a zero follows 0xff. Anything else starts a marker.
                [0xff, 0, rest @ ..] => (0xff, rest),
                [0xff, ..] | [] => return,
                [byte, rest @ ..] => (*byte, rest),
            };
            self.window |= u64::from(byte) << (56 - self.count);
            self.count += 8;
            self.rest = rest;
        }
    }
}

//! The largest inputs that are read. Past one, a reader returns [`Error::TooLarge`].

use crate::Error;

/// Bytes in a file, and in the unpacked parts of a workbook: an uncompressed 600 dpi A3 scan
/// at 16 bits of RGBA is 557 MB.
pub const MAX_BYTES: u64 = 1 << 30;
/// Pixels in an image: a 600 dpi A3 scan has 70 million, and a 600 dpi A1 scan 279 million.
pub const MAX_PIXELS: u64 = 300_000_000;
/// Points in a file: more than a day of samples at 200 a second.
pub const MAX_POINTS: u64 = 20_000_000;
/// Points that the order `Nearest` chains, in quadratic time.
pub const MAX_UNORDERED_POINTS: u64 = 50_000;
/// Columns in a table: as many as Excel has.
pub const MAX_COLUMNS: u64 = 16_384;
/// The degree of a curve: far above 20 or so, where more control points stop helping a fit.
pub const MAX_DEGREE: u64 = 100;
/// Elements in an SVG document, with a copy for each `<use>`: a detailed map has 100,000.
pub const MAX_SVG_ELEMENTS: u64 = 1_000_000;
/// Depth of nesting in JSON and XML: editors nest groups about ten deep.
pub const MAX_NESTING: u64 = 100;

#[doc(hidden)]
pub fn check(count: u64, limit: u64, what: &'static str) -> Result<(), Error> {
    if count > limit {
        return Err(Error::TooLarge { what, limit });
    }
    Ok(())
}

#[doc(hidden)]
pub fn too_many_pixels() -> Error {
    Error::TooLarge {
        what: "pixels",
        limit: MAX_PIXELS,
    }
}

#[doc(hidden)]
pub fn check_degree(degree: usize) -> Result<(), Error> {
    check(degree as u64, MAX_DEGREE, "for the degree of a curve")
}

#[doc(hidden)]
pub fn check_points(count: usize) -> Result<(), Error> {
    check(count as u64, MAX_POINTS, "points")
}

/// A gradient's stops count once for each shape that it paints, and take no more room than points.
#[doc(hidden)]
pub fn check_stops(count: usize) -> Result<(), Error> {
    check(count as u64, MAX_POINTS, "gradient stops")
}

#[doc(hidden)]
pub fn check_nesting(depth: usize) -> Result<(), Error> {
    check(depth as u64, MAX_NESTING, "levels of nesting")
}

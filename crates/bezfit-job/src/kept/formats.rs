//! The formats that a front end offers.

use crate::{Cause, Error, Format};

/// Drawings first, then data, then previews.
const EXTENSIONS: [&str; 9] = [
    "svg", "pdf", "eps", "dxf", "json", "csv", "dat", "html", "png",
];

/// Every format that can be written, in the order to offer them.
pub fn formats() -> impl Iterator<Item = Format> {
    EXTENSIONS.into_iter().filter_map(Format::from_extension)
}

/// The format of an extension, in either case and without the dot.
///
/// # Errors
/// Fails on any other text, and lists the formats.
pub fn format_named(extension: &str) -> Result<Format, Error> {
    Format::from_extension(extension).ok_or_else(|| {
        let known = Vec::from_iter(formats().map(Format::extension)).join(", ");
        Cause::Usage(format!(
            "{extension:?} is not a format; expected one of {known}"
        ))
        .into()
    })
}

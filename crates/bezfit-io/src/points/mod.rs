//! Ordered points: tables, workbooks, airfoils, pen data, JSON and SVG, told by content.

mod airfoil;
mod inkml;
mod json;
mod options;
mod order;
mod outline;
#[cfg(feature = "svg-input")]
pub(crate) mod pen;
mod select;
pub(crate) mod series;
#[cfg(feature = "svg-input")]
pub(crate) mod source;
#[cfg(feature = "svg-input")]
mod svg;
mod table;
mod text;
#[cfg(feature = "xlsx")]
mod xlsx;
mod xml;

pub use options::{Decimal, Options, Order};
pub use series::{Kind, Points, Series};

use self::select::select;
use crate::Error;
use crate::error::quote;

/// Reads the points in a file.
///
/// # Errors
/// Fails on a file without points, on a value that is not a finite number, past the
/// [`limits`](crate::limits), and with [`Error::Ambiguous`] where an option must say how to read it.
pub fn read(bytes: &[u8], options: &Options) -> Result<Points, Error> {
    options.check()?;
    let mut points = match bytes {
        [b'P', b'K', 3, 4, ..] => read_workbook(bytes, options)?,
        _ => {
            let decoded = text::decode(bytes, options.encoding.as_deref())?;
            let mut points = read_text(&decoded.text, options)?;
            #[cfg(feature = "svg-input")]
            if let Some(source) = &mut points.svg {
                source.encoding = decoded.encoding;
            }
            let mut names = points
                .series
                .iter()
                .filter_map(|series| series.name.as_deref());
            if names.any(|name| !name.is_ascii()) {
                points.warnings.extend(decoded.guess);
            }
            points
        }
    };
    points.series.retain(|series| !series.points.is_empty());
    if points.series.is_empty() {
        return Err(Error::malformed("the file holds no points"));
    }
    if let Some(wanted) = &options.series {
        points.series = vec![select(points.series, wanted)?];
    }
    order::apply(&mut points, options.order)?;
    Ok(points)
}

fn read_text(text: &str, options: &Options) -> Result<Points, Error> {
    let start = text.trim_start();
    if start.starts_with('<') {
        let document = xml::parse(text)?;
        return match document.root_element().tag_name().name() {
            #[cfg(feature = "svg-input")]
            "svg" => svg::read(&document),
            _ if document.descendants().any(|node| node.has_tag_name("ink")) => {
                inkml::read(&document, options)
            }
            root => Err(Error::Unsupported(format!(
                "XML with the root {} cannot be read",
                quote(root)
            ))),
        };
    }
    if json::recognize(start) {
        return json::read(text, options);
    }
    let table = table::Table::new(text, options.delimiter, options.decimal)?;
    match airfoil::read(&table, options) {
        Some(airfoil) => Ok(airfoil),
        None => table::read(&table, options),
    }
}

#[cfg(feature = "xlsx")]
use xlsx::read as read_workbook;

#[cfg(not(feature = "xlsx"))]
fn read_workbook(_: &[u8], _: &Options) -> Result<Points, Error> {
    Err(Error::Unsupported(
        "reading workbooks needs the `xlsx` feature".to_owned(),
    ))
}

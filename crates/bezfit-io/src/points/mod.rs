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
mod time;
#[cfg(feature = "xlsx")]
mod xlsx;
mod xml;

pub use options::{Dates, Decimal, Options, Order};
pub use series::{Kind, Points, Series};
pub use time::TimeAxis;

use crate::Error;
use crate::error::quote;

/// Reads the points in a file.
///
/// ```
/// use bezfit_io::points::{Options, read};
///
/// let table = "time;depth;volts\n0;7;1,5\n1;8;2,5\n";
/// let points = read(table.as_bytes(), &Options::default().with_columns(["time", "volts"]))?;
/// assert_eq!(points.series[0].points.row(1).to_vec(), [1.0, 2.5]);
/// # Ok::<(), bezfit_io::Error>(())
/// ```
///
/// # Errors
/// Fails on a file without points, on a value that is not a finite number, past the
/// [`limits`](crate::limits), and with [`Error::Ambiguous`] where an option must say how to read it.
pub fn read(bytes: &[u8], options: &Options) -> Result<Points, Error> {
    options.check()?;
    if bytes.starts_with(b"PK\x03\x04") {
        refuse_if_lean("workbooks", "save the sheet as CSV, paste its cells")?;
        return finish(read_workbook(bytes, options)?, options);
    }
    let decoded = text::decode(bytes, options.encoding.as_deref())?;
    let read = read_text(&decoded.text, options).and_then(|points| finish(points, options));
    let mut points = read.map_err(|error| decoded.blame(error))?;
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
    Ok(points)
}

/// Being inlined, this also tells the linker that what follows it is not needed.
#[inline(always)]
fn refuse_if_lean(what: &str, remedy: &str) -> Result<(), Error> {
    match crate::IS_LEAN {
        true => Err(Error::Unsupported(format!(
            "bezfit does not read {what} in the browser; {remedy}, or use the command"
        ))),
        false => Ok(()),
    }
}

fn finish(mut points: Points, options: &Options) -> Result<Points, Error> {
    points.series.retain(|series| !series.points.is_empty());
    if points.series.is_empty() {
        return Err(Error::malformed("the file holds no points"));
    }
    if let Some(wanted) = &options.series {
        let index = select::position(&points.series, wanted)?;
        points.series = vec![points.series.swap_remove(index)];
    }
    time::settle(&mut points);
    order::apply(&mut points, options.order)?;
    Ok(points)
}

fn read_text(text: &str, options: &Options) -> Result<Points, Error> {
    let start = text.trim_start();
    if start.starts_with('<') {
        let document = xml::parse(text)?;
        return match document.root_element().tag_name().name() {
            #[cfg(feature = "svg-input")]
            "svg" => {
                refuse_if_lean("SVG", "render it to PNG")?;
                svg::read(&document, options)
            }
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

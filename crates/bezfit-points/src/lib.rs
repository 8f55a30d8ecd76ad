#![doc = include_str!("../README.md")]

mod airfoil;
#[doc(hidden)]
pub mod calendar;
#[doc(hidden)]
pub mod excerpt;
mod inkml;
mod json;
mod options;
mod order;
mod outline;
mod pen;
mod select;
mod series;
#[doc(hidden)]
pub mod source;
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

pub use bezfit_curve;
use bezfit_format::quote;
pub use bezfit_format::{Error, Warning, limits};

/// Reads the points in a file.
///
/// ```
/// use bezfit_points::{Options, read};
///
/// let table = "time;depth;volts\n0;7;1,5\n1;8;2,5\n";
/// let points = read(table.as_bytes(), &Options::default().with_columns(["time", "volts"]))?;
/// assert_eq!(points.series[0].points.row(1).to_vec(), [1.0, 2.5]);
/// # Ok::<(), bezfit_points::Error>(())
/// ```
///
/// # Errors
/// Fails on a file without points, on a value that is not a finite number, past the
/// [`limits`], and with [`Error::Ambiguous`] where an option must say how to read it.
pub fn read(bytes: &[u8], options: &Options) -> Result<Points, Error> {
    options.check()?;
    if bytes.starts_with(b"PK\x03\x04") {
        return finish(read_workbook(bytes, options)?, options);
    }
    let decoded = text::decode(bytes, options.encoding.as_deref())?;
    let read = read_text(&decoded.text, options).and_then(|points| finish(points, options));
    let mut points = read.map_err(|error| decoded.blame(error))?;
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
            "svg" => svg::read(&document, options),
            #[cfg(not(feature = "svg-input"))]
            "svg" => Err(Error::Unsupported(
                "reading SVG needs the `svg-input` feature".to_owned(),
            )),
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

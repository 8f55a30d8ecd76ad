//! Files that an output must not replace.

use bezfit_curve::kurbo::{Line, ParamCurveNearest, Point};
use bezfit_format::signature::is_own_png;
use bezfit_io::Error;
use bezfit_io::points::{self, Options, Series};
use bezfit_output::is_own_table;

/// The bytes at the start of a file that tell its kind.
const HEAD: usize = 4096;
/// How a comparison of methods starts as JSON, CSV and LaTeX.
const COMPARISONS: [&str; 3] = [
    "{\n  \"inputs\"",
    "input,tolerance,method,",
    "\\begin{table}",
];
/// How new and old Office files start.
const WORKBOOKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];

/// Whether a file's content is an image, a table or other points that bezfit did not write. The
/// command refuses to replace such a file without `--force`.
///
/// ```
/// use bezfit_job::{FitOptions, Format, Progress, fit, is_original};
///
/// let table = "x,y\n0,0\n1,1\n2,4\n".as_bytes();
/// let samples = fit(table, &FitOptions::default(), &Progress::default())?.write(Format::Csv)?;
/// assert!(is_original(table) && !is_original(&samples.bytes));
/// # Ok::<(), bezfit_job::Error>(())
/// ```
pub fn is_original(bytes: &[u8]) -> bool {
    let head = head(bytes);
    let title = head.lines().next().unwrap_or_default();
    let is_comparison = (title.contains(", tolerance ") && title.ends_with('.'))
        || COMPARISONS.iter().any(|it| head.starts_with(it));
    let is_own = is_own_png(bytes)
        || is_own_table(bytes)
        || is_comparison
        || bezfit_io::json::read(bytes).is_ok();
    let is_document = ["%PDF", "%!PS", "<!doctype html"]
        .iter()
        .any(|it| head.starts_with(it))
        || head.contains("<svg");
    let is_image =
        || bezfit_raster::image::guess_format(bytes).is_ok() || bytes.get(4..8) == Some(b"ftyp");
    let is_workbook = || WORKBOOKS.iter().any(|it| bytes.starts_with(it));
    let has_points = || {
        matches!(
            points::read(bytes, &Options::default()),
            Ok(_) | Err(Error::Ambiguous { .. })
        )
    };
    !is_own
        && (is_image() || is_workbook() || (!is_document && (has_columns(&head) || has_points())))
}

/// Whether `old` is an SVG document that was made neither by our writer nor from `input`. Our
/// rewritten documents bear no mark, so an older one from another input counts too.
pub fn is_other_drawing(old: &[u8], input: &[u8]) -> bool {
    let head = head(old);
    // Our writer gives these attributes in this order, and indents nothing.
    let names = head.split('"').step_by(2).take(4);
    let is_own = names.eq(["<svg xmlns=", " width=", " height=", " viewBox="])
        && old.ends_with(b"\n</svg>\n")
        && !head.contains("\n ");
    head.contains("<svg") && !is_own && !follows(old, input)
}

fn head(bytes: &[u8]) -> String {
    String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD)]).into_owned()
}

/// Whether the first two lines are rows of a table, even one without numbers.
fn has_columns(head: &str) -> bool {
    let mut lines = head.lines();
    let rows = [lines.next(), lines.next()].map(Option::unwrap_or_default);
    [',', ';', '\t']
        .into_iter()
        .any(|mark| rows.iter().all(|row| row.contains(mark)))
}

/// Whether one drawing could be a fit of another: it has as many paths, and each lies near its own.
fn follows(fit: &[u8], input: &[u8]) -> bool {
    /// The widest tolerance that is believed, as a share of the drawing's size.
    const NEAR: f64 = 0.02;
    /// The places tried on each path.
    const PROBES: usize = 16;
    let options = Options::default().with_rough_outlines(true);
    let (Ok(fit), Ok(input)) = (points::read(fit, &options), points::read(input, &options)) else {
        return false;
    };
    let near = NEAR * input.bounds().size().max_side();
    let places = |series: &Series| {
        Vec::from_iter(
            series
                .points
                .outer_iter()
                .map(|it| Point::new(it[0], it[1])),
        )
    };
    let lies_near = |(fitted, given): (&Series, &Series)| {
        let [fitted, given] = [fitted, given].map(places);
        let edges = given
            .iter()
            .zip(given.iter().cycle().skip(1))
            .map(|(&from, &to)| Line::new(from, to));
        let mut probes = fitted.iter().step_by(fitted.len().div_ceil(PROBES));
        probes.all(|&place| {
            edges
                .clone()
                .any(|edge| edge.nearest(place, near).distance_sq <= near * near)
        })
    };
    fit.series.len() == input.series.len() && fit.series.iter().zip(&input.series).all(lies_near)
}

#![doc = include_str!("../README.md")]

mod band;
mod cuts;
mod dxf;
mod eps;
mod features;
mod notes;
mod operators;
mod options;
mod pdf;
mod samples;
mod shading;

// bezfit-preview draws with these. None of it is part of the API.
#[doc(hidden)]
pub mod frame;
#[doc(hidden)]
pub mod gradients;
#[doc(hidden)]
pub mod number;
#[doc(hidden)]
pub mod path_data;
#[doc(hidden)]
pub mod placed;
#[doc(hidden)]
pub mod svg;

use std::borrow::Cow;

#[doc(hidden)]
pub use band::band_sections;
use bezfit_curve::Drawing;
pub use features::features;
pub use frame::physical_size;
#[doc(hidden)]
pub use frame::{extent, stated_scale};
pub use notes::{Notes, notes};
pub use options::{Format, Options, Size, Table};
#[doc(hidden)]
pub use samples::is_own_table;

pub use bezfit_curve;
use bezfit_format::json;
pub use bezfit_format::{Error, Warning, limits};

/// Writes a drawing. The same drawing and options always give the same bytes.
///
/// JSON is exact, and CSV and DAT hold points along the curves. The other formats hold x and y
/// alone, in rounded numbers, with curves above degree 3 replaced by cubics;
/// [`Options::with_tolerance`] says how far that may move a curve.
///
/// ```
/// use bezfit_output::bezfit_curve::{Color, Drawing, Point, Primitive, Shape};
/// use bezfit_output::{Format, Options, write};
///
/// let disc = Primitive::Circle { center: Point::ZERO, radius: 10.0 }.to_path()?;
/// let drawing = Drawing::new(vec![Shape::new(vec![disc]).with_fill(Color::BLACK)]);
/// assert!(write(&drawing, Format::Svg, &Options::default())?.starts_with(b"<svg"));
/// assert!(write(&drawing, Format::Pdf, &Options::default())?.starts_with(b"%PDF"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Fails if a size, a resolution or the tolerance is not positive and finite, or a curve's
/// degree is above [`limits::MAX_DEGREE`]. HTML and PNG are previews, which `bezfit-preview`
/// writes.
pub fn write(drawing: &Drawing, format: Format, options: &Options<'_>) -> Result<Vec<u8>, Error> {
    let (drawing, options) = &prepare(drawing, format, options)?;
    match format {
        Format::Json => json::write(drawing),
        Format::Svg => svg::write(drawing, options),
        Format::Pdf => pdf::write(drawing, options),
        Format::Eps => eps::write(drawing, options),
        Format::Dxf => dxf::write(drawing, options),
        Format::Csv | Format::Dat => samples::write(drawing, format, options),
        Format::Html | Format::Png => Err(Error::Unsupported(
            "previews need the `preview` feature, or bezfit-preview".to_owned(),
        )),
    }
}

/// Checks a drawing, and gives it and the options as the writer of a format takes them.
#[doc(hidden)]
pub fn prepare<'d, 'o>(
    drawing: &'d Drawing,
    format: Format,
    options: &Options<'o>,
) -> Result<(Cow<'d, Drawing>, Options<'o>), Error> {
    check(drawing, options)?;
    let drawing = if options.single_cut {
        Cow::Owned(cuts::each_once(drawing)?)
    } else {
        Cow::Borrowed(drawing)
    };
    let options = Options {
        common_step: placed::common_step(&drawing, options),
        arcs: options.arcs && format == Format::Dxf,
        primitives: format == Format::Dxf || (options.primitives && format == Format::Svg),
        ..options.clone()
    };
    Ok((drawing, options))
}

fn check(drawing: &Drawing, options: &Options<'_>) -> Result<(), Error> {
    let require = |holds: bool, rule: &str| match holds {
        true => Ok(()),
        false => Err(Error::InvalidValue(rule.to_owned())),
    };
    let positive = |value: f64| value.is_finite() && value > 0.0;
    require(
        options
            .tolerance
            .into_iter()
            .chain(options.axis_units.into_iter().flatten())
            .all(positive),
        "the tolerance and its units must be positive and finite",
    )?;
    if let Some(Size::Width(millimeters) | Size::Height(millimeters)) = options.size {
        require(
            positive(millimeters),
            "the size must be positive and finite",
        )?;
    }
    require(
        drawing.dpi.into_iter().flatten().all(positive),
        "the resolution must be positive and finite",
    )?;
    require(
        drawing.page.is_none_or(|page| page.is_finite()),
        "the page must be finite",
    )?;
    let mut strokes = drawing.shapes.iter().filter_map(|shape| shape.stroke);
    require(
        strokes.all(|stroke| stroke.width == 0.0 || positive(stroke.width)),
        "a stroke's width must be finite and not negative",
    )?;
    let segments = drawing.paths().flat_map(|path| path.segments());
    limits::check_degree(segments.map(|segment| segment.degree()).max().unwrap_or(0))
}

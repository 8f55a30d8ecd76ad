//! Drawings as files for other programs.

mod band;
mod calendar;
mod cuts;
mod dxf;
mod eps;
mod features;
mod frame;
mod gradients;
mod notes;
mod number;
mod operators;
mod options;
mod path_data;
mod pdf;
mod placed;
#[cfg(feature = "preview")]
mod preview;
mod samples;
mod shading;
mod svg;

#[doc(hidden)]
pub use band::band_sections;
use bezfit_curve::Drawing;
pub use features::features;
pub use frame::physical_size;
#[doc(hidden)]
pub use frame::{extent, stated_scale};
pub use notes::{Notes, notes};
pub use options::{Format, Options, Size, Table};

use crate::{Error, json, limits};

/// Writes a drawing. The same drawing and options always give the same bytes.
///
/// JSON is exact, and CSV and DAT hold points along the curves. The other formats hold x and y alone, in rounded numbers, with curves above
/// degree 3 replaced by cubics; [`Options::with_tolerance`] says how far that may move a curve.
///
/// ```
/// use bezfit_io::bezfit_curve::{Color, Drawing, Point, Primitive, Shape};
/// use bezfit_io::output::{Format, Options, write};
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
/// degree is above [`limits::MAX_DEGREE`].
pub fn write(drawing: &Drawing, format: Format, options: &Options<'_>) -> Result<Vec<u8>, Error> {
    check(drawing, options)?;
    let cuts = options
        .single_cut
        .then(|| cuts::each_once(drawing))
        .transpose()?;
    let drawing = cuts.as_ref().unwrap_or(drawing);
    let options = &Options {
        common_step: placed::common_step(drawing, options),
        arcs: options.arcs && format == Format::Dxf,
        primitives: format == Format::Dxf || (options.primitives && format == Format::Svg),
        ..options.clone()
    };
    match format {
        Format::Json => json::write(drawing),
        Format::Svg => svg::write(drawing, options),
        Format::Pdf => pdf::write(drawing, options),
        Format::Eps => eps::write(drawing, options),
        Format::Dxf => dxf::write(drawing, options),
        Format::Csv | Format::Dat => samples::write(drawing, format, options),
        #[cfg(feature = "preview")]
        Format::Html => preview::html::write(drawing, options),
        #[cfg(feature = "preview")]
        Format::Png => preview::png::write(drawing, options),
        #[cfg(not(feature = "preview"))]
        Format::Html | Format::Png => Err(Error::Unsupported(
            "previews need the `preview` feature".to_owned(),
        )),
    }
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

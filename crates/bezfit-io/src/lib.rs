#![doc = include_str!("../README.md")]

pub use bezfit_curve;
pub use bezfit_format::{Error, Warning, file, json, limits};
#[cfg(feature = "images")]
pub use bezfit_raster::image;

/// Ordered points: tables, workbooks, airfoils, pen data, JSON and SVG, told by content.
pub mod points {
    pub use bezfit_points::{Dates, Decimal, Kind, Options, Order, Points, Series, TimeAxis, read};
}

/// Images: PNG, JPEG, BMP, GIF, TIFF, WebP and PNM, told by content.
#[cfg(feature = "images")]
pub mod raster {
    pub use bezfit_raster::{Raster, read};
}

/// Drawings as files for other programs.
pub mod output {
    use bezfit_curve::Drawing;
    pub use bezfit_output::{Format, Notes, Options, Size, Table, features, notes, physical_size};
    #[doc(hidden)]
    pub use bezfit_output::{band_sections, extent, stated_scale};

    use crate::Error;

    /// Writes a drawing as [`bezfit_output::write`] does, or as one of the two previews.
    ///
    /// # Errors
    /// As that function, and on a preview without the `preview` feature.
    pub fn write(
        drawing: &Drawing,
        format: Format,
        options: &Options<'_>,
    ) -> Result<Vec<u8>, Error> {
        match format {
            #[cfg(feature = "preview")]
            Format::Html => bezfit_preview::html(drawing, options),
            #[cfg(feature = "preview")]
            Format::Png => bezfit_preview::png(drawing, options),
            _ => bezfit_output::write(drawing, format, options),
        }
    }
}

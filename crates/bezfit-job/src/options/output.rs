use bezfit_io::output::{Format, Options, Size};

use super::declare::{Maybe, options};
use super::quantity::Length;
use super::rules::{at_most_one, positive, require};
use crate::{Cause, Error};

options! {
    /// How a drawing is laid out when it is written.
    OutputOptions {
        /// The physical width: of an image with its margins, unless cropped.
        width: Option<Length> = with_width(Length);
        /// The physical height.
        height: Option<Length> = with_height(Length);
        /// Pixels, or the points' units, to the inch. By default it is the file's own.
        dpi: Option<f64> = with_dpi(f64);
        /// Whether the page is the curves' bounds, so that a width or height sizes the part. The
        /// paper of an opaque image is no part of it.
        crop: bool = with_crop(bool);
        /// The distance of a contour round the artwork, for a cutter. It needs a physical size.
        cut_line: Option<Length> = with_cut_line(Length);
        /// Whether lines and circular arcs are fitted in place of curves. DXF then has no splines.
        arcs: bool = with_arcs(bool);
        /// Whether SVG gets circles, ellipses, rectangles and arcs as such, and not as cubics.
        primitives: bool = with_primitives(bool);
        /// Whether lines are written in place of fills, with each shared border only once.
        single_cut: bool = with_single_cut(bool);
        /// The number of points along each path in CSV and DAT.
        samples: Option<usize> = with_samples(usize);
        /// The title of a PDF, EPS or HTML file. The command gives the input's name.
        title: Option<String> = with_title(String);
    }
}

impl OutputOptions {
    /// Checks that these options suit a format, which is worth knowing before a long job.
    ///
    /// # Errors
    /// Fails on a size that is not above zero, on two sizes, and on an option that the format
    /// would ignore.
    pub fn check_format(&self, format: Format) -> Result<(), Error> {
        self.check()?;
        require(
            !self.primitives || format == Format::Svg,
            "--primitives is for SVG output",
        )?;
        let is_table = matches!(format, Format::Csv | Format::Dat);
        require(
            is_table || self.samples.is_none(),
            "--samples is for CSV and DAT output",
        )?;
        require(
            !is_table || self.width.or(self.height).is_none(),
            "samples keep the input's units, so they take no --width or --height",
        )?;
        require(
            format != Format::Json || self.width.or(self.height).is_none(),
            "JSON keeps the input's units, so it takes no --width or --height",
        )?;
        let has_page = matches!(
            format,
            Format::Svg | Format::Pdf | Format::Eps | Format::Dxf
        );
        require(
            self.cut_line.is_none() || has_page || format == Format::Json,
            "--cut-line is for SVG, PDF, EPS, DXF and JSON output",
        )?;
        Ok(require(
            !self.crop || has_page,
            "--crop is for SVG, PDF, EPS and DXF output",
        )?)
    }

    pub(super) fn check(&self) -> Result<(), Cause> {
        positive("--width", self.width.map(|width| width.millimeters))?;
        positive("--height", self.height.map(|height| height.millimeters))?;
        positive("--cut-line", self.cut_line.map(|it| it.millimeters))?;
        positive("--dpi", self.dpi)?;
        require(
            self.samples.is_none_or(|samples| samples >= 2),
            "--samples must be 2 or more",
        )?;
        at_most_one(self, &["width", "height", "dpi"])
    }

    pub(crate) fn is_sized(&self) -> bool {
        self.size().is_some()
    }

    pub(crate) fn writer(&self) -> Options<'_> {
        Options::default()
            .maybe(self.title.as_deref(), Options::with_title)
            .maybe(self.size(), Options::with_size)
            .maybe(self.samples, Options::with_samples)
            .with_arcs(self.arcs)
            .with_primitives(self.primitives)
            .with_single_cut(self.single_cut)
            .with_crop(self.crop)
    }

    fn size(&self) -> Option<Size> {
        let width = self.width.map(|width| Size::Width(width.millimeters));
        let height = self.height.map(|height| Size::Height(height.millimeters));
        width.or(height).or(self.dpi.map(|_| Size::Dpi))
    }
}

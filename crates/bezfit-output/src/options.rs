use bezfit_curve::Drawing;

use bezfit_points::Points;

/// A kind of file that can be written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Scalable Vector Graphics.
    Svg,
    /// The exact form that [`json::read`](bezfit_format::json::read) reads back.
    Json,
    /// One page of PDF.
    Pdf,
    /// Encapsulated PostScript, which has no transparency: colours are mixed with white, and
    /// gradients with the colour beneath them.
    Eps,
    /// AutoCAD's exchange format, as outlines with a layer for each name or colour.
    Dxf,
    /// A self-contained page on which to inspect the curves. `bezfit-preview` writes it.
    Html,
    /// A picture of the curves and their nodes over the input. `bezfit-preview` writes it.
    Png,
    /// Points along the curves, with commas between their coordinates, under a header line.
    Csv,
    /// The same with spaces, and with an airfoil's name as its header.
    Dat,
}

impl Format {
    /// Every format.
    const ALL: &[Self] = &[
        Self::Svg,
        Self::Json,
        Self::Pdf,
        Self::Eps,
        Self::Dxf,
        Self::Html,
        Self::Png,
        Self::Csv,
        Self::Dat,
    ];

    /// The format that a file name's extension stands for, in either case and without the dot.
    pub fn from_extension(extension: &str) -> Option<Self> {
        let matches = |format: &Self| format.extension().eq_ignore_ascii_case(extension);
        Self::ALL.iter().copied().find(matches)
    }

    /// The usual extension, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Json => "json",
            Self::Pdf => "pdf",
            Self::Eps => "eps",
            Self::Dxf => "dxf",
            Self::Html => "html",
            Self::Png => "png",
            Self::Csv => "csv",
            Self::Dat => "dat",
        }
    }
}

/// The physical size of a drawing's page or, where it has none, of its curves.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Size {
    /// The size that the drawing's `dpi` gives, or 96 units to the inch without one.
    Dpi,
    /// This many millimetres wide.
    Width(f64),
    /// This many millimetres high.
    Height(f64),
}

/// Figures to show in the HTML preview, such as a sweep over degrees.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Table {
    /// What the table shows.
    pub caption: String,
    /// The cells; the first row names the columns.
    pub rows: Vec<Vec<String>>,
    /// The index of a row to highlight.
    pub chosen: Option<usize>,
}

impl Table {
    /// A table whose first row names the columns.
    pub fn new(caption: impl Into<String>, rows: Vec<Vec<String>>) -> Self {
        Self {
            caption: caption.into(),
            rows,
            chosen: None,
        }
    }

    /// Highlights the row with this index.
    #[must_use]
    pub fn with_chosen(mut self, row: usize) -> Self {
        self.chosen = Some(row);
        self
    }
}

/// How a drawing is written. JSON ignores all of it but the single cut.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    #[doc(hidden)]
    pub tolerance: Option<f64>,
    #[doc(hidden)]
    pub size: Option<Size>,
    pub(crate) crop: bool,
    pub(crate) stretch: bool,
    #[doc(hidden)]
    pub axis_units: Option<[f64; 2]>,
    pub(crate) arcs: bool,
    pub(crate) primitives: bool,
    pub(crate) single_cut: bool,
    pub(crate) samples: Option<usize>,
    #[doc(hidden)]
    pub even_x: bool,
    #[doc(hidden)]
    pub log_axes: [bool; 2],
    pub(crate) conservative: bool,
    pub(crate) title: Option<&'a str>,
    #[doc(hidden)]
    pub points: Option<&'a Points>,
    #[cfg(feature = "image")]
    #[doc(hidden)]
    pub image: Option<&'a image::DynamicImage>,
    /// The step, in the drawing's units, that every path is rounded to, if they must agree.
    pub(crate) common_step: Option<f64>,
    #[doc(hidden)]
    pub tables: &'a [Table],
    pub(crate) bands: Vec<Option<&'a [[f64; 2]]>>,
}

impl<'a> Options<'a> {
    /// Sets the tolerance that the curves were fitted to.
    ///
    /// Writing moves a path by at most a fiftieth of it, and by no more than the room that the
    /// path's `max_error` leaves. Without it, a fiftieth of `max_error` is the bound.
    #[must_use]
    pub fn with_tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = Some(tolerance);
        self
    }

    /// Gives each path, if it is a function, a band for its samples and its previews: rising x, each
    /// with the half width there.
    #[doc(hidden)]
    #[must_use]
    pub fn with_bands(mut self, bands: Vec<Option<&'a [[f64; 2]]>>) -> Self {
        self.bands = bands;
        self
    }

    #[doc(hidden)]
    pub fn band(&self, path: usize) -> Option<&'a [[f64; 2]]> {
        self.bands.get(path).copied().flatten()
    }

    /// Whether a DXF has a third column as z. Arcs are plane, and a pen's third column is no place.
    #[doc(hidden)]
    pub fn writes_z(&self) -> bool {
        let is_pen = self
            .points
            .is_some_and(|points| points.kind == bezfit_points::Kind::Pen);
        !self.arcs && !is_pen
    }

    /// Sets the physical size. Without one, the drawing's `dpi` gives it.
    #[must_use]
    pub fn with_size(mut self, size: Size) -> Self {
        self.size = Some(size);
        self
    }

    /// Makes the page the bounds of the curves and their strokes, so that a size is theirs.
    #[must_use]
    pub fn with_crop(mut self, crop: bool) -> Self {
        self.crop = crop;
        self
    }

    /// Scales x and y separately to fill a plot of 4 by 3, for axes in unrelated units.
    /// A drawing with a page is never stretched.
    #[must_use]
    pub fn with_stretch(mut self, stretch: bool) -> Self {
        self.stretch = stretch;
        self
    }

    /// Says that the tolerance and each `max_error` are measured after dividing x and y by these
    /// lengths, as when a tolerance is relative to each axis.
    #[must_use]
    pub fn with_axis_units(mut self, units: [f64; 2]) -> Self {
        self.axis_units = Some(units);
        self
    }

    /// Writes DXF as arcs and lines, for cutters that misread splines. Exact arcs are written as
    /// they are, and other curves as arcs within a tenth of the tolerance.
    #[must_use]
    pub fn with_arcs(mut self, arcs: bool) -> Self {
        self.arcs = arcs;
        self
    }

    /// Writes exact circles, ellipses, rectangles and arcs to SVG as such, and not as cubics.
    #[must_use]
    pub fn with_primitives(mut self, primitives: bool) -> Self {
        self.primitives = primitives;
        self
    }

    /// Writes lines in place of fills, with each segment that several paths share only once, so
    /// that a cutter does not pass over it twice.
    #[must_use]
    pub fn with_single_cut(mut self, single_cut: bool) -> Self {
        self.single_cut = single_cut;
        self
    }

    /// Sets the number of points along each path in CSV and DAT. The default is 200.
    #[must_use]
    pub fn with_samples(mut self, samples: usize) -> Self {
        self.samples = Some(samples);
        self
    }

    /// Says that the paths are functions of x, to be sampled at equal steps of x and not of length.
    #[must_use]
    pub fn with_even_x(mut self, even_x: bool) -> Self {
        self.even_x = even_x;
        self
    }

    /// Says that x or y is the logarithm to base 10 of the data, for samples and the previews' ticks.
    #[must_use]
    pub fn with_log_axes(mut self, log_axes: [bool; 2]) -> Self {
        self.log_axes = log_axes;
        self
    }

    /// Makes a rewritten SVG document keep each path whose new data would be no shorter, or would
    /// shift its dashes or the corners of its stroke. The document then never grows.
    #[must_use]
    pub fn with_conservative_rewrite(mut self, conservative: bool) -> Self {
        self.conservative = conservative;
        self
    }

    /// Sets the title of a PDF, EPS or HTML file.
    #[must_use]
    pub fn with_title(mut self, title: &'a str) -> Self {
        self.title = Some(title);
        self
    }

    /// Gives the points that were fitted, for previews to show with their residuals.
    ///
    /// If they were read from SVG, the drawing is from [`Points::to_drawing`] and no size or crop is set,
    /// SVG output is that document with only its path data changed.
    #[must_use]
    pub fn with_points(mut self, points: &'a Points) -> Self {
        self.points = Some(points);
        self
    }

    /// Gives the image that was traced, for previews to show under the curves.
    #[cfg(feature = "image")]
    #[must_use]
    pub fn with_image(mut self, image: &'a image::DynamicImage) -> Self {
        self.image = Some(image);
        self
    }

    /// Gives tables for the HTML preview to show.
    #[must_use]
    pub fn with_tables(mut self, tables: &'a [Table]) -> Self {
        self.tables = tables;
        self
    }

    /// The name of a drawing's only shape, or else the title that was given.
    #[doc(hidden)]
    pub fn title_of(&self, drawing: &'a Drawing) -> Option<&'a str> {
        match drawing.shapes.as_slice() {
            [only] => only.name.as_deref().or(self.title),
            _ => self.title,
        }
    }
}

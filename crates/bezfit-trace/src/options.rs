use bezfit_edges::ink::{self, Kind};
use bezfit_edges::outline;

use crate::{Color, Error};

/// Overrides for what the tracer would decide from the image. Values are checked by
/// [`trace`](crate::trace).
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    pub(crate) tolerance: Option<f64>,
    pub(crate) effort: Option<f64>,
    pub(crate) centerline: bool,
    pub(crate) ink: ink::Options,
    pub(crate) outline: outline::Options,
    pub(crate) mono: Option<bool>,
    pub(crate) regions: bezfit_regions::Options,
    pub(crate) cutout: bool,
    pub(crate) strokes: bool,
    pub(crate) layers: bool,
    pub(crate) arcs: bool,
    pub(crate) speck_size: Option<usize>,
    pub(crate) without_background: bool,
    pub(crate) silhouette: bool,
    pub(crate) detail: Option<u8>,
    pub(crate) restore: Option<bool>,
    /// The deviation of a restored image's edges from the true ones, in its pixels.
    pub(crate) edge_noise: Option<f64>,
    pub(crate) progress: bezfit_curve::Progress,
}

impl Options {
    /// Sets how far a curve may be from the measured edge, in pixels. Larger gives fewer
    /// segments. By default it follows from how closely the image shows its edges.
    #[must_use]
    pub fn with_tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = Some(tolerance);
        self
    }

    /// Scales the work spent on improving each curve; 0 is quickest. By default it is 1, and
    /// less for an image with very long edges.
    #[must_use]
    pub fn with_effort(mut self, effort: f64) -> Self {
        self.effort = Some(effort);
        self
    }

    /// Sets whether to trace lines as strokes, with one path down the middle of each and the
    /// width of its pen, in place of filled outlines. Strokes are black, unless
    /// [`with_colors`](Self::with_colors) or [`with_palette`](Self::with_palette) keeps the pens apart.
    #[must_use]
    pub fn with_centerline(mut self, centerline: bool) -> Self {
        self.centerline = centerline;
        self
    }

    /// Sets the grey level below which pixels are dark. By default it is midway from ink to paper.
    #[must_use]
    pub fn with_threshold(mut self, threshold: u8) -> Self {
        self.ink = self.ink.with_threshold(threshold);
        self.mono.get_or_insert(true);
        self
    }

    /// Sets whether the light pixels are the ink. By default they are if the image's border is
    /// dark, and much of the rest too.
    #[must_use]
    pub fn with_invert(mut self, invert: bool) -> Self {
        self.ink = self.ink.with_invert(invert);
        self.mono.get_or_insert(true);
        self
    }

    /// Sets how the image shows its edges.
    #[must_use]
    pub fn with_kind(mut self, kind: Kind) -> Self {
        self.ink = self.ink.with_kind(kind);
        self.regions = self.regions.with_kind(kind);
        self
    }

    /// Sets whether to even out the lighting. By default that is done if the paper is not of one
    /// level and no threshold is set.
    #[must_use]
    pub fn with_flatten(mut self, flatten: bool) -> Self {
        self.ink = self.ink.with_flatten(flatten);
        self.mono.get_or_insert(true);
        self
    }

    /// Drops shapes and holes of at most this many pixels; 0 keeps all. By default it is 2 in a
    /// bilevel image, more in a blurred one, and 0 in an anti-aliased one.
    #[must_use]
    pub fn with_speck_size(mut self, pixels: usize) -> Self {
        self.outline = self.outline.with_speck_size(pixels);
        self.regions = self.regions.with_speck_size(pixels);
        self.speck_size = Some(pixels);
        self
    }

    /// Sets whether to trace the image as black ink, and not in its colours. By default that is
    /// done if it has none, or if a threshold, inversion or flattening is set.
    #[must_use]
    pub fn with_mono(mut self, mono: bool) -> Self {
        self.mono = Some(mono);
        self
    }

    /// Traces in at most this many of the image's colours, from 1 to 255, besides transparency.
    /// Replaces [`with_palette`](Self::with_palette).
    #[must_use]
    pub fn with_colors(mut self, colors: usize) -> Self {
        self.regions = self.regions.with_colors(colors);
        self.with_mono(false)
    }

    /// Traces each colour of the image as the nearest of these 1 to 255. Transparency stays.
    /// Replaces [`with_colors`](Self::with_colors).
    #[must_use]
    pub fn with_palette(mut self, palette: impl IntoIterator<Item = Color>) -> Self {
        self.regions = self.regions.with_palette(palette);
        self.with_mono(false)
    }

    /// Sets whether coloured shapes lie side by side and share their edges exactly, as a cutter
    /// needs. By default each goes on beneath those above it.
    #[must_use]
    pub fn with_cutout(mut self, cutout: bool) -> Self {
        self.cutout = cutout;
        self
    }

    /// Sets whether a line of even width becomes a stroke, round its fill if it has one. All else
    /// stays a fill. Centrelines and cut-out shapes are not changed by it.
    #[must_use]
    pub fn with_strokes(mut self, strokes: bool) -> Self {
        self.strokes = strokes;
        self
    }

    /// Sets whether the shapes of each colour are painted together, so that the colour can be one
    /// layer. Where it shows through a later colour, that gets a hole.
    #[must_use]
    pub fn with_layers(mut self, layers: bool) -> Self {
        self.layers = layers;
        self
    }

    /// Sets whether to fit only lines and circular arcs, which [`Path::arcs`](bezfit_curve::Path::arcs)
    /// gives back. By default an arc is exact only where the pixels show one.
    #[must_use]
    pub fn with_arcs(mut self, arcs: bool) -> Self {
        self.arcs = arcs;
        self
    }

    /// Sets whether shading comes back as gradients, which is the default, or as bands of flat
    /// colour. A number of colours, a palette and cutting out all mean bands.
    #[must_use]
    pub fn with_gradients(mut self, gradients: bool) -> Self {
        self.regions = self.regions.with_gradients(gradients);
        self
    }

    /// Sets how closely texture and shading are followed, from 0 to 100; more counts as 100. The
    /// default is 50. Flat artwork and lettering are exact at any detail.
    #[must_use]
    pub fn with_detail(mut self, detail: u8) -> Self {
        self.regions = self.regions.with_detail(detail);
        self.detail = Some(detail.min(100));
        self
    }

    /// Sets whether an opaque image in colour keeps the shape of its background, as by default.
    #[must_use]
    pub fn with_background(mut self, background: bool) -> Self {
        self.without_background = !background;
        self
    }

    /// Sets whether to trace all that is not transparent as black ink, whatever its colours.
    /// A [threshold](Self::with_threshold) is then a level of transparency.
    #[must_use]
    pub fn with_silhouette(mut self, silhouette: bool) -> Self {
        self.silhouette = silhouette;
        self
    }

    /// Sets whether the image is first restored by [`bezfit_restore`], which undoes resizing and
    /// compression and makes small lettering sharp. By default that is done for artwork that
    /// shows either.
    #[must_use]
    pub fn with_restore(mut self, restore: bool) -> Self {
        self.restore = Some(restore);
        self
    }

    /// Reports how much of the work is done, and lets the watcher cancel it.
    #[must_use]
    pub fn with_progress(mut self, progress: bezfit_curve::Progress) -> Self {
        self.progress = progress;
        self
    }

    /// The same for an image that is so many times as large.
    pub(crate) fn scaled(&self, scale: usize) -> Self {
        let mut scaled = self.clone();
        scaled.tolerance = self.tolerance.map(|it| (it * scale as f64).min(f64::MAX));
        match self.speck_size {
            Some(size) => scaled.with_speck_size(size.saturating_mul(scale * scale)),
            None => scaled,
        }
    }

    pub(crate) fn chooses_colors(&self) -> bool {
        self.regions.choice().count().is_some()
    }

    pub(crate) fn asks_for_ink(&self) -> bool {
        self.mono == Some(true) || self.silhouette
    }

    /// Whether an option says how the image's own levels are to be read.
    pub(crate) fn reads_own_pixels(&self) -> bool {
        self.ink != ink::Options::default() || self.centerline || self.silhouette
    }

    /// Whether no option makes the tracer leave out what it can see.
    pub(crate) fn is_automatic(&self) -> bool {
        self.speck_size.is_none() && self.mono.is_none() && !self.centerline
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let invalid = |name, range, value| Err(Error::InvalidOption { name, range, value });
        match (self.tolerance, self.effort) {
            (Some(value), _) if !(value.is_finite() && value > 0.0) => {
                invalid("the tolerance", "positive and finite", value)
            }
            (_, Some(value)) if !(value.is_finite() && value >= 0.0) => {
                invalid("the effort", "zero or more, and finite", value)
            }
            _ => Ok(()),
        }
    }
}

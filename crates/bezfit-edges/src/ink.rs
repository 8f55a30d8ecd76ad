//! Tells ink from paper, and how the image was made.
//!
//! [`measure`] finds which of light and dark is the ink, evens out the lighting, and turns every
//! pixel into the share of it that ink covers. A faint stroke is measured against its own ridge, so
//! it covers its pixels as fully as a dark one. [`measure`] also reads blur and noise, which say how
//! closely an edge can be known. Time and memory are proportional to the number of pixels.

mod faint;
mod gamma;
mod ghosts;
mod levels;
mod lighting;
mod ridges;

use ndarray::{Array2, ArrayView2};

use crate::capture;
pub use crate::capture::Kind;
use crate::mask::Mask;
use crate::threshold::histogram;
use levels::Levels;
use lighting::Cells;

/// Overrides for what [`measure`] would decide from the image.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    threshold: Option<u8>,
    invert: Option<bool>,
    kind: Option<Kind>,
    flatten: Option<bool>,
}

impl Options {
    /// Sets the level below which pixels are dark. By default it is midway from the paper to each
    /// stroke's own level.
    #[must_use]
    pub fn with_threshold(mut self, threshold: u8) -> Self {
        self.threshold = Some(threshold);
        self
    }

    /// Sets whether the light pixels are the ink. By default they are if the image's border is
    /// dark, and much of the rest too.
    #[must_use]
    pub fn with_invert(mut self, invert: bool) -> Self {
        self.invert = Some(invert);
        self
    }

    /// Sets how the image shows its edges.
    #[must_use]
    pub fn with_kind(mut self, kind: Kind) -> Self {
        self.kind = Some(kind);
        self
    }

    /// Sets whether to even out the lighting. By default that is done if the paper is not of one
    /// level and no threshold is set.
    #[must_use]
    pub fn with_flatten(mut self, flatten: bool) -> Self {
        self.flatten = Some(flatten);
        self
    }
}

/// An image as ink on paper.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Ink {
    /// How much of each pixel is ink, from 0 to 255.
    pub coverage: Array2<u8>,
    /// How the image shows its edges.
    pub kind: Kind,
    /// The standard deviation of the blur in pixels, beyond a pixel's own width.
    pub blur: f64,
    /// The standard deviation of the noise, as a share of the contrast.
    pub noise: f64,
    /// Whether the light pixels are the ink.
    pub inverted: bool,
    pub(crate) is_pixel_art: bool,
}

/// The level of plain paper after [`even_light`], with room above it for noise.
pub const EVEN_PAPER: u8 = 224;

/// Divides an image of dark marks on paper, or one channel of it, by the paper's level around each
/// pixel, so that the paper is [`EVEN_PAPER`] everywhere.
pub fn even_light(image: ArrayView2<'_, u8>) -> Array2<u8> {
    let mut levels = image.as_standard_layout().into_owned();
    if !levels.is_empty() {
        Cells::new(levels.view(), capture::grain(levels.view())).flatten(levels.view_mut());
    }
    levels
}

/// Finds the ink in a grey image, given as rows of levels from black (0) to white (255).
///
/// ```
/// use bezfit_edges::{ink, ndarray::Array2};
///
/// // A light bar on a dark ground.
/// let image = Array2::from_shape_fn((30, 30), |(y, x)| {
///     if (5..25).contains(&x) && (12..18).contains(&y) { 230 } else { 20 }
/// });
/// let ink = ink::measure(image.view(), &ink::Options::default());
/// assert!(ink.inverted);
/// assert_eq!([ink.coverage[[15, 15]], ink.coverage[[0, 0]]], [255, 0]);
/// ```
pub fn measure(image: ArrayView2<'_, u8>, options: &Options) -> Ink {
    let counts = histogram(image);
    let even = levels::is_even(&counts);
    let inverted = options
        .invert
        .unwrap_or_else(|| levels::is_light_on_dark(image, &counts, options.threshold));
    // Dark ink in even light is the common case, and needs no copy.
    let mut pixels = image.as_standard_layout();
    let mut counts = counts;
    if inverted {
        pixels.mapv_inplace(|level| !level);
        counts.reverse();
    }
    let mut noise = 0.0;
    if !even || options.flatten == Some(true) {
        noise = capture::grain(pixels.view());
        if options.flatten.unwrap_or(options.threshold.is_none()) {
            noise *= Cells::new(pixels.view(), noise).flatten(pixels.view_mut());
            counts = histogram(pixels.view());
        }
    }
    let middle = options.threshold.map(|threshold| {
        if inverted {
            255.5 - f64::from(threshold)
        } else {
            f64::from(threshold) - 0.5
        }
    });
    let levels = Levels::new(&counts, noise, middle);
    let mut pixels = levels.cover(pixels.view(), &counts);
    let mut noise = noise / levels.contrast();
    let two_levels = counts.iter().filter(|&&count| count > 0).count() <= 2;
    let (kind, blur, is_pixel_art) = match options.kind {
        None | Some(Kind::Bilevel) if two_levels => {
            (Kind::Bilevel, 0.0, capture::is_pixel_art(pixels.view()))
        }
        asked => {
            let mut found = capture::measure_coverage(pixels.view(), noise);
            if options.threshold.is_none()
                && asked != Some(Kind::Bilevel)
                && let Some(gain) = faint::strengthen(&mut pixels, &found)
            {
                noise *= gain;
                found = capture::measure_coverage(pixels.view(), noise);
            }
            let kind = asked.unwrap_or(found.kind);
            if kind == Kind::AntiAliased && options.threshold.is_none() {
                let mask = Mask::new(pixels.view(), |level| level >= 128);
                gamma::linearize(&mut pixels, &mask);
            }
            let blur = if kind == Kind::Scan { found.blur } else { 0.0 };
            (kind, blur, found.is_pixel_art)
        }
    };
    Ink {
        coverage: pixels,
        kind,
        blur,
        noise,
        inverted,
        is_pixel_art,
    }
}

//! How a drawing became pixels: the one measurement that ink, colour and centrelines share.
//!
//! An image is taken as a drawing that was rendered, blurred and made noisy. [`measure`] reads the
//! blur and the noise from the image's own strong edges, on a sample of its rows and columns.
//! Images are indexed `[row, column, channel]`, with grey, grey and alpha, RGB or RGBA channels.

mod crossings;
mod enlargement;
mod gray;
mod matte;
mod palette;
mod pixel_art;
mod profile;
mod roughness;
mod source;

use std::cell::LazyCell;

use ndarray::{Array2, ArrayView2, ArrayView3, Axis};

use crossings::Levels;
pub use enlargement::before_enlarging;
pub use gray::{gray_levels, is_pale_on_clear, luma};
pub use matte::without_matte;
use profile::Profile;
use source::Source;

/// The blur, in pixels, from which an edge is wider than any renderer draws it.
const SOFT: f64 = 0.36;
/// The noise, as a share of the contrast, from which levels no longer measure area well.
const NOISY: f64 = 0.008;

/// The blur of hue, in pixels, from which it was stored at a lower resolution than brightness.
const SUBSAMPLED: f64 = 0.45;
/// The most noise, in levels, that rounding alone leaves in a gradient.
const ROUNDING: f64 = 0.85;
/// The most fringe that it leaves at the edge of transparency, in levels.
const ROUNDING_FRINGE: f64 = 12.0;
/// The most overshoot that it can fake, as a share of the step.
const ROUNDING_OVERSHOOT: f64 = 0.02;

/// How an image shows its edges.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A pixel's level measures the area covered, as a renderer draws it.
    AntiAliased,
    /// A pixel is ink or paper, so it only bounds where the edge is.
    Bilevel,
    /// Edges are blurred or noisy, as from a scanner, a camera or resizing.
    Scan,
}

/// What happened to a drawing on its way into an image. Noise is in levels, from 0 to 255.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Capture {
    /// A summary of the other figures.
    pub kind: Kind,
    /// The standard deviation of the blur in pixels, beyond a pixel's own width.
    pub blur: f64,
    /// The further blur of hue alone, which JPEG and WebP store at half the resolution.
    pub chroma_blur: f64,
    /// The standard deviation of the noise all over the image, as from a sensor or from dither.
    pub grain: f64,
    /// The standard deviation of the noise beside strong edges, as from compression.
    pub ringing: f64,
    /// How far an edge swings beyond its two colours, as a share of the step between them.
    /// Sharpening and Lanczos resizing leave such halos.
    pub overshoot: f64,
    /// How far the pixels on an edge are from the blends of its two colours, where the image was
    /// reduced to a palette.
    pub blend_error: f64,
    /// How far the colour of nearly clear pixels is from that of the shape that they edge.
    /// Resizing without premultiplied alpha mixes in the colour stored under the transparency.
    pub fringe: f64,
    /// The step between neighbouring colours, where shading or a colour that a palette lacked has
    /// been reduced to that palette; otherwise 0.
    pub quantization: f64,
    /// Whether those steps are dither, and not bands.
    pub is_dithered: bool,
    /// Whether the image is small, hard-edged and so busy that every pixel is meant.
    pub is_pixel_art: bool,
}

impl Capture {
    /// A rendering by exact area, with no damage.
    #[doc(hidden)]
    pub const CLEAN: Self = Self {
        kind: Kind::AntiAliased,
        blur: 0.0,
        chroma_blur: 0.0,
        grain: 0.0,
        ringing: 0.0,
        overshoot: 0.0,
        blend_error: 0.0,
        fringe: 0.0,
        quantization: 0.0,
        is_dithered: false,
        is_pixel_art: false,
    };

    /// Whether the edges are no wider than a renderer draws them.
    pub fn is_sharp(&self) -> bool {
        self.blur < SOFT
    }

    /// Whether hue was stored more coarsely than brightness, as by JPEG.
    pub fn has_coarse_chroma(&self) -> bool {
        self.chroma_blur >= SUBSAMPLED && self.noise() > ROUNDING
    }

    /// Whether it has more fringe than rounding leaves.
    #[doc(hidden)]
    pub fn has_fringe(&self) -> bool {
        self.fringe > ROUNDING_FRINGE
    }

    /// Whether it has no more blur, noise or halos than a renderer leaves.
    #[doc(hidden)]
    pub fn is_as_rendered(&self) -> bool {
        self.is_sharp() && self.noise() <= ROUNDING && self.overshoot <= ROUNDING_OVERSHOOT
    }

    /// The larger of the grain and the ringing.
    pub fn noise(&self) -> f64 {
        self.grain.max(self.ringing)
    }

    /// `noise` is a share of the contrast.
    fn new(source: &Source<'_>, profile: &Profile, grain: f64, noise: f64) -> Self {
        let is_pixel_art = pixel_art::is_pixel_art(source);
        let kind = match () {
            () if profile.is_hard || is_pixel_art => Kind::Bilevel,
            () if profile.blur >= SOFT || noise >= NOISY => Kind::Scan,
            () => Kind::AntiAliased,
        };
        Self {
            kind,
            blur: profile.blur,
            chroma_blur: profile.chroma_blur,
            grain,
            ringing: profile.ringing,
            overshoot: profile.overshoot,
            blend_error: 0.0,
            fringe: profile.fringe,
            quantization: 0.0,
            is_dithered: false,
            is_pixel_art,
        }
    }
}

/// Measures how an image was captured. Channels beyond the fourth are ignored.
pub fn measure(image: ArrayView3<'_, u8>) -> Capture {
    let image = image.as_standard_layout();
    let source = Source::new(&image.view());
    let (profile, grain) = rayon::join(
        || Profile::new(&source, Levels::Local),
        || roughness::grain(&source),
    );
    let has_palette = LazyCell::new(|| palette::has_palette(&source));
    let steps = palette::steps(&source)
        .filter(|_| *has_palette)
        .unwrap_or_default();
    Capture {
        // Without a palette, what strays from a blend is a thin line along the edge.
        blend_error: profile.blend_error
            * f64::from(profile.blend_error > ROUNDING && *has_palette),
        quantization: steps.height,
        is_dithered: steps.are_dither,
        ..Capture::new(&source, &profile, grain, grain.max(profile.ringing) / 255.0)
    }
}

/// The standard deviation of the noise or texture in each square of [`ROUGHNESS_CELL`] pixels, in
/// levels. Edges and lettering on a plain ground add nothing to it.
pub fn roughness(image: ArrayView3<'_, u8>) -> Array2<f32> {
    roughness::cells(&Source::new(&image.as_standard_layout().view()), 1)
}

/// The side of a cell of [`roughness`], in pixels.
pub const ROUGHNESS_CELL: usize = 16;

/// The grain of a grey image.
pub(crate) fn grain(levels: ArrayView2<'_, u8>) -> f64 {
    let image = levels.insert_axis(Axis(2));
    roughness::grain(&Source::new(&image.as_standard_layout().view()))
}

/// Measures ink's coverage, whose edges all run from 0 to 255, however thin the stroke.
/// `noise` is a share of that contrast.
pub(crate) fn measure_coverage(coverage: ArrayView2<'_, u8>, noise: f64) -> Capture {
    let image = coverage.insert_axis(Axis(2));
    let image = image.as_standard_layout();
    let source = Source::new(&image.view());
    let profile = Profile::new(&source, Levels::Full);
    Capture::new(&source, &profile, 255.0 * noise, noise)
}

/// Whether coverage with only two levels is pixel art. Nothing else needs measuring in it.
pub(crate) fn is_pixel_art(coverage: ArrayView2<'_, u8>) -> bool {
    let image = coverage.insert_axis(Axis(2));
    pixel_art::is_pixel_art(&Source::new(&image.as_standard_layout().view()))
}

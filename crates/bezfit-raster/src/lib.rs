#![doc = include_str!("../README.md")]

#[cfg(feature = "decoders")]
mod decode;
mod gray;

use std::borrow::Cow;

pub use bezfit_format::{Error, Warning, limits};
#[doc(hidden)]
pub use gray::is_pale_on_clear;
pub use image;
use image::{DynamicImage, GrayImage};

/// A decoded image, the right way up.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Raster {
    /// The pixels in sRGB, with their alpha and at their own depth. Palettes and CMYK become RGB.
    pub image: DynamicImage,
    /// Pixels to the inch along x and y, if the file states it.
    pub dpi: Option<[f64; 2]>,
    /// What the reader left out.
    pub warnings: Vec<Warning>,
}

impl Raster {
    /// The image in 8-bit grey on white paper, for methods that take nothing else. Near-white
    /// artwork on transparency becomes dark. An image that is grey already is not copied.
    pub fn to_gray(&self) -> Cow<'_, GrayImage> {
        gray::flatten(&self.image)
    }
}

/// Pixels in memory, which have no resolution.
impl From<DynamicImage> for Raster {
    fn from(image: DynamicImage) -> Self {
        Self {
            image,
            dpi: None,
            warnings: Vec::new(),
        }
    }
}

/// Decodes an image, or the first frame or page of several, and applies its colour profile and
/// its EXIF orientation.
///
/// ```
/// let raster = bezfit_raster::read(b"P2 2 1 255 0 200\n")?;
/// assert_eq!(raster.to_gray().as_raw(), &[0, 200]);
/// # Ok::<(), bezfit_raster::Error>(())
/// ```
///
/// # Errors
/// Fails on other formats, on files that are damaged or cut short, on more than
/// [`MAX_PIXELS`](limits::MAX_PIXELS) before decoding, and always without the `decoders` feature.
#[cfg_attr(not(feature = "decoders"), expect(unused_variables))]
pub fn read(bytes: &[u8]) -> Result<Raster, Error> {
    #[cfg(feature = "decoders")]
    return decode::read(bytes);
    #[cfg(not(feature = "decoders"))]
    Err(Error::Unsupported(
        "this program was built without its image decoders".to_owned(),
    ))
}

//! A file's bytes to its pixels, with the format told by content.

mod color;
mod directory;
mod fax;
mod jpeg;
mod jpeg_scans;
mod pbm;
mod resolution;
mod tiff;

use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use self::color::Profile;
use self::directory::Directory;
use crate::Raster;
use bezfit_format::limits::{self, MAX_PIXELS};
use bezfit_format::{Error, Warning, foreign};

/// What a decoder may allocate: the largest image in RGBA at 16 bits.
const MOST_DECODED_BYTES: u64 = 8 * MAX_PIXELS;

pub(crate) fn read(bytes: &[u8]) -> Result<Raster, Error> {
    let format = Directory::new(bytes)
        .map(|_| ImageFormat::Tiff)
        .or_else(|| image::guess_format(bytes).ok())
        .filter(ImageFormat::reading_enabled);
    let format = format.ok_or_else(|| unknown(bytes))?;
    let tags = Directory::new(bytes);
    let more_pages = tags.as_ref().is_some_and(Directory::has_next);
    let cause = more_pages.then_some("the file has several pages, and only the first was read");
    let mut warnings = Vec::from_iter(cause.map(|cause| Warning::new(None, cause, None)));
    let Stored {
        mut image,
        exif,
        profile,
    } = match &tags {
        Some(tags) => decode_tiff(bytes, tags)?,
        None if bytes.starts_with(b"P4") => Stored {
            image: pbm::read(bytes)?.into(),
            exif: None,
            profile: Profile::Absent,
        },
        None if format == ImageFormat::Jpeg => decode(&jpeg_scans::whole(bytes)?, format)?,
        None => decode(bytes, format)?,
    };
    warnings.extend(profile.apply(&mut image));
    let exif = exif
        .as_deref()
        .map(|exif| exif.strip_prefix(b"Exif\0\0").unwrap_or(exif));
    let tags = tags.or_else(|| Directory::new(exif?));
    let mut dpi = resolution::read(bytes, format, tags.as_ref());
    let turn = tags.and_then(|tags| u8::try_from(tags.value(directory::ORIENTATION)?).ok());
    if let Some(orientation) = turn.and_then(Orientation::from_exif) {
        image.apply_orientation(orientation);
        // Orientations 5 to 8 exchange the axes.
        if turn >= Some(5) {
            dpi = dpi.map(|[x, y]| [y, x]);
        }
    }
    Ok(Raster {
        image,
        dpi,
        warnings,
    })
}

fn unknown(bytes: &[u8]) -> Error {
    /// Enough to tell a text file's kind.
    const HEAD: usize = 4096;
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD)]);
    let kind = foreign::by_signature(bytes).or(foreign::by_text(&head));
    let known = "not a PNG, JPEG, BMP, GIF, TIFF, WebP or PNM image";
    Error::Unsupported(match kind {
        _ if bytes.is_empty() => "the file is empty".to_owned(),
        Some(kind) => format!("this is {kind}, {known}"),
        None => known.to_owned(),
    })
}

/// The pixels as they are stored, with what is still to be applied to them.
struct Stored {
    image: DynamicImage,
    exif: Option<Vec<u8>>,
    profile: Profile,
}

fn decode_tiff(bytes: &[u8], tags: &Directory<'_>) -> Result<Stored, Error> {
    if tags.is_cut_short() {
        return Err(Error::malformed("the TIFF image is cut short"));
    }
    let profile = tags.values(directory::ICC_PROFILE);
    let profile = profile.map(|bytes| Vec::from_iter(bytes.map(|byte| byte as u8)));
    let mut profile = Profile::new(profile.as_deref());
    let bytes = tiff::in_usual_bit_order(bytes, tags);
    let image = match tiff::read(&bytes, tags, &mut profile)? {
        Some(image) => image,
        None => decode(&bytes, ImageFormat::Tiff)?.image,
    };
    Ok(Stored {
        image,
        exif: None,
        profile,
    })
}

fn decode(bytes: &[u8], format: ImageFormat) -> Result<Stored, Error> {
    let fault = |error| describe(error, format);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut allowed = Limits::no_limits();
    allowed.max_alloc = Some(2 * MOST_DECODED_BYTES);
    reader.limits(allowed);
    let mut decoder = reader.into_decoder().map_err(fault)?;
    let (width, height) = decoder.dimensions();
    check_size(width, height)?;
    // Damaged metadata is no reason to refuse the pixels.
    let exif = decoder.exif_metadata().ok().flatten();
    let mut profile = Profile::new(decoder.icc_profile().ok().flatten().as_deref());
    let has_inks = format == ImageFormat::Jpeg && profile.is_for_inks();
    let image = match has_inks
        .then(|| jpeg::read_inks(bytes, &mut profile))
        .flatten()
    {
        Some(image) => image,
        None => DynamicImage::from_decoder(decoder).map_err(fault)?,
    };
    Ok(Stored {
        image,
        exif,
        profile,
    })
}

fn check_size(width: u32, height: u32) -> Result<(), Error> {
    if width == 0 || height == 0 {
        return Err(Error::malformed("the image has no pixels"));
    }
    limits::check(u64::from(width) * u64::from(height), MAX_PIXELS, "pixels")
}

fn describe(error: ImageError, format: ImageFormat) -> Error {
    let name = format!("{format:?}").to_uppercase();
    let detail = error
        .to_string()
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    match error {
        ImageError::Limits(_) => limits::too_many_pixels(),
        ImageError::Unsupported(_) => Error::Unsupported(detail),
        ImageError::IoError(_) => {
            Error::malformed(format!("the {name} image is cut short or damaged"))
        }
        _ => Error::malformed(format!(
            "the {name} image is cut short or damaged: {detail}"
        )),
    }
}

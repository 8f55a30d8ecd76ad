//! The resolution that an image file states, which the decoders do not report.

use image::ImageFormat;

use super::directory::{Directory, RESOLUTION_UNIT, X_RESOLUTION, Y_RESOLUTION};

const METERS_PER_INCH: f64 = 0.0254;
const CENTIMETERS_PER_INCH: f64 = 2.54;
/// Resolutions up to this are placeholders that some programs write for "unknown".
const PLACEHOLDER_DPI: f64 = 1.0;

/// Pixels to the inch along the stored x and y.
pub(super) fn read(
    bytes: &[u8],
    format: ImageFormat,
    exif: Option<&Directory<'_>>,
) -> Option<[f64; 2]> {
    let own = match format {
        ImageFormat::Png => png(bytes),
        ImageFormat::Jpeg => jfif(bytes),
        ImageFormat::Bmp => bmp(bytes),
        _ => None,
    };
    let usable = |dpi: &[f64; 2]| {
        dpi.iter()
            .all(|&dpi| dpi.is_finite() && dpi > PLACEHOLDER_DPI)
    };
    own.filter(usable).or_else(|| tags(exif?).filter(usable))
}

fn field<const N: usize>(bytes: &[u8], at: usize) -> Option<[u8; N]> {
    bytes.get(at..)?.first_chunk().copied()
}

/// Whole pixels to the metre cannot state 300 dpi, so the whole dpi that was meant is restored.
fn from_per_meter(per_meter: u32) -> f64 {
    let dpi = f64::from(per_meter) * METERS_PER_INCH;
    if (dpi - dpi.round()).abs() < METERS_PER_INCH {
        dpi.round()
    } else {
        dpi
    }
}

fn png(bytes: &[u8]) -> Option<[f64; 2]> {
    let mut chunk = bytes.get(8..)?;
    while &field(chunk, 4)? != b"pHYs" {
        let length = u32::from_be_bytes(field(chunk, 0)?) as usize;
        chunk = chunk.get(length.checked_add(12)?..)?;
    }
    let per_meter = [field(chunk, 8)?, field(chunk, 12)?].map(u32::from_be_bytes);
    (chunk.get(16) == Some(&1)).then(|| per_meter.map(from_per_meter))
}

fn jfif(bytes: &[u8]) -> Option<[f64; 2]> {
    let mut segment = bytes.get(2..)?;
    while &field(segment, 4)? != b"JFIF\0" {
        let [0xff, 0xe0..=0xfe, high, low] = field(segment, 0)? else {
            return None;
        };
        segment = segment.get(2 + usize::from(u16::from_be_bytes([high, low]))..)?;
    }
    let scale = match segment.get(11)? {
        1 => 1.0,
        2 => CENTIMETERS_PER_INCH,
        _ => return None,
    };
    let density = [field(segment, 12)?, field(segment, 14)?].map(u16::from_be_bytes);
    Some(density.map(|density| f64::from(density) * scale))
}

fn bmp(bytes: &[u8]) -> Option<[f64; 2]> {
    let header_size = u32::from_le_bytes(field(bytes, 14)?);
    let per_meter = [field(bytes, 38)?, field(bytes, 42)?].map(u32::from_le_bytes);
    (header_size >= 40).then(|| per_meter.map(from_per_meter))
}

fn tags(directory: &Directory<'_>) -> Option<[f64; 2]> {
    let scale = match directory.value(RESOLUTION_UNIT) {
        None | Some(2) => 1.0,
        Some(3) => CENTIMETERS_PER_INCH,
        Some(_) => return None,
    };
    let dpi = |tag| {
        let mut parts = directory.values(tag)?;
        Some(scale * parts.next()? as f64 / parts.next().unwrap_or(1) as f64)
    };
    Some([dpi(X_RESOLUTION)?, dpi(Y_RESOLUTION)?])
}

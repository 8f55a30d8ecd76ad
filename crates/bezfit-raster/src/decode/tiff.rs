//! The kinds of TIFF that the `image` crate refuses or misreads: fax codes, palettes, 2 and 4 bits
//! of grey, grey with alpha, YCbCr, CMYK, separate planes, tiles, associated alpha, and reversed bits.

mod samples;

use std::borrow::Cow;

use image::{DynamicImage, ImageBuffer, Luma, LumaA, Rgb, Rgba};
use samples::Samples;

use super::color::{self, Profile};
use super::directory::{self, Directory, JPEG};
use super::fax;
use bezfit_format::Error;

const WHITE_IS_ZERO: u64 = 0;
const BLACK_IS_ZERO: u64 = 1;
const RGB: u64 = 2;
const PALETTE: u64 = 3;
const CMYK: u64 = 5;
const Y_CB_CR: u64 = 6;
/// Kinds of extra sample. Associated alpha has been multiplied into the colours.
const ASSOCIATED_ALPHA: u64 = 1;
const STRAIGHT_ALPHA: u64 = 2;

/// The file with the bits of its pixel data in the usual order.
pub(super) fn in_usual_bit_order<'a>(bytes: &'a [u8], tags: &Directory<'_>) -> Cow<'a, [u8]> {
    // JPEG has an order of its own, and the fax reader takes either.
    let has_own_order = tags.value(directory::COMPRESSION) == Some(JPEG) || fax::applies(tags);
    if tags.value(directory::FILL_ORDER) != Some(2) || has_own_order {
        return bytes.into();
    }
    let mut chunks = Vec::from_iter(tags.chunks());
    chunks.sort_unstable();
    // Blank tiles may share their data, which must be reversed only once.
    let (mut copy, mut done) = (bytes.to_vec(), 0);
    for chunk in chunks {
        let [start, end] = chunk.map(|at| at.clamp(done, bytes.len() as u64));
        copy[start as usize..end as usize]
            .iter_mut()
            .for_each(|byte| *byte = byte.reverse_bits());
        done = end;
    }
    copy.into()
}

/// `None` for the kinds that are left to the `image` crate. A profile for inks is used up.
pub(super) fn read(
    bytes: &[u8],
    tags: &Directory<'_>,
    profile: &mut Profile,
) -> Result<Option<DynamicImage>, Error> {
    if fax::applies(tags) {
        return Ok(Some(fax::read(bytes, tags)?.into()));
    }
    tags.size()?;
    tags.check_texts()?;
    let depth = tags.value(directory::BITS_PER_SAMPLE).unwrap_or(1);
    let count = tags.value(directory::SAMPLES_PER_PIXEL).unwrap_or(1);
    let is_planar = tags.value(directory::PLANAR_CONFIGURATION) == Some(2) && count > 1;
    let is_plain = !is_planar && tags.value(directory::TILE_OFFSETS).is_none();
    let extra = tags.value(directory::EXTRA_SAMPLES);
    let photometric = tags.value(directory::PHOTOMETRIC).unwrap_or(u64::MAX);
    let colors = match photometric {
        ..=BLACK_IS_ZERO if is_plain && count == 1 && matches!(depth, 1 | 8 | 16) => {
            return Ok(None);
        }
        RGB if count <= 4
            && depth >= 8
            && is_plain
            && extra.is_none_or(|it| it == STRAIGHT_ALPHA) =>
        {
            return Ok(None);
        }
        ..=BLACK_IS_ZERO | PALETTE => 1,
        RGB => 3,
        Y_CB_CR if !is_subsampled(tags) => 3,
        CMYK if tags.value(directory::INK_SET).is_none_or(|set| set == 1) => 4,
        CMYK => {
            return Err(Error::Unsupported(
                "the TIFF image has other inks than CMYK".to_owned(),
            ));
        }
        _ => return Ok(None),
    };
    // Old writers leave alpha undeclared.
    let has_alpha =
        count > colors && matches!(extra, None | Some(ASSOCIATED_ALPHA | STRAIGHT_ALPHA));
    let colors = colors as usize;
    let mut samples = Samples::read(bytes, tags, colors + usize::from(has_alpha), is_planar)?;
    let has_indices = photometric == PALETTE;
    samples.widen(usize::from(has_indices));
    if has_alpha && extra == Some(ASSOCIATED_ALPHA) && !has_indices {
        samples.divide_by_alpha();
    }
    let samples = match photometric {
        WHITE_IS_ZERO => samples.map(|[level]| [u16::MAX - level]),
        PALETTE => {
            let map = Vec::from_iter(tags.values(directory::COLOR_MAP).into_iter().flatten());
            let entries =
                Some(map.len() / 3).filter(|&entries| depth <= 16 && entries == 1 << depth);
            let entries =
                entries.ok_or_else(|| Error::malformed("the TIFF image has no palette"))?;
            // Writers fill the low byte with zeros or with the high byte, so only that counts.
            let level = |at: usize| (map[at] >> 8) as u8;
            samples.map(|[index]| {
                [0, 1, 2]
                    .map(|channel| 257 * u16::from(level(channel * entries + usize::from(index))))
            })
        }
        Y_CB_CR => samples.map(color::from_y_cb_cr),
        CMYK => {
            let inks = samples
                .values
                .chunks_exact(samples.channels)
                .flat_map(|pixel| &pixel[..4]);
            let mut colors = profile.inks_to_rgb(inks.copied().collect()).into_iter();
            samples.map(|_: [u16; 4]| [(); 3].map(|()| colors.next().unwrap_or_default()))
        }
        _ => samples,
    };
    let image = to_image(samples, depth > 8)
        .ok_or_else(|| Error::malformed("the TIFF image is cut short"))?;
    Ok(Some(image))
}

/// Whether chroma is stored at a lower resolution, other than within JPEG data.
fn is_subsampled(tags: &Directory<'_>) -> bool {
    let is_full = tags
        .values(directory::Y_CB_CR_SUBSAMPLING)
        .is_some_and(|it| it.eq([1, 1]));
    !is_full && tags.value(directory::COMPRESSION) != Some(JPEG)
}

fn to_image(samples: Samples, is_deep: bool) -> Option<DynamicImage> {
    let Samples {
        width,
        height,
        channels,
        values,
        ..
    } = samples;
    let deep: DynamicImage = match channels {
        1 => ImageBuffer::<Luma<u16>, _>::from_raw(width, height, values)?.into(),
        2 => ImageBuffer::<LumaA<u16>, _>::from_raw(width, height, values)?.into(),
        3 => ImageBuffer::<Rgb<u16>, _>::from_raw(width, height, values)?.into(),
        _ => ImageBuffer::<Rgba<u16>, _>::from_raw(width, height, values)?.into(),
    };
    Some(match channels {
        _ if is_deep => deep,
        1 => deep.into_luma8().into(),
        2 => deep.into_luma_alpha8().into(),
        3 => deep.into_rgb8().into(),
        _ => deep.into_rgba8().into(),
    })
}

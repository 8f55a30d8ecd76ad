//! Small images, encoded here.

use std::io::Cursor;

use bezfit_raster::image::{DynamicImage, GrayImage, ImageFormat};

pub(crate) fn encode(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut out = Cursor::new(Vec::new());
    image.into().write_to(&mut out, format).unwrap();
    out.into_inner()
}

/// A little-endian TIFF file of one strip, unless the tags place its data. Each tag has shorts for its values.
pub(crate) fn tiff((width, height): (u32, u32), tags: &[(u16, &[u16])], strip: &[u8]) -> Vec<u8> {
    let sizes = [[width as u16], [height as u16], [8], [strip.len() as u16]];
    let mut tags = tags.to_vec();
    let is_placed = tags.iter().any(|(tag, _)| [273, 324].contains(tag));
    let own = [256, 257, 273, 279]
        .into_iter()
        .take(if is_placed { 2 } else { 4 });
    tags.extend(own.zip(sizes.iter().map(|size| &size[..])));
    tags.sort();
    let (mut file, mut entries) = ([b"II*\0\0\0\0\0", strip].concat(), Vec::new());
    for (tag, values) in &tags {
        let mut bytes: Vec<u8> = values
            .iter()
            .flat_map(|value| value.to_le_bytes())
            .collect();
        if bytes.len() > 4 {
            let offset = (file.len() as u32).to_le_bytes().to_vec();
            file.extend(std::mem::replace(&mut bytes, offset));
        }
        bytes.resize(4, 0);
        entries.extend(
            [*tag, 3, values.len() as u16, 0]
                .into_iter()
                .flat_map(u16::to_le_bytes)
                .chain(bytes),
        );
    }
    let directory = (file.len() as u32).to_le_bytes();
    file[4..8].copy_from_slice(&directory);
    [
        &file[..],
        &(tags.len() as u16).to_le_bytes(),
        &entries,
        &[0; 4],
    ]
    .concat()
}

/// A Group 4 TIFF file, by the `fax` crate's encoder.
pub(crate) fn group_4(image: &GrayImage, reversed: bool) -> Vec<u8> {
    let mut encoder = fax::encoder::Encoder::new(fax::VecWriter::new());
    for row in image.rows() {
        let colors = row.map(|pixel| {
            if pixel[0] == 0 {
                fax::Color::Black
            } else {
                fax::Color::White
            }
        });
        encoder.encode_line(colors, image.width() as u16).unwrap();
    }
    let mut strip = encoder.finish().unwrap().finish();
    strip
        .iter_mut()
        .filter(|_| reversed)
        .for_each(|byte| *byte = byte.reverse_bits());
    tiff(
        image.dimensions(),
        &[(259, &[4]), (262, &[0]), (266, &[1 + u16::from(reversed)])],
        &strip,
    )
}

pub(crate) fn pbm(image: &GrayImage) -> Vec<u8> {
    let mut file = format!("P4\n# a comment\n{} {}\n", image.width(), image.height()).into_bytes();
    for pixels in image
        .chunks(image.width() as usize)
        .flat_map(|row| row.chunks(8))
    {
        file.push(
            pixels
                .iter()
                .zip(0..)
                .map(|(&level, bit)| (!level & 0x80) >> bit)
                .sum(),
        );
    }
    file
}

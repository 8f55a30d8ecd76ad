//! The residuals of a trace: where the drawing, rendered on the image's own pixels, differs from it.

use bezfit_curve::Drawing;
use bezfit_curve::kurbo::Affine;
use image::{DynamicImage, Rgba, RgbaImage};

use super::canvas::Canvas;
use super::pixels::{blank, draw_shape, to_pixmap};
use crate::Error;

/// Premultiplied red, green, blue and alpha.
type Pixel = [u8; 4];

/// Red, as opaque as the difference is large.
///
/// A trace leaves out the paper, and paints a single ink in any colour, so both are measured.
pub(super) fn marks(
    drawing: &Drawing,
    image: &DynamicImage,
    canvas: &Canvas,
) -> Result<DynamicImage, Error> {
    let (input, mut output) = (to_pixmap(image)?, blank(image.width(), image.height())?);
    for shape in &drawing.shapes {
        draw_shape(&mut output, shape, canvas, Affine::IDENTITY)?;
    }
    let (input, output) = (input.data().as_chunks().0, output.data().as_chunks().0);
    let paper = mean_under(input, output, 0).unwrap_or([255.0; 4]);
    let ink = mean_under(input, output, 255).filter(|_| has_one_color(drawing));
    let mut marks = RgbaImage::new(image.width(), image.height());
    for (mark, (seen, drawn)) in marks.pixels_mut().zip(input.iter().zip(output)) {
        let cover = f64::from(drawn[3]) / 255.0;
        let gaps = (0..4).map(|channel| {
            let paint = ink.map_or(drawn[channel].into(), |ink| cover * ink[channel]);
            (paint + (1.0 - cover) * paper[channel] - f64::from(seen[channel])).abs()
        });
        *mark = Rgba([230, 0, 0, gaps.fold(0.0, f64::max) as u8]);
    }
    Ok(marks.into())
}

/// The mean of the input where the output has this opacity.
fn mean_under(input: &[Pixel], output: &[Pixel], opacity: u8) -> Option<[f64; 4]> {
    let (mut sums, mut count) = ([0.0; 4], 0.0);
    for (seen, _) in input
        .iter()
        .zip(output)
        .filter(|(_, drawn)| drawn[3] == opacity)
    {
        sums = std::array::from_fn(|channel| sums[channel] + f64::from(seen[channel]));
        count += 1.0;
    }
    (count > 0.0).then(|| sums.map(|sum| sum / count))
}

fn has_one_color(drawing: &Drawing) -> bool {
    let paints = drawing
        .shapes
        .iter()
        .flat_map(|shape| [shape.fill, shape.stroke.map(|stroke| stroke.color)]);
    let mut colors = paints.flatten();
    let first = colors.next();
    colors.all(|color| Some(color) == first)
}

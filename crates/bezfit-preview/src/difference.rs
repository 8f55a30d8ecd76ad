//! The residuals of a trace: where the drawing, rendered on the image's own pixels, differs from it.

use bezfit_curve::kurbo::Affine;
use bezfit_curve::{Color, Drawing};
use image::{DynamicImage, Rgba, RgbaImage};

use crate::canvas::Canvas;
use crate::pixels::{blank, draw_shape, to_pixmap};
use bezfit_format::Error;
use bezfit_output::Options;

/// Premultiplied red, green, blue and alpha.
type Pixel = [u8; 4];

/// The difference, in levels, at which a mark is opaque. A wrong shade of a few levels then shows.
pub(crate) const FULL_MARK: f64 = 64.0;
/// Samples along a pixel's side. The rasteriser places an edge only to a quarter of a sample, so
/// with one sample it would mark every edge.
const ZOOMS: [u32; 2] = [4, 2];
/// The most samples in all, which take 64 MB.
const MOST_SAMPLES: u64 = 1 << 24;

/// The marks of a trace, for a preview that is drawn elsewhere.
pub fn difference(drawing: &Drawing, image: &DynamicImage) -> Result<DynamicImage, Error> {
    let canvas = Canvas::new(drawing, &Options::default(), |side| side)?;
    marks(drawing, image, &canvas)
}

/// Red, more opaque where the difference is larger.
///
/// A trace leaves out the paper, and paints a single ink black, so both are measured.
pub(crate) fn marks(
    drawing: &Drawing,
    image: &DynamicImage,
    canvas: &Canvas,
) -> Result<DynamicImage, Error> {
    let (input, output) = (to_pixmap(image)?, render(drawing, image, canvas)?);
    let input: &[Pixel] = input.data().as_chunks().0;
    let is_opaque = input.iter().all(|seen| seen[3] == u8::MAX);
    let unseen_paper = [if is_opaque { 255.0 } else { 0.0 }; 4];
    let paper = median_under(input, &output, 0).unwrap_or(unseen_paper);
    let ink = median_under(input, &output, u8::MAX).filter(|_| is_ink(drawing));
    let mut marks = RgbaImage::new(image.width(), image.height());
    for (mark, (seen, drawn)) in marks.pixels_mut().zip(input.iter().zip(output)) {
        let cover = f64::from(drawn[3]) / 255.0;
        let gaps = (0..4).map(|channel| {
            let paint = ink.map_or(drawn[channel].into(), |ink| cover * ink[channel]);
            (paint + (1.0 - cover) * paper[channel] - f64::from(seen[channel])).abs()
        });
        *mark = Rgba([
            230,
            0,
            0,
            (255.0 * gaps.fold(0.0, f64::max) / FULL_MARK) as u8,
        ]);
    }
    Ok(marks.into())
}

/// The drawing on the image's pixels, row after row.
fn render(drawing: &Drawing, image: &DynamicImage, canvas: &Canvas) -> Result<Vec<Pixel>, Error> {
    let (width, height) = (image.width(), image.height());
    let area = u64::from(width.max(1)) * u64::from(height.max(1));
    let fits = |zoom: &u32| area <= MOST_SAMPLES / u64::from(zoom * zoom);
    let zoom = ZOOMS.into_iter().find(fits).unwrap_or(1);
    let mut pixmap = blank(zoom * width, zoom * height)?;
    for shape in &drawing.shapes {
        draw_shape(&mut pixmap, shape, canvas, Affine::scale(zoom.into()))?;
    }
    let samples: &[Pixel] = pixmap.data().as_chunks().0;
    let [zoom, width, height] = [zoom, width, height].map(|it| it as usize);
    let pixels = (0..width * height).map(|index| {
        let corner = zoom * (index / width * zoom * width + index % width);
        let rows = samples[corner..].chunks(zoom * width).take(zoom);
        let mut sums = [zoom * zoom / 2; 4];
        for sample in rows.flat_map(|row| &row[..zoom]) {
            sums = std::array::from_fn(|channel| sums[channel] + usize::from(sample[channel]));
        }
        sums.map(|sum| (sum / (zoom * zoom)) as u8)
    });
    Ok(pixels.collect())
}

/// Each channel's median in the input, where the output has this opacity. A mean would be moved by
/// what the trace missed.
fn median_under(input: &[Pixel], output: &[Pixel], opacity: u8) -> Option<[f64; 4]> {
    let (mut counts, mut total) = ([[0_usize; 256]; 4], 0);
    for (seen, _) in input
        .iter()
        .zip(output)
        .filter(|(_, drawn)| drawn[3] == opacity)
    {
        for (counts, &level) in counts.iter_mut().zip(seen) {
            counts[usize::from(level)] += 1;
        }
        total += 1;
    }
    let median = |counts: [usize; 256]| {
        let mut passed = 0;
        let below = counts.iter().take_while(|&&count| {
            passed += count;
            2 * passed < total
        });
        below.count() as f64
    };
    (total > 0).then(|| counts.map(median))
}

/// Whether a drawing is in one flat grey, which stands for ink of any colour.
fn is_ink(drawing: &Drawing) -> bool {
    let paints = drawing
        .shapes
        .iter()
        .flat_map(|shape| [shape.fill, shape.stroke.map(|stroke| stroke.color)]);
    let mut colors = paints.flatten();
    let first = colors.next();
    first.is_some_and(|Color { r, g, b, .. }| r == g && g == b)
        && colors.all(|color| Some(color) == first)
        && drawing.shapes.iter().all(|shape| shape.gradient.is_none())
}

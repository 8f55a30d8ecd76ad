//! Opaque colours in place of translucent ones, which PostScript does not have.

use std::iter::zip;

use bezfit_curve::kurbo::{Affine, Point};
use bezfit_curve::{Color, Drawing, Gradient, Shape, Stop};

use bezfit_format::color;
use bezfit_format::region::Region;

/// The shapes and segments looked at to find what lies beneath gradients, in all. After that, white
/// is assumed.
const BUDGET: usize = 100_000_000;
/// The parts of a span in which colour and opacity both change. Their product is a parabola, from
/// which this many chords stray by at most one level.
const PARTS: u32 = 8;

/// The colour that shows where `color` lies on an opaque backdrop.
pub(super) fn mix(color: Color, backdrop: Color) -> Color {
    let mut mixed = color::between(backdrop, color, f64::from(color.a) / 255.0);
    mixed.a = u8::MAX;
    mixed
}

/// For each shape, the one colour that its paint is mixed with, or `None` if it is left out.
pub(super) fn backdrops(drawing: &Drawing) -> Vec<Option<Color>> {
    let last = drawing
        .shapes
        .iter()
        .rposition(|it| translucent_gradient(it).is_some());
    let mut backdrops = vec![Some(Color::WHITE); drawing.shapes.len()];
    let mut page = Page {
        layers: Vec::new(),
        budget: BUDGET,
    };
    let shapes = drawing.shapes.iter().take(last.map_or(0, |last| last + 1));
    for (shape, chosen) in shapes.zip(&mut backdrops) {
        if shape.gradient.is_none() && shape.fill.is_none_or(|fill| fill.a == 0) {
            continue;
        }
        let region = Region::new(shape, Affine::IDENTITY);
        if let Some(gradient) = translucent_gradient(shape) {
            let samples = region.samples().into_iter().map(|place| Sample {
                paint: color::from_channels(gradient.channels_at(place)),
                beneath: page.color_at(place),
            });
            *chosen = choose(&Vec::from_iter(samples));
        }
        if let Some(backdrop) = *chosen {
            page.layers.push(Layer {
                shape,
                region,
                backdrop,
            });
        }
    }
    backdrops
}

fn translucent_gradient(shape: &Shape) -> Option<&Gradient> {
    shape.gradient.as_ref().filter(|it| !it.is_opaque())
}

/// A gradient's colour at a place in its shape, and what was painted there before.
struct Sample {
    paint: Color,
    beneath: Color,
}

/// The mean of what shows through a gradient. `None` if the page is truer without the gradient, as
/// it is without a faint sheen that would hide a whole picture.
fn choose(samples: &[Sample]) -> Option<Color> {
    let through = samples
        .iter()
        .map(|it| (it.beneath, f64::from(!it.paint.a)));
    let backdrop = color::mean(through);
    let error = |shown: &dyn Fn(&Sample) -> Color| -> f64 {
        let gaps = samples.iter().flat_map(|sample| {
            let wanted = color::channels(mix(sample.paint, sample.beneath));
            zip(wanted, color::channels(shown(sample))).map(|(a, b)| (a - b).abs())
        });
        gaps.sum()
    };
    (error(&|it| mix(it.paint, backdrop)) < error(&|it| it.beneath)).then_some(backdrop)
}

struct Layer<'a> {
    shape: &'a Shape,
    region: Region,
    backdrop: Color,
}

/// The fills painted so far.
struct Page<'a> {
    layers: Vec<Layer<'a>>,
    budget: usize,
}

impl Page<'_> {
    fn color_at(&mut self, place: Point) -> Color {
        for Layer {
            shape,
            region,
            backdrop,
        } in self.layers.iter().rev()
        {
            self.budget = self.budget.saturating_sub(region.cost(place));
            if self.budget == 0 {
                break;
            }
            if region.contains(place) {
                let shade = shape.gradient.as_ref().map(|it| it.channels_at(place));
                let paint = shade.map(color::from_channels).or(shape.fill);
                return mix(paint.unwrap_or(Color::WHITE), *backdrop);
            }
        }
        Color::WHITE
    }
}

/// Opaque stops that look as the gradient does on a backdrop.
pub(super) fn flatten(gradient: &Gradient, backdrop: Color) -> Vec<Stop> {
    let mut stops = Vec::from_iter(gradient.stops().first().copied());
    for pair in gradient.stops().windows(2) {
        let [from, to] = [pair[0], pair[1]];
        let opaque = |color: Color| Color {
            a: u8::MAX,
            ..color
        };
        if from.color.a != to.color.a && opaque(from.color) != opaque(to.color) {
            stops.extend((1..PARTS).map(|part| {
                let share = f64::from(part) / f64::from(PARTS);
                let offset = from.offset + (to.offset - from.offset) * share;
                Stop::new(offset, color::between(from.color, to.color, share))
            }));
        }
        stops.push(to);
    }
    for stop in &mut stops {
        stop.color = mix(stop.color, backdrop);
    }
    stops
}

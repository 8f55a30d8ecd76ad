//! Opaque colours in place of translucent ones, which PostScript does not have.

use bezfit_curve::kurbo::{Affine, Point};
use bezfit_curve::{Color, Drawing, Gradient, Shape, Stop};

use crate::color;
use crate::output::frame::is_filled;
use crate::region::Region;

/// The shapes and segments looked at to find what lies beneath gradients, in all: a second or two.
/// After that, white is assumed.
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

/// For each shape, the one colour that its gradient is mixed with: what shows beneath its middle.
pub(super) fn beneath_gradients(drawing: &Drawing) -> Vec<Color> {
    let needs_one = |shape: &Shape| shape.gradient.as_ref().is_some_and(|it| !it.is_opaque());
    let mut backdrops = vec![Color::WHITE; drawing.shapes.len()];
    let count = drawing
        .shapes
        .iter()
        .rposition(needs_one)
        .map_or(0, |last| last + 1);
    let (mut painted, mut budget) = (Vec::<(usize, Region)>::new(), BUDGET);
    for (index, shape) in drawing.shapes[..count].iter().enumerate() {
        if !is_filled(shape) || (shape.gradient.is_none() && shape.fill.is_some_and(|it| it.a == 0))
        {
            continue;
        }
        let region = Region::new(shape, Affine::IDENTITY);
        if let Some(place) = needs_one(shape).then(|| middle(&region)) {
            let affordable = painted.iter().rev().take_while(|(_, lower)| {
                budget = budget.saturating_sub(lower.cost(place));
                budget > 0
            });
            if let Some(&(lower, _)) = { affordable }.find(|(_, lower)| lower.contains(place)) {
                backdrops[index] = mix(paint_at(&drawing.shapes[lower], place), backdrops[lower]);
            }
        }
        painted.push((index, region));
    }
    backdrops
}

/// A place inside a region, near the centre of its bounds.
fn middle(region: &Region) -> Point {
    let center = region.bounds.center();
    let nearer = |a: &Point, b: &Point| a.distance(center).total_cmp(&b.distance(center));
    region
        .samples()
        .into_iter()
        .min_by(nearer)
        .unwrap_or(center)
}

fn paint_at(shape: &Shape, place: Point) -> Color {
    match &shape.gradient {
        Some(gradient) => color::from_channels(gradient.channels_at(place)),
        None => shape.fill.unwrap_or(Color::WHITE),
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

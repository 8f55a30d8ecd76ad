//! An elliptical spot of one colour, for what a drawing lacks at a fault: on top, for a highlight or
//! a dot, or beneath everything, for a gap between shapes.

use std::array::from_fn;

use bezfit_curve::Color;
use kurbo::{Affine, CubicBez, Point, Vec2};

use super::descent::State;
use super::pixel::{Pixel, dot, largest, square};
use super::stack::Figure;
use super::window::Window;
use crate::check::cost::{INK_PRICE, MARK_PRICE};

/// The share of the worst pixel's difference that the pixels of the same fault have.
const SAME_FAULT: f32 = 0.45;
/// How near to the middle of the window that pixel is, in pixels.
const REACH: f64 = 3.5;
/// The sizes tried, beside that of the ellipse with the fault's second moments.
const SCALES: [f64; 3] = [0.75, 1.0, 1.6];
/// The length of the handles of a quarter circle, in radii.
const HANDLE: f64 = 0.5523;
/// The share of a fault's difference that must be left for a spot to be tried.
const PLAIN_SHARE: f32 = 0.8;

/// The best spot for the fault at a place, if one pays, with its index among the shapes. The first
/// `grounds` shapes stay beneath it. `least` is the summed difference of a fault.
pub(super) fn find(
    window: &Window<'_>,
    state: &State,
    near: Point,
    grounds: usize,
    least: f32,
    cubic_price: f32,
) -> Option<(usize, Figure<'static>)> {
    let pixels = fault(window, &state.rendering.residual, near, least)?;
    let ellipse = ellipse(window, &pixels);
    let mut best = None;
    let mut cheapest = state.rendering.cost;
    for (color, price) in colors(window, &pixels) {
        for height in [grounds, usize::MAX] {
            for scale in SCALES {
                let spot = Figure::flat(color, ring(ellipse * Affine::scale(scale)));
                let curves = spot.rings[0].chain.curves();
                let with_spot = window.with_shape(height, spot.paint(), curves);
                let cost = with_spot.render(&state.chains).cost + price * cubic_price;
                if cost < cheapest {
                    best = Some((height, spot));
                    cheapest = cost;
                }
            }
        }
    }
    best
}

/// The image of the unit circle.
fn ring(ellipse: Affine) -> [CubicBez; 4] {
    let axes = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(Vec2::from);
    let quarter = |index: usize| {
        let from = axes[index];
        let to = axes[(index + 1) % 4];
        let [a, b, c, d] = [from, from + to * HANDLE, to + from * HANDLE, to]
            .map(|point| ellipse * point.to_point());
        CubicBez::new(a, b, c, d)
    };
    from_fn(quarter)
}

/// The connected pixels that differ from the drawing as the worst one near a place does, each with
/// its share of that difference. `None` if they are too faint together.
fn fault(
    window: &Window<'_>,
    residual: &[Pixel],
    near: Point,
    least: f32,
) -> Option<Vec<(usize, f32)>> {
    let nearby = (0..residual.len()).filter(|&it| window.place(it).distance(near) <= REACH);
    let worst = nearby.max_by(|&a, &b| square(residual[a]).total_cmp(&square(residual[b])))?;
    let share =
        |pixel: usize| dot(residual[pixel], residual[worst]) / square(residual[worst]).max(1e-9);
    let mut alike: Vec<usize> = (0..residual.len()).collect();
    alike.retain(|&pixel| pixel != worst && share(pixel) >= SAME_FAULT);
    let mut members = vec![worst];
    let mut done = 0;
    while let Some(&from) = members.get(done) {
        let is_beside =
            |pixel: &mut usize| (window.place(*pixel) - window.place(from)).hypot2() < 2.5;
        members.extend(alike.extract_if(.., is_beside));
        done += 1;
    }
    let total: f32 = members.iter().map(|&pixel| largest(residual[pixel])).sum();
    (total >= PLAIN_SHARE * least).then(|| members.iter().map(|&it| (it, share(it))).collect())
}

/// Takes the unit circle to the ellipse with the second moments of some weighted pixels.
fn ellipse(window: &Window<'_>, pixels: &[(usize, f32)]) -> Affine {
    let total: f64 = pixels.iter().map(|&(_, share)| f64::from(share)).sum();
    let weighted = pixels
        .iter()
        .map(|&(pixel, share)| (window.place(pixel).to_vec2(), f64::from(share) / total));
    let center: Vec2 = weighted.clone().map(|(place, weight)| place * weight).sum();
    let moment = |term: fn(Vec2) -> f64| -> f64 {
        let terms = weighted
            .clone()
            .map(|(place, weight)| weight * term(place - center));
        terms.sum()
    };
    // A pixel has a variance of a twelfth, and a disc of a quarter of its squared radius.
    let across = (moment(|it| it.x * it.x) + 1.0 / 12.0).sqrt();
    let shear = moment(|it| it.x * it.y) / across;
    let down = (moment(|it| it.y * it.y) + 1.0 / 12.0 - shear * shear).sqrt();
    Affine::new([
        2.0 * across,
        2.0 * shear,
        0.0,
        2.0 * down,
        center.x,
        center.y,
    ])
}

/// The colours that a spot on some pixels may have, each with the price of such a spot in cubics.
fn colors(window: &Window<'_>, pixels: &[(usize, f32)]) -> Vec<(Color, f32)> {
    let total: f32 = pixels.iter().map(|(_, share)| share * share).sum();
    let seen: Pixel = from_fn(|channel| {
        let terms = pixels
            .iter()
            .map(|&(pixel, share)| share * share * window.seen[pixel][channel]);
        terms.sum::<f32>() / total
    });
    let opaque = |pixel: Pixel| {
        let [r, g, b] =
            from_fn(|channel| (255.0 * pixel[channel] / pixel[3].max(1e-3) + 0.5) as u8);
        Color::rgb(r, g, b)
    };
    let mut colors = Vec::new();
    // Where edges ring, the colour at a fault is the capture's and nobody's choice.
    if !window.lens.rings {
        colors.push((opaque(seen), MARK_PRICE + INK_PRICE));
    }
    // A colour that is there already is the likelier, and leaves no trace if the spot strays onto it.
    let is_solid = |colors: &&Vec<Pixel>| colors.iter().all(|it| *it == colors[0] && it[3] == 1.0);
    let known = window
        .layers
        .iter()
        .map(|layer| &layer.colors)
        .filter(is_solid);
    let gap = |color: &Pixel| square(from_fn(|channel| color[channel] - seen[channel]));
    let nearest = known
        .map(|colors| colors[0])
        .min_by(|a, b| gap(a).total_cmp(&gap(b)));
    colors.extend(nearest.map(|color| (opaque(color), MARK_PRICE)));
    colors
}

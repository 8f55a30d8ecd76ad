//! An elliptical spot of one colour, for what a drawing lacks at a fault.

use std::array::from_fn;

use bezfit_curve::{Bezier, Color, Path, Shape};
use kurbo::{Affine, CubicBez, Point, Vec2};

use super::window::{Pixels, Window};
use crate::Error;
use crate::check::scene::{Fill, premultiplied};

/// What a spot must gain, in squared differences from 0 to 1.
const PRICE: f32 = 0.25;
/// The share of the worst pixel's difference that the pixels of the same fault have.
const SAME_FAULT: f32 = 0.45;
/// How near to the middle of the window that pixel is, in pixels.
const REACH: f64 = 3.5;
/// The sizes tried, beside that of the ellipse with the fault's second moments.
const SCALES: [f64; 3] = [0.75, 1.0, 1.6];
/// The length of the handles of a quarter circle, in radii.
const HANDLE: f64 = 0.5523;
/// How much the root of a spot's price grows for each pixel of blur, which smears every tip.
const BLUR_PRICE: f64 = 2.0;
/// The share of a fault's difference that must be left for a spot to be tried.
const PLAIN_SHARE: f32 = 0.8;

#[derive(Debug, Clone, Copy)]
pub(super) struct Spot {
    /// Takes the unit circle to its outline.
    ellipse: Affine,
    color: Color,
    pub is_on_top: bool,
}

impl Spot {
    fn curves(&self) -> Vec<CubicBez> {
        let axes = [
            Vec2::new(1.0, 0.0),
            Vec2::new(0.0, 1.0),
            Vec2::new(-1.0, 0.0),
            Vec2::new(0.0, -1.0),
        ];
        let quarter = |index: usize| {
            let (from, to) = (axes[index], axes[(index + 1) % 4]);
            let [a, b, c, d] = [from, from + to * HANDLE, to + from * HANDLE, to]
                .map(|point| self.ellipse * point.to_point());
            CubicBez::new(a, b, c, d)
        };
        (0..4).map(quarter).collect()
    }

    pub(super) fn to_shape(self) -> Result<Shape, Error> {
        let segments = self
            .curves()
            .into_iter()
            .map(|curve| Bezier::from_points(&[curve.p0, curve.p1, curve.p2, curve.p3]));
        Ok(
            Shape::new(vec![Path::new(segments.collect::<Result<_, _>>()?, true)?])
                .with_fill(self.color),
        )
    }
}

fn dot(first: [f32; 4], second: [f32; 4]) -> f32 {
    first
        .iter()
        .zip(second)
        .map(|(first, second)| first * second)
        .sum()
}

/// The best spot for the fault in the middle of a window, if it differs by `least` on average over
/// a patch, and a spot pays. The first `grounds` shapes stay beneath it.
pub(super) fn find(window: &Window<'_>, grounds: usize, least: f32) -> Option<Spot> {
    let top = window.layers.len();
    let shown = window.show(
        &window.response(top, Fill::Flat([0.0; 4]), false),
        Vec::new(),
    );
    let (ellipse, seen) = fault(window, &shown, least)?;
    let [r, g, b] = from_fn(|channel| (255.0 * seen[channel] / seen[3].max(1e-3) + 0.5) as u8);
    // A colour that is there already is the likelier, and leaves no trace if the spot strays onto it.
    let mut colors: Vec<(Color, f32)> = Vec::new();
    // Where edges ring, the colour at a fault is the capture's and nobody's choice.
    colors.extend((!window.lens.rings).then_some((Color::rgb(r, g, b), 2.0)));
    let known = window.layers.iter().filter_map(|layer| match layer.fill {
        Fill::Flat(fill @ [.., 1.0]) => Some(fill),
        _ => None,
    });
    let gap = |fill: [f32; 4]| {
        dot(
            from_fn(|channel| fill[channel] - seen[channel]),
            from_fn(|channel| fill[channel] - seen[channel]),
        )
    };
    let nearest = known
        .min_by(|a, b| gap(*a).total_cmp(&gap(*b)))
        .map(|fill| fill.map(|value| (255.0 * value + 0.5) as u8));
    colors.extend(nearest.map(|[r, g, b, _]| (Color::rgb(r, g, b), 1.0)));
    let bottom = window
        .layers
        .iter()
        .take_while(|layer| layer.shape < grounds)
        .count();
    let (mut best, mut cheapest) = (None, window.cost(&shown));
    for ((color, prices), height) in colors
        .into_iter()
        .flat_map(|color| [bottom, top].map(|height| (color, height)))
    {
        let fill = Fill::Flat(premultiplied(
            [color.r, color.g, color.b, color.a].map(f32::from),
        ));
        let response = window.response(height, fill, false);
        for scale in SCALES {
            let spot = Spot {
                ellipse: ellipse * Affine::scale(scale),
                color,
                is_on_top: height == top,
            };
            let cost = window.cost(&window.show(&response, spot.curves()))
                + prices * PRICE * (1.0 + BLUR_PRICE * window.lens.blur).powi(2) as f32;
            if cost < cheapest {
                (best, cheapest) = (Some(spot), cost);
            }
        }
    }
    best
}

/// The ellipse of the pixels that differ from the drawing as the worst one does, and their colour.
fn fault(window: &Window<'_>, shown: &Pixels, least: f32) -> Option<(Affine, [f32; 4])> {
    let width = window.inner.width() as usize;
    let place = |index: usize| {
        window.inner.origin()
            + Vec2::new((index % width) as f64 + 0.5, (index / width) as f64 + 0.5)
    };
    let miss = |index: usize| window.lens.difference(window.seen[index], shown[index]);
    let near =
        (0..shown.len()).filter(|&index| place(index).distance(window.inner.center()) <= REACH);
    let worst = near.max_by(|&a, &b| dot(miss(a), miss(a)).total_cmp(&dot(miss(b), miss(b))))?;
    let share =
        |index: usize| dot(miss(index), miss(worst)) / dot(miss(worst), miss(worst)).max(1e-9);
    let (mut members, mut done) = (vec![worst], 0);
    while let Some(&from) = members.get(done) {
        let beside = (0..shown.len()).filter(|&index| {
            (place(index) - place(from)).hypot2() < 2.5 && share(index) >= SAME_FAULT
        });
        let new: Vec<usize> = beside.filter(|index| !members.contains(index)).collect();
        members.extend(new);
        done += 1;
    }
    let largest = |index: usize| {
        miss(index)
            .into_iter()
            .fold(0.0, |largest, gap| gap.abs().max(largest))
    };
    if members.iter().map(|&index| largest(index)).sum::<f32>() < PLAIN_SHARE * least {
        return None;
    }
    let weights: Vec<(Point, f64)> = members
        .iter()
        .map(|&index| (place(index), f64::from(share(index))))
        .collect();
    let total: f64 = weights.iter().map(|member| member.1).sum();
    let center = (weights.iter().fold(Vec2::ZERO, |sum, &(place, weight)| {
        sum + place.to_vec2() * weight
    }) / total)
        .to_point();
    let moment = |term: fn(Vec2) -> f64| {
        weights
            .iter()
            .map(|&(place, weight)| weight * term(place - center))
            .sum::<f64>()
            / total
    };
    // A pixel has a variance of a twelfth, and a disc of a quarter of its squared radius.
    let (xx, xy, yy) = (
        moment(|d| d.x * d.x) + 1.0 / 12.0,
        moment(|d| d.x * d.y),
        moment(|d| d.y * d.y) + 1.0 / 12.0,
    );
    let (across, shear) = (xx.sqrt(), xy / xx.sqrt());
    let ellipse = Affine::new([
        2.0 * across,
        2.0 * shear,
        0.0,
        2.0 * (yy - shear * shear).sqrt(),
        center.x,
        center.y,
    ]);
    let colors = members
        .iter()
        .map(|&index| window.seen[index].map(|value| value * share(index).powi(2)));
    let sum = colors.fold([0.0; 4], |sum, color| {
        from_fn(|channel| sum[channel] + color[channel])
    });
    let squares: f32 = members.iter().map(|&index| share(index).powi(2)).sum();
    Some((ellipse, sum.map(|sum| sum / squares)))
}

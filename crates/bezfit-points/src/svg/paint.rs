//! usvg's paints as colours and gradients.

use bezfit_curve::kurbo::{Affine, Point};
use bezfit_curve::{Color, Gradient, Ramp, Shape, Stop};
use usvg::{BaseGradient, Paint};

use super::spread::unroll;
use bezfit_format::color::from_channels;
use bezfit_format::region::Region;

/// What stands in for a pattern.
const MID_GRAY: usvg::Color = usvg::Color {
    red: 128,
    green: 128,
    blue: 128,
};
/// A focus on or outside its circle moves to this share of the radius, much as SVG 1.1 asks.
const FARTHEST_FOCUS: f64 = 0.998;

/// The decimal that a single-precision number was most likely written as: 0.1, not 0.100000001.
pub(super) fn widen(value: f32) -> f64 {
    match value.fract() == 0.0 {
        true => value.into(),
        false => value.to_string().parse().unwrap_or(value.into()),
    }
}

pub(super) fn affine(transform: usvg::Transform) -> Affine {
    let usvg::Transform {
        sx,
        ky,
        kx,
        sy,
        tx,
        ty,
    } = transform;
    Affine::new([sx, ky, kx, sy, tx, ty].map(widen))
}

/// A flat colour, or a gradient with its mean colour, for a shape that `transform` has placed.
pub(super) fn resolve(
    paint: &Paint,
    opacity: f64,
    shape: &Shape,
    transform: Affine,
) -> (Color, Option<Gradient>) {
    let point = |x: f32, y: f32| Point::new(widen(x), widen(y));
    let (base, ramp, inner): (&BaseGradient, _, _) = match paint {
        Paint::Color(own) => return (color(*own, opacity), None),
        Paint::Pattern(_) => return (color(MID_GRAY, opacity), None),
        Paint::LinearGradient(it) => {
            let (start, end) = (point(it.x1(), it.y1()), point(it.x2(), it.y2()));
            (it, Ramp::Linear { start, end }, 0.0)
        }
        Paint::RadialGradient(it) => {
            let (center, radius) = (point(it.cx(), it.cy()), widen(it.r().get()));
            // Circles that grow from a focal circle also grow from the apex of their cone.
            let inner = (widen(it.fr().get()) / radius).clamp(0.0, FARTHEST_FOCUS);
            let apex = (point(it.fx(), it.fy()) - center) / (radius * (1.0 - inner));
            let focus = (apex * (FARTHEST_FOCUS / apex.hypot()).min(1.0)).to_point();
            let ellipse = Affine::scale(radius).then_translate(center.to_vec2());
            (it, Ramp::Radial { ellipse, focus }, inner)
        }
    };
    let mut offset = 0.0_f64;
    let stops = Vec::from_iter(base.stops().iter().map(|stop| {
        offset = offset.max(widen(stop.offset().get()));
        Stop::new(
            offset,
            color(stop.color(), opacity * widen(stop.opacity().get())),
        )
    }));
    let last = stops.last().map_or(Color::BLACK, |stop| stop.color);
    let local = Region::new(shape, transform.inverse());
    let placed = || {
        let once = Gradient::new(ramp, stops).ok()?;
        let once = once.transformed(affine(base.transform())).ok()?;
        let unrolled = unroll(base.spread_method(), &once, inner, local.bounds)?;
        unrolled.transformed(transform).ok()
    };
    placed().map_or((last, None), |it| (mean(&it, &local, transform), Some(it)))
}

fn color(usvg::Color { red, green, blue }: usvg::Color, opacity: f64) -> Color {
    Color::rgba(red, green, blue, (255.0 * opacity).round() as u8)
}

/// A gradient's mean colour over a region after `transform`. A place counts as much as it is opaque.
fn mean(gradient: &Gradient, region: &Region, transform: Affine) -> Color {
    let color_at = |place| from_channels(gradient.channels_at(transform * place));
    let colors = Vec::from_iter(region.samples().into_iter().map(color_at));
    let opacities = colors.iter().map(|color| f64::from(color.a));
    let a = (opacities.clone().sum::<f64>() / colors.len() as f64).round() as u8;
    Color {
        a,
        ..bezfit_format::color::mean(colors.iter().copied().zip(opacities))
    }
}

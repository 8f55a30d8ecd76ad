//! How closely each border of a map is known, and so how closely it is fitted.

use bezfit_edges::ink::Kind;
use bezfit_edges::outline::Edge;
use bezfit_regions::{Border, Map};
use kurbo::Point;

use crate::Options;
use crate::evidence::{Evidence, THIN, THIN_SPREAD};

/// The contrast under which rounding to whole levels moves an anti-aliased edge more than the
/// renderer does, as a share of black to white.
const FAINT: f64 = 0.05;
/// How far noise moves an edge, in multiples of the noise over the contrast.
const NOISE_GAIN: f64 = 14.0;
/// The noise that resizing leaves along an edge with a pixel of blur, as a share of the contrast.
const RESAMPLING_NOISE: f64 = 0.05;
/// The most that a faint edge's tolerance is multiplied by.
const LOOSEST: f64 = 4.0;
/// The most that doubts widen a point's tolerance to, in pixels. With more, a curve could stray far.
const WIDEST_TOLERANCE: f64 = 3.0;
/// The step under which a border is only a seam in the shading.
const SEAM: f64 = 0.016;
/// The tolerance of a seam, and of the faintest border in texture, in pixels.
const SEAM_TOLERANCE: f64 = 1.3;
/// A seam's tolerance as a share of the smaller shape's size, if that is more. With a fixed one,
/// a seam's segments would grow with the image.
const SEAM_SHARE: f64 = 0.035;
/// The tolerance of the strongest border in texture, in pixels.
const TEXTURE_TOLERANCE: f64 = 0.35;
/// The tolerance between those, times the contrast over the texture.
const TEXTURE_GAIN: f64 = 5.0;
/// The passes of smoothing over an undrawn border, for each pixel of its tolerance.
const SMOOTHING: f64 = 2.0;

/// The tolerance of a border that nobody drew, in pixels: one in texture, or a seam in shading.
fn undrawn_tolerance(map: &Map, border: &Border) -> Option<f64> {
    if map.blocky || (border.regions.contains(&0) && border.step > SEAM) {
        return None;
    }
    if border.texture > 0.0 {
        let tolerance = TEXTURE_GAIN * border.texture / border.contrast.max(1e-3);
        return Some(tolerance.clamp(TEXTURE_TOLERANCE, SEAM_TOLERANCE));
    }
    let is_shaded = border.regions.iter().any(|&it| map.is_shaded(it));
    let is_seam = border.step < SEAM + map.noise && is_shaded;
    let [left, right] = border.regions.map(|region| &map.regions[region]);
    // Translucent shapes hide nothing, so each has its own curve, and the two may part.
    let is_shared = [left, right].iter().any(|it| it.color.a == u8::MAX);
    let size = (left.area.min(right.area) as f64).sqrt() * f64::from(is_shared);
    is_seam.then(|| SEAM_TOLERANCE.max(SEAM_SHARE * size))
}

/// The evidence of a map's drawn borders, and which borders are not drawn. Sets every point's
/// spread to match.
pub(super) fn weigh(map: &mut Map, zoom: f64, options: &Options) -> (Evidence, Vec<bool>) {
    let undrawn: Vec<Option<f64>> = map
        .borders
        .iter()
        .map(|border| undrawn_tolerance(map, border))
        .collect();
    let is_plain =
        |(border, undrawn): &(&Border, &Option<f64>)| undrawn.is_none() && border.contrast > FAINT;
    let plain: Vec<Edge> = map
        .borders
        .iter()
        .zip(&undrawn)
        .filter(is_plain)
        .map(|(border, _)| border.edge.clone())
        .collect();
    let noise = map.noise + RESAMPLING_NOISE * map.blur.min(1.0);
    let mut evidence = Evidence::new(map.kind, map.blur, noise, &plain, options);
    // The noise of restored edges allows for the zoom already.
    if options.edge_noise.is_none() {
        evidence = evidence.zoomed(zoom);
    }
    let doubt = f64::from(map.kind != Kind::Bilevel) * (FAINT + NOISE_GAIN * map.noise);
    if evidence.is_restored {
        tighten_thin_strokes(map);
    }
    for (border, undrawn) in map.borders.iter_mut().zip(&undrawn) {
        let edge = &mut border.edge;
        match *undrawn {
            Some(tolerance) => {
                // A given tolerance holds for the points as they were read.
                let passes = (SMOOTHING * tolerance) as usize;
                for _ in (0..passes).filter(|_| options.tolerance.is_none()) {
                    smooth(&mut edge.contour.points, edge.contour.closed);
                }
                edge.spread.fill(tolerance / evidence.tolerance);
            }
            None => {
                let factor = (doubt / border.contrast.max(1e-3)).hypot(1.0).min(LOOSEST);
                let widest = (WIDEST_TOLERANCE / evidence.tolerance).max(1.0);
                for spread in &mut edge.spread {
                    *spread = (*spread * factor).min(widest);
                }
            }
        }
    }
    (evidence, undrawn.iter().map(Option::is_some).collect())
}

fn tighten_thin_strokes(map: &mut Map) {
    for index in 0..map.borders.len() {
        let border = &map.borders[index];
        let points = &border.edge.contour.points;
        let is_thin = |point: usize| {
            let along = points[(point + 1).min(points.len() - 1)] - points[point.saturating_sub(1)];
            let across = along.turn_90() * (THIN / along.length().max(1e-6));
            let [left, right] = [-across, across].map(|step| map.region_at(points[point] + step));
            left == right
        };
        let thin: Vec<bool> = (0..points.len()).map(is_thin).collect();
        let spreads = map.borders[index].edge.spread.iter_mut().zip(thin);
        for (spread, _) in spreads.filter(|(_, is_thin)| *is_thin) {
            *spread *= THIN_SPREAD;
        }
    }
}

/// Takes out the jitter of single pixels.
fn smooth(points: &mut [Point], closed: bool) {
    let (count, ends) = (points.len(), usize::from(!closed));
    let rough = points.to_vec();
    for index in (ends..count.saturating_sub(ends)).filter(|_| count > 8 * usize::from(closed)) {
        let [before, after] = [count - 1, 1].map(|step| rough[(index + step) % count]);
        points[index] = rough[index].midpoint(before.midpoint(after));
    }
}

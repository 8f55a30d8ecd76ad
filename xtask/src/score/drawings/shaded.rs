//! Generated drawings with gradients and soft shading.

use bezfit_curve::kurbo::{Circle, Point, Vec2};

use super::sketch::{SIDE, Sketch, hex, ring, star};

type Draw = fn(&mut Sketch);

/// Each kind's name, and what draws it.
pub(super) const KINDS: [(&str, Draw); 8] = [
    ("linear", linear),
    ("radial", radial),
    ("elliptical", elliptical),
    ("off-centre", off_center),
    ("multi-stop", multi_stop),
    ("opacity", opacity),
    ("shared", shared),
    ("shadow", shadow),
];
const CENTER: Point = Point::new(SIDE / 2.0, SIDE / 2.0);
/// The radius of the circle that a drawing's main shape fills.
const RADIUS: f64 = 112.0;

/// Two shaded shapes, one on the other.
fn linear(sketch: &mut Sketch) {
    for (id, radius) in [("back", RADIUS), ("front", 0.5 * RADIUS)] {
        let (stops, reach) = (stops(sketch, 2), sketch.step(0.6 * radius..radius));
        let paint = define_linear(sketch, id, CENTER, reach, &stops);
        fill_tile(sketch, Circle::new(CENTER, radius), &paint);
    }
}

fn radial(sketch: &mut Sketch) {
    radial_badge(sketch, 1.0, 0.0);
}

fn elliptical(sketch: &mut Sketch) {
    let aspect = sketch.number(0.4..0.7);
    radial_badge(sketch, aspect, 0.0);
}

fn off_center(sketch: &mut Sketch) {
    let focus = sketch.number(0.3..0.6);
    radial_badge(sketch, 1.0, focus);
}

/// `aspect` is the ellipse's width over its length; `focus` is a share of its length.
fn radial_badge(sketch: &mut Sketch, aspect: f64, focus: f64) {
    let Point { x, y } = CENTER + sketch.step(0.0..30.0);
    let (radius, degrees) = (sketch.number(90.0..130.0), sketch.angle().to_degrees());
    let stops = stops(sketch, 2);
    sketch.push(&format!(
        r#"<radialGradient id="glow" gradientUnits="userSpaceOnUse" cx="0" cy="0" r="1" fx="{focus}" fy="0" gradientTransform="translate({x} {y}) rotate({degrees}) scale({radius} {})">{stops}</radialGradient>"#,
        aspect * radius
    ));
    badge(sketch, "url(#glow)");
}

fn multi_stop(sketch: &mut Sketch) {
    let (stops, reach) = (stops(sketch, 4), sketch.step(80.0..RADIUS));
    let paint = define_linear(sketch, "bands", CENTER, reach, &stops);
    badge(sketch, &paint);
}

/// A shape that fades out, partly over a flat one and partly over the ground.
fn opacity(sketch: &mut Sketch) {
    let (apart, flat) = (sketch.step(30.0..40.0), sketch.paint());
    fill_tile(sketch, Circle::new(CENTER - apart, 70.0), &flat);
    let (color, least) = (sketch.paint(), sketch.number(0.0..0.3));
    let stops = format!(
        r#"<stop stop-color="{color}"/><stop offset="1" stop-color="{color}" stop-opacity="{least}"/>"#
    );
    let reach = sketch.step(55.0..80.0);
    let paint = define_linear(sketch, "fade", CENTER + apart, reach, &stops);
    fill_tile(sketch, Circle::new(CENTER + apart, 80.0), &paint);
}

/// One gradient through the letters of a word and the hairline round it.
fn shared(sketch: &mut Sketch) {
    let colors = [sketch.ink(), sketch.ink()].map(hex);
    let stops = format!(
        r#"<stop stop-color="{}"/><stop offset="1" stop-color="{}"/>"#,
        colors[0], colors[1]
    );
    let reach = RADIUS * Vec2::from_angle(sketch.number(-0.5..0.5));
    let paint = define_linear(sketch, "across", CENTER, reach, &stops);
    let (width, height) = (sketch.number(1.5..3.0), sketch.number(26.0..44.0));
    sketch.fill(&ring(Circle::new(CENTER, RADIUS), width), &paint);
    for letter in sketch.word(CENTER, 1.7 * RADIUS, height) {
        sketch.fill(&letter, &paint);
    }
}

/// A flat shape above its blurred shadow.
fn shadow(sketch: &mut Sketch) {
    let tile = sketch.tile(Circle::new(CENTER, 0.8 * RADIUS));
    let (blur, drop) = (sketch.number(3.0..7.0), sketch.number(3.0..8.0));
    let strength = sketch.number(0.3..0.5);
    sketch.push(&format!(
        r#"<filter id="soft" x="-.3" y="-.3" width="1.6" height="1.6"><feGaussianBlur stdDeviation="{blur}"/></filter>
<path filter="url(#soft)" transform="translate(0 {drop})" fill-opacity="{strength}" d="{}"/>"#,
        tile.to_svg()
    ));
    let paint = sketch.paint();
    sketch.fill(&tile, &paint);
}

/// A shaded tile with a white star on it.
fn badge(sketch: &mut Sketch, paint: &str) {
    fill_tile(sketch, Circle::new(CENTER, RADIUS), paint);
    let (center, start) = (CENTER + sketch.step(20.0..40.0), sketch.angle());
    sketch.fill(&star(center, &[32.0, 14.0].repeat(5), start), "#ffffff");
}

fn fill_tile(sketch: &mut Sketch, bounds: Circle, paint: &str) {
    let tile = sketch.tile(bounds);
    sketch.fill(&tile, paint);
}

/// Opaque stops from offset 0 to 1, unevenly spaced.
fn stops(sketch: &mut Sketch, count: u32) -> String {
    let stop = |index: u32| {
        let is_inner = 0 < index && index + 1 < count;
        let shift = if is_inner {
            sketch.number(-0.3..0.3)
        } else {
            0.0
        };
        let offset = (f64::from(index) + shift) / f64::from(count - 1);
        format!(
            r#"<stop offset="{offset}" stop-color="{}"/>"#,
            sketch.paint()
        )
    };
    (0..count).map(stop).collect()
}

/// Defines a gradient from `center - reach` to `center + reach`, and returns it as a paint.
fn define_linear(sketch: &mut Sketch, id: &str, center: Point, reach: Vec2, stops: &str) -> String {
    let (Point { x: x1, y: y1 }, Point { x: x2, y: y2 }) = (center - reach, center + reach);
    sketch.push(&format!(
        r#"<linearGradient id="{id}" gradientUnits="userSpaceOnUse" x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}">{stops}</linearGradient>"#
    ));
    format!("url(#{id})")
}

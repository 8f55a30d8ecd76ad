//! Generated drawings in flat colours, made of the things in logos that tracers get wrong.

use std::f64::consts::TAU;

use bezfit_curve::kurbo::{Affine, Arc, BezPath, Circle, Point, Rect, Shape};
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;

use super::sketch::{ACCURACY, SIDE, Sketch, hex, ring, star};

/// Four motifs above a line of small letters.
pub(super) fn draw(index: usize, random: Pcg64) -> String {
    let mut sketch = Sketch::new(index, random);
    let mut motifs = [stack, junction, wedges, thin_lines, faint_neighbors];
    motifs.shuffle(&mut sketch.random);
    let centers = [(68.0, 58.0), (188.0, 58.0), (68.0, 162.0), (188.0, 162.0)];
    for (motif, center) in motifs.into_iter().zip(centers) {
        let center = Point::from(center) + sketch.step(0.0..3.0);
        let radius = sketch.number(38.0..48.0);
        motif(&mut sketch, Circle::new(center, radius));
    }
    let (center, height) = (Point::new(SIDE / 2.0, 232.0), sketch.number(9.0..20.0));
    let (center, ink) = (center + sketch.step(0.0..2.0), hex(sketch.ink()));
    for letter in sketch.word(center, 8.5 * height, height) {
        sketch.fill(&letter, &ink);
    }
    sketch.finish()
}

/// Shapes that lie partly on each other, so that their edges cross at every angle.
fn stack(sketch: &mut Sketch, Circle { center, radius }: Circle) {
    for share in [0.8, 0.62, 0.45] {
        let room = (1.0 - share) * radius;
        let center = center + sketch.step(0.8 * room..room);
        let (tile, paint) = (
            sketch.tile(Circle::new(center, share * radius)),
            sketch.paint(),
        );
        sketch.fill(&tile, &paint);
    }
}

/// A disc cut into three to five colours that meet at one point.
fn junction(sketch: &mut Sketch, Circle { center, radius }: Circle) {
    let (count, start) = (sketch.random.random_range(3..=5), sketch.angle());
    let hub = center + sketch.step(0.0..0.4 * radius);
    let sweep = TAU / f64::from(count);
    for index in 0..count {
        let from = start + sweep * f64::from(index);
        let arc = Arc::new(center, (radius, radius), from, sweep, 0.0);
        let mut slice = arc.to_path(ACCURACY);
        slice.line_to(hub);
        slice.close_path();
        let paint = sketch.paint();
        sketch.fill(&slice, &paint);
    }
}

/// A star whose sharp points reach out of the disc beneath it.
fn wedges(sketch: &mut Sketch, Circle { center, radius }: Circle) {
    let paints = [sketch.paint(), sketch.paint()];
    sketch.fill(&Circle::new(center, 0.65 * radius), &paints[0]);
    let radii = [radius, sketch.number(0.15..0.35) * radius];
    let radii = radii.repeat(sketch.random.random_range(3..=6));
    let start = sketch.angle();
    sketch.fill(&star(center, &radii, start), &paints[1]);
}

/// Rings and a bar, 1 to 2.5 units wide, on the ground and across a disc.
fn thin_lines(sketch: &mut Sketch, Circle { center, radius }: Circle) {
    let (disc, ink) = (hex(sketch.color(0.5..0.6)), hex(sketch.ink()));
    sketch.fill(&Circle::new(center, 0.4 * radius), &disc);
    let mut rings = BezPath::new();
    for share in [1.0, 0.82] {
        let width = sketch.number(1.0..2.5);
        rings.extend(ring(Circle::new(center, share * radius), width));
    }
    sketch.fill(&rings, &ink);
    let bar = Rect::from_center_size(center, (1.35 * radius, sketch.number(1.0..2.5)));
    let turn = Affine::rotate_about(sketch.angle(), center);
    sketch.fill(&(turn * bar.to_path(ACCURACY)), &ink);
}

/// Nested shapes whose colours are only 10 to 24 levels apart.
fn faint_neighbors(sketch: &mut Sketch, Circle { center, radius }: Circle) {
    let mut color = sketch.color(0.35..0.55);
    for share in [1.0, 0.6, 0.3] {
        let tile = sketch.tile(Circle::new(center, share * radius));
        sketch.fill(&tile, &hex(color));
        let lift = sketch.random.random_range(10..=24);
        color = color.map(|level| level.saturating_add(lift));
    }
}

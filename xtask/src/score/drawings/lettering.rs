//! Logos as web pages have them: a mark, a name and a tagline, some 50 pixels high.
//!
//! They are set in DejaVu, which the restorer was not trained on.

use anyhow::{Context, Result};
use bezfit_curve::kurbo::{Affine, BezPath, Circle, Point, Shape, Size};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;
use ttf_parser::{Face, OutlineBuilder};

use super::sketch::{Sketch, hex};

const HEIGHT: f64 = 52.0;
/// The clear space at each side of the page.
const MARGIN: f64 = 4.0;
const NAMES: [&str; 12] = [
    "Marlow", "OXBOW", "Pinion", "quillet", "Sedge", "TANGENT", "Vireo", "Wexford", "bramble",
    "KILN", "Jackdaw", "Halcyon",
];
const TAGLINES: [&str; 8] = [
    "maps and surveys",
    "BOOKS BOUND BY HAND",
    "Heating & Plumbing",
    "since 1984",
    "Quality joinery, made to last",
    "CYCLE REPAIRS",
    "coffee, tea and cake",
    "Legal Advice",
];

type Font = fn() -> &'static [u8];

const NAME_FONTS: [Font; 6] = [
    dejavu::sans::bold,
    dejavu::sans::extra_light,
    dejavu::sans::regular,
    dejavu::sans_condensed::bold_oblique,
    dejavu::serif::bold,
    dejavu::serif_condensed::regular,
];
const TAGLINE_FONTS: [Font; 5] = [
    dejavu::sans::regular,
    dejavu::sans::oblique,
    dejavu::sans_condensed::regular,
    dejavu::sans_condensed::bold,
    dejavu::serif::regular,
];

pub(super) fn draw(index: usize, mut random: Pcg64) -> Result<String> {
    let name_size = random.random_range(17.0..26.0);
    let name = line(&NAMES, &NAME_FONTS, name_size, &mut random)?;
    let tagline_size = random.random_range(7.5..13.0);
    let tagline = line(&TAGLINES, &TAGLINE_FONTS, tagline_size, &mut random)?;
    let left = HEIGHT + random.random::<f64>();
    let length = name.bounding_box().x1.max(tagline.bounding_box().x1);
    let page = Size::new((left + length + MARGIN).ceil(), HEIGHT);

    let mut sketch = Sketch::on_page(page, index, random);
    let accent = sketch.ink();
    let center = Point::new(HEIGHT / 2.0, HEIGHT / 2.0);
    let radius = HEIGHT / 2.0 - MARGIN;
    let tile = sketch.tile(Circle::new(center, radius));
    sketch.fill(&tile, &hex(accent));
    for share in [0.6, 0.3].into_iter().take(index % 3) {
        let place = center + sketch.step(0.0..0.4 * radius);
        let tile = sketch.tile(Circle::new(place, share * radius));
        let paint = sketch.paint();
        sketch.fill(&tile, &paint);
    }
    let inks = [sketch.neutral_ink(), accent, sketch.neutral_ink()];
    let name_ink = inks[sketch.random.random_range(0..2)];
    let tagline_ink = inks[sketch.random.random_range(0..3)];
    for (text, baseline, ink) in [(name, 25.0, name_ink), (tagline, 43.0, tagline_ink)] {
        let place = Affine::translate((left, baseline + sketch.number(0.0..1.0)));
        sketch.fill(&(place * text), &hex(ink));
    }
    Ok(sketch.finish())
}

/// One of some texts in one of some fonts, at a size in pixels, from the origin on its baseline.
fn line(texts: &[&str], fonts: &[Font], size: f64, random: &mut Pcg64) -> Result<BezPath> {
    let text = texts.choose(random).context("there is no text")?;
    let font = fonts.choose(random).context("there is no font")?;
    let face = Face::parse(font(), 0)?;
    let mut pen = Pen::default();
    for character in text.chars() {
        let glyph = face.glyph_index(character).context("a glyph is missing")?;
        face.outline_glyph(glyph, &mut pen);
        pen.advance += f64::from(face.glyph_hor_advance(glyph).unwrap_or_default());
    }
    let scale = size / f64::from(face.units_per_em());
    Ok(Affine::scale_non_uniform(scale, -scale) * pen.path)
}

/// Collects glyphs side by side, in font units.
#[derive(Default)]
struct Pen {
    path: BezPath,
    advance: f64,
}

impl Pen {
    fn point(&self, x: f32, y: f32) -> Point {
        Point::new(self.advance + f64::from(x), f64::from(y))
    }
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.point(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.point(x1, y1), self.point(x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path
            .curve_to(self.point(x1, y1), self.point(x2, y2), self.point(x, y));
    }

    fn close(&mut self) {
        self.path.close_path();
    }
}

//! An SVG drawing under construction, and the shapes and colours that generated ones are made of.

use std::f64::consts::TAU;
use std::ops::Range;

use bezfit_curve::kurbo::{Affine, BezPath, Circle, Point, Rect, Shape, Size, Vec2};
use rand::RngExt;
use rand_pcg::Pcg64;

/// The side of the page, which is the default size of an input in pixels.
pub(super) const SIDE: f64 = 256.0;
/// Loose enough that a circle is four cubics, as an editor draws it.
pub(super) const ACCURACY: f64 = 0.1;
/// Turns of hue from one colour to the next: the golden angle keeps any few far apart.
const HUE_STEP: f64 = 0.382;
/// Marks like letters, 10 units high and at most 8 wide, with counters, spurs and a dot.
const LETTERS: [&str; 8] = [
    "M0 10L3.2 0H4.8L8 10H6.3L5.6 7.6H2.4L1.7 10ZM2.85 6.2H5.15L4 2.3Z",
    "M0 0H7V1.6H1.7V4.1H6V5.7H1.7V8.4H7V10H0Z",
    "M4 0C9.3 0 9.3 10 4 10C-1.3 10 -1.3 0 4 0ZM4 1.5C1 1.5 1 8.5 4 8.5C7 8.5 7 1.5 4 1.5Z",
    "M0 0H1.7L6 7V0H7.6V10H5.9L1.6 3V10H0Z",
    "M0 0H3.8C8.6 0 8.6 6.4 3.8 6.4H1.7V10H0ZM1.7 1.5V4.9H3.6C6.3 4.9 6.3 1.5 3.6 1.5Z",
    "M7.6 2.4C5.4 -1.7 0 -0.4 0 5S5.4 11.7 7.6 7.6L6.2 6.9C4.9 9.5 1.8 8.8 1.8 5S4.9 0.5 6.2 3.1Z",
    "M3.1 3.4H4.9V10H3.1ZM4 0C5.5 0 5.5 2.2 4 2.2C2.5 2.2 2.5 0 4 0Z",
    "M0 0H1.7V4.4L5.4 0H7.5L3.6 4.5L7.8 10H5.7L2.4 5.7L1.7 6.5V10H0Z",
];

pub(super) struct Sketch {
    pub(super) random: Pcg64,
    elements: String,
    page: Size,
    hue: f64,
    /// Whether the ground is dark, so that marks on it must be light.
    dark: bool,
}

impl Sketch {
    /// By turns of `index`, the ground is transparent, white, transparent, pale or dark.
    pub(super) fn new(index: usize, random: Pcg64) -> Self {
        Self::on_page(Size::new(SIDE, SIDE), index, random)
    }

    pub(super) fn on_page(page: Size, index: usize, mut random: Pcg64) -> Self {
        let ground = index % 5;
        let mut sketch = Self {
            hue: random.random(),
            random,
            elements: String::new(),
            page,
            dark: ground == 4,
        };
        let color = match ground {
            1 => [255; 3],
            3 => sketch.color(0.88..0.95),
            4 => sketch.color(0.06..0.14),
            _ => return sketch,
        };
        sketch.fill(&page.to_rect(), &hex(color));
        sketch
    }

    pub(super) fn finish(self) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {} {}\">\n{}</svg>\n",
            self.page.width, self.page.height, self.elements
        )
    }

    pub(super) fn push(&mut self, element: &str) {
        self.elements += element;
        self.elements.push('\n');
    }

    pub(super) fn fill(&mut self, shape: &impl Shape, paint: &str) {
        let data = shape.to_path(ACCURACY).to_svg();
        self.push(&format!(
            r#"<path fill="{paint}" fill-rule="evenodd" d="{data}"/>"#
        ));
    }

    pub(super) fn number(&mut self, range: Range<f64>) -> f64 {
        self.random.random_range(range)
    }

    pub(super) fn angle(&mut self) -> f64 {
        self.number(0.0..TAU)
    }

    /// A step in any direction, with a length in this range.
    pub(super) fn step(&mut self, lengths: Range<f64>) -> Vec2 {
        Vec2::from_angle(self.angle()) * self.number(lengths)
    }

    /// A colour of the next hue, with an HSL lightness in this range.
    pub(super) fn color(&mut self, lightness: Range<f64>) -> [u8; 3] {
        self.hue += HUE_STEP;
        let lightness = self.number(lightness);
        let reach = self.number(0.5..0.95) * lightness.min(1.0 - lightness);
        [0.0, 8.0, 4.0].map(|phase: f64| {
            let sector = (phase + 12.0 * self.hue) % 12.0;
            let level = lightness - reach * (sector - 3.0).min(9.0 - sector).clamp(-1.0, 1.0);
            (255.0 * level).round() as u8
        })
    }

    /// A colour for a large shape.
    pub(super) fn paint(&mut self) -> String {
        hex(self.color(0.3..0.7))
    }

    /// A colour in which thin marks stand out from the ground.
    pub(super) fn ink(&mut self) -> [u8; 3] {
        self.color(if self.dark { 0.65..0.95 } else { 0.1..0.4 })
    }

    /// A black or grey for lettering, or on a dark ground a white or grey.
    pub(super) fn neutral_ink(&mut self) -> [u8; 3] {
        let level: u8 = self.random.random_range(-40..110).max(0) as u8;
        [if self.dark { !level } else { level }; 3]
    }

    /// A disc, or a turned square with sharp or round corners, or a hexagon, inside a circle.
    pub(super) fn tile(&mut self, Circle { center, radius }: Circle) -> BezPath {
        let square = Rect::new(-0.7, -0.7, 0.7, 0.7).scale_from_origin(radius);
        let outline = match self.random.random_range(0..4) {
            0 => Circle::new(Point::ZERO, radius).to_path(ACCURACY),
            1 => square.to_path(ACCURACY),
            2 => square.to_rounded_rect(0.25 * radius).to_path(ACCURACY),
            _ => star(Point::ZERO, &[radius; 6], 0.0),
        };
        Affine::rotate(self.angle()).then_translate(center.to_vec2()) * outline
    }

    /// Letters of this height that fill a line, each as its own outline.
    pub(super) fn word(&mut self, center: Point, length: f64, height: f64) -> Vec<BezPath> {
        let count = (length / height).floor();
        let corner = center.to_vec2() - Vec2::new(count * height, height) / 2.0;
        let letters = (0..count as usize).filter_map(|index| {
            let letter = LETTERS[self.random.random_range(0..LETTERS.len())];
            let place = corner + Vec2::new((index as f64 + 0.1) * height, 0.0);
            Some(
                Affine::scale(height / 10.0).then_translate(place)
                    * BezPath::from_svg(letter).ok()?,
            )
        });
        letters.collect()
    }
}

pub(super) fn hex([r, g, b]: [u8; 3]) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}

/// A polygon whose corners lie at equal angles round a centre, at these distances from it.
pub(super) fn star(center: Point, radii: &[f64], start: f64) -> BezPath {
    let mut path = BezPath::new();
    for (index, &radius) in radii.iter().enumerate() {
        let angle = start + TAU * index as f64 / radii.len() as f64;
        let corner = center + radius * Vec2::from_angle(angle);
        match index {
            0 => path.move_to(corner),
            _ => path.line_to(corner),
        }
    }
    path.close_path();
    path
}

/// The band of this width inside a circle.
pub(super) fn ring(circle: Circle, width: f64) -> BezPath {
    let mut path = circle.to_path(ACCURACY);
    path.extend(Circle::new(circle.center, circle.radius - width).path_elements(ACCURACY));
    path
}

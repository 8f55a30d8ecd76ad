//! Areas against closed forms, derivatives against differences, and mends against known shapes.

#![allow(clippy::unwrap_used)]

use bezfit_curve::{Bezier, Color, Path, Shape};
use kurbo::{BezPath, Circle, PathSeg, Point, Rect, Shape as _};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::chain::Chain;
use super::descent::Problem;
use super::pixel::{Pixel, coverage};
use super::stack::{Span, Stack};
use super::window::Window;
use super::{equations, refine, select};
use crate::check::{Lens, Picture, Residual, Scene, Scope};

const SIDE: usize = 40;
const PAGE: Rect = Rect::new(0.0, 0.0, SIDE as f64, SIDE as f64);
const RED: Color = Color::rgb(0xdd, 0x2e, 0x44);
const BLUE: Color = Color::rgb(0x15, 0x4c, 0xae);

/// Opaque shapes on white, sampled point by point, which shares no code with the exact areas.
struct Sampled {
    pixels: Vec<Pixel>,
}

impl Sampled {
    fn new(shapes: &[(Color, BezPath)]) -> Self {
        const SAMPLES: usize = 12;
        let color_at = |place: Point| {
            let top = shapes.iter().rfind(|(_, path)| path.contains(place));
            top.map_or(Color::WHITE, |(color, _)| *color)
        };
        let pixel = |index: usize| {
            let mut sum = [0.0; 4];
            for sample in 0..SAMPLES * SAMPLES {
                let [x, y] = [
                    (index % SIDE, sample % SAMPLES),
                    (index / SIDE, sample / SAMPLES),
                ]
                .map(|(whole, part)| whole as f64 + (part as f64 + 0.5) / SAMPLES as f64);
                let Color { r, g, b, a } = color_at(Point::new(x, y));
                for (sum, level) in sum.iter_mut().zip([r, g, b, a]) {
                    *sum += f32::from(level);
                }
            }
            sum.map(|sum| sum / (255 * SAMPLES * SAMPLES) as f32)
        };
        Self {
            pixels: (0..SIDE * SIDE).map(pixel).collect(),
        }
    }
}

impl Picture<4> for Sampled {
    fn size(&self) -> [usize; 2] {
        [SIDE; 2]
    }

    fn lens(&self) -> Lens {
        Lens::blurring(0.0)
    }

    fn paper(&self) -> Pixel {
        [1.0; 4]
    }

    fn read_row(&self, left: usize, y: usize, row: &mut [Pixel]) {
        row.copy_from_slice(&self.pixels[y * SIDE + left..][..row.len()]);
    }
}

fn outline(data: &str) -> BezPath {
    BezPath::from_svg(data).unwrap()
}

fn shape(color: Color, outline: &BezPath) -> Shape {
    let segment = |segment: PathSeg| match segment {
        PathSeg::Line(line) => Bezier::from_points(&[line.p0, line.p1]).unwrap(),
        curve => {
            let cubic = curve.to_cubic();
            Bezier::from_points(&[cubic.p0, cubic.p1, cubic.p2, cubic.p3]).unwrap()
        }
    };
    let path = Path::new(outline.segments().map(segment).collect(), true).unwrap();
    Shape::new(vec![path]).with_fill(color)
}

fn on_white(shapes: &[(Color, BezPath)]) -> Vec<Shape> {
    let ground = (Color::WHITE, PAGE.to_path(0.1));
    let all = [&ground].into_iter().chain(shapes);
    all.map(|(color, outline)| shape(*color, outline)).collect()
}

fn refined(truth: &[(Color, BezPath)], start: &[(Color, BezPath)]) -> Option<Vec<Shape>> {
    let picture = Sampled::new(truth);
    let shapes = on_white(start);
    let residual = Residual::new(&picture, &Scene::new(&shapes));
    let scope = Scope {
        grounds: 1,
        is_movable: true,
        chooses_marks: true,
        is_blocky: false,
        zoom: 1.0,
        is_textured: false,
    };
    refine(&picture, &shapes, &residual, scope).unwrap()
}

fn covered_area(outline: &BezPath, area: Rect) -> f64 {
    let (picture, lens) = (Sampled::new(&[]), Lens::blurring(0.0));
    let mut window = Window::new(&picture, &lens, area);
    Stack::new(&[shape(RED, outline)]).draw(&mut window, &[]);
    let windings = window.layers.iter().flat_map(|it| &it.fixed_winding);
    windings.map(|&it| f64::from(coverage(it))).sum()
}

#[test]
fn a_disc_covers_its_area_and_that_of_the_cap_that_the_page_leaves() {
    let radius = 9.3_f64;
    let disc = |x: f64, y: f64| Circle::new((x, y), radius).to_path(1e-4);
    let whole = std::f64::consts::PI * radius * radius;
    assert!((covered_area(&disc(20.2, 19.7), PAGE) - whole).abs() < 0.2);

    let beyond = 3.4_f64;
    let cap = radius * radius * (beyond / radius).acos()
        - beyond * (radius * radius - beyond * beyond).sqrt();
    let (near, far) = (-beyond, PAGE.x1 + beyond);
    for (x, y) in [(near, 20.3), (far, 20.3), (20.3, near), (20.3, far)] {
        let area = covered_area(&disc(x, y), PAGE);
        assert!((area - cap).abs() < 0.1, "{area} for {cap} at {x} {y}");
    }
}

/// Two overlapping shapes with lines, cubics, corners and a smooth node, all moved a little.
fn pile(random: &mut Pcg64) -> [(Color, BezPath); 2] {
    let mut shaken = |data: &str| {
        let turn = kurbo::Affine::rotate_about(random.random_range(-0.1..0.1), (20.0, 20.0));
        let shift = [(); 2].map(|()| random.random_range(-0.4..0.4));
        turn.then_translate((shift[0], shift[1]).into()) * outline(data)
    };
    [
        (BLUE, shaken("M15 15L23 16C25 18 24 22 21 23L15 22Z")),
        (RED, shaken("M19 19C21 17 24 18 25 20C26 22 23 26 19 25Z")),
    ]
}

#[test]
fn the_gradient_is_that_of_the_cost() {
    const STEP: f64 = 0.004;
    let mut random = Pcg64::seed_from_u64(1);
    for blur in [0.0, 0.0, 0.6, 1.1] {
        let picture = Sampled::new(&pile(&mut random));
        let shapes = on_white(&pile(&mut random));
        let stack = Stack::new(&shapes);
        let selected = select::chains(&stack, PAGE.center(), 1);
        let (spans, chains): (Vec<Span>, Vec<Chain>) = selected.into_iter().unzip();
        let lens = Lens::blurring(blur);
        let mut window = Window::new(&picture, &lens, PAGE.inset(-8.0));
        stack.draw(&mut window, &spans);
        let problem = Problem {
            window: &window,
            price: 0.0,
        };
        let freedoms = Vec::from_iter(chains.iter().map(Chain::freedoms));
        let rendering = window.render(&chains);
        let system = equations::assemble(&window, &rendering, &chains, &freedoms, 0.0);

        let mut differences = Vec::new();
        for (index, own) in freedoms.iter().enumerate() {
            for &freedom in own {
                let [behind, ahead] = [-STEP, STEP].map(|amount| {
                    let mut moved = chains.clone();
                    moved[index].shift([(freedom, amount)].into_iter());
                    f64::from(problem.state(moved).cost)
                });
                differences.push((ahead - behind) / (2.0 * STEP));
            }
        }
        assert!(differences.len() > 20);
        let steepest = differences.iter().fold(0.0, |most, it| it.abs().max(most));
        assert!(steepest > 0.05, "{steepest}");
        for (half, difference) in system.gradient.iter().zip(differences) {
            let miss = (2.0 * half - difference).abs();
            assert!(miss < 0.02 * steepest, "{half} {difference} at {blur}");
        }
    }
}

fn nearest_node(shape: &Shape, place: Point) -> f64 {
    let starts = shape.paths[0].segments().iter().map(Bezier::start);
    starts.map(|it| it.distance(place)).fold(f64::MAX, f64::min)
}

#[test]
fn a_right_drawing_is_left_alone() {
    let truth = pile(&mut Pcg64::seed_from_u64(2));
    assert_eq!(refined(&truth, &truth), None);
}

#[test]
fn a_wedge_that_was_cut_short_gets_its_tip() {
    let truth = [(BLUE, outline("M4.2 14.3L33.4 20.6L4.6 25.1Z"))];
    let start = [(BLUE, outline("M4.2 14.3L27 19.2L27 21.6L4.6 25.1Z"))];
    let wedge = &refined(&truth, &start).unwrap()[1];
    assert_eq!(wedge.paths[0].segments().len(), 3, "{wedge:?}");
    assert!(nearest_node(wedge, Point::new(33.4, 20.6)) < 0.3);
}

#[test]
fn a_rounded_corner_becomes_sharp_and_its_sides_stay_level() {
    let truth = [(BLUE, outline("M6.3 8.4H30.6V31.2H6.3Z"))];
    let rounded = "M6.3 8.4H27.6C29.3 8.4 30.6 9.7 30.6 11.4V31.2H6.3Z";
    let square = &refined(&truth, &[(BLUE, outline(rounded))]).unwrap()[1];
    assert_eq!(square.paths[0].segments().len(), 4, "{square:?}");
    assert!(nearest_node(square, Point::new(30.6, 8.4)) < 1e-9);
}

#[test]
fn a_missing_dot_is_added_in_a_color_that_is_there() {
    let face = (BLUE, outline("M5 5H35V35H5Z"));
    let dot = (Color::WHITE, Circle::new((12.3, 13.6), 1.4).to_path(1e-3));
    let shapes = refined(&[face.clone(), dot], &[face]).unwrap();
    assert_eq!((shapes.len(), shapes[2].fill), (3, Some(Color::WHITE)));
    let bounds = shapes[2].paths[0].bounding_box().unwrap();
    assert!(bounds.center().distance(Point::new(12.3, 13.6)) < 0.2);
    assert!((bounds.width() - 2.8).abs() < 0.4, "{bounds:?}");
}

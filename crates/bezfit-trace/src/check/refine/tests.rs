//! Areas against closed forms, derivatives against differences, and mends against known shapes.

#![allow(clippy::unwrap_used)]

use bezfit_curve::{Bezier, Color, Path, Shape};
use kurbo::{BezPath, Circle, PathSeg, Point, Rect, Shape as _};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::descent::Problem;
use super::freedom::Freedoms;
use super::pixel::{Pixel, coverage};
use super::stack::Stack;
use super::window::Window;
use super::{equations, refine, select};
use crate::check::{Fitted, Lens, Picture, Points, Residual, Scene, Scope};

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
    refined_shapes(truth, on_white(start), false)
}

fn refined_shapes(
    truth: &[(Color, BezPath)],
    shapes: Vec<Shape>,
    is_tiled: bool,
) -> Option<Vec<Shape>> {
    let picture = Sampled::new(truth);
    let residual = Residual::new(&picture, &Scene::of(&shapes, is_tiled));
    let scope = Scope {
        grounds: usize::from(!is_tiled),
        is_movable: true,
        chooses_marks: !is_tiled,
        is_blocky: false,
        zoom: 1.0,
        is_textured: false,
    };
    let fitted = Fitted {
        shapes,
        is_tiled,
        residual: None,
        scope,
        corridor: None,
        points: Points::default(),
    };
    refine(&picture, &fitted, &residual).unwrap()
}

fn covered_area(outline: &BezPath, area: Rect) -> f64 {
    let (picture, lens) = (Sampled::new(&[]), Lens::blurring(0.0));
    let mut window = Window::new(&picture, &lens, area);
    Stack::new(&[shape(RED, outline)], false).draw(&mut window, &[]);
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

/// Three shapes that tile the page, with their junction at a place. One border has a smooth node.
fn tiling(junction: Point) -> [(Color, BezPath); 3] {
    let at = format!("{} {}", junction.x, junction.y);
    let down = format!("C20 7 22 11 21 15C20.5 17 21 18 {at}");
    let up = "C21 18 20.5 17 21 15C22 11 20 7 19 0";
    [
        (BLUE, format!("M0 0H19{down}L0 31Z")),
        (RED, format!("M19 0H40V33L{at}{up}Z")),
        (Color::WHITE, format!("M0 31L{at}L40 33V40H0Z")),
    ]
    .map(|(color, data)| (color, outline(&data)))
}

fn tiles(junction: Point) -> Vec<Shape> {
    Vec::from(tiling(junction).map(|(color, outline)| shape(color, &outline)))
}

fn assert_gradient_is_that_of_the_cost(picture: &Sampled, stack: &Stack<'_>, blur: f64) {
    const STEP: f64 = 0.004;
    let grounds = usize::from(!stack.is_tiled);
    let (spans, chains) = select::chains(stack, PAGE.center(), grounds, PAGE);
    let mut sides = Vec::from_iter(spans.iter().flat_map(|span| span.sides()));
    sides.sort_by_key(|side| side.first.shape);
    let lens = Lens::blurring(blur);
    let mut window = Window::new(picture, &lens, PAGE.inset(-8.0));
    stack.draw(&mut window, &sides);
    let problem = Problem {
        window: &window,
        price: 0.0,
    };
    let freedoms = Freedoms::new(&chains);
    let rendering = window.render(&chains);
    let system = equations::assemble(&window, &rendering, &chains, &freedoms, 0.0);

    let cost_after = |unknown: usize, amount: f64| {
        let mut moved = chains.clone();
        for (chain, own) in moved.iter_mut().zip(&freedoms.of_chain) {
            let moving = own.iter().filter(|it| it.unknown == unknown);
            chain.shift(moving.map(|&it| (it, amount)));
        }
        f64::from(problem.state(moved).cost)
    };
    let slope = |it: usize| (cost_after(it, STEP) - cost_after(it, -STEP)) / (2.0 * STEP);
    let differences = Vec::from_iter((0..freedoms.count).map(slope));
    assert!(differences.len() > 10);
    let steepest = differences.iter().fold(0.0, |most, it| it.abs().max(most));
    assert!(steepest > 0.05, "{steepest}");
    for (half, difference) in system.gradient.iter().zip(differences) {
        let miss = (2.0 * half - difference).abs();
        assert!(miss < 0.02 * steepest, "{half} {difference} at {blur}");
    }
}

#[test]
fn the_gradient_is_that_of_the_cost_in_a_stack() {
    let mut random = Pcg64::seed_from_u64(1);
    for blur in [0.0, 0.0, 0.6, 1.1] {
        let picture = Sampled::new(&pile(&mut random));
        let shapes = on_white(&pile(&mut random));
        assert_gradient_is_that_of_the_cost(&picture, &Stack::new(&shapes, false), blur);
    }
}

#[test]
fn the_gradient_is_that_of_the_cost_in_a_tiling() {
    let picture = Sampled::new(&tiling(Point::new(20.3, 21.6)));
    let shapes = tiles(Point::new(20.8, 21.1));
    for blur in [0.0, 0.8] {
        assert_gradient_is_that_of_the_cost(&picture, &Stack::new(&shapes, true), blur);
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

#[test]
fn a_junction_moves_to_its_place_and_its_borders_stay_shared() {
    let junction = Point::new(20.3, 21.6);
    let shapes = refined_shapes(&tiling(junction), tiles(Point::new(21.5, 20.4)), true).unwrap();
    for shape in &shapes {
        assert!(nearest_node(shape, junction) < 0.15, "{shape:?}");
    }
    let all = Vec::from_iter(shapes.iter().flat_map(|shape| shape.paths[0].segments()));
    let alone = all.iter().filter(|it| !all.contains(&&it.reversed()));
    assert_eq!(alone.count(), 7, "only the page's sides have no twin");
}

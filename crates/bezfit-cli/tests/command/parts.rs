use bezfit_curve::Primitive;
use bezfit_curve::kurbo::{Circle, Point, RoundedRect, Shape};

use crate::Folder;

/// A 128 by 96 PPM file, with the mean colour of 64 samples in each pixel.
pub(crate) fn picture(color: impl Fn(Point) -> [u8; 3]) -> Vec<u8> {
    let pixel = |index: u32| {
        let sample = |at: u32| {
            let [x, y] = [index % 128 * 8 + at % 8, index / 128 * 8 + at / 8]
                .map(|step| (f64::from(step) + 0.5) / 8.0);
            color(Point::new(x, y))
        };
        let samples = Vec::from_iter((0..64).map(sample));
        [0, 1, 2].map(|channel| {
            (samples
                .iter()
                .map(|color| u32::from(color[channel]))
                .sum::<u32>()
                / 64) as u8
        })
    };
    b"P6 128 96 255\n"
        .iter()
        .copied()
        .chain((0..128 * 96).flat_map(pixel))
        .collect()
}

/// 100 by 70 with corners of radius 12, and two holes of radius 8.3.
fn plate() -> Folder {
    let outline = RoundedRect::new(14.25, 13.5, 114.25, 83.5, 12.0);
    let holes = [(40.3, 48.1), (85.6, 50.7)].map(|center| Circle::new(center, 8.3));
    let is_metal =
        |place| outline.contains(place) && !holes.iter().any(|hole| hole.contains(place));
    Folder::with(&[(
        "plate.ppm",
        &picture(|place| [255 * u8::from(!is_metal(place)); 3]),
    )])
}

pub(crate) fn entities(dxf: &str) -> Vec<&str> {
    let names = ["CIRCLE", "POLYLINE", "VERTEX", "SPLINE", "LWPOLYLINE"];
    let (_, body) = dxf.split_once("ENTITIES").unwrap();
    body.lines().filter(|line| names.contains(line)).collect()
}

#[test]
fn a_plate_comes_back_as_it_was_drawn() {
    let folder = plate();
    let drawing = folder.drawing("trace plate.ppm");
    let found = Vec::from_iter(drawing.paths().map(|path| path.primitive()));
    let [
        Some(Primitive::Rectangle {
            size,
            radius,
            rotation,
            ..
        }),
        Some(Primitive::Circle {
            radius: first,
            center,
        }),
        Some(Primitive::Circle { radius: second, .. }),
    ] = found[..]
    else {
        panic!("{found:?}");
    };
    assert!((size.width - 100.0).hypot(size.height - 70.0) < 0.03 && (radius - 12.0).abs() < 0.1);
    assert!(rotation == 0.0 && center.distance(Point::new(40.3, 48.1)) < 0.02);
    assert!((first - 8.3).abs() < 0.02 && (first - second).abs() < 1e-9);

    let svg = |flags: &str| folder.run(&format!("trace plate.ppm {flags}")).out;
    let has_arcs = |svg: &str| {
        svg.split(" d=\"")
            .skip(1)
            .any(|rest| rest.split('"').next().unwrap().contains(['A', 'a']))
    };
    assert!(!svg("--invert").contains("<circle") && !has_arcs(&svg("--invert")));
    assert_eq!(svg("--invert --primitives").matches("<circle").count(), 2);
    // A shape with holes has to stay one path.
    assert!(has_arcs(&svg("--primitives")));
}

#[test]
fn a_dxf_has_circles_for_holes_before_the_outline_and_the_report_has_their_size() {
    let folder = plate();
    let run = folder.run("trace plate.ppm --arcs --crop --width 200mm --report -o plate.dxf");
    let dxf = folder.read("plate.dxf");
    assert_eq!(
        entities(&dxf),
        [&["CIRCLE", "CIRCLE", "POLYLINE"][..], &["VERTEX"; 8]].concat()
    );
    assert!(dxf.contains("$MEASUREMENT"));
    assert!(run.out.contains("in mm"), "{}", run.out);
    let diameters = run
        .out
        .split('Ø')
        .skip(1)
        .map(|rest| rest.split_whitespace().next().unwrap());
    let is_right = |diameter: &&str| (diameter.parse::<f64>().unwrap() - 33.2).abs() < 0.1;
    assert_eq!(diameters.filter(is_right).count(), 2, "{}", run.out);
}

#[test]
fn a_dxf_of_splines_has_circles_too() {
    let folder = plate();
    folder.run("trace plate.ppm -o plate.dxf");
    let dxf = folder.read("plate.dxf");
    assert_eq!(entities(&dxf), ["CIRCLE", "CIRCLE", "SPLINE"]);
}

#[test]
fn a_shared_border_is_cut_once() {
    let color = |place: Point| match place.x {
        _ if !RoundedRect::new(20.0, 20.0, 100.0, 70.0, 0.0).contains(place) => [255; 3],
        ..60.5 => [200, 30, 30],
        _ => [30, 30, 200],
    };
    let folder = Folder::with(&[("flag.ppm", &picture(color))]);
    let length = |flag: &str| -> f64 {
        let svg = folder
            .run(&format!("trace flag.ppm --no-background {flag}"))
            .out;
        let data = svg
            .split(" d=\"")
            .skip(1)
            .map(|rest| rest.split('"').next().unwrap());
        data.map(|data| {
            bezfit_curve::kurbo::BezPath::from_svg(data)
                .unwrap()
                .perimeter(1e-6)
        })
        .sum()
    };
    assert!((length("--cutout") - 360.0).abs() < 1.0);
    assert!((length("--single-cut") - 310.0).abs() < 1.0);
}

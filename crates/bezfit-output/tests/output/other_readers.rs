//! Our SVG, PDF, EPS and DXF, as other programs read them.

use std::process::Command;

use bezfit_curve::ndarray::array;
use bezfit_curve::{Cap, Color, Drawing, Shape, Stroke};
use bezfit_output::{Format, Options, Size, write};
use bezfit_raster as raster;

use crate::layers::layered_scene;
use crate::pictures::{HOSTILE_NAME, assert_shows_scene, scene, shape};
use crate::tiles::{PAGE, YELLOW, assert_shows_tiles, shaded_scene};

const GHOSTSCRIPT: [&str; 6] = ["gs", "-q", "-dSAFER", "-dEPSCrop", "-o", "-"];
/// Prints the units, and then for each entity its type, colour and points along it.
const EZDXF: &str = "
import sys, ezdxf, ezdxf.path
document = ezdxf.readfile(sys.argv[1])
audit = document.audit()
assert not audit.has_errors and not audit.has_fixes
print(document.header.get('$INSUNITS'))
for entity in document.modelspace():
    kind = entity.dxftype()
    if kind == 'POINT':
        points = [entity.dxf.location]
    elif kind == 'SPLINE':
        points = entity.flattening(0.001)
    else:
        points = ezdxf.path.make_path(entity).flattening(0.001)
    print(kind, entity.dxf.get('true_color', 0), *(f'{p.x} {p.y}' for p in points))
";

/// What a program prints about the scene, which it must read without complaint.
fn run(command: &[&str], format: Format, options: &Options<'_>) -> Vec<u8> {
    run_on(&scene(), command, format, options)
}

fn run_on(drawing: &Drawing, command: &[&str], format: Format, options: &Options<'_>) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(format!("scene.{}", format.extension()));
    std::fs::write(&file, write(drawing, format, options).unwrap()).unwrap();
    let output = Command::new(command[0])
        .args(&command[1..])
        .arg(file)
        .output()
        .unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}

fn assert_renders(command: &[&str], format: Format) {
    for (options, side) in [
        (Options::default(), 200),
        (Options::default().with_size(Size::Width(50.8)), 400),
    ] {
        let picture =
            image::load_from_memory(&run(command, format, &options.with_title(HOSTILE_NAME)))
                .unwrap();
        assert_eq!((picture.width(), picture.height()), (side, side));
        assert_shows_scene(&picture.into_rgba8());
    }
}

/// `levels` allows for the reader's steps of colour, and for where in a pixel it samples.
fn assert_shades(command: &[&str], format: Format, levels: f64) {
    let options = Options::default().with_size(Size::Width(101.6));
    let picture = run_on(&shaded_scene(YELLOW), command, format, &options);
    let picture = image::load_from_memory(&picture).unwrap();
    assert_shows_tiles(&picture.into_rgba8(), PAGE, YELLOW, levels);
}

#[test]
#[ignore = "needs rsvg-convert"]
fn librsvg_draws_the_gradients() {
    assert_shades(
        &["rsvg-convert", "-w", "800", "-h", "800"],
        Format::Svg,
        3.0,
    );
}

#[test]
#[ignore = "needs Poppler's pdftoppm"]
fn poppler_draws_the_pdf() {
    assert_renders(&["pdftoppm", "-r", "200"], Format::Pdf);
    assert_shades(&["pdftoppm", "-r", "200"], Format::Pdf, 6.0);
}

#[test]
#[ignore = "needs Ghostscript"]
fn ghostscript_draws_the_eps_and_the_pdf() {
    for format in [Format::Eps, Format::Pdf] {
        let command = [&GHOSTSCRIPT[..], &["-sDEVICE=ppmraw", "-r200"]].concat();
        assert_renders(&command, format);
        assert_shades(&command, format, 8.0);
    }
}

#[test]
#[ignore = "needs Ghostscript"]
fn a_dot_without_round_ends_leaves_no_speck() {
    let dots = shape("M20 20L20 20M60 60L60 60Z");
    let flat = Stroke::new(Color::BLACK, 20.0).with_cap(Cap::Butt);
    let mut drawing = scene();
    drawing.shapes = vec![dots.clone().with_fill(Color::BLACK), dots.with_stroke(flat)];
    let command = [&GHOSTSCRIPT[..], &["-sDEVICE=ppmraw", "-r137"]].concat();
    for format in [Format::Eps, Format::Pdf] {
        let picture = run_on(&drawing, &command, format, &Options::default());
        let picture = image::load_from_memory(&picture).unwrap().into_rgb8();
        assert!(picture.iter().all(|&level| level == 255), "{format:?}");
    }
}

#[test]
#[ignore = "needs Ghostscript"]
fn a_fill_shows_through_its_translucent_stroke() {
    let pen = Stroke::new(Color::rgba(0, 0, 255, 128), 20.0);
    let square = shape("M20 20H80V80H20Z").with_fill(Color::rgb(255, 0, 0));
    let mut drawing = scene();
    drawing.shapes = vec![square.with_stroke(pen)];
    let command = [&GHOSTSCRIPT[..], &["-sDEVICE=ppmraw", "-r100"]].concat();
    let picture = run_on(&drawing, &command, Format::Pdf, &Options::default());
    let [red, green, blue] = image::load_from_memory(&picture).unwrap().into_rgb8()[(25, 50)].0;
    assert!(red.abs_diff(127) <= 2 && green == 0 && blue.abs_diff(128) <= 2);
}

#[test]
#[ignore = "needs Ghostscript and Poppler's pdftoppm"]
fn layers_are_drawn_and_a_spot_colour_gets_its_own_plate() {
    let options = Options::default();
    let picture = run_on(
        &layered_scene(),
        &["pdftoppm", "-r", "200"],
        Format::Pdf,
        &options,
    );
    assert_shows_scene(&image::load_from_memory(&picture).unwrap().into_rgba8());
    for format in [Format::Eps, Format::Pdf] {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("plate.tif");
        let flags = [target.to_str().unwrap(), "-sDEVICE=tiffsep", "-r100"];
        run_on(
            &layered_scene(),
            &[&GHOSTSCRIPT[..5], &flags].concat(),
            format,
            &options,
        );
        let plate = image::open(folder.path().join("plate(CutContour).tif")).unwrap();
        let plate = plate.into_luma8();
        assert_eq!(
            [plate[(1, 50)][0], plate[(8, 8)][0]],
            [0, 255],
            "{format:?}"
        );
    }
}

#[test]
#[ignore = "needs Ghostscript"]
fn every_fax_coding_of_ghostscript_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("fax.tif");
    let scan = |device: &str| {
        let (device, target) = (format!("-sDEVICE={device}"), file.to_str().unwrap());
        let flags = [
            target,
            &device,
            "-r204x196",
            "-dAdjustWidth=0",
            "-dMaxStripSize=900",
        ];
        run(
            &[&GHOSTSCRIPT[..5], &flags].concat(),
            Format::Eps,
            &Options::default(),
        );
        let raster = raster::read(&std::fs::read(&file).unwrap()).unwrap();
        assert_eq!(raster.dpi, Some([204.0, 196.0]));
        raster.image.into_luma8()
    };
    // The `image` crate decodes this one.
    let expected = scan("tiffpack");
    assert!(expected.contains(&0) && expected.contains(&255));
    for device in ["tiffcrle", "tiffg3", "tiffg32d", "tiffg4"] {
        assert!(scan(device) == expected, "{device}");
    }
}

#[test]
#[ignore = "needs Python's ezdxf"]
fn ezdxf_finds_each_path_in_millimetres() {
    let (tolerance, millimeters) = (0.1, 0.8);
    let Drawing { shapes, .. } = scene();
    let paths = Vec::from_iter(
        shapes
            .iter()
            .flat_map(|shape: &Shape| shape.paths.iter().map(move |path| (shape, path))),
    );
    // Open paths come first, and each hole before the outline round it.
    let paths = [6, 7, 8, 1, 0, 2, 4, 5, 3].map(|index| paths[index]);
    for arcs in [false, true] {
        let options = Options::default()
            .with_size(Size::Width(80.0))
            .with_tolerance(tolerance)
            .with_arcs(arcs);
        let report =
            String::from_utf8(run(&["python3", "-c", EZDXF], Format::Dxf, &options)).unwrap();
        let (units, entities) = report.split_once('\n').unwrap();
        assert_eq!((units, entities.lines().count()), ("4", paths.len()));
        assert_eq!(entities.contains("SPLINE"), !arcs);
        for (entity, (shape, path)) in entities.lines().zip(&paths) {
            let numbers = Vec::from_iter(
                entity
                    .split(' ')
                    .skip(1)
                    .map(|word| word.parse::<f64>().unwrap()),
            );
            let color = shape
                .fill
                .or(shape.stroke.map(|stroke| stroke.color))
                .unwrap();
            assert!(
                arcs || numbers[0] == f64::from(u32::from_be_bytes([0, color.r, color.g, color.b]))
            );
            let points = Vec::from_iter(
                numbers[1..]
                    .chunks(2)
                    .map(|point| array![point[0] / millimeters, 100.0 - point[1] / millimeters]),
            );
            for point in &points {
                assert!(
                    path.nearest(point.view()).unwrap().distance <= tolerance / 10.0,
                    "{point}"
                );
            }
            let end = path.segments().last().unwrap().eval(1.0);
            assert!(
                (points.last().unwrap() - end)
                    .iter()
                    .all(|gap| gap.abs() < 1e-9)
            );
        }
    }
}

//! What holds for every format that is written, previews too.

use bezfit_curve::Drawing;
use bezfit_curve::kurbo::Affine;
use bezfit_io::output::{Format, Options, write};

use crate::pictures::shape;
use crate::tiles::{YELLOW, shaded_scene};

const FORMATS: [Format; 7] = [
    Format::Svg,
    Format::Json,
    Format::Pdf,
    Format::Eps,
    Format::Dxf,
    Format::Html,
    Format::Png,
];

#[test]
fn nothing_and_a_lone_point_can_be_written() {
    for drawing in [
        Drawing::default(),
        Drawing::new(vec![shape("M3 3L3 3")]),
        Drawing::new(vec![shape("M0 3H9")]),
    ] {
        for format in FORMATS {
            let bytes = write(&drawing, format, &Options::default()).unwrap();
            assert!(
                !String::from_utf8_lossy(&bytes).contains("NaN"),
                "{format:?}"
            );
        }
    }
}

#[test]
fn a_gradient_beyond_single_precision_is_written_or_refused_but_never_garbled() {
    for scale in [1e-140, 1e-30, 1e30, 1e140] {
        let mut scene = shaded_scene(YELLOW);
        for gradient in scene
            .shapes
            .iter_mut()
            .flat_map(|shape| &mut shape.gradient)
        {
            *gradient = gradient.transformed(Affine::scale(scale)).unwrap();
        }
        for format in FORMATS {
            match write(&scene, format, &Options::default()) {
                Ok(_) if format == Format::Png => {}
                Ok(bytes) => {
                    let text = String::from_utf8_lossy(&bytes);
                    assert!(
                        !text.contains("NaN") && !text.contains("inf "),
                        "{format:?}"
                    );
                }
                Err(error) => assert!(error.to_string().contains("gradient"), "{error}"),
            }
        }
    }
}

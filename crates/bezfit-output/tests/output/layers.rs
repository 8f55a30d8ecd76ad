//! Layers, spot colours and the styles of strokes, in each format that holds them.

use bezfit_curve::{Color, Drawing, Stroke};
use bezfit_format::json;
use bezfit_output::{Format, Options, write};

use crate::pictures::{HOSTILE_NAME, assert_shows_scene, render, scene, shape};

/// The scene in three layers, with a cut line round it.
pub(crate) fn layered_scene() -> Drawing {
    let mut drawing = scene();
    for (index, shape) in drawing.shapes.iter_mut().enumerate() {
        shape.layer = Some(["#c81e28", HOSTILE_NAME][usize::from(index > 1)].to_owned());
    }
    let cut = shape("M1 1H99V99H1Z").with_stroke(Stroke::new(Color::rgb(255, 0, 255), 1.0));
    drawing
        .shapes
        .push(cut.with_layer("CutContour").with_spot("CutContour"));
    drawing
}

fn text(drawing: &Drawing, format: Format) -> String {
    String::from_utf8_lossy(&write(drawing, format, &Options::default()).unwrap()).into_owned()
}

#[test]
fn each_layer_is_one_group_and_changes_no_pixel() {
    let svg = text(&layered_scene(), Format::Svg);
    assert_eq!(svg.matches(r#"inkscape:groupmode="layer""#).count(), 3);
    assert!(svg.contains(r##"inkscape:label="#c81e28""##));
    assert_shows_scene(&render(svg.as_bytes(), 200));
    assert_eq!(
        text(&layered_scene(), Format::Pdf)
            .matches("/Type /OCG")
            .count(),
        3
    );
    assert!(text(&layered_scene(), Format::Dxf).contains("\nCutContour\n"));
}

#[test]
fn json_has_a_new_version_only_for_strokes_that_are_not_round() {
    let mut drawing = layered_scene();
    for version in [2, 1] {
        let written = text(&drawing, Format::Json);
        assert!(written.starts_with(&format!(r#"{{"version":{version},"#)));
        assert_eq!(json::read(written.as_bytes()).unwrap(), drawing);
        drawing
            .shapes
            .retain(|it| it.stroke.is_none_or(|stroke| stroke.is_round()));
    }
}

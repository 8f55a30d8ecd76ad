//! Styles, transforms and sizes in SVG input, against what their specifications give.

use bezfit_curve::kurbo::Rect;
use bezfit_curve::{Bezier, Color, Drawing, Path, Point};
use bezfit_output::{self as output, Format, Options};
use bezfit_points::{self as points, Error};

use crate::pictures::{SVG, mismatch, render};
use crate::read;

const BOX: &str = r#"x="10" y="10" width="40" height="20""#;

fn document(body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 100">{body}</svg>"#)
}

fn drawing(body: &str) -> Drawing {
    read(document(body)).original().unwrap()
}

fn assert_near(found: Rect, [x0, y0, x1, y1]: [f64; 4], case: &str) {
    let gaps = [found.x0 - x0, found.y0 - y0, found.x1 - x1, found.y1 - y1];
    assert!(
        gaps.iter().all(|gap| gap.abs() < 1e-4),
        "{found:?} for {case}"
    );
}

#[test]
fn css_transforms_place_shapes() {
    for (style, bounds) in [
        ("transform: translate(1in, 10%)", [106.0, 20.0, 146.0, 40.0]),
        (
            "transform: translateY(5px) scaleX(2)",
            [20.0, 15.0, 100.0, 35.0],
        ),
        (
            "transform: rotate(.25turn); transform-origin: center",
            [120.0, -40.0, 140.0, 0.0],
        ),
        (
            "transform: scale(2); transform-origin: 10px 30px",
            [10.0, -10.0, 90.0, 30.0],
        ),
        (
            "transform: rotate(90deg); transform-box: fill-box; transform-origin: 50% 50%",
            [20.0, 0.0, 40.0, 40.0],
        ),
        ("transform: skewX(45deg)", [20.0, 10.0, 80.0, 30.0]),
        (
            "scale: 2; translate: 1px 2px; transform: none",
            [21.0, 22.0, 101.0, 62.0],
        ),
        (
            "--by: 7px; transform: translate(var(--by), var(--none, 1px))",
            [17.0, 11.0, 57.0, 31.0],
        ),
    ] {
        let drawing = drawing(&format!(
            r#"<rect {BOX} transform="scale(9)" style="{style}"/>"#
        ));
        assert_near(
            drawing.shapes[0].paths[0].bounding_box().unwrap(),
            bounds,
            style,
        );
    }
}

#[test]
fn the_cascade_chooses_the_paint() {
    for (sheet, outer, own) in [
        ("rect{fill:red!important}", "", "style='fill:blue'"),
        (
            "rect{fill:blue !important}",
            "",
            "style='fill:red !important'",
        ),
        ("#a{fill:red} g rect{fill:blue}", "", "id='a'"),
        (
            ":root{--ink:red} rect{--other:1; fill:var(--ink)}",
            "",
            "fill='blue'",
        ),
        ("rect{fill:var(--a, var(--b, rgb(255, 0, 0)))}", "", ""),
        (
            "rect{--a:var(--a); fill:var(--a)}",
            "fill='red'",
            "fill='blue'",
        ),
        ("rect{fill:inherit}", "fill='red'", "fill='blue'"),
        ("/* } */ rect{FILL:currentcolor}", "color='red'", ""),
        (
            "@media print{rect{fill:blue}} @media screen{rect{fill:red}}",
            "",
            "",
        ),
        ("", "", "style='fill:red; fill:color(display-p3 1 0 0)'"),
    ] {
        let drawing = drawing(&format!(
            "<style>{sheet}</style><g {outer}><rect {BOX} {own}/></g>"
        ));
        assert_eq!(
            drawing.shapes[0].fill,
            Some(Color::rgb(255, 0, 0)),
            "{sheet}{own}"
        );
    }
}

#[test]
fn copies_switches_and_markers_are_drawn_as_a_renderer_does() {
    let svg = document(&format!(
        r##"<defs><rect id="r" {BOX}/><symbol id="s" viewBox="0 0 4 4"><circle cx="2" cy="2" r="2"/></symbol>
        <marker id="m" markerWidth="9" markerHeight="9"><path d="M0 0h9v9z" fill="teal"/></marker></defs>
        <use href="#r" x="60" fill="red" transform="rotate(9)"/><use href="#s" y="50" width="60" height="30" fill="blue"/>
        <switch><rect {BOX} systemLanguage="xx"/><circle r="9" cx="150" cy="20"/><rect {BOX}/></switch>
        <svg x="100" y="50" width="40" height="40" viewBox="0 0 2 1" preserveAspectRatio="xMinYMax"><rect width="50%" height="1"/></svg>
        <path d="M160 60l20 9-9 19" marker-mid="url(#m)" fill="gold"/><rect {BOX} display="none"/>"##
    ));
    let written = output::write(
        &read(&svg).original().unwrap(),
        Format::Svg,
        &Options::default(),
    );
    assert_eq!(
        mismatch(
            &render(&written.unwrap(), 400),
            &render(svg.as_bytes(), 400)
        ),
        0
    );
    let themed = drawing(&format!(
        r##"<rect id="r" {BOX} fill="var(--ink, blue)"/><use href="#r" style="--ink: red"/>"##
    ));
    let fills = themed.shapes.iter().map(|shape| shape.fill.unwrap());
    assert!(fills.eq([Color::rgb(0, 0, 255), Color::rgb(255, 0, 0)]));
}

#[test]
fn the_page_is_what_a_viewer_shows() {
    for (size, page, dpi) in [
        ("width='2in'", [0.0, 0.0, 100.0, 50.0], [50.0; 2]),
        ("height='2in'", [0.0, 0.0, 100.0, 50.0], [25.0; 2]),
        (
            "width='1in' height='1in'",
            [0.0, -25.0, 100.0, 75.0],
            [100.0; 2],
        ),
        (
            "width='1in' height='1in' preserveAspectRatio='xMaxYMin slice'",
            [50.0, 0.0, 100.0, 50.0],
            [50.0; 2],
        ),
        (
            "width='1in' height='1in' preserveAspectRatio='none'",
            [0.0, 0.0, 100.0, 50.0],
            [100.0, 50.0],
        ),
    ] {
        let drawing = read(format!(
            "<svg viewBox='0 0 100 50' {size}><rect {BOX}/></svg>"
        ))
        .original()
        .unwrap();
        assert_near(drawing.page.unwrap(), page, size);
        assert_eq!(drawing.dpi.unwrap().map(f64::round), dpi, "{size}");
    }
}

#[test]
fn whatever_is_dropped_gets_a_warning() {
    let definitions = r#"<clipPath id="round"><circle r="30"/></clipPath><mask id="m"/><filter id="f"/>
        <clipPath id="page"><rect width="200" height="100"/></clipPath><pattern id="p"/>"#;
    for (attributes, expected) in [
        (
            "clip-path='url(#page)' stroke='red' stroke-linejoin='round'",
            None,
        ),
        ("clip-path='url(#round)'", Some("clip")),
        ("mask='url(#m)'", Some("mask")),
        ("filter='url(#f)'", Some("filter")),
        ("fill='url(#p)'", Some("pattern")),
        ("style='mix-blend-mode: multiply'", Some("blend")),
        ("stroke='red' stroke-dasharray='2'", Some("dashed")),
        ("stroke='red' stroke-width='4'", None),
        (
            "stroke='red' stroke-width='4' stroke-linejoin='bevel'",
            Some("bevel"),
        ),
        ("stroke='red' stroke-width='4vw'", Some("stroke-width")),
        ("style='animation: spin 1s'", Some("animation")),
        (
            "style='mask-image: linear-gradient(red, #0000)'",
            Some("mask-image"),
        ),
        ("style='background: red'", None),
        ("style='outline: 2px solid red'", Some("outline")),
        (
            "color-interpolation='linearRGB'",
            Some("color-interpolation"),
        ),
        ("stroke='red' opacity='.5'", Some("opacity")),
        (
            "fill='red' style='fill: color-mix(in srgb, red, blue)'",
            Some("not understood"),
        ),
        (
            "style='transform: perspective(9px)'",
            Some("not understood"),
        ),
    ] {
        let points = read(document(&format!(
            "{definitions}<g {attributes}><rect {BOX}/></g>"
        )));
        let (drawing, options) = (
            points.original().unwrap(),
            Options::default().with_points(&points),
        );
        let warnings = output::notes(&drawing, Format::Pdf, &options).warnings;
        assert_eq!(
            warnings.len(),
            usize::from(expected.is_some()),
            "{attributes}: {warnings:?}"
        );
        assert!(
            warnings
                .iter()
                .zip(expected)
                .all(|(it, word)| it.cause.contains(word)),
            "{warnings:?}"
        );
        assert_eq!(output::notes(&drawing, Format::Svg, &options).warnings, []);
    }
    let lettered = read(document(&format!(
        "<rect {BOX}/><image display='none'/>\n<text>a</text>"
    )));
    assert!(
        matches!(&lettered.warnings[..], [only] if only.line == Some(2) && only.cause.contains("<text>"))
    );
}

#[test]
fn references_that_multiply_or_circle_end() {
    let level = |n: u32| {
        format!(
            "<g id='g{}'>{}</g>",
            n + 1,
            format!("<use href='#g{n}'/>").repeat(9)
        )
    };
    let laughs = document(&format!(
        "<g id='g0'/>{}",
        (0..12).map(level).collect::<String>()
    ));
    assert!(matches!(
        points::read(laughs.as_bytes(), &Default::default()),
        Err(Error::TooLarge { .. })
    ));
    let circles = format!(
        "<linearGradient id='a' href='#b'/><linearGradient id='b' href='#c'/><linearGradient id='c' href='#b'/>
        <style>text{} rect{{fill:red}}</style>{}<g id='g'><use href='#g'/><rect {BOX} fill='url(#a)'/></g>{}",
        " g".repeat(20), "<g>".repeat(60), "</g>".repeat(60)
    );
    assert_eq!(drawing(&circles).shapes.len(), 1);
}

/// The polygon through every `step`th point of each series.
fn polygons(points: &points::Points, step: impl Fn(usize) -> usize) -> Vec<Path> {
    let polygon = |(index, series): (usize, &points::Series)| {
        let mut nodes = Vec::from_iter(
            series
                .points
                .outer_iter()
                .step_by(step(index))
                .map(|row| Point::new(row[0], row[1])),
        );
        nodes.extend(series.closed.then_some(nodes[0]));
        Path::new(
            nodes
                .windows(2)
                .map(|ends| Bezier::from_points(ends).unwrap())
                .collect(),
            series.closed,
        )
        .unwrap()
    };
    points.series.iter().enumerate().map(polygon).collect()
}

#[test]
fn svg_is_read_as_a_renderer_draws_it() {
    let points = read(SVG);
    let drawing = points.to_drawing(polygons(&points, |_| 1)).unwrap();
    assert!((drawing.dpi.unwrap()[0] - 50.8).abs() < 1e-9);
    let written = output::write(&drawing, Format::Svg, &output::Options::default()).unwrap();
    assert_eq!(
        mismatch(&render(&written, 200), &render(SVG.as_bytes(), 200)),
        0
    );
}

#[test]
fn refitted_svg_changes_only_its_path_data() {
    let svg = SVG.replace("polygon {", ".a {");
    let points = read(&svg);
    let drawing = points
        .to_drawing(polygons(&points, |index| if index == 0 { 2 } else { 1 }))
        .unwrap();
    let options = output::Options::default().with_points(&points);
    let written =
        String::from_utf8(output::write(&drawing, Format::Svg, &options).unwrap()).unwrap();
    let (old, new) = (
        r#"<polygon class="a" points="0,0 5,0 10,0 10,10 0,10"/>"#,
        r#"<path class="a" d="M0 0h10l-10 10z"/>"#,
    );
    assert_eq!(written, svg.replace(old, new));
}

fn losses(svg: &str) -> String {
    let points = read(svg);
    let options = Options::default().with_points(&points);
    let notes = output::notes(&points.original().unwrap(), Format::Pdf, &options);
    Vec::from_iter(notes.warnings.iter().map(ToString::to_string)).join("\n")
}

#[test]
fn modern_colours_are_read() {
    // As the CSS Color 4 specification converts them.
    for (value, expected) in [
        ("rgb(10 20 30 / 40%)", Color::rgba(10, 20, 30, 102)),
        ("RGBA(100%, 0%, 0%, .2)", Color::rgba(255, 0, 0, 51)),
        ("hsl(0.5turn 100% 25%)", Color::rgb(0, 128, 128)),
        ("hwb(120 20% 20%)", Color::rgb(51, 204, 51)),
        ("oklch(0.62796 0.25768 29.234)", Color::rgb(255, 0, 0)),
        ("color(srgb 0 .2 1)", Color::rgb(0, 51, 255)),
        ("light-dark(navy, white)", Color::rgb(0, 0, 128)),
    ] {
        let body = format!("<rect {BOX} fill='{value}'/>");
        assert_eq!(drawing(&body).shapes[0].fill, Some(expected), "{value}");
    }
}

#[test]
fn media_and_layers_choose_the_rule() {
    for (style, is_warned) in [
        (
            "<style media='(prefers-color-scheme: dark)'>rect{fill:blue}</style>",
            true,
        ),
        ("<style media='print'>rect{fill:blue}</style>", true),
        (
            "<style>rect{fill:blue}</style><style media='print, only screen'>rect{fill:red}</style>",
            false,
        ),
        ("<style>@layer base { #a{fill:blue} }</style>", false),
    ] {
        let body = format!("<style>rect{{fill:red}}</style>{style}<rect id='a' {BOX}/>");
        assert_eq!(
            drawing(&body).shapes[0].fill,
            Some(Color::rgb(255, 0, 0)),
            "{style}"
        );
        assert_eq!(
            losses(&document(&body)).contains("@media"),
            is_warned,
            "{style}"
        );
    }
    assert!(
        losses(&document(&format!(
            "<style>:root{{background:#012}}</style><rect {BOX}/>"
        )))
        .contains("background")
    );
}

#[test]
fn lengths_are_calculated_or_named() {
    let body = "<rect height='5' stroke='red' style='x: calc(2*3px); width: calc((50% - 4px) / 2 + 1em); stroke-width: calc(1px + 2px)'/>";
    let shape = &drawing(body).shapes[0];
    assert_near(
        shape.paths[0].bounding_box().unwrap(),
        [6.0, 0.0, 70.0, 5.0],
        body,
    );
    assert_eq!(shape.stroke.unwrap().width, 3.0);
    assert!(
        losses(&document(&format!(
            "<rect {BOX}/><circle r='min(9px, 5%)'/>"
        )))
        .contains("min(9px")
    );
}

#[test]
fn stroke_widths_follow_the_cascade() {
    for (group, own, width) in [
        ("style='font: italic 700 10px/2 serif'", ".5em", 5.0),
        ("style='font-size: 9px; font: 200% serif'", ".25em", 8.0),
        ("style='font: medium/40px serif'", ".25em", 4.0),
        ("stroke-width='7'", "-2", 7.0),
    ] {
        let body = format!("<g {group}><rect {BOX} stroke='red' stroke-width='{own}'/></g>");
        let stroke = drawing(&body).shapes[0].stroke;
        assert_eq!(stroke.map(|it| it.width), Some(width), "{body}");
    }
}

#[test]
fn ends_and_corners_are_drawn_as_a_renderer_does() {
    for (attributes, is_kept) in [
        ("d='M30 30h0M90 60z'", true),
        ("d='M30 30h0M60 30H90V70'", true),
        ("d='M30 30h0' stroke-linecap='round'", true),
        ("d='M30 30h0' stroke-linecap='square'", false),
        ("d='M20 20L90 30L20 40' stroke-miterlimit='9'", false),
    ] {
        let svg = document(&format!(
            "<path fill='none' stroke='#000' stroke-width='16' {attributes}/>"
        ));
        let written = output::write(
            &read(&svg).original().unwrap(),
            Format::Svg,
            &Options::default(),
        );
        let differing = mismatch(
            &render(svg.as_bytes(), 200),
            &render(&written.unwrap(), 200),
        );
        assert_eq!(
            (differing == 0, losses(&svg).is_empty()),
            (is_kept, is_kept),
            "{attributes}"
        );
    }
}

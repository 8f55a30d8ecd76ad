//! SVG to SVG, by its pixels before and after.
#![cfg(test)]

use std::f64::consts::TAU;

use bezfit_job::{FitOptions, Format, Progress, Tolerance, Written, fit};
use resvg::{tiny_skia, usvg};

fn page(body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="400" height="400">{body}</svg>"#)
}

fn rewrite_with(svg: &[u8], options: &FitOptions) -> Written {
    let outcome = fit(svg, options, &Progress::default()).unwrap();
    outcome.write(Format::Svg).unwrap()
}

fn rewrite(svg: &str) -> String {
    String::from_utf8(rewrite_with(svg.as_bytes(), &FitOptions::default()).bytes).unwrap()
}

/// The channels of each pixel, as the mean of 4 by 4 samples, since resvg's own coverage is coarse.
fn render(svg: &str) -> Vec<f64> {
    let tree = usvg::Tree::from_str(svg, &Default::default(), &Default::default()).unwrap();
    let mut pixmap = tiny_skia::Pixmap::new(1600, 1600).unwrap();
    let zoom = 1600.0 / tree.size().width();
    resvg::render(
        &tree,
        tiny_skia::Transform::from_scale(zoom, zoom),
        &mut pixmap.as_mut(),
    );
    let mut pixels = vec![0.0; 400 * 400 * 4];
    for (index, &level) in pixmap.data().iter().enumerate() {
        let (x, y) = (index / 4 % 1600 / 4, index / 4 / 1600 / 4);
        pixels[(y * 400 + x) * 4 + index % 4] += f64::from(level) / 16.0;
    }
    pixels
}

/// Returns the rewritten document.
fn assert_looks_the_same(svg: &str) -> String {
    let new = rewrite(svg);
    assert!(new.len() <= svg.len());
    let [before, after] = [svg, &new].map(render);
    let gaps = before.iter().zip(&after).map(|(a, b)| (a - b).abs());
    let worst = gaps.fold(0.0, f64::max);
    assert!(worst <= 96.0, "a pixel changes by {worst} in {new}");
    let [old_ink, new_ink] = [before, after].map(|it| it.iter().skip(3).step_by(4).sum::<f64>());
    assert!(
        old_ink > 0.0 && (new_ink / old_ink - 1.0).abs() < 0.02,
        "{old_ink} to {new_ink} in {new}"
    );
    new
}

fn points(count: u32, at: impl Fn(f64) -> [f64; 2]) -> String {
    let point = |index| at(f64::from(index) / f64::from(count));
    (0..count)
        .map(point)
        .map(|[x, y]| format!("{x:.3},{y:.3} "))
        .collect()
}

fn blob([x, y]: [f64; 2], radius: f64, lobes: f64) -> String {
    points(160, |share| {
        let reach = radius * (1.0 + 0.2 * (lobes * TAU * share).sin());
        [
            x + reach * (TAU * share).cos(),
            y + reach * (TAU * share).sin(),
        ]
    })
}

#[test]
fn generated_artwork_looks_the_same_and_shrinks() {
    for seed in 1..=6_u64 {
        let mut state = seed;
        let mut random = |most: f64| {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            most * (state >> 40) as f64 / f64::from(1 << 24)
        };
        let mut body = String::from(r#"<path d="M90000 0h9v9z"/>"#);
        for index in 0..12 {
            let center = [random(400.0), random(400.0)];
            let (radius, lobes) = (2.0_f64.powf(random(7.0)), random(6.0).floor());
            let (outer, inner) = (
                blob(center, radius, lobes),
                blob(center, radius - 0.4, lobes),
            );
            let color = format!("#{:03x}", random(4096.0) as u32);
            let half = &outer[..outer.match_indices(' ').nth(70).unwrap().0];
            body += &match index % 4 {
                0 => format!(r#"<polygon fill="{color}" points="{outer}"/>"#),
                1 => {
                    format!(r#"<path fill="{color}" fill-rule="evenodd" d="M{outer}zM{inner}z"/>"#)
                }
                2 => format!(
                    r#"<polyline fill="none" stroke="{color}" stroke-width="{}" points="{half}"/>"#,
                    random(0.3 * radius)
                ),
                _ => format!(
                    r#"<g transform="rotate(20) scale(2 .6)"><path fill="{color}" d="M{outer}z"/></g>"#
                ),
            };
        }
        let svg = page(&body);
        assert!(assert_looks_the_same(&svg).len() < svg.len() * 3 / 5);
    }
}

#[test]
fn what_lies_off_the_page_does_not_set_the_tolerance() {
    let star = r#"<path d="M200 180l5 14h15l-12 9 4 14-12-8-12 8 4-14-12-9h15z"/>"#;
    let svg = page(&format!(r#"{star}<path d="M-90000 5h9v9z"/>"#));
    assert_eq!(rewrite(&svg), svg);
    let options = FitOptions::default().with_tolerance(Tolerance::Share(0.01));
    let summary = rewrite_with(svg.as_bytes(), &options).summary;
    assert!(summary.contains("(tolerance 0.4)"), "{summary}");
}

#[test]
fn thin_fills_keep_their_ink() {
    let bar = |index| {
        format!(
            r#"<path d="M{} 9.000 v100.000 v200.000 h.150 v-300.000 z"/>"#,
            9 + 3 * index
        )
    };
    assert_looks_the_same(&page(&(0..40).map(bar).collect::<String>()));
    let whisker = format!(
        r#"<path d="M{} 290 200.1 390 200.1 390 199.95z"/>"#,
        blob([200.0; 2], 80.0, 0.0)
    );
    let new = assert_looks_the_same(&page(&whisker));
    let on_whisker = |svg: &str| {
        (199..=200)
            .map(|y| render(svg)[(y * 400 + 380) * 4 + 3])
            .sum::<f64>()
    };
    assert!((on_whisker(&new) / on_whisker(&page(&whisker)) - 1.0).abs() < 0.25);
}

#[test]
fn a_shared_border_opens_no_seam() {
    let border = points(300, |share| {
        [200.0 + 30.0 * (9.0 * share).sin(), 402.0 * share]
    });
    let svg = page(&format!(
        r#"<path d="M0 0 {border}0 402z"/><path d="M400 402 400 0 {border}z"/>"#
    ));
    assert!(assert_looks_the_same(&svg).len() < svg.len() / 4);
}

#[test]
fn whatever_a_rewrite_would_change_is_left_alone() {
    let ring = blob([200.0; 2], 90.0, 3.0);
    let marker = r#"<marker id="m"><path d="M0 0h2v2z"/></marker>"#;
    for (body, reason) in [
        (
            format!(r#"{marker}<g marker-mid="url(#m)"><path d="M{ring}"/></g>"#),
            "markers",
        ),
        (
            format!(
                r#"{marker}<style>@media print{{*{{marker:url(#m)}}}}</style><path d="M{ring}"/>"#
            ),
            "markers",
        ),
        (
            format!(r#"<style>g>path{{fill:red}}</style><g><polygon points="{ring}"/></g>"#),
            "select",
        ),
        (
            format!(r#"<style>polygon:hover{{fill:red}}</style><polygon points="{ring}"/>"#),
            "select",
        ),
        (
            format!(r#"<style>[d^="M2"]{{fill:red}}</style><path d="M{ring}"/>"#),
            "select",
        ),
        (
            format!(r##"<g id="a"><path d="M{ring}"/></g><use href="#a" transform="scale(9)"/>"##),
            "refers",
        ),
        (
            format!(r#"<path d="M{ring}"><animate attributeName="d" to="M{ring}"/></path>"#),
            "animated",
        ),
        (
            format!(r#"<path stroke="red" stroke-dasharray="3" d="M{ring}"/>"#),
            "dashes",
        ),
        (format!(r#"<path d="M{ring}L NaN 4"/>"#), "error"),
    ] {
        let svg = page(&body);
        let written = rewrite_with(svg.as_bytes(), &FitOptions::default());
        assert_eq!(written.bytes, svg.as_bytes(), "{reason}");
        assert!(
            written.warnings[0].to_string().contains(reason),
            "{:?}",
            written.warnings
        );
    }
    let styled = page(&format!(
        r#"<style>.path{{fill:red}}</style><polygon class="path" points="{ring}"/>"#
    ));
    assert!(assert_looks_the_same(&styled).contains("<path"));
}

#[test]
fn the_miters_of_a_wide_stroke_stay() {
    let zigzag = points(200, |share| {
        [
            100.0 + 40.0 * share,
            200.0 + 0.1 * (100.0 * TAU * share).cos(),
        ]
    });
    assert_looks_the_same(&page(&format!(
        r#"<path fill="none" stroke="red" stroke-width="40" d="M{zigzag}"/>"#
    )));
}

#[test]
fn subpaths_that_stay_keep_their_text_and_place() {
    let ring = blob([200.0; 2], 90.0, 3.0);
    let new = assert_looks_the_same(&page(&format!(
        r#"<path d="M9 9a9 9 0 1 0 9-9zM{ring}zm-250 90 30 0 0 30zm9 40h9v9z"/>"#
    )));
    assert!(
        new.contains("M9 9a9 9 0 1 0 9-9zM") && new.contains("M40 290l30 0 0 30zm9 40h9v9z"),
        "{new}"
    );
}

#[test]
fn a_circle_stays_exact_in_other_formats() {
    let svg = page(r#"<circle cx="9" cy="9" r="4"/><path d="M390 390h9v9z"/>"#);
    let outcome = fit(svg.as_bytes(), &FitOptions::default(), &Progress::default()).unwrap();
    let circle = &outcome.drawing().shapes[0].paths[0];
    assert_eq!((circle.segments().len(), circle.max_error()), (4, 0.0));
}

#[test]
fn a_document_never_grows() {
    let terse = page(
        r#"<title>é</title><polygon points="9,9 50,9 99,9 99,99"/><path d="M9 200a90 90 0 1 1 0 1a9 9 0 0 0 1 1z"/>"#,
    );
    assert_looks_the_same(&terse);
    let declared = format!(r#"<?xml version="1.0" encoding="latin1"?>{terse}"#);
    let latin: Vec<u8> = declared.chars().map(|letter| letter as u8).collect();
    let new = rewrite_with(&latin, &FitOptions::default()).bytes;
    assert!(new.len() <= latin.len() && new.contains(&0xe9));
}

//! SVG to SVG, with ten times the paths at each step. The page stays the same, so it gets crowded.

use bezfit_job::{FitOptions, Format, Progress, fit};
use divan::Bencher;

const COUNTS: [u32; 3] = [1_000, 10_000, 100_000];

fn main() {
    divan::main();
}

/// Times a page with so many elements, each made from its number and a place.
fn time(bencher: Bencher<'_, '_>, count: u32, element: impl Fn(u32, f64, f64) -> String) {
    // Steps of irrational lengths spread the places evenly.
    let place = |index: u32, step: f64| (1e5 * (f64::from(index) * step).fract()).round() / 100.0;
    let body: String = (0..count)
        .map(|it| element(it, place(it, 0.754_877_666), place(it, 0.569_840_291)))
        .collect();
    let svg =
        format!("<svg xmlns='http://www.w3.org/2000/svg' width='1000' height='1000'>{body}</svg>");
    bencher.bench(|| {
        fit(svg.as_bytes(), &FitOptions::default(), &Progress::default())?.write(Format::Svg)
    });
}

#[divan::bench(args = COUNTS, sample_count = 3)]
fn triangles_with_a_class_each(bencher: Bencher<'_, '_>, count: u32) {
    time(bencher, count, |index, x, y| {
        let color = index % 4096;
        format!(
            "<style>.c{index}{{fill:#{color:03x}}}</style><path class='c{index}' d='M{x} {y}l9 2-4 7z'/>"
        )
    });
}

#[divan::bench(args = COUNTS, sample_count = 3)]
fn boxes_with_a_spare_node(bencher: Bencher<'_, '_>, count: u32) {
    time(bencher, count, |_, x, y| {
        format!("<path d='M{x} {y}l4 1 4 1-2 8-8-2z'/>")
    });
}

//! Pencil, fading pens, and what is not writing.

use bezfit_trace::{Drawing, Options, trace};

use crate::sheet::{BLACK, Sheet, WHITE, distances};

const RING: &str = "M20 100A80 60 0 0 1 180 100A80 60 0 0 1 20 100Z";
const WAVE: &str = "M15 120C50 10 80 20 100 100S160 190 185 60";

/// The outlines and the centrelines.
fn traced(sheet: &Sheet) -> [Drawing; 2] {
    let image = sheet.photograph(WHITE, 0.25);
    [false, true].map(|centerline| {
        let options = Options::default()
            .with_mono(true)
            .with_centerline(centerline);
        trace(&image, &options).unwrap().drawing
    })
}

#[test]
fn a_fading_line_is_one_piece_of_one_width() {
    for (width, palest) in [(3.5, 0.2), (7.0, 0.3)] {
        let pressure = |x: f64| palest + (1.0 - palest) * (x / 25.0).cos().powi(2);
        let [outline, line] = traced(&Sheet::new().sketch(RING, width, |at| pressure(at.x)));
        assert_eq!([outline.paths().count(), line.paths().count()], [2, 1]);
        assert!(distances(&line.shapes, RING)[1] < 0.8);
        let [nearest, furthest] = distances(&outline.shapes, RING);
        assert!(
            nearest > 0.5 * width - 0.7 && furthest < 0.5 * width + 0.7,
            "{nearest} to {furthest}"
        );
    }
}

#[test]
fn pencil_stays_whole_where_it_meets_and_crosses_ink() {
    let (ink, pencil) = ("M60 20V180M150 20V180", "M20 70L150 90M20 150L185 120");
    let sheet = Sheet::new()
        .write(ink, 4.0, BLACK)
        .sketch(pencil, 3.5, |_| 0.27);
    let [outline, lines] = traced(&sheet);
    assert_eq!([outline.shapes.len(), lines.paths().count()], [1, 4]);
    assert!(distances(&lines.shapes, &[ink, pencil].concat())[1] < 1.0);
}

#[test]
fn faint_dashes_stay_apart() {
    let dashes: String = (0..8)
        .map(|dash| format!("M{} 120h13", 20 + 20 * dash))
        .collect();
    let sheet = Sheet::new()
        .write("M20 60H180", 4.0, BLACK)
        .sketch(&dashes, 3.5, |_| 0.3);
    assert_eq!(
        traced(&sheet).map(|drawing| drawing.paths().count()),
        [9, 9]
    );
}

#[test]
fn a_grid_and_what_shows_through_are_dropped() {
    let grid: String = (1..10)
        .map(|line| format!("M0 {0}H200M{0} 0V200", 20 * line))
        .collect();
    let graph_paper = Sheet::new().sketch(&grid, 2.0, |_| 0.13);
    let rows = (0..9).fold(Sheet::new(), |sheet, row| {
        let scrawl = format!("M20 {}{}", 20 + 20 * row, "q10 -14 20 0t20 0".repeat(4));
        sheet.show_through(&scrawl, 0.12 + 0.025 * f64::from(row))
    });
    for sheet in [graph_paper, rows] {
        let [outline, line] = traced(&sheet.write(WAVE, 4.0, BLACK));
        assert_eq!([outline.paths().count(), line.paths().count()], [1, 1]);
        assert!(distances(&line.shapes, WAVE)[1] < 1.0);
    }
}

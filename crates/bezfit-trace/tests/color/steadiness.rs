//! The drawing does not depend on the image's size.

use bezfit_trace::Options;

use crate::paint::render_enlarged;
use crate::{PILE, trace};

/// A glow over a gradient, which no one gradient explains. Its centre is in shares of its shape.
fn glow([x, y]: [f64; 2]) -> String {
    format!(
        r##"<linearGradient id="a" x2="1" y2="0.8">
        <stop stop-color="#f020a0"/><stop offset="1" stop-color="#40a0e8"/></linearGradient>
        <radialGradient id="b" cx="{x}" cy="{y}" r="0.8">
        <stop stop-color="#80a020" stop-opacity="0.6"/>
        <stop offset="1" stop-color="#80a020" stop-opacity="0"/></radialGradient>
        <rect x="20.3" y="28.6" width="56" height="38" rx="8" fill="url(#a)"/>
        <rect x="20.3" y="28.6" width="56" height="38" rx="8" fill="url(#b)"/>"##
    )
}

/// The segments of a drawing's trace at two sizes, of which one is five times the other.
fn segments(body: &str) -> [usize; 2] {
    [3, 15].map(|zoom| {
        let found = trace(&render_enlarged(body, zoom), &Options::default());
        assert!(found.fidelity.percent() > 99.0, "{found}");
        found.drawing.segment_count()
    })
}

#[test]
fn a_larger_image_of_flat_shapes_has_the_same_segments() {
    let [small, large] = segments(PILE);
    assert!(small.abs_diff(large) <= 2, "{small} and {large}");
}

#[test]
fn a_larger_image_of_shading_has_at_most_half_as_many_segments_again() {
    // Seams fall by chance, so only a sum is steady.
    let centers = [
        [0.2, 0.1],
        [0.0, 0.9],
        [0.9, 0.2],
        [1.0, 1.0],
        [0.5, 0.0],
        [0.1, 0.5],
    ];
    let counts = centers.map(|center| segments(&glow(center)));
    let [small, large] = [0, 1].map(|size| counts.iter().map(|it| it[size]).sum::<usize>());
    assert!(2 * large <= 3 * small, "{counts:?}");
}

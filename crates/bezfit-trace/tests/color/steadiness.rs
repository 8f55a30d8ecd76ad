//! The drawing does not depend on the image's size.

use bezfit_trace::Options;

use crate::paint::render_enlarged;
use crate::{PILE, trace};

/// A glow over a gradient, which no one gradient explains.
const GLOW: &str = r##"<linearGradient id="a" x2="1" y2="0.8">
    <stop stop-color="#f020a0"/><stop offset="1" stop-color="#40a0e8"/></linearGradient>
    <radialGradient id="b" cx="0.2" cy="0.1" r="0.8">
    <stop stop-color="#80a020" stop-opacity="0.6"/><stop offset="1" stop-color="#80a020" stop-opacity="0"/></radialGradient>
    <rect x="20.3" y="28.6" width="56" height="38" rx="8" fill="url(#a)"/>
    <rect x="20.3" y="28.6" width="56" height="38" rx="8" fill="url(#b)"/>"##;

#[test]
fn a_larger_image_of_a_drawing_has_no_more_than_twice_the_segments() {
    for body in [PILE, GLOW] {
        let [small, large] = [3, 12].map(|zoom| {
            let found = trace(&render_enlarged(body, zoom), &Options::default());
            assert!(found.fidelity.percent() > 99.0, "{found}");
            found.drawing.segment_count()
        });
        assert!(large <= 2 * small, "{small} and {large}");
    }
}

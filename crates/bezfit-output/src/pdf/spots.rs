//! Spot colours as separations, by whose names a printer's software finds its cut lines.

use std::collections::BTreeMap;

use bezfit_curve::{Color, Drawing, Shape};
use pdf_writer::writers::{ColorSpace, Resources};
use pdf_writer::{Dict, Name};

use crate::operators::process_inks;

/// The graphics state in which a stroke takes no ink away from the artwork beneath it.
const OVERPRINT: &str = "Overprint";

/// The colour that stands for each name.
pub(super) struct Spots<'a>(BTreeMap<&'a str, Color>);

impl<'a> Spots<'a> {
    pub(super) fn new(drawing: &'a Drawing) -> Self {
        let spot = |shape: &'a Shape| Some((shape.spot.as_deref()?, shape.stroke?.color));
        Self(drawing.shapes.iter().filter_map(spot).collect())
    }

    pub(super) fn add_state(&self, states: &mut Dict<'_>) {
        if !self.0.is_empty() {
            let mut state = states.insert(Name(OVERPRINT.as_bytes())).dict();
            state.pair(Name(b"OP"), true).pair(Name(b"op"), false);
        }
    }

    pub(super) fn add_spaces(&self, resources: &mut Resources<'_>) {
        if self.0.is_empty() {
            return;
        }
        let mut spaces = resources.color_spaces();
        for (index, (name, &color)) in self.0.iter().enumerate() {
            let space: ColorSpace<'_> = spaces.insert(Name(format!("S{index}").as_bytes())).start();
            let mut separation = space.separation(Name(name.as_bytes()));
            separation.alternate_color_space().device_cmyk();
            separation
                .tint_exponential()
                .domain([0.0, 1.0])
                .c0([0.0; 4])
                .c1(process_inks(color))
                .n(1.0);
        }
    }

    /// The operators that stroke in a shape's spot colour, if it has one.
    pub(super) fn selection(&self, shape: &Shape) -> Option<String> {
        let name = shape.spot.as_deref()?;
        let index = self.0.keys().position(|&known| known == name)?;
        Some(format!(" /{OVERPRINT} gs /S{index} CS 1 SCN"))
    }
}

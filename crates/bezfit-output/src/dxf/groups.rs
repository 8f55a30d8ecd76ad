//! DXF's pairs of a code and a value.

use std::fmt::Display;

use bezfit_curve::Color;
use bezfit_curve::kurbo::Point;

use super::layers::Layer;

/// Handles that other records refer to. Those that are handed out start after them.
pub(super) const ROOT_DICTIONARY: u64 = 1;
pub(super) const GROUP_DICTIONARY: u64 = 2;
const MODEL_SPACE: u64 = 3;
const PAPER_SPACE: u64 = 4;
pub(super) const PLOT_STYLES: u64 = 5;
pub(super) const NORMAL_PLOT_STYLE: u64 = 6;
pub(super) const SPACES: [(u64, &str); 2] =
    [(MODEL_SPACE, "*Model_Space"), (PAPER_SPACE, "*Paper_Space")];

pub(super) struct Groups {
    out: String,
    /// Release 2004, which has splines and true colours, and not Release 12.
    pub(super) modern: bool,
    last_handle: u64,
}

impl Groups {
    pub(super) fn new(modern: bool) -> Self {
        Self {
            out: String::new(),
            modern,
            last_handle: NORMAL_PLOT_STYLE,
        }
    }

    pub(super) fn into_bytes(self) -> Vec<u8> {
        self.out.into_bytes()
    }

    pub(super) fn put(&mut self, code: u16, value: impl Display) -> &mut Self {
        self.out += &format!("{code:>3}\n{value}\n");
        self
    }

    /// A point in the plane, exactly.
    pub(super) fn point(&mut self, point: Point) -> &mut Self {
        self.real(10, point.x).real(20, point.y).put(30, 0)
    }

    /// The shortest digits that read back exactly, with an exponent where they would be long.
    pub(super) fn real(&mut self, code: u16, value: f64) -> &mut Self {
        self.put(code, format_args!("{:?}", value + 0.0))
    }

    /// Starts an entity in model space.
    pub(super) fn entity(&mut self, kind: &str, class: &str, layer: &Layer) -> &mut Self {
        self.record(kind, MODEL_SPACE)
            .class("AcDbEntity")
            .put(8, &layer.name)
            .color(layer)
            .class(class)
    }

    pub(super) fn color(&mut self, layer: &Layer) -> &mut Self {
        let Color { r, g, b, .. } = layer.color;
        self.put(62, layer.color_number());
        // Black stays number 7, which also shows on a dark screen.
        if self.modern && [r, g, b] != [0; 3] {
            self.put(420, u32::from_be_bytes([0, r, g, b]));
        }
        self
    }

    pub(super) fn section(&mut self, name: &str) {
        self.put(0, "SECTION").put(2, name);
    }

    pub(super) fn handle(&mut self, code: u16, handle: u64) -> &mut Self {
        if self.modern {
            self.put(code, format_args!("{handle:X}"))
        } else {
            self
        }
    }

    pub(super) fn class(&mut self, name: &str) -> &mut Self {
        if self.modern {
            self.put(100, name)
        } else {
            self
        }
    }

    pub(super) fn new_handle(&mut self) -> u64 {
        self.last_handle += 1;
        self.last_handle
    }

    pub(super) fn record(&mut self, kind: &str, owner: u64) -> &mut Self {
        let handle = self.new_handle();
        self.put(0, kind)
            .handle(if kind == "DIMSTYLE" { 105 } else { 5 }, handle)
            .handle(330, owner)
    }
}

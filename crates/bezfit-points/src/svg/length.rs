//! Lengths in user units.

use std::str::FromStr;

use bezfit_curve::kurbo::Size;
use svgtypes::{Length, LengthUnit};

use super::calc;

/// CSS pixels to the inch.
pub(super) const PIXELS_PER_INCH: f64 = 96.0;
/// The font size of browsers, in pixels.
pub(super) const FONT_SIZE: f64 = 16.0;

/// What percentages and `em` refer to.
#[derive(Debug, Clone, Copy)]
pub(super) struct Basis {
    pub(super) viewport: Size,
    pub(super) font_size: f64,
}

impl Basis {
    pub(super) fn new(viewport: Size) -> Self {
        Self {
            viewport,
            font_size: FONT_SIZE,
        }
    }

    pub(super) fn horizontal(self, text: &str) -> Option<f64> {
        self.parse(text, self.viewport.width)
    }

    pub(super) fn vertical(self, text: &str) -> Option<f64> {
        self.parse(text, self.viewport.height)
    }

    /// For a length that has no direction, such as a radius.
    pub(super) fn diagonal(self, text: &str) -> Option<f64> {
        self.parse(text, (self.viewport.to_vec2().hypot2() / 2.0).sqrt())
    }

    /// A percentage is of `whole`.
    pub(super) fn parse(self, text: &str, whole: f64) -> Option<f64> {
        let single = |text: &str| Some(self.resolve(Length::from_str(text).ok()?, whole));
        calc::evaluate(text, &single).filter(|length| length.is_finite())
    }

    pub(super) fn resolve(self, length: Length, whole: f64) -> f64 {
        let unit = match length.unit {
            LengthUnit::In => PIXELS_PER_INCH,
            LengthUnit::Cm => PIXELS_PER_INCH / 2.54,
            LengthUnit::Mm => PIXELS_PER_INCH / 25.4,
            LengthUnit::Pt => PIXELS_PER_INCH / 72.0,
            LengthUnit::Pc => PIXELS_PER_INCH / 6.0,
            LengthUnit::Em => self.font_size,
            LengthUnit::Ex => self.font_size / 2.0,
            LengthUnit::Percent => whole / 100.0,
            _ => 1.0,
        };
        length.number * unit
    }
}

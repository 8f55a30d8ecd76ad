//! Lengths in user units.

use std::str::FromStr;

use bezfit_curve::kurbo::Size;
use svgtypes::{Length, LengthUnit};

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

    /// A percentage is of `whole`.
    pub(super) fn parse(self, text: &str, whole: f64) -> Option<f64> {
        let length = self.resolve(Length::from_str(text.trim()).ok()?, whole);
        length.is_finite().then_some(length)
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

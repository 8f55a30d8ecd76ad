use std::str::FromStr;

use svgtypes::{Length, LengthUnit};

/// A length in user units; a percentage is of `whole`.
pub(super) fn length(text: &str, whole: f64) -> Option<f64> {
    const FONT_SIZE: f64 = 16.0;
    let length = Length::from_str(text.trim()).ok()?;
    let unit = match length.unit {
        LengthUnit::In => 96.0,
        LengthUnit::Cm => 96.0 / 2.54,
        LengthUnit::Mm => 96.0 / 25.4,
        LengthUnit::Pt => 96.0 / 72.0,
        LengthUnit::Pc => 16.0,
        LengthUnit::Em => FONT_SIZE,
        LengthUnit::Ex => FONT_SIZE / 2.0,
        LengthUnit::Percent => whole / 100.0,
        _ => 1.0,
    };
    Some(length.number * unit).filter(|length| length.is_finite())
}

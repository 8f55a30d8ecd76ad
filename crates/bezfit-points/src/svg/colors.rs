//! The colours of CSS Color 4, such as `rgb(9 9 9 / 50%)` and `oklch(…)`, in a form that usvg
//! reads.

use super::css::split_outside_brackets;

/// `#rrggbbaa` for a colour that is a function, in lower case. One outside sRGB is clipped, as in
/// browsers.
pub(super) fn as_hex(value: &str) -> Option<String> {
    // A page is light unless its viewer asks otherwise.
    let value = match value.strip_prefix("light-dark(") {
        Some(both) => split_outside_brackets(both, b",").0.trim(),
        None => value,
    };
    let color = color::parse_color(value).ok()?;
    let color::Rgba8 { r, g, b, a } = color.to_alpha_color::<color::Srgb>().to_rgba8();
    Some(format!("#{r:02x}{g:02x}{b:02x}{a:02x}"))
}

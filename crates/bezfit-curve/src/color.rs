use std::fmt;
use std::str::FromStr;

use crate::Error;

/// An sRGB color with straight (not premultiplied) alpha.
///
/// ```
/// use bezfit_curve::Color;
///
/// let orange: Color = "ff8800".parse()?;
/// assert_eq!(orange, Color::rgb(255, 136, 0));
/// assert_eq!(orange.to_string(), "#ff8800");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Color {
    /// Red.
    pub r: u8,
    /// Green.
    pub g: u8,
    /// Blue.
    pub b: u8,
    /// Opacity; 255 is opaque.
    pub a: u8,
}

impl Color {
    /// Opaque black.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(255, 255, 255);

    /// An opaque color.
    pub const fn rgb(r: u8, g: u8, b: u8) -> Self {
        Self::rgba(r, g, b, 255)
    }

    /// A color with opacity.
    pub const fn rgba(r: u8, g: u8, b: u8, a: u8) -> Self {
        Self { r, g, b, a }
    }
}

/// `#rrggbb`, or `#rrggbbaa` for a colour that is not opaque.
impl fmt::Display for Color {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = u32::from_be_bytes([self.r, self.g, self.b, self.a]);
        match self.a {
            u8::MAX => write!(formatter, "#{:06x}", value >> 8),
            _ => write!(formatter, "#{value:08x}"),
        }
    }
}

/// Three, six or, with opacity, eight hexadecimal digits, with or without a `#`.
impl FromStr for Color {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let digits = text.trim().trim_start_matches('#').chars();
        let digits = digits.map(|digit| Some(digit.to_digit(16)? as u8));
        match digits.collect::<Option<Vec<_>>>().unwrap_or_default()[..] {
            [r, g, b] => Ok(Self::rgb(17 * r, 17 * g, 17 * b)),
            ref digits if [6, 8].contains(&digits.len()) => {
                let level = |at: usize| {
                    let pair = digits.get(at..at + 2);
                    pair.map_or(u8::MAX, |pair| 16 * pair[0] + pair[1])
                };
                Ok(Self::rgba(level(0), level(2), level(4), level(6)))
            }
            _ => Err(Error::InvalidColor),
        }
    }
}

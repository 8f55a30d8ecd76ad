//! Colours as hexadecimal text.

use std::fmt;
use std::str::FromStr;

use crate::{Color, Error};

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

//! Values that are written with a unit or a word.

use std::str::FromStr;

use super::value::Value;
use crate::{Cause, Error};

/// Millimetres in each unit of length. `m` is last, as it also ends others.
const UNITS: [(&str, f64); 6] = [
    ("mm", 1.0),
    ("cm", 10.0),
    ("in", 25.4),
    ("pt", 25.4 / 72.0),
    ("km", 1e6),
    ("m", 1000.0),
];

/// How far a curve may be from a point. It parses from `0.5`, `0.5%` or `0.5mm`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Tolerance {
    /// A distance in the points' unit.
    Distance(f64),
    /// A share of each axis's range in a table, and of the longer side in anything else.
    Share(f64),
    /// A length on the ground, for longitude and latitude, or else at the drawing's physical size.
    Length(Length),
}

/// The degree of a single curve. It parses from `auto` or a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Degree {
    /// Chosen from the points.
    Auto,
    /// This one.
    Fixed(usize),
}

/// A physical length. It parses from a number with `mm`, `cm`, `m`, `km`, `in` or `pt`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Length {
    /// The length in millimetres.
    pub millimeters: f64,
}

impl Tolerance {
    /// The number, whatever its unit.
    pub(crate) fn size(self) -> f64 {
        match self {
            Self::Distance(size) | Self::Share(size) => size,
            Self::Length(length) => length.millimeters,
        }
    }
}

impl Degree {
    pub(crate) fn fixed(self) -> Option<usize> {
        match self {
            Self::Auto => None,
            Self::Fixed(degree) => Some(degree),
        }
    }
}

impl Value for Tolerance {
    fn parse(text: &str) -> Result<Self, String> {
        Ok(match text.strip_suffix('%') {
            Some(percent) => Self::Share(f64::parse(percent)? / 100.0),
            None if UNITS.iter().any(|(unit, _)| text.ends_with(unit)) => {
                Self::Length(Length::parse(text)?)
            }
            None => Self::Distance(f64::parse(text)?),
        })
    }
}

impl Value for Degree {
    fn parse(text: &str) -> Result<Self, String> {
        match text.parse() {
            Ok(degree) => Ok(Self::Fixed(degree)),
            _ if text == "auto" => Ok(Self::Auto),
            _ => Err("expected auto, or a whole number".to_owned()),
        }
    }
}

impl Value for Length {
    fn parse(text: &str) -> Result<Self, String> {
        let (number, size) = UNITS
            .iter()
            .find_map(|(unit, size)| Some((text.strip_suffix(unit)?, size)))
            .ok_or("needs a unit, as in 80mm: mm, cm, m, km, in or pt")?;
        let millimeters = f64::parse(number)? * size;
        Ok(Self { millimeters })
    }
}

macro_rules! from_text {
    ($($type:ty),*) => {$(
        impl FromStr for $type {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                Ok(Self::parse(text).map_err(Cause::Usage)?)
            }
        }
    )*};
}

from_text!(Tolerance, Degree, Length);

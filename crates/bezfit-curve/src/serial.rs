//! Serde for the types with invariants: each is read as a plain record, and then checked.

use kurbo::Rect;
use ndarray::Array2;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{
    Bezier, Cap, Color, Drawing, Error, Gradient, Join, Path, Ramp, Shape, Stop, Stroke, YAxis,
};

/// As hexadecimal text.
impl Serialize for Color {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Color {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map_err(D::Error::custom)
    }
}

/// As a list of control points, each a list of coordinates.
impl Serialize for Bezier {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.control_points().outer_iter().map(|row| row.to_vec()))
    }
}

impl<'de> Deserialize<'de> for Bezier {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let rows = Vec::<Vec<f64>>::deserialize(deserializer)?;
        let expected = rows.first().map_or(0, Vec::len);
        if let Some(found) = rows.iter().map(Vec::len).find(|&found| found != expected) {
            return Err(D::Error::custom(Error::DimensionMismatch {
                expected,
                found,
            }));
        }
        let control = Array2::from_shape_fn((rows.len(), expected), |(row, axis)| rows[row][axis]);
        Self::new(control).map_err(D::Error::custom)
    }
}

impl<'de> Deserialize<'de> for Path {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "Path")]
        struct Record {
            segments: Vec<Bezier>,
            #[serde(default)]
            closed: bool,
            #[serde(default)]
            max_error: f64,
            #[serde(default)]
            widths: Vec<f64>,
        }
        let record = Record::deserialize(deserializer)?;

        require(
            is_length(&record.max_error) && record.widths.iter().all(is_length),
            "a path's error and widths must be finite and not negative",
        )?;
        let path = Self::new(record.segments, record.closed).map_err(D::Error::custom)?;
        Ok(path
            .with_max_error(record.max_error)
            .with_widths(record.widths))
    }
}

impl<'de> Deserialize<'de> for Gradient {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "Gradient")]
        struct Record {
            ramp: Ramp,
            stops: Vec<Stop>,
        }
        let Record { ramp, stops } = Record::deserialize(deserializer)?;
        Self::new(ramp, stops).map_err(D::Error::custom)
    }
}

impl<'de> Deserialize<'de> for Stroke {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "Stroke")]
        struct Record {
            color: Color,
            width: f64,
            #[serde(default)]
            cap: Cap,
            #[serde(default)]
            join: Join,
        }
        let Record {
            color,
            width,
            cap,
            join,
        } = Record::deserialize(deserializer)?;
        require(
            is_length(&width),
            "a stroke's width must be finite and not negative",
        )?;
        Ok(Self {
            color,
            width,
            cap,
            join,
        })
    }
}

impl<'de> Deserialize<'de> for Drawing {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "Drawing")]
        struct Record {
            shapes: Vec<Shape>,
            page: Option<Rect>,
            #[serde(default)]
            y_axis: YAxis,
            dpi: Option<[f64; 2]>,
        }
        let Record {
            shapes,
            page,
            y_axis,
            dpi,
        } = Record::deserialize(deserializer)?;
        require(
            page.is_none_or(|page| page.is_finite()),
            "the page must be finite",
        )?;
        let positive = |value: &f64| is_length(value) && *value > 0.0;
        require(
            dpi.iter().flatten().all(positive),
            "the resolution must be positive and finite",
        )?;
        Ok(Self {
            shapes,
            page,
            y_axis,
            dpi,
        })
    }
}

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn is_length(value: &f64) -> bool {
    (0.0..f64::INFINITY).contains(value)
}

fn require<E: serde::de::Error>(holds: bool, rule: &str) -> Result<(), E> {
    holds.then_some(()).ok_or_else(|| E::custom(rule))
}

//! The keys and values of the JSON form.

use serde::{Deserialize, Serialize};

/// The first version, which most files have, and the one for strokes that are not round. A reader of
/// the first would draw those wrongly.
pub(super) const VERSIONS: [u64; 2] = [1, 2];

#[derive(Deserialize)]
pub(super) struct Versioned {
    pub(super) version: u64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Page {
    #[serde(default)]
    pub(super) y_axis: Axis,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) page: Option<[f64; 4]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) dpi: Option<[f64; 2]>,
}

#[derive(Deserialize)]
pub(super) struct Content {
    pub(super) shapes: Option<Vec<ShapeRecord>>,
    pub(super) paths: Vec<PathRecord>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Axis {
    #[default]
    Down,
    Up,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Rule {
    NonZero,
    EvenOdd,
}

#[derive(Serialize, Deserialize)]
pub(super) struct ShapeRecord {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) fill: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) gradient: Option<GradientRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) fill_rule: Option<Rule>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) stroke: Option<StrokeRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) layer: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) spot: Option<String>,
    pub(super) paths: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub(super) enum GradientRecord {
    Linear {
        start: [f64; 2],
        end: [f64; 2],
        stops: Vec<StopRecord>,
    },
    Radial {
        ellipse: [f64; 6],
        #[serde(default)]
        focus: [f64; 2],
        stops: Vec<StopRecord>,
    },
    /// A type from a later release, for which the fill stands in.
    #[serde(other)]
    Unknown,
}

#[derive(Serialize, Deserialize)]
pub(super) struct StopRecord {
    pub(super) offset: f64,
    pub(super) color: String,
}

#[derive(Serialize, Deserialize)]
pub(super) struct StrokeRecord {
    pub(super) color: String,
    pub(super) width: f64,
    /// Both are round unless they are given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) cap: Option<CapRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) join: Option<JoinRecord>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum CapRecord {
    Round,
    Butt,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum JoinRecord {
    Round,
    Miter,
}

#[derive(Serialize, Deserialize)]
pub(super) struct PathRecord {
    #[serde(default)]
    pub(super) closed: bool,
    #[serde(default)]
    pub(super) max_error: f64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) widths: Vec<f64>,
    /// What the segments are exactly. Reading finds that again from the segments themselves.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    pub(super) primitive: Option<PrimitiveRecord>,
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    pub(super) arcs: Vec<ArcRecord>,
    pub(super) segments: Vec<Vec<Vec<f64>>>,
}

/// Angles are in radians, from the x axis towards the y axis.
#[derive(Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub(super) enum PrimitiveRecord {
    Circle {
        center: [f64; 2],
        radius: f64,
    },
    Ellipse {
        center: [f64; 2],
        radii: [f64; 2],
        rotation: f64,
    },
    Rectangle {
        center: [f64; 2],
        size: [f64; 2],
        rotation: f64,
        radius: f64,
    },
}

#[derive(Serialize)]
pub(super) struct ArcRecord {
    /// The index of its first segment, and how many stand for it.
    pub(super) first: usize,
    pub(super) count: usize,
    pub(super) center: [f64; 2],
    pub(super) radius: f64,
    pub(super) sweep: f64,
}

//! Transforms as CSS writes them, with units, an origin and a reference box. usvg reads only the
//! attribute's syntax.

use std::str::FromStr;

use bezfit_curve::kurbo::{Affine, Rect, Vec2};
use svgtypes::{Angle, TransformOrigin};

use super::length::Basis;
use super::properties::Properties;

#[derive(Debug, Clone)]
pub(super) struct Transform {
    pub(super) functions: String,
    origin: String,
    /// Whether the origin and percentages refer to the element's bounds, not to the viewport.
    pub(super) on_own_bounds: bool,
}

impl Transform {
    /// Takes an element's transform properties, and gives `None` if it has none.
    pub(super) fn take(properties: &mut Properties<'_>, default_origin: &str) -> Option<Self> {
        let mut functions = String::new();
        for name in ["translate", "rotate", "scale", "transform"] {
            match properties.take(name).filter(|value| value != "none") {
                Some(list) if name == "transform" => functions += &list,
                Some(arguments) => functions += &format!("{name}({arguments})"),
                None => {}
            }
        }
        let reference = properties.take("transform-box");
        (!functions.is_empty()).then(|| Self {
            functions,
            origin: properties
                .take("transform-origin")
                .unwrap_or(default_origin.into())
                .into(),
            on_own_bounds: reference.is_some_and(|name| name != "view-box"),
        })
    }

    /// The matrix for this reference box, or `None` if a function is not understood.
    pub(super) fn in_box(&self, reference: Rect) -> Option<Affine> {
        let basis = Basis::new(reference.size());
        let offset = TransformOrigin::from_str(&self.origin).map_or(Vec2::ZERO, |origin| {
            Vec2::new(
                basis.resolve(origin.x_offset, reference.width()),
                basis.resolve(origin.y_offset, reference.height()),
            )
        });
        let matrix = match svgtypes::Transform::from_str(&self.functions) {
            Ok(m) => Affine::new([m.a, m.b, m.c, m.d, m.e, m.f]),
            Err(_) => {
                let mut calls = self.functions.trim().split_terminator(')');
                calls.try_fold(Affine::IDENTITY, |all, call| {
                    Some(all * function(call, basis)?)
                })?
            }
        };
        let origin = reference.origin().to_vec2() + offset;
        Some(Affine::translate(origin) * matrix * Affine::translate(-origin))
            .filter(Affine::is_finite)
    }
}

/// One function without its closing bracket. Those in space are flattened, as without perspective.
fn function(call: &str, basis: Basis) -> Option<Affine> {
    let (name, arguments) = call.split_once('(')?;
    let arguments = arguments.split([',', ' ', '\t', '\n']);
    let arguments = Vec::from_iter(arguments.filter(|argument| !argument.is_empty()));
    let angle = |text: &str| Some(Angle::from_str(text).ok()?.to_degrees().to_radians());
    let factor = |text: &str| basis.parse(text, 1.0);
    let shift = |x: &str, y: &str| {
        Some(Affine::translate((
            basis.horizontal(x)?,
            basis.vertical(y)?,
        )))
    };
    let scale = |x: &str, y: &str| Some(Affine::scale_non_uniform(factor(x)?, factor(y)?));
    let skew = |x: &str, y: &str| Some(Affine::skew(angle(x)?.tan(), angle(y)?.tan()));
    match (name.trim(), arguments.as_slice()) {
        ("matrix", &[a, b, c, d, e, f])
        | ("matrix3d", &[a, b, _, "0", c, d, _, "0", _, _, _, _, e, f, _, "1"]) => {
            let numbers: Option<Vec<f64>> = [a, b, c, d, e, f].into_iter().map(factor).collect();
            Some(Affine::new(numbers?.try_into().ok()?))
        }
        ("translate" | "translatex", [x]) => shift(x, "0"),
        ("translatey", [y]) => shift("0", y),
        ("translate" | "translate3d", [x, y] | [x, y, _]) => shift(x, y),
        ("translatez" | "scalez", [_]) => Some(Affine::IDENTITY),
        ("scale", [both]) => scale(both, both),
        ("scalex", [x]) => scale(x, "1"),
        ("scaley", [y]) => scale("1", y),
        ("scale" | "scale3d", [x, y] | [x, y, _]) => scale(x, y),
        ("rotate" | "rotatez", [turn]) | ("rotate3d", ["0", "0", "1", turn]) => {
            angle(turn).map(Affine::rotate)
        }
        ("rotatex", [turn]) => Some(Affine::scale_non_uniform(1.0, angle(turn)?.cos())),
        ("rotatey", [turn]) => Some(Affine::scale_non_uniform(angle(turn)?.cos(), 1.0)),
        ("skew" | "skewX", [x]) => skew(x, "0"),
        ("skewY", [y]) => skew("0", y),
        ("skew", [x, y]) => skew(x, y),
        _ => None,
    }
}

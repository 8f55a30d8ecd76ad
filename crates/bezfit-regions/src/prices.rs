//! What each part of a drawing costs.
//!
//! Merging regions, removing specks and choosing paints lower one cost: the squared residual over the
//! variance of the local noise, plus these prices. A part stays if it explains that many variances.
//! `cargo xtask score` shows the effect of changing one.

/// A pixel's length of border.
pub(crate) const BORDER: f32 = 8.0;
/// A region, whatever its size.
pub(crate) const REGION: f32 = 60.0;
/// A slope in the colour of a piece, which may be only a part of a gradient.
pub(crate) const SLOPE: f32 = 120.0;
/// A gradient of two stops in place of a flat colour.
pub(crate) const GRADIENT: f32 = 400.0;
/// A further stop.
pub(crate) const STOP: f32 = 450.0;
/// A seam that splits a shaded surface into two shapes.
pub(crate) const SEAM: f32 = 5000.0;
/// A flat colour that the drawing has nowhere else.
pub(crate) const COLOR: f32 = 6000.0;

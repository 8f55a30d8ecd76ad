//! What each part of a drawing costs.
//!
//! Merging regions, choosing paints and marks, refining and tidying all lower one cost: the squared
//! residual over the variance of the local noise, plus these prices. A part stays if it explains that
//! many variances. `cargo xtask score` shows the effect of changing one.

/// A pixel's length of border, until curves are fitted to it.
pub const BORDER: f32 = 8.0;
/// A region, whatever its size.
pub const REGION: f32 = 60.0;
/// A mark, such as a dot or a thin line, with its outline.
pub const MARK: f32 = 80.0;
/// A colour of its own for a mark.
pub const INK: f32 = 80.0;
/// A slope in the colour of a piece, which may be only a part of a gradient.
pub const SLOPE: f32 = 120.0;
/// A gradient of two stops in place of a flat colour.
pub const GRADIENT: f32 = 400.0;
/// A further stop.
pub const STOP: f32 = 450.0;
/// A seam that splits a shaded surface into two shapes.
pub const SEAM: f32 = 5000.0;
/// A flat colour that the drawing has nowhere else, beside one that is nearly the same.
pub const COLOR: f32 = 6000.0;
/// A cubic.
pub const CUBIC: f32 = 16.0;
/// A line.
pub const LINE: f32 = 9.6;
/// A corner in place of a smooth join.
pub const CORNER: f32 = 4.8;
/// A hook in a cubic. It keeps handles tame where no pixel holds them.
pub const HOOK: f32 = 8.0;

//! The prices of curves, as refining and tidying weigh them against the squared residual.
//!
//! Both count in cubics, so each price here is the table's over that of a cubic.

use bezfit_regions::prices;

use super::residual::PATCH;
use super::{Lens, Residual};

pub(crate) const LINE_PRICE: f32 = prices::LINE / prices::CUBIC;
pub(super) const CORNER_PRICE: f32 = prices::CORNER / prices::CUBIC;
pub(super) const HOOK_PRICE: f32 = prices::HOOK / prices::CUBIC;
pub(super) const MARK_PRICE: f32 = prices::MARK / prices::CUBIC;
pub(super) const INK_PRICE: f32 = prices::INK / prices::CUBIC;

/// The variance that is allowed for at an edge without noise, in squared differences from 0 to 1.
/// It is that of a black edge that is an eighteenth of a pixel off, which nobody sees.
const UNSEEN_VARIANCE: f32 = 0.003125;
/// The variance that halos add, for their squared height. No curve should follow them.
const HALO_VARIANCE: f32 = 0.125;

/// The squared residual that a cubic must explain. `zoom` is how many times larger than its pixels
/// the drawing is judged.
pub(super) fn cubic_price(lens: &Lens, residual: Option<&Residual>, zoom: f64) -> f32 {
    // What is left at most nodes is the image's noise, which a new curve could always fit.
    let noise = residual.map_or(0.0, Residual::usual_cost) / (PATCH * PATCH) as f32;
    let halos = HALO_VARIANCE * (lens.overshoot as f32).powi(2);
    let unseen = UNSEEN_VARIANCE / (zoom as f32).powi(2);
    prices::CUBIC * (unseen + noise + halos)
}

//! What makes one fit better than another: the price of each segment and corner against error.

use crate::segment::Segment;
use crate::shape::Shape;

// Prices are in units of one free parameter.

/// A line has a direction and an offset.
pub(crate) const LINE_PRICE: f64 = 2.0;
/// A cubic has six parameters, of which the last two rarely matter.
pub(crate) const CUBIC_PRICE: f64 = 4.5;
/// A corner frees one direction.
pub(crate) const CORNER_PRICE: f64 = 0.7;
/// The curvature times length up to which a cubic pays no surcharge: about a half circle's.
const EVEN_BEND: f64 = 3.2;
/// The bend, beyond an even one, at which half of the surcharge is paid.
const TIGHT_BEND: f64 = 10.0;
/// The surcharge on a bend so small that it may be a corner which the data has rounded.
const SMALL_PRICE: f64 = 1.2;
/// The radius, in units of the corner rounding, at which half of that is paid.
const SMALL_RADIUS: f64 = 2.0;
/// The length of a line, in tolerances, at which it pays half of the surcharge for shortness.
const SHORT_LENGTH: f64 = 5.5;
/// The most that a loose cubic pays for misfit when the fewest segments are wanted.
const MISFIT_CAP: f64 = 17.0;
/// The turn (about 20°) under which only two lines may meet in a corner, when fitting to a
/// tolerance.
pub(crate) const LEAST_TURN: f64 = 0.35;

/// The extra tolerance next to a hairpin, in units of the corner rounding.
const ROUNDED_SLACK: f64 = 1.3;
/// How far from any corner the data is rounded, in units of the corner rounding.
const ROUNDED_REACH: f64 = 2.0;
/// How far a right-angled corner may stand out from the data, in units of the corner rounding.
const ROUNDED_TIP: f64 = 1.9;
/// The most that an acute corner may stand out, in right-angled corners: the limit on spikes.
const LONGEST_TIP: f64 = 5.0;

/// What shapes that people rarely draw cost on top. The values were found by a search over
/// letters, icons and pen strokes.
struct Surcharges {
    /// On any corner.
    corner: f64,
    /// On a corner that barely turns, which is far more often noise than design.
    shallow: f64,
    /// The turn from which that is no longer paid.
    sharp_turn: f64,
    /// On a very short line, which is more often a rounded tip than a chamfer.
    short_line: f64,
    /// On a cubic that bends far more in one place, where it probably hides a corner.
    tight_bend: f64,
}

const FOR_FEWEST: Surcharges = Surcharges {
    corner: 1.2,
    shallow: 5.0,
    sharp_turn: 1.2,
    short_line: 1.4,
    tight_bend: 0.8,
};
const FOR_LIKELIEST: Surcharges = Surcharges {
    corner: 0.0,
    shallow: 8.4,
    sharp_turn: 0.93,
    short_line: 2.7,
    tight_bend: 8.7,
};

/// What the search aims for.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Model {
    /// The price of one unit of loss.
    pub fidelity: f64,
    /// The tolerance, before each point's own scale.
    pub tolerance: f64,
    /// The loss that noise alone gives each point.
    pub scatter: f64,
    /// Whether to go on and remove every smooth node that the tolerance can spare.
    pub fewest: bool,
    /// Whether corners may be found, and not only forced.
    pub corners: bool,
    /// How much of a right-angled corner the data has lost.
    pub rounding: f64,
    /// Scales the work spent on optional improvements.
    pub effort: f64,
    pub shape: Shape,
}

/// The room given to the points around a corner that the data has rounded off.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Rounding {
    /// The extra tolerance at the corner, fading to nothing at its reach.
    pub slack: f64,
    /// One over the squared reach.
    pub fade: f64,
    /// How far the corner may stand out from the data.
    pub tip: f64,
}

impl Rounding {
    /// The extra tolerance at a squared distance from the corner.
    #[inline]
    pub(crate) fn slack_at(&self, distance2: f64) -> f64 {
        self.slack * (1.0 - distance2 * self.fade).max(0.0)
    }
}

impl Model {
    #[inline]
    pub(crate) fn rounding_at(&self, turn: f64) -> Rounding {
        if self.rounding == 0.0 {
            return Rounding::default();
        }
        let acuteness = (turn / (4.0 - turn * turn).max(1e-9).sqrt()).min(LONGEST_TIP);
        let reach = self.rounding * (ROUNDED_REACH + acuteness);
        Rounding {
            slack: self.rounding * ROUNDED_SLACK * 0.5 * turn,
            fade: 1.0 / (reach * reach),
            tip: self.rounding * ROUNDED_TIP * acuteness,
        }
    }

    /// Whether a corner that turns this much may stand.
    pub(crate) fn allows_corner(&self, turn: f64, between_lines: bool) -> bool {
        self.corners && (!self.fewest || between_lines || turn >= LEAST_TURN)
    }

    fn surcharges(&self) -> &Surcharges {
        if self.fewest {
            &FOR_FEWEST
        } else {
            &FOR_LIKELIEST
        }
    }

    pub(crate) fn corner_price(&self, turn: f64) -> f64 {
        let Surcharges {
            corner,
            shallow,
            sharp_turn,
            ..
        } = self.surcharges();
        CORNER_PRICE + corner + shallow * (1.0 - turn / sharp_turn).max(0.0)
    }

    pub(crate) fn segment_price(&self, segment: &Segment) -> f64 {
        if segment.line {
            let short = (SHORT_LENGTH * self.tolerance).powi(2);
            return LINE_PRICE
                + self.surcharges().short_line * short
                    / (short + (segment.p[3] - segment.p[0]).hypot2());
        }
        let curvature = segment.tightest().0;
        let excess = (curvature * segment.length() - EVEN_BEND).max(0.0);
        let small = (curvature * self.rounding * SMALL_RADIUS).powi(2);
        CUBIC_PRICE
            + self.surcharges().tight_bend * excess / (excess + TIGHT_BEND)
            + SMALL_PRICE * small / (1.0 + small)
    }

    /// The price of a loose piece's loss. When the fewest segments are wanted, a cubic pays only
    /// so much for what noise does not explain, or clean data would be cut far too finely.
    pub(crate) fn loss_price(&self, piece: &Segment) -> f64 {
        let price = self.fidelity * piece.loss;
        let misfit = price - self.fidelity * self.scatter * piece.len as f64;
        if piece.line || !self.fewest || misfit <= 0.0 {
            price
        } else {
            price - misfit * misfit / (misfit + MISFIT_CAP)
        }
    }
}

pub(crate) fn least_segment_price(segment: &Segment) -> f64 {
    if segment.line {
        LINE_PRICE
    } else {
        CUBIC_PRICE
    }
}

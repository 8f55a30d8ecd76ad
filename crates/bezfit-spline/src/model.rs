//! What makes one fit better than another: the price of each segment and corner against error.

use crate::segment::{Join, Kind, Segment};
use crate::shape::Shape;

// Prices are in units of one free parameter.

/// A line has a direction and an offset.
pub(crate) const LINE_PRICE: f64 = 2.0;
/// An arc has a centre and a radius.
const ARC_PRICE: f64 = 3.0;
/// A cubic has six parameters, of which the last two rarely matter.
pub(crate) const CUBIC_PRICE: f64 = 4.5;
/// A corner frees one direction.
pub(crate) const CORNER_PRICE: f64 = 0.7;
/// The curvature times length up to which a cubic pays no surcharge: about a half circle's.
const EVEN_BEND: f64 = 3.2;
/// The bend, beyond an even one, at which half of the surcharge is paid.
const TIGHT_BEND: f64 = 10.0;
/// The surcharge on a bend so small that it may be a corner which the data has rounded.
const SMALL_BEND_PRICE: f64 = 1.2;
/// The radius, in units of the corner rounding, at which half of that is paid.
const SMALL_RADIUS: f64 = 2.0;
/// The length of a line, in tolerances, at which it pays half of the surcharge for shortness.
const SHORT_LENGTH: f64 = 5.5;
/// The most that a loose cubic pays for misfit when the fewest segments are wanted.
const MISFIT_CAP: f64 = 17.0;
/// The turn (about 20°) under which only two lines may meet in a corner, when fitting to a
/// tolerance.
pub(crate) const LEAST_TURN: f64 = 0.35;

/// The least length and radius that a machine is given, in tolerances.
const LEAST_PIECE: f64 = 0.105;
/// The largest radius that a machine is given, in the frame's units: 125 to 250 times the points'
/// extent. A controller loses a centre that is much further away in rounding.
const LARGEST_RADIUS: f64 = 500.0;
/// The least turn, in radians, at which a path still holds an arc as one.
const LEAST_SWEEP: f64 = 2e-4;

/// The squared deviations that a parameter must explain to be worth having.
pub(crate) const PARAMETER_WORTH: f64 = 8.0;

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
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Surcharges {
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

pub(crate) const FOR_FEWEST: Surcharges = Surcharges {
    corner: 1.2,
    shallow: 5.0,
    sharp_turn: 1.2,
    short_line: 1.4,
    tight_bend: 0.8,
};
pub(crate) const FOR_LIKELIEST: Surcharges = Surcharges {
    corner: 0.0,
    shallow: 8.4,
    sharp_turn: 0.93,
    short_line: 2.7,
    tight_bend: 8.7,
};

/// What the search aims for.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Model<const N: usize> {
    /// The number of coordinates that the points have.
    pub dimension: usize,
    /// The price of one unit of loss.
    pub fidelity: f64,
    /// The tolerance, before each point's own scale.
    pub tolerance: f64,
    /// Whether to go on and remove every smooth node that the tolerance can spare.
    pub fewest: bool,
    /// Whether corners may be found, and not only forced.
    pub corners: bool,
    /// How much of a right-angled corner the data has lost.
    pub rounding: f64,
    /// Scales the work spent on optional improvements.
    pub effort: f64,
    /// Whether the search and the solver go on where that seldom pays for plain cubics.
    pub is_thorough: bool,
    pub shape: Shape<N>,
    pub surcharges: Surcharges,
    /// The kind that new curves get, and the join that new smooth nodes get.
    pub curve: Kind,
    pub smooth: Join,
    /// The loss for each point that an edit is forgiven, as it may be the measurement's own bias.
    pub bias: f64,
    /// How far the cubics that stand for an arc may be from it.
    pub arc_accuracy: f64,
    /// Whether the result is for a machine, which takes only lines and arcs of a usable size.
    pub only_arcs: bool,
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

impl<const N: usize> Model<N> {
    /// The room at a corner that turns this much, in data that is rounded.
    pub(crate) fn rounding_at(&self, turn: f64) -> Rounding {
        let acuteness = (turn / (4.0 - turn * turn).max(1e-9).sqrt()).min(LONGEST_TIP);
        let reach = self.rounding * (ROUNDED_REACH + acuteness);
        let slack = self.rounding * ROUNDED_SLACK * 0.5 * turn;
        let fade = 1.0 / (reach * reach);
        let tip = self.rounding * ROUNDED_TIP * acuteness;
        Rounding { slack, fade, tip }
    }

    /// Whether a corner that turns this much may stand.
    pub(crate) fn allows_corner(&self, turn: f64, between_lines: bool) -> bool {
        self.corners && (!self.fewest || between_lines || turn >= LEAST_TURN)
    }

    /// Whether a segment has a size that a controller accepts, if that counts. A cubic must leave
    /// room for the two arcs that will replace it.
    pub(crate) fn is_usable(&self, segment: &Segment<N>) -> bool {
        if !self.only_arcs {
            return true;
        }
        let least = LEAST_PIECE * self.tolerance.min(1.0);
        let length = segment.length();
        if let Some(circle) = segment.circle() {
            let largest = LARGEST_RADIUS.min(length / LEAST_SWEEP);
            return length >= least && (least..=largest).contains(&circle.curvature.abs().recip());
        }
        length >= least * if segment.is_line() { 1.0 } else { 3.0 }
    }

    pub(crate) fn corner_price(&self, turn: f64) -> f64 {
        let shallowness = (1.0 - turn / self.surcharges.sharp_turn).max(0.0);
        CORNER_PRICE + self.surcharges.corner + self.surcharges.shallow * shallowness
    }

    pub(crate) fn segment_price(&self, segment: &Segment<N>) -> f64 {
        let surcharge = match segment.kind {
            Kind::Line => {
                let short = (SHORT_LENGTH * self.tolerance).powi(2);
                self.surcharges.short_line * short / (short + segment.chord().norm2())
            }
            Kind::Cubic if self.surcharges.tight_bend > 0.0 => {
                let curvature = segment.tightest().0;
                let excess = (curvature * segment.length() - EVEN_BEND).max(0.0);
                let small = (curvature * self.rounding * SMALL_RADIUS).powi(2);
                self.surcharges.tight_bend * excess / (excess + TIGHT_BEND)
                    + SMALL_BEND_PRICE * small / (1.0 + small)
            }
            _ => 0.0,
        };
        segment.kind.price() + surcharge
    }

    /// The price of a loose piece's loss. When the fewest segments are wanted, a cubic pays only
    /// so much, or clean data would be cut far too finely.
    pub(crate) fn loss_price(&self, piece: &Segment<N>) -> f64 {
        let price = self.fidelity * piece.loss;
        if piece.is_line() || !self.fewest {
            return price;
        }
        price * MISFIT_CAP / (price + MISFIT_CAP)
    }
}

impl Kind {
    /// The price before any surcharge.
    pub(crate) fn price(self) -> f64 {
        match self {
            Self::Line => LINE_PRICE,
            Self::Arc => ARC_PRICE,
            Self::Cubic => CUBIC_PRICE,
        }
    }
}

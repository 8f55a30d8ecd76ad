//! How closely an image shows its edges, and so how closely to fit them.
//!
//! The constants aim at the fewest segments, lost corners and false corners together, and
//! `cargo xtask score` shows the effect of changing one. Lengths are in pixels.

mod detail;
mod survey;

use bezfit_edges::ink::Kind;
use bezfit_edges::outline::Edge;

use crate::Options;
use detail::Detail;
use survey::Survey;
pub(crate) use survey::mean_width;

/// The error allowed for on a clean anti-aliased edge; renderers differ by about this much.
const SMOOTH_NOISE: f64 = 0.035;
/// Its tolerance, in deviations of noise.
const SMOOTH_TOLERANCE: f64 = 5.3;
/// How much of a right-angled corner its pixels cut off, as read and once corrected.
const SMOOTH_ROUNDING: f64 = 0.4;
const SMOOTH_LATER: f64 = 0.24;
/// How many times its scatter the ripple of a sharp edge may be; more is the shape's own.
const RIPPLE_GROWTH: f64 = 3.0;

/// How much more of a corner the restorer rounds off, in deviations of its edges.
const RESTORED_ROUNDING: f64 = 3.5;
/// The widths of a restored stroke from which that is rebuilt in part, and in full. On a thinner one
/// it would make spikes.
const CORNERED_WIDTHS: [f64; 2] = [3.5, 6.5];

/// The width of a thin stroke or gap in a restored image, and the share of the tolerance that its
/// sides keep. With all of it, the fitter would taper the stroke to a spike.
pub(crate) const THIN: f64 = 4.0;
pub(crate) const THIN_SPREAD: f64 = 0.45;

/// The most that a sharp edge is taken to ripple by; what departs further is its shape.
const MOST_RIPPLE: f64 = 0.09;
/// The same for a blurred edge, in widths of the edge.
const BLURRED_RIPPLE: f64 = 0.34;

/// The error allowed for on a blurred edge without noise.
const SCAN_NOISE: f64 = 0.1;
/// The error from noise, in units of the noise times the edge's width.
const SCAN_GAIN: f64 = 2.5;
/// A scan's tolerance, in deviations of noise.
const SCAN_TOLERANCE: f64 = 4.0;
/// How much of a corner blur cuts off, in widths of the edge, as read and once corrected.
const SCAN_ROUNDING: f64 = 0.7;
const SCAN_LATER: f64 = 0.87;

/// The room beyond the pixel centres that bound a bilevel edge.
const STAIR_FLOOR: f64 = 0.22;
/// The further room for a rough one, for each unit of the root of its share of bumps.
const STAIR_ROUGH: f64 = 2.0;
/// Its tolerance, in deviations of noise; an even spread would have √3.
const STAIR_TOLERANCE: f64 = 2.0;
/// How much of a corner a staircase cuts off.
const STAIR_ROUNDING: f64 = 0.34;

/// The noise for each unit of scatter, which sees only the part that neighbours do not share.
const SCATTER_GAIN: f64 = 1.5;
/// How much looser the first fit is, so that it does not follow the errors that it is to find.
const FIRST_NOISE: f64 = 1.7;
/// The least share of its tolerance that an enlarged image keeps; less follows the renderer's errors.
const LEAST_ZOOMED: f64 = 0.6;
/// The number of edge points up to which an image gets full effort.
const FULL_EFFORT_POINTS: f64 = 40_000.0;
const LEAST_EFFORT: f64 = 0.25;
/// How far beyond the tolerance the fitter lets a corner's points lie, in units of its rounding.
pub(crate) const CORNER_SLACK: f64 = 1.3;
/// The share of the tolerance that an exact point keeps, since the fitter needs some.
const LEAST_SCALE: f64 = 1e-3;
/// The most of a given tolerance that is set aside for that.
const SLACK_SHARE: f64 = 0.3;
/// The least and the most looseness that the prices of curves follow.
const LOOSENESS: [f64; 2] = [0.25, 16.0];

#[derive(Debug, Clone, Copy)]
pub(crate) struct Evidence {
    /// The standard deviation of the least certain points.
    pub noise: f64,
    /// How far a curve may be from those points, away from corners.
    pub tolerance: f64,
    /// The share of the tolerance that even a certain point keeps.
    pub floor: f64,
    /// How much of a right-angled corner the pixels cut off.
    pub rounding: f64,
    /// The same once the points have been corrected against the pixels, if they are to be.
    pub later_rounding: Option<f64>,
    /// Whether the pixels show how much of them is covered, by shapes that are no fine detail.
    pub shows_coverage: bool,
    /// Whether the fit is only made to correct them.
    pub is_rough: bool,
    /// Whether the pixels are the restorer's.
    pub is_restored: bool,
    /// The tolerance that the caller gave, which holds for every point, however uncertain.
    pub given: Option<f64>,
    /// How many times the default tolerance that is, or else 1.
    pub looseness: f64,
    pub effort: f64,
    /// Whether to use up the tolerance, and drop detail that the pixels show.
    pub fewest: bool,
    pub detail: Detail,
    /// Whether the curves are to be lines and circular arcs alone.
    pub only_arcs: bool,
}

impl Evidence {
    /// `noise` is the pixels' standard deviation, as a share of the contrast.
    pub(crate) fn new(
        kind: Kind,
        blur: f64,
        noise: f64,
        edges: &[Edge],
        options: &Options,
    ) -> Self {
        if let Some(noise) = options.edge_noise {
            return Self::of_restored(noise, edges, options);
        }
        let survey = Survey::new(edges, blur);
        let (noise, deviations, floor, rounding, later_rounding) = match kind {
            Kind::Bilevel => {
                let room = STAIR_FLOOR + (STAIR_ROUGH * survey.roughness.sqrt()).min(0.5);
                (
                    (0.5 + room) / STAIR_TOLERANCE,
                    STAIR_TOLERANCE,
                    room / (0.5 + room),
                    STAIR_ROUNDING,
                    None,
                )
            }
            Kind::AntiAliased => {
                let scatter = SCATTER_GAIN * survey.ripple.min(RIPPLE_GROWTH * survey.scatter);
                (
                    scatter.clamp(SMOOTH_NOISE, MOST_RIPPLE),
                    SMOOTH_TOLERANCE,
                    0.0,
                    SMOOTH_ROUNDING,
                    Some(SMOOTH_LATER),
                )
            }
            _ => {
                let width = blur.hypot(0.5);
                let noise = SCAN_NOISE
                    .hypot(SCAN_GAIN * noise * width)
                    .max((SCATTER_GAIN * survey.ripple).min(BLURRED_RIPPLE * width));
                (
                    noise,
                    SCAN_TOLERANCE,
                    0.0,
                    SCAN_ROUNDING * width,
                    Some(SCAN_LATER * width),
                )
            }
        };
        let tolerance = noise * deviations;
        let mut detail = Detail::new(kind, blur, tolerance, &survey, edges);
        if edges.iter().all(is_polygon) {
            (detail.grain, detail.has_print) = (0.0, false);
        }
        let later_rounding = later_rounding.filter(|_| detail.grain == 0.0);
        let effort = effort(survey.points, options);
        let found = Self {
            noise,
            tolerance,
            floor,
            rounding,
            later_rounding,
            shows_coverage: later_rounding.is_some(),
            is_rough: false,
            is_restored: false,
            given: None,
            looseness: 1.0,
            effort,
            fewest: false,
            detail,
            only_arcs: options.arcs,
        };
        options.tolerance.map_or(found, |bound| found.within(bound))
    }

    /// For the edges of a restored image, whose deviation the restorer has told.
    fn of_restored(noise: f64, edges: &[Edge], options: &Options) -> Self {
        let tolerance = noise * SMOOTH_TOLERANCE;
        let points: usize = edges.iter().map(|edge| edge.spread.len()).sum();
        let found = Self {
            noise,
            tolerance,
            floor: 0.0,
            rounding: SMOOTH_ROUNDING + RESTORED_ROUNDING * noise,
            later_rounding: Some(SMOOTH_LATER + RESTORED_ROUNDING * noise),
            shows_coverage: true,
            is_rough: false,
            is_restored: true,
            given: None,
            looseness: 1.0,
            effort: effort(points as f64, options),
            fewest: false,
            detail: Detail::none(tolerance),
            only_arcs: options.arcs,
        };
        options.tolerance.map_or(found, |bound| found.within(bound))
    }

    /// The evidence for curves that may nowhere be further than this from the edge. No point is
    /// corrected and no corner is rebuilt, so the bound holds both ways for the edge as it was read.
    fn within(self, bound: f64) -> Self {
        // The true corner lies beyond the one that was read.
        let tolerance = bound - corner_slack(self.rounding, bound);
        let growth = tolerance / self.tolerance;
        Self {
            noise: self.noise * growth,
            tolerance,
            floor: self.floor.max(1.0 - (1.0 - self.floor) / growth),
            rounding: 0.0,
            later_rounding: None,
            given: Some(bound),
            looseness: growth.clamp(LOOSENESS[0], LOOSENESS[1]),
            fewest: bound > self.bound(),
            detail: Detail {
                tolerance: bound,
                ..self.detail
            },
            ..self
        }
    }

    /// The evidence for curves that will be shown so many times larger, with all their errors.
    pub(crate) fn zoomed(self, zoom: f64) -> Self {
        let share = zoom.sqrt().recip().max(LEAST_ZOOMED);
        Self {
            noise: share * self.noise,
            tolerance: share * self.tolerance,
            ..self
        }
    }

    /// How far the final curves may be from a point that is not fine detail.
    pub(crate) fn bound(&self) -> f64 {
        let rounding = self.later_rounding.unwrap_or(self.rounding);
        self.given
            .unwrap_or(self.tolerance + CORNER_SLACK * rounding)
    }

    /// How far the final curves may be from any point of these edges.
    pub(crate) fn bound_for(&self, edges: &[Edge]) -> f64 {
        let of_edge = |edge: &Edge| {
            if self.is_fine(edge) {
                self.detail.tolerance
            } else {
                self.bound()
            }
        };
        edges
            .iter()
            .map(of_edge)
            .reduce(f64::max)
            .unwrap_or(self.bound())
    }

    /// The share of the tolerance that a point with this spread has.
    pub(crate) fn scale(&self, spread: f64) -> f64 {
        let spread = self.given.map_or(spread, |_| spread.min(1.0));
        (self.floor + (1.0 - self.floor) * spread).max(LEAST_SCALE)
    }

    pub(crate) fn is_fine(&self, edge: &Edge) -> bool {
        self.detail.includes(edge)
    }

    /// Whether an edge is a polygon of whole pixels. Among fine detail, a dot is round.
    pub(crate) fn is_exact(&self, edge: &Edge) -> bool {
        is_polygon(edge) && !(self.detail.grain > 0.0 && edge.length < 4 * edge.spread.len())
    }

    /// How much of a corner is rebuilt on a shape of some mean width.
    pub(crate) fn rounding_for(&self, width: f64) -> f64 {
        let [thin, wide] = CORNERED_WIDTHS;
        let share = ((width - thin) / (wide - thin)).clamp(0.0, 1.0);
        let least = if self.is_restored {
            self.rounding.min(SMOOTH_LATER)
        } else {
            self.rounding
        };
        (least + share * (self.rounding - least)) * width.min(1.0)
    }

    /// The evidence for a first fit, and for the points that it has corrected, if there is to be one.
    pub(crate) fn two_fits(&self) -> Option<[Self; 2]> {
        let last = Self {
            rounding: self.later_rounding?,
            later_rounding: None,
            ..*self
        };
        Some([
            Self {
                effort: 0.0,
                is_rough: true,
                noise: self.noise * FIRST_NOISE,
                tolerance: self.tolerance * FIRST_NOISE,
                ..*self
            },
            last,
        ])
    }
}

/// How much of a given tolerance is set aside for corners of some rounding.
pub(crate) fn corner_slack(rounding: f64, tolerance: f64) -> f64 {
    (CORNER_SLACK * rounding).min(SLACK_SHARE * tolerance)
}

fn effort(points: f64, options: &Options) -> f64 {
    let affordable = (FULL_EFFORT_POINTS / points).clamp(LEAST_EFFORT, 1.0);
    options.effort.unwrap_or(affordable)
}

pub(crate) fn is_polygon(edge: &Edge) -> bool {
    edge.spread.iter().all(|&spread| spread == 0.0)
}

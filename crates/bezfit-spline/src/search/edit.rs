//! The changes of structure that the search tries on a window.

use crate::segment::Kind::{Cubic, Line};
use crate::segment::{Hold, Join, Kind};
use crate::solve::{Outside, Rim, Window};
use crate::vector::Vector;

/// A change to a run of segments, which is named by its first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Edit<const N: usize> {
    /// Nothing: only the shape is fitted again.
    Keep,
    /// Fits a cubic's handles afresh, from parameters with this skew.
    Reseed(f64),
    /// Makes a line of a cubic, or a cubic of a line.
    Reshape(Kind),
    /// Draws a number of segments again as another number of one kind, evenly spread.
    Redraw([usize; 2], Kind),
    /// Removes the second of three, so that its neighbours meet in a corner.
    Collapse,
    /// Makes a line of the outer half of the first (0) or the second (1) of two cubics.
    Straighten(usize),
    /// Makes two arcs of a cubic.
    Biarc,
    /// Makes the join between two this smooth.
    Rejoin(Join),
    /// Makes the second of three a line between two corners.
    Chamfer,
    /// Cuts one at this share of its points, into cubics that meet on the points.
    Split(f64),
    /// Cuts a cubic where it bends most, at a corner.
    Sharpen([Kind; 2]),
    /// Cuts one at a parameter, without changing its shape.
    Cut(f64, Hold),
    /// Smooths the corner between two by bending this share of the shorter, on both sides.
    Ease(f64),
    /// Likewise makes the curvature continuous at a smooth join.
    Blend(f64),
    /// Gives an open path's start (0) or end (1) a direction, by bending this share of its segment.
    Aim(usize, Vector<N>, f64),
}

impl<const N: usize> Edit<N> {
    /// How many segments the edit changes.
    pub(crate) fn extent(self) -> usize {
        match self {
            Self::Redraw([count, _], _) => count,
            Self::Collapse | Self::Chamfer => 3,
            Self::Rejoin(_) | Self::Straighten(_) | Self::Ease(_) | Self::Blend(_) => 2,
            _ => 1,
        }
    }

    /// Applies the edit from segment `index` of the window on. False if it cannot be done.
    pub(crate) fn apply(self, window: &mut Window<N>, index: usize) -> bool {
        let segments = &mut window.state.segments;
        let cuts_points = matches!(self, Self::Split(_) | Self::Sharpen(_));
        if index + self.extent() > segments.len() || (cuts_points && segments[index].len < 2) {
            return false;
        }
        match self {
            Self::Keep => {}
            Self::Reseed(skew) => window.reseed(index, skew),
            Self::Reshape(kind) => {
                segments[index].kind = kind;
                segments[index].derive_handles();
            }
            Self::Redraw([count, into], kind) => {
                let cut = |part: usize| ((part * count) as f64 / into as f64, kind);
                window.redraw(index..index + count, &Vec::from_iter((0..into).map(cut)));
            }
            Self::Collapse => window.collapse(index),
            Self::Straighten(0) => window.redraw(index..index + 2, &[(0.0, Line), (0.5, Cubic)]),
            Self::Straighten(_) => window.redraw(index..index + 2, &[(0.0, Cubic), (1.5, Line)]),
            Self::Biarc => window.biarc(index),
            Self::Rejoin(join) => {
                let pair = &mut segments[index..index + 2];
                pair[1].join = join;
                if pair[0].is_line() && pair[1].is_line() {
                    pair[usize::from(pair[1].length() <= pair[0].length())].kind = Cubic;
                }
            }
            Self::Chamfer => {
                segments[index + 1].join = Join::Corner;
                segments[index + 2].join = Join::Corner;
                segments[index + 1].kind = Line;
                segments[index + 1].straighten();
            }
            Self::Split(share) => window.split(index, share),
            Self::Sharpen(kinds) => window.sharpen(index, kinds),
            Self::Cut(t, hold) => {
                window.cut(index, t);
                window.state.segments[index + 1].hold = hold;
                return true;
            }
            Self::Ease(share) => window.ease(index, share),
            Self::Blend(share) => {
                window.loosen_node(index, share);
                window.state.segments[index + 2].join = Join::Curved;
            }
            Self::Aim(side, direction, share) => {
                if share < 1.0 {
                    window.cut(index, [share, 1.0 - share][side]);
                }
                let last = window.state.segments.len() - 1;
                let bent = &mut window.state.segments[side * last];
                bent.kind = Cubic;
                bent.verified = false;
                let outside = Outside {
                    join: Join::Smooth,
                    hold: Hold::End,
                    direction,
                    bend: None,
                    is_line: false,
                };
                window.rims[side] = Rim::Joined(outside);
            }
        }
        let is_lone_loop = window.is_ring() && window.state.segments.len() < 2;
        !is_lone_loop && window.conform()
    }
}

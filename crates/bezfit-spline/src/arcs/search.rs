//! The path as a ring of pieces that turns under a cursor, and the sweeps that simplify it.

use std::collections::VecDeque;

use bezfit_curve::{Cancelled, Progress};
use kurbo::Vec2;

use super::piece::{Kind, Piece, angle};
use super::window::Window;
use crate::banded::Banded;
use crate::chain::Chain;
use crate::model::{LEAST_TURN, Model};
use crate::samples::Samples;
use crate::segment::{Hold, Join, norm, turn};

/// The variance that decides, over that of the residuals: neighbouring samples share their errors.
const CORRELATION: f64 = 6.0;
/// The least share of the variance that was given which is believed, however close the fit.
const LEAST_VARIANCE: f64 = 0.15;
/// How many times its worth a change may seem to cost and still be tried: nodes may yet slide.
const HOPE: f64 = 3.0;
/// The most pieces that become one.
const LONGEST_RUN: usize = 6;
/// The most arcs that are spread out again as one fewer.
const LONGEST_RESPACING: usize = 5;

pub(super) struct Search<'a> {
    pub samples: &'a Samples,
    pub model: Model,
    /// From the cursor on. An open path starts at the piece whose hold is `End`.
    pub pieces: VecDeque<Piece>,
    /// Each sample's share of the way along its piece.
    pub shares: Vec<f64>,
    /// How far an arc's cubics may be from it.
    pub accuracy: f64,
    /// The loss that one parameter must explain to be worth having.
    pub worth: f64,
    pub system: Banded,
    pub is_changed: bool,
    /// Whether any valid change is kept, however much closer the fit was without it.
    takes_any: bool,
    sweeps: usize,
}

/// A node of a redrawing: the piece that it lies on, from the first that is replaced, plus its
/// share of the way there; and what starts at it.
type Cut = (f64, Kind);

impl<'a> Search<'a> {
    /// `None` if a cubic is a loop and may stay one.
    pub(super) fn new(
        samples: &'a Samples,
        chain: &Chain,
        model: Model,
        accuracy: f64,
        is_only_arcs: bool,
    ) -> Option<Self> {
        let (mut pieces, mut shares) = (VecDeque::new(), chain.t.clone());
        for segment in chain.segments() {
            match Piece::new(segment) {
                Some(piece) => pieces.push_back(piece),
                None if is_only_arcs => {
                    pieces.extend(super::biarcs::quarters(segment, &mut shares)?)
                }
                None => return None,
            }
        }
        let measured =
            chain.segments().map(|segment| segment.loss).sum::<f64>() / samples.len() as f64;
        let worth = crate::attempt::PARAMETER_WORTH * measured;
        let worth = match model.fewest {
            true => worth.max(1e-4),
            false => {
                (CORRELATION * worth).clamp(LEAST_VARIANCE / model.fidelity, 1.0 / model.fidelity)
            }
        };
        Some(Self {
            samples,
            model,
            pieces,
            shares,
            accuracy,
            worth: if is_only_arcs && !model.fewest {
                1.0 / model.fidelity
            } else {
                worth
            },
            system: Banded::default(),
            is_changed: false,
            takes_any: is_only_arcs && model.fewest,
            sweeps: 0,
        })
    }

    pub(super) fn at(&self, steps: isize) -> &Piece {
        &self.pieces[steps.rem_euclid(self.pieces.len() as isize) as usize]
    }

    fn move_cursor(&mut self, steps: isize) {
        self.pieces
            .rotate_left(steps.rem_euclid(self.pieces.len() as isize) as usize);
    }

    pub(super) fn rewind(&mut self) {
        let order = |&index: &usize| {
            (
                self.pieces[index].hold != Hold::End,
                self.pieces[index].first,
            )
        };
        self.pieces
            .rotate_left((0..self.pieces.len()).min_by_key(order).unwrap_or(0));
    }

    /// Copies `count` pieces from the cursor on, with up to `reach` more on each side, and says how
    /// many of those come first.
    pub(super) fn open(&self, count: usize, reach: usize) -> (Window<'a>, usize) {
        let (is_end, total) = (
            |steps: isize| self.at(steps).hold == Hold::End,
            self.pieces.len() as isize,
        );
        let (mut from, mut to) = (0, count as isize);
        for _ in 0..reach {
            from -= isize::from(!is_end(from) && to - from < total);
            to += isize::from(!is_end(to) && to - from < total);
        }
        let is_ring = self.samples.closed && to - from == total;
        let (origin, mut shares) = (self.at(from).first, Vec::new());
        let pieces = (from..to).map(|steps| {
            let (piece, first) = (self.at(steps), origin + shares.len());
            shares.extend(
                (first..first + piece.len).map(|sample| self.shares[sample % self.shares.len()]),
            );
            Piece { first, ..*piece }
        });
        let rim = |node: isize, direction: Vec2| {
            (!is_ring && !is_end(node)).then_some((self.at(node).join, direction))
        };
        let window = Window {
            samples: self.samples,
            model: self.model,
            pieces: pieces.collect(),
            shares,
            origin,
            is_ring,
            rims: [
                rim(from, self.at(from - 1).direction(1)),
                rim(to, self.at(to).direction(0)),
            ],
            relations: Vec::new(),
        };
        (window, from.unsigned_abs())
    }

    /// Puts a window in place of the `taken` pieces that start `back` before the cursor.
    pub(super) fn commit(&mut self, window: &Window<'_>, back: usize, taken: usize) {
        let count = self.shares.len();
        self.move_cursor(-(back as isize));
        self.pieces.drain(..taken);
        for piece in window.pieces.iter().rev() {
            self.pieces.push_front(Piece {
                first: piece.first % count,
                tried: 0,
                ..*piece
            });
        }
        let shares = (window.origin..).zip(&window.shares);
        shares.for_each(|(sample, &share)| self.shares[sample % count] = share);
        self.move_cursor(back as isize);
        self.is_changed = true;
    }

    /// Tries a change at the cursor, all round the path, until it succeeds nowhere.
    pub(super) fn sweep(
        &mut self,
        progress: &Progress,
        change: impl Fn(&mut Self) -> bool,
    ) -> Result<(), Cancelled> {
        self.sweeps += 1;
        let mut quiet = 0;
        while quiet < self.pieces.len() {
            if self.at(0).tried == self.sweeps {
                quiet += 1;
            } else if change(self) {
                quiet = 0;
                continue;
            } else {
                progress.advance(0.0)?;
                self.pieces[0].tried = self.sweeps;
            }
            self.move_cursor(1);
        }
        Ok(())
    }

    /// The most loss that a window may have after a change that saves some price.
    pub(super) fn limit(&self, window: &mut Window<'_>, saving: f64) -> f64 {
        match self.takes_any {
            true => 0.5 * (window.shares.len() + 2) as f64,
            false => window.measure(0.0).loss + saving * self.worth,
        }
    }

    /// Tries lines and arcs from each cut to the next in place of `count` pieces.
    fn redraw(&mut self, count: usize, cuts: &[Cut], reach: usize) -> bool {
        if self.samples.closed && self.pieces.len() + cuts.len() < count + 2 {
            return false;
        }
        let (mut window, back) = self.open(count, reach);
        let (taken, old) = (window.pieces.len(), back..back + count);
        let new = redrawn(&window.pieces[old.clone()], cuts);
        let price = |pieces: &[Piece]| pieces.iter().map(Piece::price).sum::<f64>();
        let saving = price(&window.pieces[old.clone()]) - price(&new);
        let limit = self.limit(&mut window, saving);
        let new = redrawn(&window.pieces[old.clone()], cuts);
        window.pieces.splice(old, new);
        let is_kept =
            window.relax(limit, &mut self.system).is_some() && window.verify(self.accuracy);
        if is_kept {
            self.commit(&window, back, taken);
        }
        is_kept
    }

    /// How many pieces from the cursor on, up to `most`, are joined freely and all but smoothly.
    fn smooth_run(&self, most: usize) -> usize {
        let is_smooth = |&node: &isize| {
            let (before, after) = (self.at(node - 1), self.at(node));
            let is_shallow = || turn(before.direction(1), after.direction(0)) < LEAST_TURN;
            after.hold == Hold::Free && (after.join == Join::Smooth || is_shallow())
        };
        1 + (1..most.min(self.pieces.len()) as isize)
            .take_while(is_smooth)
            .count()
    }

    /// Whether `count` pieces are near enough to one line or arc for a fit to be worth trying.
    fn resembles(&self, count: usize, kind: Kind) -> bool {
        let mut run = Vec::from_iter((0..count as isize).map(|piece| *self.at(piece)));
        (1..count).for_each(|piece| run[piece].first = run[piece - 1].first + run[piece - 1].len);
        let (whole, reach) = (redrawn(&run, &[(0.0, kind)])[0], 2.0 * self.model.tolerance);
        let circle = whole.circle();
        let is_near = |piece: &Piece| {
            let place_at = piece.places();
            [0.2, 0.5, 0.8]
                .into_iter()
                .all(|share| circle.distance(place_at(share)).abs() <= reach)
        };
        norm(whole.chord()) > 0.0
            && run.iter().all(is_near)
            && (self.takes_any || self.may_pay(&run, &whole))
    }

    /// Whether the loss that one piece would add, by a rough estimate, is near what it saves.
    ///
    /// A fit can move an arc by about any quadratic along it, and a line by any linear function.
    /// The rest of the distance between the old and the new adds its squares to the loss.
    fn may_pay(&self, run: &[Piece], whole: &Piece) -> bool {
        const PLACES: usize = 9;
        let (circle, mut sums, mut squares) = (whole.circle(), [0.0; 3], 0.0);
        let (mut pieces, mut loosest) = (run.iter().peekable(), 0.0_f64);
        let mut passed = 0.0;
        for place in 0..PLACES {
            let along = (place as f64 + 0.5) / PLACES as f64 * whole.len as f64;
            while let Some(piece) = pieces.next_if(|piece| passed + piece.len as f64 <= along) {
                passed += piece.len as f64;
            }
            let Some(piece) = pieces.peek() else {
                return true;
            };
            let distance = circle.distance(piece.places()((along - passed) / piece.len as f64));
            loosest = loosest
                .max(self.samples.tolerance[(whole.first + along as usize) % self.samples.len()]);
            // Orthonormal polynomials on nine places.
            let x = place as f64 - 4.0;
            let basis = [
                1.0 / 3.0,
                x / 60_f64.sqrt(),
                (3.0 * x * x - 20.0) / 2772_f64.sqrt(),
            ];
            sums = std::array::from_fn(|order| sums[order] + basis[order] * distance);
            squares += distance * distance;
        }
        let orders = if whole.kind == Kind::Arc { 3 } else { 2 };
        let left = squares - sums[..orders].iter().map(|sum| sum * sum).sum::<f64>();
        let saving = run.iter().map(Piece::price).sum::<f64>() - whole.price();
        left / PLACES as f64 * whole.len as f64 <= HOPE * saving * self.worth * loosest * loosest
    }

    /// Makes one arc of each run of cubics that is one, the longest first.
    pub(super) fn recognize_arcs(&mut self, progress: &Progress) -> Result<(), Cancelled> {
        self.sweep(progress, |search| {
            let run = search.smooth_run(LONGEST_RUN);
            let cubics = (0..run as isize)
                .take_while(|&piece| search.at(piece).is_cubic())
                .count();
            (1..=cubics).rev().any(|count| {
                search.resembles(count, Kind::Arc) && search.redraw(count, &[(0.0, Kind::Arc)], 1)
            })
        })
    }

    /// Joins neighbouring pieces. With `respaces`, it also drops arcs and spreads out the rest.
    pub(super) fn merge(&mut self, respaces: bool, progress: &Progress) -> Result<(), Cancelled> {
        let join = |search: &mut Self| {
            (1..=search.smooth_run(3)).rev().any(|count| {
                let has_arc = (0..count as isize).any(|piece| search.at(piece).kind == Kind::Arc);
                let kinds = [Kind::Line, Kind::Arc].into_iter().take(count.min(2));
                has_arc
                    && kinds.into_iter().any(|kind| {
                        search.resembles(count, kind) && search.redraw(count, &[(0.0, kind)], 1)
                    })
            })
        };
        self.sweep(progress, join)?;
        if respaces {
            self.sweep(progress, |search| {
                join(search) || search.drop_one() || search.smooth_corner()
            })?;
        }
        Ok(())
    }

    fn drop_one(&mut self) -> bool {
        let run = self.smooth_run(LONGEST_RESPACING);
        let kinds = [0, 1, 2].map(|piece| self.at(piece).kind);
        let has_gap = run >= 3 && kinds != [Kind::Line, kinds[1], Kind::Line];
        (has_gap && self.redraw(3, &[(0.0, kinds[0]), (1.5, kinds[2])], 2))
            || (2..=run).any(|count| {
                let step = count as f64 / (count - 1) as f64;
                let cuts = Vec::from_iter((0..count - 1).map(|cut| (cut as f64 * step, Kind::Arc)));
                (0..count as isize).all(|piece| self.at(piece).kind == Kind::Arc)
                    && self.redraw(count, &cuts, 2)
            })
    }

    /// Makes a shallow corner after the cursor tangent, where an arc can turn to it.
    fn smooth_corner(&mut self) -> bool {
        let kinds = [0, 1].map(|piece| self.at(piece).kind);
        if self.smooth_run(2) < 2 || self.at(1).join == Join::Smooth || kinds == [Kind::Line; 2] {
            return false;
        }
        let (mut window, back) = self.open(2, 2);
        let limit = self.limit(&mut window, 1.0);
        window.pieces[back + 1].join = Join::Smooth;
        let is_kept =
            window.relax(limit, &mut self.system).is_some() && window.verify(self.accuracy);
        if is_kept {
            self.commit(&window, back, window.pieces.len());
        }
        is_kept
    }
}

/// Lines and arcs from each cut to the next, through the middle of what they replace.
fn redrawn(old: &[Piece], cuts: &[Cut]) -> Vec<Piece> {
    let locate = |along: f64| {
        let piece = (along as usize).min(old.len() - 1);
        (&old[piece], along - piece as f64)
    };
    let place = |along: f64| match locate(along) {
        (piece, 0.0) => piece.start,
        (piece, 1.0) => piece.end,
        (piece, share) => piece.places()(share),
    };
    let first = |along: f64| {
        let (piece, share) = locate(along);
        piece.first + (share * piece.len as f64) as usize
    };
    // Halving by length keeps the middle clear of the ends when the pieces are unequal.
    let middle = |from: f64, to: f64| {
        let parts = (from as usize..(to.ceil() as usize).min(old.len())).map(|piece| {
            let (start, end) = (from.max(piece as f64), to.min(piece as f64 + 1.0));
            (start, end, old[piece].length())
        });
        let mut left = 0.5
            * parts
                .clone()
                .map(|(start, end, length)| (end - start) * length)
                .sum::<f64>();
        let mut found = parts.filter_map(|(start, end, length)| {
            left -= (end - start) * length;
            (left <= 0.0).then(|| end + left / length.max(f64::MIN_POSITIVE))
        });
        found.next().unwrap_or(from)
    };
    let ends = cuts
        .iter()
        .skip(1)
        .map(|cut| cut.0)
        .chain([old.len() as f64]);
    let piece = |(&(from, kind), to): (&Cut, f64)| {
        let (start, through, end) = (place(from), place(middle(from, to)), place(to));
        let half = if kind == Kind::Arc {
            angle(through - start, end - through)
        } else {
            0.0
        };
        let (join, hold) = if from == 0.0 {
            (old[0].join, old[0].hold)
        } else {
            (Join::Smooth, Hold::Free)
        };
        Piece {
            start,
            end,
            turns: [half; 2],
            kind,
            join,
            hold,
            first: first(from),
            len: first(to).saturating_sub(first(from)),
            tried: 0,
        }
    };
    cuts.iter().zip(ends).map(piece).collect()
}

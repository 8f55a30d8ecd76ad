//! The changes that turn cubics into arcs, and arcs into fewer.

use bezfit_curve::{Cancelled, Progress};

use super::piece::{Kind, Piece, angle};
use super::search::Search;
use crate::model::LEAST_TURN;
use crate::segment::{Hold, Join, norm, turn};

/// How many times its worth a change may seem to cost and still be tried: nodes may yet slide.
const HOPE: f64 = 3.0;
/// The share of the variance by which an arc may fit worse than cubics for their being more pliant.
const ARC_BIAS: f64 = 0.05;
/// The most pieces that become one.
const LONGEST_RUN: usize = 6;
/// The most arcs that are spread out again as one fewer.
const LONGEST_RESPACING: usize = 5;

/// A node of a redrawing: the piece that it lies on, from the first that is replaced, plus its
/// share of the way there; and what starts at it.
type Cut = (f64, Kind);

impl Search<'_> {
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
        let own = new.iter().map(|piece| piece.len).sum();
        let limit = self.limit(&mut window, saving) + self.bias(own, ARC_BIAS);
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
        left / PLACES as f64 * whole.len as f64
            <= HOPE * (saving * self.worth + self.bias(whole.len, ARC_BIAS)) * loosest * loosest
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
        })?;
        self.sweep(progress, Self::extend_arc)
    }

    /// Makes an arc and a line of an arc and a cubic that holds the rest of it and then runs straight.
    fn extend_arc(&mut self) -> bool {
        let pair = [*self.at(0), *self.at(1)];
        let is_mixed = |&far: &usize| pair[far].is_cubic() && pair[1 - far].kind == Kind::Arc;
        let Some(far) = (0..2).find(is_mixed).filter(|_| self.smooth_run(2) == 2) else {
            return false;
        };
        // The cubic's far end is its start if it comes first.
        let (cubic, share) = (pair[far], [0.6, 0.4][far]);
        let aside = cubic.places()([0.25, 0.75][far]) - [cubic.start, cubic.end][far];
        let cuts = [
            [(0.0, Kind::Line), (share, Kind::Arc)],
            [(0.0, Kind::Arc), (1.0 + share, Kind::Line)],
        ];
        cubic.direction(far).cross(aside).abs() <= self.model.tolerance
            && self.redraw(2, &cuts[far], 1)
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

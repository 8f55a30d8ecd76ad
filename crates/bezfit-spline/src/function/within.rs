//! The fewest knots that keep a vertical tolerance, at the points and between them.
//!
//! Here a datum is the middle of the room at its x, and its weight is one over the square of how
//! far that room reaches. A miss of 1 is then at the tolerance.

use bezfit_curve::Progress;

use super::data::{Datum, binned, bump};
use super::model::{Knot, Model};
use super::problem::Problem;
use super::search::{MOST_KNOTS, MOST_POINTS};
use crate::Result;

/// The largest residual, in tolerances, that reweighting has a fair chance of bringing inside.
const REWEIGHABLE: f64 = 2.0;
/// The most rounds of reweighting.
const MOST_ROUNDS: usize = 20;
/// The most knots found by halving for which better places are searched.
const MOST_REFINED: usize = 400;
/// The bump, in tolerances, from which a point may be a corner. Noise inside the tolerance gives 2.
const CORNER_BUMP: f64 = 2.5;
/// How many times more sharply than at both its neighbours the points must turn at a corner.
const CORNER_RATIO: f64 = 3.0;
/// How far a peak between two points may stand out, as a share of the steps that lead up to it, and
/// of the steps before those. An evenly sampled parabola needs an eighth of the first.
const PEAK_SHARES: [f64; 2] = [0.25, 1.0];
/// The noise, in tolerances, that sets the pull towards the lines through the points.
const TENSION: f64 = 7.0;

fn reach(room: &Datum) -> f64 {
    room.weight.sqrt().recip()
}

/// Whether the points turn at one of them as no smooth curve through the others would.
fn is_corner(rooms: &[Datum], point: usize) -> bool {
    let curvature = |at: usize| {
        let three = rooms.get(at.checked_sub(1)?..at + 2)?;
        Some(bump(three) / ((three[1].x - three[0].x) * (three[2].x - three[1].x)))
    };
    let own = curvature(point).unwrap_or(0.0);
    let is_alone = |at: usize| curvature(at).is_some_and(|it| CORNER_RATIO * it / own < 1.0);
    let is_plain = bump(&rooms[point - 1..]).abs() > CORNER_BUMP * reach(&rooms[point]);
    is_plain && is_alone(point - 1) && is_alone(point + 1)
}

impl Problem<'_> {
    pub(super) fn within(&self, rooms: &[Datum], progress: &Progress) -> Result<Model> {
        let last = rooms.len() - 1;
        let mut cuts = vec![0];
        cuts.extend((1..last).filter(|&point| self.corners && is_corner(rooms, point)));
        cuts.push(last);
        let cornered = self.between(&cuts, rooms, progress)?;
        if cuts.len() == 2 || last > MOST_POINTS {
            return Ok(cornered);
        }
        // Few points on a smooth peak turn as if at corners.
        let smooth = self.between(&[0, last], rooms, progress)?;
        let is_plainer = smooth.pieces.len() <= cornered.pieces.len();
        Ok(if is_plainer { smooth } else { cornered })
    }

    /// A spline for each stretch between two cuts, with corners at the cuts.
    fn between(&self, cuts: &[usize], rooms: &[Datum], progress: &Progress) -> Result<Model> {
        let last = rooms.len() - 1;
        let fit = |ends: &[usize]| {
            let mut stretch = self.on(&rooms[ends[0]..=ends[1]]);
            stretch.noise = TENSION * stretch.data.iter().map(reach).fold(1.0, f64::min);
            let held = |end: usize| (1..last).contains(&end).then_some(rooms[end].y);
            stretch.ends = [held(ends[0]), held(ends[1])];
            let share = (ends[1] - ends[0]) as f64 / last as f64;
            stretch.fewest_knots(&progress.part(share))
        };
        let mut whole = fit(cuts)?;
        for ends in cuts[1..].windows(2) {
            whole.append(fit(ends)?);
        }
        Ok(whole)
    }

    fn fewest_knots(&self, progress: &Progress) -> Result<Model> {
        let line = self.fit_line();
        if self.faults(&line).is_empty() {
            return Ok(line);
        }
        let Some(halved) = self.halve_spans(Vec::new(), progress)? else {
            return Ok(self.polyline());
        };
        if !(1..=MOST_REFINED).contains(&halved.knots.len()) {
            return Ok(halved);
        }
        let refined = self.halve_spans(self.place_knots(progress)?, progress)?;
        let refined = refined.filter(|it| it.knots.len() <= halved.knots.len());
        let best = refined.unwrap_or(halved);
        let is_wasteful = self.corners && best.pieces.len() > self.data.len();
        Ok(if is_wasteful { self.polyline() } else { best })
    }

    /// The pieces that miss a point, or that leave the heights of two neighbouring points between
    /// them, in order. Only where the points climb to a peak may the curve stand out further.
    fn faults(&self, model: &Model) -> Vec<usize> {
        let data = self.data;
        // Beyond a corner the points lead up to nothing; beyond a free end they may.
        let step = |from: usize| match data.get(from).zip(data.get(from.wrapping_add(1))) {
            Some((a, b)) => Some(b.y - a.y),
            None => self.ends[usize::from(from <= data.len())].map(|_| 0.0),
        };
        let mut is_faulty = vec![false; model.pieces.len()];
        for (index, room) in data.iter().enumerate() {
            let piece = model.locate(room.x).0;
            is_faulty[piece] |= model.residual(room).abs() > reach(room);
            let is_open = |next: &&Datum| !is_faulty[piece] || next.x >= model.span(piece)[1];
            let Some(next) = data.get(index + 1).filter(is_open) else {
                continue;
            };
            let furthest = |side: f64| {
                let climb = |back: usize| Some(side * step(index.wrapping_sub(back))?);
                let fall = |on: usize| Some(-side * step(index + on)?);
                let least =
                    |away: usize| climb(away).into_iter().chain(fall(away)).reduce(f64::min);
                let limits = [1, 2].map(|away| Some(PEAK_SHARES[away - 1] * least(away)?));
                let limit = limits.into_iter().flatten().reduce(f64::min);
                let own = (side * room.y + reach(room)).max(side * next.y + reach(next));
                own + limit.unwrap_or(0.0).max(0.0)
            };
            let heights = -furthest(-1.0)..=furthest(1.0);
            // The control points of quarters lie close enough to the curve.
            let quarter = |part: usize| room.x + (next.x - room.x) * part as f64 / 4.0;
            let strays =
                |span: [f64; 2]| model.hull(span).filter(|(_, at)| !heights.contains(&at[1]));
            if strays([room.x, next.x]).next().is_some() {
                let strays = (0..4).flat_map(|it| strays([quarter(it), quarter(it + 1)]));
                strays.for_each(|(piece, _)| is_faulty[piece] = true);
            }
        }
        (0..is_faulty.len()).filter(|&it| is_faulty[it]).collect()
    }

    /// A fit on these knots that is inside, or else the least-squares one as the error. Lawson's
    /// reweighting leads from least squares to the least largest error.
    fn inside(&self, knots: &[Knot]) -> Result<Model, Model> {
        let plain = self.fit(knots.to_vec());
        let mut model = plain.clone();
        let mut data = self.data.to_vec();
        for _ in 0..MOST_ROUNDS {
            let misses = model.misses(self.data);
            let worst = misses.iter().fold(0.0, |worst, miss| miss.abs().max(worst));
            if worst <= 1.0 && self.faults(&model).is_empty() {
                return Ok(model);
            }
            // The weighted mean of the squares is a lower bound on the least largest one.
            let excess = |(it, miss): (&Datum, &f64)| it.weight * (miss * miss - 1.0);
            let excess = data.iter().zip(&misses).map(excess);
            if !(1.0..=REWEIGHABLE).contains(&worst) || excess.sum::<f64>() > 0.0 {
                break;
            }
            for (datum, miss) in data.iter_mut().zip(misses) {
                datum.weight *= miss.abs().max(0.5);
            }
            model = self.on(&data).fit(model.knots);
        }
        Err(plain)
    }

    /// Adds knots where they explain most until the points are inside, and removes what it can.
    fn place_knots(&self, progress: &Progress) -> Result<Vec<Knot>> {
        let data = binned(self.data, MOST_POINTS);
        let coarse = self.on(&data);
        let mut model = coarse.fit(Vec::new());
        while self.inside(&model.knots).is_err() {
            progress.advance(0.0)?;
            if model.knots.len() >= MOST_KNOTS {
                return self.in_halves(|half| half.place_knots(progress));
            }
            match coarse.grown(&model) {
                Some(grown) => model = grown,
                None => return Ok(model.knots),
            }
        }
        loop {
            progress.advance(0.0)?;
            // Three knots that crowd together are a corner.
            let mut others = coarse.pruned(&model).chain(coarse.rejoined(&model));
            let is_simpler = |it: &Model| it.knots.len() < model.knots.len();
            match others.find(|it| is_simpler(it) && self.inside(&it.knots).is_ok()) {
                Some(simpler) => model = simpler,
                None => return Ok(model.knots.clone()),
            }
        }
    }

    /// Halves every span with a fault until there is none. `None` if that does not end.
    fn halve_spans(&self, mut knots: Vec<Knot>, progress: &Progress) -> Result<Option<Model>> {
        // Each round halves some points or a width, and neither can be halved more often.
        for _ in 0..64 {
            progress.advance(0.01)?;
            let model = match self.inside(&knots) {
                Ok(model) => return Ok(Some(model)),
                Err(model) => model,
            };
            let faults = self.faults(&model).into_iter();
            let middles = faults.map(|it| Knot::smooth(self.middle(model.span(it))));
            knots.extend(middles.filter(|knot| !model.domain.contains(&knot.x)));
            knots.sort_by(|a, b| a.x.total_cmp(&b.x));
            knots.dedup_by(|a, b| a.x == b.x);
            if knots.len() > 16 * self.data.len() {
                break;
            }
        }
        Ok(None)
    }

    /// The lines through the points, where a spline has no fewer pieces or cannot be solved for.
    fn polyline(&self) -> Model {
        let line = |ends: &[Datum]| Model::line([ends[0].x, ends[1].x], [ends[0].y, ends[1].y]);
        let mut whole = line(self.data);
        for ends in self.data[1..].windows(2) {
            whole.append(line(ends));
        }
        whole
    }
}

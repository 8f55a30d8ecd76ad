//! Chooses the knots: adds them while they pay, then tries to do without each.

use bezfit_curve::Progress;

use super::data::{Datum, binned, scatter};
use super::model::{Knot, Model};
use super::problem::Problem;
use crate::Result;

/// The root mean square error, as a share of the range of y, under which a closer fit is not
/// worth more segments: half a pixel on a plot of a thousand.
pub(super) const FLOOR: f64 = 5e-4;
/// The price of a parameter in log-likelihood, for each unit of the logarithm of the points.
/// Schwarz's criterion has 1, which finds the true model; less predicts better.
const PRICE: f64 = 0.7;
/// The parameters that a corner counts as beyond its own. Without them one smooth wave in five gets one.
const CORNER_SURCHARGE: usize = 2;
/// The most knots that are searched for together. More are found in halves of the data.
pub(super) const MOST_KNOTS: usize = 28;
/// The most points that a search looks at. More are averaged in groups.
pub(super) const MOST_POINTS: usize = 512;
/// The most points of a group that count as evidence for more knots. Further ones only place the
/// curve better, so that the segments stop growing with the points.
const MOST_AVERAGED: f64 = 3.0;
/// How many knots are added beyond the best model before the search turns back.
const PATIENCE: usize = 3;
/// How many of the candidates that fit best as they are get their knots moved.
const SHORTLIST: usize = 2;
/// The variance of the residuals, over that of their differences, from which averaging has hidden
/// detail.
const HIDDEN_DETAIL: f64 = 1.5;
/// The most points on which even knots are tried. More are averaged in groups.
const MOST_EVEN_POINTS: usize = 32768;
/// The same for the free knots that test whether correlated noise is steps or teeth.
const MOST_SHARP_POINTS: usize = 2048;

impl Problem<'_> {
    /// An information criterion, which rises as the parameters use up the points. Lower is better.
    fn score_of(&self, model: &Model) -> f64 {
        let count = self.independent_points();
        let parameters = (model.parameters() + CORNER_SURCHARGE * model.corners()) as f64;
        let variance = (model.misfit + self.repeats.1) / self.weight() + self.floor;
        let price = (PRICE * count.ln()).max(2.0);
        count * variance.ln()
            + price * parameters * (count / (count - parameters - 1.0).max(0.1)).sqrt()
    }

    /// The sum of squares under which no detail is looked for.
    pub(super) fn unseen_squares(&self) -> f64 {
        (3.0 * FLOOR).powi(2) * self.weight()
    }

    /// How many points with independent noise would tell as much of a smooth curve.
    fn independent_points(&self) -> f64 {
        let share = (1.0 - self.correlation) / (1.0 + self.correlation);
        let count = (self.data.len() + self.repeats.0) as f64;
        (count * share).max(count.min(20.0))
    }

    /// The best few of some sets of knots, each settled.
    fn shortlist(&self, sets: impl Iterator<Item = Vec<Knot>>) -> std::vec::IntoIter<Model> {
        let supported = sets.filter(|knots| self.supports(knots));
        let mut models = Vec::from_iter(supported.map(|knots| self.fit(knots)));
        models.sort_by(|a, b| a.misfit.total_cmp(&b.misfit));
        let best = models.into_iter().take(SHORTLIST);
        Vec::from_iter(best.map(|model| self.settle(model))).into_iter()
    }

    /// The x that halves the points of a span, or the span if it has fewer than two.
    pub(super) fn middle(&self, [from, to]: [f64; 2]) -> f64 {
        let first = self.rank(from);
        match first.midpoint(self.data.partition_point(|it| it.x <= to)) {
            next if next > first => self.data[next - 1].x.midpoint(self.data[next].x),
            _ => from.midpoint(to),
        }
    }

    /// Knots with equally many points between them.
    fn spread_knots(&self, count: usize) -> Vec<Knot> {
        let knot = |index: usize| {
            let next = (index * self.data.len() / (count + 1)).clamp(1, self.data.len() - 1);
            Knot::smooth(self.data[next - 1].x.midpoint(self.data[next].x))
        };
        let mut knots = Vec::from_iter((1..=count).map(knot));
        knots.dedup();
        knots
    }

    /// The likeliest model with one knot more. Spread knots compete, as no single knot helps a wave.
    pub(super) fn grown(&self, model: &Model) -> Option<Model> {
        let inserted = (0..model.pieces.len()).map(|span| {
            let mut knots = model.knots.clone();
            knots.insert(span, Knot::smooth(self.middle(model.span(span))));
            knots
        });
        let spread = [self.spread_knots(model.knots.len() + 1)].into_iter();
        let spread = self.shortlist(spread.filter(|it| it.len() > model.knots.len()));
        let larger = self.shortlist(inserted).chain(spread);
        larger.reduce(|a, b| self.better(a, b))
    }

    /// The likeliest models with one knot fewer.
    pub(super) fn pruned(&self, model: &Model) -> std::vec::IntoIter<Model> {
        let without = |knot: usize| [&model.knots[..knot], &model.knots[knot + 1..]].concat();
        self.shortlist((0..model.knots.len()).map(without))
    }

    /// The likeliest models in which up to three neighbouring knots become one of the other kind.
    pub(super) fn rejoined(&self, model: &Model) -> Vec<Model> {
        let knots = &model.knots;
        let with = |count: usize| {
            let groups = knots.windows(count).enumerate().map(move |(first, group)| {
                let x = group[0].x.midpoint(group[count - 1].x);
                let is_corner = count > 1 || !group[0].is_corner;
                let knot = Knot { x, is_corner };
                [&knots[..first], &[knot], &knots[first + count..]].concat()
            });
            self.shortlist(groups).take(1)
        };
        (1..=3).filter(|_| self.corners).flat_map(with).collect()
    }

    fn better(&self, first: Model, second: Model) -> Model {
        let is_better = self.score_of(&second) < self.score_of(&first);
        if is_better { second } else { first }
    }

    /// The likeliest knots, unless they are more than can be searched for together.
    fn search(&self, progress: &Progress) -> Result<Option<Model>> {
        let mut model = self.fit(Vec::new());
        let mut best = model.clone();
        // Until the residuals are only noise, more knots may yet help.
        let noise = scatter(self.data).powi(2) * self.weight() / (1.0 - self.correlation);
        while model.knots.len() < best.knots.len() + PATIENCE || best.misfit > 2.0 * noise {
            progress.advance(1.0 / MOST_KNOTS as f64)?;
            if model.knots.len() == MOST_KNOTS {
                return Ok(None);
            }
            let Some(grown) = self.grown(&model) else {
                break;
            };
            model = grown;
            best = self.better(best, model.clone());
        }
        loop {
            progress.advance(0.0)?;
            let mut others = Vec::from_iter(self.pruned(&model).chain(self.rejoined(&model)));
            best = others.iter().cloned().fold(best, |a, b| self.better(a, b));
            let to_beat = self.score_of(&model) - 0.5;
            others.retain(|it| it.knots.len() < model.knots.len() || self.score_of(it) < to_beat);
            let simpler = others.into_iter().reduce(|a, b| self.better(a, b));
            match simpler.filter(|simpler| simpler.knots.len() + PATIENCE > best.knots.len()) {
                Some(simpler) => model = simpler,
                None => return Ok(Some(best)),
            }
        }
    }

    /// The knots that `find` gives for each half of the data, and one between them.
    pub(super) fn in_halves(
        &self,
        find: impl Fn(Problem<'_>) -> Result<Vec<Knot>>,
    ) -> Result<Vec<Knot>> {
        let (first, second) = self.data.split_at(self.data.len() / 2);
        let mut knots = find(self.with_free_ends().on(first))?;
        knots.extend(self.spread_knots(1));
        knots.extend(find(self.with_free_ends().on(second))?);
        Ok(knots)
    }

    /// The likeliest model: one with free knots, unless even ones explain far more.
    pub(super) fn likeliest(mut self, progress: &Progress) -> Result<Model> {
        let data = binned(self.data, MOST_EVEN_POINTS);
        let coarse = self.on_means(&data);
        // The way to a noisy end that is held would pass for a cycle, or for correlation.
        let loose = coarse.with_free_ends();
        let (even, mut plainest) = loose.best_even(progress)?;
        if plainest.plain_correlation() > 0.0 {
            // Steps and teeth, which only free knots follow, also pass for correlation.
            let fewer = binned(&data, MOST_SHARP_POINTS);
            let sharp = loose.on_means(&fewer).likeliest_free(&progress.part(0.0))?;
            plainest = plainest.or_plainer(loose.residuals(&sharp));
        }
        let correlation = plainest.plain_correlation();
        // Averaging has left the correlation between points that many times further apart.
        self.correlation = correlation.powf(data.len() as f64 / self.data.len() as f64);
        let free = self.likeliest_free(progress)?;
        Ok(coarse.likelier(free, even))
    }

    /// The same problem on the means of groups, which keep some of the noise that they have lost.
    fn on_means<'b>(&self, means: &'b [Datum]) -> Problem<'b> {
        let mut coarse = self.on(means);
        let spare = scatter(self.data).powi(2) / MOST_AVERAGED - scatter(means).powi(2);
        coarse.floor += spare.max(0.0);
        coarse
    }

    fn likeliest_free(&self, progress: &Progress) -> Result<Model> {
        let data = binned(self.data, MOST_POINTS);
        let mut coarse = self.on_means(&data);
        // The groups' means are worth no more than their points are, and no more than their number.
        let share = (self.independent_points() / data.len() as f64).min(1.0);
        coarse.correlation = (1.0 - share) / (1.0 + share);
        let explains_all = |model: &Model| {
            let misses = model.misses(self.data);
            let steps = misses.windows(2).map(|it| 0.5 * (it[1] - it[0]).powi(2));
            let noise = steps.sum::<f64>() / (1.0 - self.correlation);
            let most = HIDDEN_DETAIL * noise + self.unseen_squares();
            data.len() == misses.len() || model.squares(self.data) <= most
        };
        if let Some(model) = coarse.search(&progress.part(0.3))?.filter(explains_all) {
            let line = coarse.fit_line();
            let is_line =
                model.knots.is_empty() && coarse.score_of(&line) <= coarse.score_of(&model);
            return Ok(if is_line { line } else { model });
        }
        let knots = self.in_halves(|half| Ok(half.likeliest_free(&progress.part(0.35))?.knots))?;
        Ok(self.settle(self.fit(knots)))
    }

    /// The best model found with at most `count` knots, and as many as the points support.
    pub(super) fn with_knots(&self, count: usize, progress: &Progress) -> Result<Model> {
        if count > MOST_KNOTS {
            return Ok(self.settle(self.fit(self.spread_knots(count))));
        }
        let data = binned(self.data, MOST_POINTS);
        let coarse = self.on(&data);
        let mut model = coarse.fit(Vec::new());
        for _ in 0..count {
            progress.advance(1.0 / count as f64)?;
            let Some(grown) = coarse.grown(&model) else {
                break;
            };
            let mut rivals = coarse.rejoined(&grown);
            rivals.retain(|other| other.knots.len() == grown.knots.len());
            model = rivals.into_iter().fold(grown, |a, b| coarse.better(a, b));
        }
        Ok(self.settle(self.fit(model.knots)))
    }
}

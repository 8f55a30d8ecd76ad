//! Chooses the knots: adds them while they pay, then tries to do without each.

use bezfit_curve::{Cancelled, Progress};

use super::data::Data;
use super::model::{Knot, Model, Problem};

/// The root mean square error, as a share of the range of y, under which a closer fit is not
/// worth more segments: half a pixel on a plot of a thousand.
pub(super) const FLOOR: f64 = 5e-4;
/// The price of a parameter in log-likelihood, for each unit of the logarithm of the points.
/// Schwarz's criterion has 1, which finds the true model; less predicts better.
const PRICE: f64 = 0.7;
/// The parameters that a corner counts as beyond its own. Without them one smooth wave in five gets one.
const CORNER_SURCHARGE: usize = 2;
/// The rise in the criterion that makes a model e times less trusted. Bayes has 2; the models
/// tried are much alike, so more is better.
const TEMPERATURE: f64 = 4.0;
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

impl Problem<'_> {
    /// An information criterion, which rises as the parameters use up the points. Lower is better.
    fn score(&self, misfit: f64, parameters: usize) -> f64 {
        let (count, parameters) = (self.data.x.len() as f64, parameters as f64);
        let variance =
            misfit / self.data.weights.iter().sum::<f64>() + FLOOR.powi(2) + self.spare_variance;
        let price = (PRICE * count.ln()).max(2.0);
        count * variance.ln()
            + price * parameters * (count / (count - parameters - 1.0).max(0.1)).sqrt()
    }

    fn score_of(&self, model: &Model) -> f64 {
        let corners = model.knots.iter().filter(|knot| knot.is_corner).count();
        self.score(
            model.misfit,
            model.parameters() + CORNER_SURCHARGE * corners,
        )
    }

    /// The best few of some sets of knots, each settled.
    fn shortlist(
        &self,
        candidates: impl Iterator<Item = Vec<Knot>>,
    ) -> impl Iterator<Item = Model> {
        let supported = candidates.filter(|knots| self.supports(knots));
        let mut models = Vec::from_iter(supported.map(|knots| self.fit(knots)));
        models.sort_by(|a, b| a.misfit.total_cmp(&b.misfit));
        models
            .into_iter()
            .take(SHORTLIST)
            .map(|model| self.settle(model))
    }

    /// The x between two points, with a share of the points before it.
    fn quantile(&self, share: f64) -> f64 {
        let x = &self.data.x;
        let next = ((share * x.len() as f64) as usize).clamp(1, x.len() - 1);
        x[next - 1].midpoint(x[next])
    }

    /// The x that halves the points of a span, or the span if it has fewer than two.
    pub(super) fn middle(&self, [from, to]: [f64; 2]) -> f64 {
        let x = &self.data.x;
        let (first, end) = (
            x.partition_point(|&x| x < from),
            x.partition_point(|&x| x <= to),
        );
        match first.midpoint(end) {
            next if next > first => x[next - 1].midpoint(x[next]),
            _ => from.midpoint(to),
        }
    }

    fn even_knots(&self, count: usize) -> Vec<Knot> {
        let knot = |index: usize| Knot::smooth(self.quantile(index as f64 / (count + 1) as f64));
        let mut knots = Vec::from_iter((1..=count).map(knot));
        knots.dedup();
        knots
    }

    /// The likeliest models with one knot more. Even knots compete, as no single knot helps a wave.
    fn enlarged(&self, model: &Model) -> Vec<Model> {
        let inserted = (0..model.pieces.len()).map(|span| {
            let mut knots = model.knots.clone();
            knots.insert(span, Knot::smooth(self.middle(model.span(span))));
            knots
        });
        let even = Some(self.even_knots(model.knots.len() + 1))
            .filter(|even| even.len() > model.knots.len());
        self.shortlist(inserted)
            .chain(self.shortlist(even.into_iter()))
            .collect()
    }

    pub(super) fn grown(&self, model: &Model) -> Option<Model> {
        self.best(self.enlarged(model).into_iter())
    }

    /// The likeliest models with one knot fewer.
    pub(super) fn pruned(&self, model: &Model) -> impl Iterator<Item = Model> {
        self.shortlist(
            (0..model.knots.len())
                .map(|knot| [&model.knots[..knot], &model.knots[knot + 1..]].concat()),
        )
    }

    /// The likeliest models in which up to three neighbouring knots become one of the other kind.
    pub(super) fn rejoined(&self, model: &Model) -> Vec<Model> {
        let knots = &model.knots;
        let with = |count: usize| {
            let groups = knots.windows(count).enumerate().map(move |(first, group)| {
                let knot = Knot {
                    x: group[0].x.midpoint(group[count - 1].x),
                    is_corner: count > 1 || !group[0].is_corner,
                };
                [&knots[..first], &[knot], &knots[first + count..]].concat()
            });
            self.shortlist(groups).take(1)
        };
        (1..=3).filter(|_| self.corners).flat_map(with).collect()
    }

    fn best(&self, models: impl Iterator<Item = Model>) -> Option<Model> {
        models.min_by(|a, b| self.score_of(a).total_cmp(&self.score_of(b)))
    }

    /// The likeliest knots, unless they are more than can be searched for together.
    fn search(&self, progress: &Progress) -> Result<Option<Model>, Cancelled> {
        let mut model = self.fit(Vec::new());
        let mut seen = vec![model.clone()];
        let best_of = |seen: &[Model]| self.best(seen.iter().cloned());
        let mut best = model.clone();
        // Until the residuals are only noise, more knots may yet help.
        let noise = self.data.scatter().powi(2) * self.data.weights.iter().sum::<f64>();
        while model.knots.len() < best.knots.len() + PATIENCE || best.misfit > 2.0 * noise {
            progress.advance(1.0 / MOST_KNOTS as f64)?;
            if model.knots.len() == MOST_KNOTS {
                return Ok(None);
            }
            let larger = self.enlarged(&model);
            seen.extend(larger.iter().cloned());
            let Some(grown) = self.best(larger.into_iter()) else {
                break;
            };
            (model, best) = (grown, best_of(&seen).unwrap_or(best));
        }
        loop {
            progress.advance(0.0)?;
            let others = Vec::from_iter(self.pruned(&model).chain(self.rejoined(&model)));
            seen.extend(others.iter().cloned());
            best = best_of(&seen).unwrap_or(best);
            let simpler = self.best(others.into_iter().filter(|other| {
                other.knots.len() < model.knots.len()
                    || self.score_of(other) < self.score_of(&model) - 0.5
            }));
            match simpler.filter(|simpler| simpler.knots.len() + PATIENCE > best.knots.len()) {
                Some(simpler) => model = simpler,
                None => break,
            }
        }
        let data = &self.consensus(&seen, 2 * best.knots.len() + 4);
        let agreed = Problem { data, ..*self };
        Ok(Some(agreed.settle(agreed.fit(best.knots))))
    }

    /// The fitted values of all models, averaged by their likelihood. Which model wins is partly
    /// chance, and the average has less of it. Even knots take part at the price of their jumps alone.
    fn consensus(&self, seen: &[Model], most_knots: usize) -> Data {
        let even = (0..most_knots).map(|count| self.even_knots(count));
        let even = Vec::from_iter(
            even.filter(|knots| self.supports(knots))
                .map(|knots| self.fit(knots)),
        );
        let free = seen.iter().map(|model| (model, self.score_of(model)));
        let scored = free.chain(
            even.iter()
                .map(|model| (model, self.score(model.misfit, 4 + model.knots.len()))),
        );
        let least = scored
            .clone()
            .map(|(_, score)| score)
            .fold(f64::MAX, f64::min);
        let (mut data, mut total) = (self.data.clone(), 0.0);
        let mut sums = vec![0.0; data.y.len()];
        for (model, score) in scored {
            let weight = ((least - score) / TEMPERATURE).exp();
            let residuals = model.residuals(self.data);
            sums.iter_mut()
                .zip(residuals)
                .for_each(|(sum, residual)| *sum += weight * residual);
            total += weight;
        }
        data.y
            .iter_mut()
            .zip(sums)
            .for_each(|(y, sum)| *y -= sum / total);
        data
    }

    /// The knots that `find` gives for each half of the data, and one between them.
    pub(super) fn in_halves(
        &self,
        find: impl Fn(Problem<'_>, usize) -> Result<Vec<Knot>, Cancelled>,
    ) -> Result<Vec<Knot>, Cancelled> {
        let (count, seam) = (self.data.x.len(), self.quantile(0.5));
        let half = |from: usize, to: usize| {
            let data = &self.data.part(from, to);
            find(
                Problem {
                    data,
                    ends: None,
                    ..*self
                },
                from,
            )
        };
        Ok([
            half(0, count / 2)?,
            vec![Knot::smooth(seam)],
            half(count / 2, count)?,
        ]
        .concat())
    }

    /// The regression line, if a model has no knots and the line is likelier still.
    fn likelier_line(&self, model: &Model) -> Option<Model> {
        let mut line = Problem {
            stiffness: 1e6 * self.data.x.len() as f64,
            ..*self
        }
        .fit(Vec::new());
        let [start, .., end] = line.pieces[0];
        line.pieces[0] = [
            start,
            start + (end - start) / 3.0,
            end - (end - start) / 3.0,
            end,
        ];
        let cubic = self.fit(Vec::new());
        (model.knots.is_empty() && self.score(line.misfit, 2) < self.score_of(&cubic))
            .then_some(line)
    }
}

pub(super) fn likeliest(problem: Problem<'_>, progress: &Progress) -> Result<Model, Cancelled> {
    let data = &problem.data.binned(MOST_POINTS);
    let spare = problem.data.scatter().powi(2) / MOST_AVERAGED - data.scatter().powi(2);
    let coarse = Problem {
        data,
        spare_variance: spare.max(0.0),
        ..problem
    };
    let explains_all = |model: &Model| {
        let residuals = model.residuals(problem.data);
        let variance: f64 = residuals.iter().map(|residual| residual * residual).sum();
        let differences: f64 = residuals
            .windows(2)
            .map(|pair| 0.5 * (pair[1] - pair[0]).powi(2))
            .sum();
        let floor = (3.0 * FLOOR).powi(2) * residuals.len() as f64;
        data.x.len() == residuals.len() || variance <= HIDDEN_DETAIL * differences + floor
    };
    if let Some(model) = coarse.search(&progress.part(0.3))?.filter(explains_all) {
        return Ok(coarse.likelier_line(&model).unwrap_or(model));
    }
    let knots = problem.in_halves(|half, _| Ok(likeliest(half, &progress.part(0.35))?.knots))?;
    Ok(problem.settle(problem.fit(knots)))
}

/// The best model found with at most `count` knots, and as many as the points support.
pub(super) fn with_knots(
    problem: Problem<'_>,
    count: usize,
    progress: &Progress,
) -> Result<Model, Cancelled> {
    if count > MOST_KNOTS {
        return Ok(problem.settle(problem.fit(problem.even_knots(count))));
    }
    let data = &problem.data.binned(MOST_POINTS);
    let coarse = Problem { data, ..problem };
    let mut model = coarse.fit(Vec::new());
    for _ in 0..count {
        progress.advance(1.0 / count as f64)?;
        let Some(grown) = coarse.grown(&model) else {
            break;
        };
        let sharpened = coarse
            .rejoined(&grown)
            .into_iter()
            .filter(|other| other.knots.len() == grown.knots.len());
        model = coarse
            .best(sharpened.chain([grown.clone()]))
            .unwrap_or(grown);
    }
    Ok(problem.settle(problem.fit(model.knots)))
}

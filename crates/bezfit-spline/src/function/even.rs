//! Splines on evenly spaced knots. No single knot helps a cycle, so only they find one. They also
//! tell a signal from noise that is correlated.

use std::f64::consts::FRAC_PI_2;

use bezfit_curve::{Banded, Progress};

use super::model::{Knot, Model};
use super::problem::Problem;
use crate::Result;
use crate::vector::Vector;

/// The fewest points to a span, and the most spans.
const POINTS_PER_SPAN: f64 = 2.5;
const MOST_SPANS: f64 = 8192.0;
/// The ratio of each number of spans that is tried to the one before: up to 300 spans, and beyond.
const GROWTH: [f64; 2] = [1.04, 1.2];
/// The correlation that is believed, in standard errors of one that is only chance.
const PLAIN_CORRELATION: f64 = 2.0;
/// The greatest correlation that is put down to noise.
const MOST_CORRELATION: f64 = 0.95;
/// The greatest deviation of correlated noise, as a share of the range of y. Normal noise spans at
/// least four deviations, where a sine or a square wave spans under three.
const LOUDEST_NOISE: f64 = 0.25;

/// The log-likelihood, doubled, by which even knots must beat free ones: in all, and for each point.
const MARGINS: [f64; 2] = [10.0, 0.04];
/// The spans on each side from which a cycle is predicted.
const LAGS: usize = 6;

/// What a model's residuals say.
#[derive(Debug, Clone, Copy)]
pub(super) struct Residuals {
    count: f64,
    parameters: f64,
    squares: f64,
    /// That of each with the next.
    correlation: f64,
}

impl Residuals {
    fn variance(&self) -> f64 {
        self.squares / (self.count - self.parameters).max(0.1)
    }

    /// The share of the variance that a first-order autoregression leaves.
    fn innovation(&self) -> f64 {
        let may_be_noise = self.variance() < LOUDEST_NOISE.powi(2);
        1.0 - f64::from(may_be_noise) * self.correlation * self.correlation
    }

    /// Akaike's criterion for independent noise, corrected for few points. Lower is better.
    fn akaike(&self) -> f64 {
        let left = (self.count - self.parameters - 1.0).max(0.1);
        self.count * (self.squares.ln() + 2.0 * self.parameters / left)
    }

    /// Schwarz's criterion for correlated noise.
    fn schwarz(&self) -> f64 {
        self.count * (self.variance() * self.innovation()).ln() + self.parameters * self.count.ln()
    }

    /// The better of two by that criterion.
    pub(super) fn or_plainer(self, other: Self) -> Self {
        let is_plainer = other.schwarz() < self.schwarz();
        if is_plainer { other } else { self }
    }

    /// The correlation, or zero if it may be chance.
    pub(super) fn plain_correlation(&self) -> f64 {
        // A fit takes up the slowest part of the noise, which leaves its residuals less correlated.
        let correlation = self.correlation + 2.0 * self.parameters / self.count;
        let is_plain = self.correlation * self.count.sqrt() > PLAIN_CORRELATION;
        if is_plain { correlation } else { 0.0 }.min(MOST_CORRELATION)
    }
}

impl Problem<'_> {
    /// Knots that cut the domain into equal spans, less those that too few points would support.
    pub(super) fn even_knots(&self, spans: usize) -> Vec<Knot> {
        let [start, end] = self.domain();
        let (mut knots, mut passed) = (Vec::new(), 0);
        for x in (1..spans).map(|knot| start + (end - start) * knot as f64 / spans as f64) {
            let before = self.rank(x);
            if before >= passed + 2 && before + 2 <= self.data.len() {
                knots.push(Knot::smooth(x));
                passed = before;
            }
        }
        knots
    }

    pub(super) fn residuals(&self, model: &Model) -> Residuals {
        let misses = model.misses(self.data);
        let floor = self.floor * self.weight();
        let squares = misses.iter().map(|miss| miss * miss).sum::<f64>() + floor;
        let products = misses.windows(2).map(|pair| pair[0] * pair[1]);
        let count = misses.len() as f64;
        // A misfit in one place correlates the residuals, but noise correlates their signs too.
        let agreement = products.clone().map(f64::signum).sum::<f64>() / count;
        let by_signs = (FRAC_PI_2 * agreement).sin() + PLAIN_CORRELATION / count.sqrt();
        let correlation = (products.sum::<f64>() / squares).min(by_signs);
        Residuals {
            count,
            parameters: model.parameters() as f64,
            squares,
            correlation: correlation.clamp(0.0, MOST_CORRELATION),
        }
    }

    /// The spline on even knots that predicts best, and the residuals of the plainest one.
    pub(super) fn best_even(&self, progress: &Progress) -> Result<(Model, Residuals)> {
        let mut best = self.fit_even(Vec::new());
        let [mut closest, mut plainest] = [self.residuals(&best); 2];
        let mut spans = 2.0;
        while spans <= MOST_SPANS.min(self.data.len() as f64 / POINTS_PER_SPAN) {
            progress.advance(0.0)?;
            let model = self.fit_even(self.even_knots(spans as usize));
            let residuals = self.residuals(&model);
            if residuals.akaike() < closest.akaike() {
                best = model;
                closest = residuals;
            }
            plainest = plainest.or_plainer(residuals);
            // Residuals that are independent hide no cycle.
            if closest.plain_correlation() == 0.0 && spans > 2.0 * closest.parameters {
                break;
            }
            spans = (spans * GROWTH[usize::from(spans > 300.0)]).max(spans + 1.0);
        }
        Ok((best, plainest))
    }

    /// The model on free knots, unless what even knots add to it is neither noise nor correlation.
    ///
    /// What they add is taken for random, with the variance that it shows (Zellner's g-prior),
    /// which gives its price.
    pub(super) fn likelier(&self, free: Model, even: Model) -> Model {
        // The even knots were fitted with free ends, so the others are judged with them too.
        let is_held = self.ends != [None; 2];
        let loose = self.with_free_ends();
        let unheld = is_held.then(|| loose.settle(loose.fit(free.knots.clone())));
        let few = self.residuals(unheld.as_ref().unwrap_or(&free));
        let many = self.residuals(&even);
        let added = many.parameters - few.parameters;
        let ratio = ((few.squares - many.squares) / added.max(1.0) / many.variance()).max(1.0);
        let price = added * if added > 0.0 { ratio.ln() } else { 1.0 };
        let gain = few.count * (few.variance() * few.innovation() / many.variance()).ln();
        if few.squares <= self.unseen_squares()
            || gain <= price + MARGINS[0] + MARGINS[1] * few.count
        {
            return free;
        }
        if added < 3.0 * LAGS as f64 {
            return self.fit_even(even.knots);
        }
        // What they add is cycles, as a rule, and those are predicted by the spans around.
        let [start, end] = self.domain();
        let spans = even.knots.windows(2).map(|pair| pair[1].x - pair[0].x);
        let span = spans.fold(end - start, f64::min);
        let cycle = |x: f64| f64::from((start..=end).contains(&x)) * (even.y_at(x) - free.y_at(x));
        let around = |x: f64| -> Vector<LAGS> {
            let reach = |lag: usize| span * (lag + 1) as f64;
            let both = |lag: usize| cycle(x - reach(lag)) + cycle(x + reach(lag));
            Vector(std::array::from_fn(both))
        };
        let mut system = Banded::default();
        system.reset(LAGS, LAGS);
        for datum in self.data {
            system.add_residual(0, &around(datum.x).0, -cycle(datum.x), datum.weight);
        }
        let (terms, predicted) = system.solve();
        let terms = Vector::of(terms);
        // As James and Stein do, draw the rest towards the prediction by the share that is noise.
        let noise = added * many.variance();
        let share = noise / (few.squares - many.squares - predicted).max(noise);
        let mut shrunk = self.data.to_vec();
        for datum in &mut shrunk {
            datum.y -= share * (free.residual(datum) - around(datum.x).dot(terms));
        }
        self.on(&shrunk).fit_even(even.knots)
    }

    pub(super) fn fit_even(&self, knots: Vec<Knot>) -> Model {
        let mut model = self.fit(knots);
        model.has_free_knots = false;
        model
    }
}

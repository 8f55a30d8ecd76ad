//! Pipelines of exchanged parts, and parts from outside that break their contracts.
#![cfg(test)]

use bezfit_methods::bezfit_corners::{self, Contour, Corner, Detector, chetverikov, chord};
use bezfit_methods::bezfit_optim::{self, Optimizer, Problem, Report};
use bezfit_methods::kurbo::{CubicBez, ParamCurve, Vec2};
use bezfit_methods::ndarray::Array2;
use bezfit_methods::nelder_mead::{SearchedCubics, Start};
use bezfit_methods::pipeline::{Fit, Options, Piece, PieceFit, Pipeline, Span};
use bezfit_methods::rivals::{self, ControlPointSpread, LeastSquares};
use bezfit_methods::stoce::HermiteSpline;
use bezfit_methods::{Error, shaped};
use bezfit_optim::{differential_evolution, nelder_mead, stochastic_evolution};
use proptest::prelude::*;

/// Corners at these indices, whatever the contour.
struct At(Vec<usize>);

impl Detector for At {
    fn detect(&self, _: &Contour) -> Result<Vec<Corner>, bezfit_corners::Error> {
        Ok(self.0.iter().map(|&it| Corner::new(it, 1.0)).collect())
    }
}

/// An optimiser that answers this, whatever the problem.
struct Answer(Vec<f64>);

impl Optimizer for Answer {
    fn minimize(
        &self,
        cost: &mut dyn FnMut(&[f64]) -> f64,
        _: &Problem,
    ) -> Result<Report, bezfit_optim::Error> {
        Ok(Report::new(self.0.clone(), cost(&self.0)))
    }
}

/// One span between these indices, whatever the piece.
struct Between(usize, usize);

impl PieceFit for Between {
    fn fit(&self, piece: &Piece<'_>) -> Result<Vec<Span>, Error> {
        Ok(vec![piece.span(self.0, self.1, [Vec2::ZERO; 2], |_| 0.5)?])
    }
}

fn sampled(place: impl Fn(f64) -> (f64, f64)) -> Array2<f64> {
    let points = (0..=60).map(|step| <[f64; 2]>::from(place(f64::from(step) / 60.0)));
    Array2::from(Vec::from_iter(points))
}

fn wave() -> Array2<f64> {
    sampled(|t| (60.0 * t, 9.0 * (8.0 * t).sin()))
}

fn one_cubic(fit: impl PieceFit + 'static, points: &Array2<f64>) -> Fit {
    let options = Options::default().with_subdivide(false);
    let pipeline = Pipeline::new(At(vec![]), fit);
    pipeline.fit(points.view(), &options).unwrap()
}

#[test]
fn each_rival_recovers_a_cubic() {
    let cubic = CubicBez::new((0.0, 0.0), (10.0, 30.0), (50.0, -20.0), (60.0, 5.0));
    let points = sampled(|t| cubic.eval(t).into());
    for fit in [
        one_cubic(LeastSquares::new(0), &points),
        one_cubic(LeastSquares::new(4), &points),
        one_cubic(ControlPointSpread, &points),
    ] {
        let found = Vec::from_iter(fit.path.segments()[0].points());
        assert!(found[1].distance(cubic.p1) + found[2].distance(cubic.p2) < 1e-9);
    }
}

#[test]
fn every_optimizer_reaches_the_least_squares_cubic() {
    let error = |fit: SearchedCubics| one_cubic(fit, &wave()).measures.rms_error;
    let least = one_cubic(LeastSquares::new(0), &wave()).measures.rms_error;
    let cubics = SearchedCubics::default;
    for fit in [
        cubics().with_start(Start::FullRank),
        cubics().with_optimizer(differential_evolution::Options::default()),
        cubics().with_optimizer(stochastic_evolution::Options::default()),
    ] {
        assert!((1.0 - 1e-9..1.01).contains(&(error(fit) / least)));
    }
    assert!(one_cubic(LeastSquares::new(4), &wave()).measures.rms_error < least);
}

#[test]
fn a_pipeline_is_seeded_if_its_search_is() {
    let seeded = |fit| Pipeline::new(chord::Options::default(), fit).is_seeded();
    let cubics = SearchedCubics::default;
    assert!(!seeded(cubics()) && !rivals::sarfraz_razzak().is_seeded());
    assert!(seeded(cubics().with_start(Start::Random)));
    assert!(seeded(cubics().with_optimizer(Answer(vec![]))));
}

#[test]
fn corners_in_any_order_and_at_the_ends_are_nodes_once() {
    let pipeline = Pipeline::new(At(vec![60, 40, 0, 20, 40]), LeastSquares::new(0));
    let options = Options::default().with_subdivide(false);
    let path = pipeline.fit(wave().view(), &options).unwrap().path;
    let starts = path.segments().iter().map(|it| it.start().x.round());
    assert_eq!(Vec::from_iter(starts), [0.0, 20.0, 40.0]);
}

#[test]
fn bounds_hold_against_an_optimizer_that_leaves_them() {
    let shape = |v: f64| HermiteSpline::plain().with_optimizer(Answer(vec![v; 2]));
    let [beyond, at_bound] = [50.0, 1.0].map(|v| one_cubic(shape(v), &wave()).path);
    assert_eq!(beyond, at_bound);
    let options = shaped::Options::default();
    let fit = shaped::fit_with(wave().view(), &options, &Answer(vec![50.0; 61])).unwrap();
    assert!(fit.shaping.iter().all(|&it| it == options.max_shaping));
}

#[test]
fn a_part_that_breaks_its_contract_is_named() {
    let searched = |answer| SearchedCubics::default().with_optimizer(Answer(answer));
    for (pipeline, cause) in [
        (Pipeline::new(At(vec![61]), ControlPointSpread), "detector"),
        (Pipeline::new(At(vec![]), searched(vec![1.0])), "optimiser"),
        (
            Pipeline::new(At(vec![]), searched(vec![f64::NAN; 4])),
            "optimiser",
        ),
        (
            Pipeline::new(At(vec![]), Between(0, 30)),
            "follow each other",
        ),
        (Pipeline::new(At(vec![]), Between(0, 61)), "cannot run"),
    ] {
        let error = pipeline
            .fit(wave().view(), &Options::default())
            .unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_mix_of_parts_keeps_the_tolerance(
        points in prop::collection::vec([-20..20_i32, -20..20_i32], 1..40),
        closed: bool,
    ) {
        let points = Array2::from(points).mapv(f64::from);
        let options = Options::default().with_tolerance(0.7).with_closed(closed);
        let by_simplex = HermiteSpline::plain().with_optimizer(nelder_mead::Options::default());
        for pipeline in [
            rivals::sarfraz_khan(),
            rivals::sarfraz_razzak(),
            rivals::masood_sarfraz(),
            Pipeline::new(chord::Options::default(), by_simplex),
            Pipeline::new(chetverikov::Options::default(), SearchedCubics::default()),
        ] {
            let path = pipeline.fit(points.view(), &options).unwrap().path;
            prop_assert!(path.deviation(points.view()).unwrap().max_error <= 0.7 + 1e-9);
        }
    }
}

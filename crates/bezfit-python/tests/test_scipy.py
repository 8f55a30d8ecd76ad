"""Paths as SciPy evaluates them, and the statistics of a function."""

import copy
import pickle

import numpy as np
import pytest
from scipy.interpolate import BPoly, BSpline, PPoly

import bezfit

X = np.linspace(0, 6, 300)
NOISE = np.random.default_rng(1).normal(0, 0.02, X.size)


@pytest.mark.parametrize("y", [np.sin(2 * X), np.abs(X - 2.5), 0.5 * X])
@pytest.mark.parametrize(("kind", "form"), [(None, BSpline), ("PPoly", PPoly)])
def test_a_function_has_the_same_values_in_scipy(y, kind, form):
    result = bezfit.fit((X, y + NOISE), function=True)
    spline = result.to_scipy(kind)
    assert isinstance(spline, form)
    assert np.abs(spline(X) - result.paths[0].y_at(X)).max() < 1e-9
    assert np.abs(spline(X) - y).max() < 0.04


def test_a_smooth_function_has_simple_knots():
    result = bezfit.fit((X, np.sin(2 * X) + NOISE), function=True)
    assert len(result.to_scipy().t) == result.report.segments + 7


def test_any_other_path_is_a_bpoly(circle):
    result = bezfit.fit(circle, closed=True, tolerance=0.01)
    curve, t = result.to_scipy(), np.linspace(0, 1, 77)
    assert isinstance(curve, BPoly)
    assert np.abs(curve(t) - result.paths[0].evaluate(t)).max() < 1e-9
    with pytest.raises(bezfit.InputError, match="function=True"):
        result.to_scipy("BSpline")
    with pytest.raises(bezfit.InputError, match="2 paths"):
        bezfit.fit([circle, 2 * circle], closed=True).to_scipy()


def test_a_report_has_the_regression():
    y = np.sin(X) + NOISE
    y[100] = 9
    with pytest.warns(bezfit.BezfitWarning, match="point 100"):
        result = bezfit.fit((X, y), function=True, robust=True, band=99)
    (regression,) = result.report.regressions
    assert regression.outliers == (100,)
    assert regression.parameters + regression.degrees_of_freedom == X.size - 1
    assert regression.deviation == pytest.approx(NOISE.std(), rel=0.05)
    x, lower, upper = np.array(regression.band).T
    assert np.mean((lower < np.sin(x)) & (np.sin(x) < upper)) > 0.9
    assert np.median(upper - lower) < 0.03


def test_a_report_that_was_pickled_without_the_newer_fields_opens(circle):
    report = copy.copy(bezfit.fit(circle, closed=True).report)
    del vars(report)["stray"], vars(report)["regressions"]
    opened = pickle.loads(pickle.dumps(report))
    assert (opened.stray, opened.regressions) == (None, ())

"""Paths against closed forms, and what a result can do."""

import copy
import pickle
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch

import bezfit

T = np.linspace(0, 1, 101)


@pytest.fixture
def shaded(disc):
    """The disc in a gradient from red on the left to blue on the right, on transparency."""
    ramp = np.broadcast_to(np.linspace(0, 255, 80), disc.shape)
    return np.dstack([255 - ramp, 0 * ramp, ramp, 255 - disc]).astype(np.uint8)


def test_a_circle_has_its_tangent_and_curvature(circle):
    (path,) = bezfit.fit(circle, closed=True, tolerance=1e-3).paths
    points = path.evaluate(T)
    assert np.linalg.norm(points, axis=1) == pytest.approx(25, abs=2e-3)
    assert path.tangent(T) == pytest.approx(points @ [[0, 1], [-1, 0]] / 25, abs=2e-3)
    assert path.curvature(T) == pytest.approx(1 / 25, rel=0.03)
    assert path(np.zeros((4, 3))).shape == (4, 3, 2)
    assert isinstance(path.curvature(0.5), float)
    with pytest.raises(bezfit.InputError, match="from 0 to 1"):
        path.evaluate([0.5, np.nan])


def test_a_helix_has_its_curvature():
    turn = np.linspace(0, 6, 300)
    helix = np.column_stack([3 * np.cos(turn), 3 * np.sin(turn), turn])
    result = bezfit.fit(helix, tolerance=1e-4)
    assert result.paths[0].curvature(T) == pytest.approx(3 / (3**2 + 1), rel=0.05)
    with pytest.warns(bezfit.BezfitWarning, match="only x and y"):
        result.to_svg()


def test_a_handle_on_its_node_still_has_a_direction():
    control = np.array([[0.0, 0], [0, 0], [3, 4], [3, 4]])
    path = bezfit.Path((control,), False, 0, np.empty(0))
    assert path.tangent([0, 1]) == pytest.approx(np.array([[0.6, 0.8]] * 2))


def test_matplotlib_draws_a_ring_with_its_hole():
    y, x = np.mgrid[:100, :100] + 0.5
    ring = np.clip(np.abs(np.hypot(x - 50, y - 50) - 30) - 9.5, 0, 1)
    (shape,) = bezfit.trace(ring).shapes
    figure = Figure(figsize=(1, 1), dpi=100)
    figure.add_artist(PathPatch(shape.to_matplotlib(), transform=None, color=shape.fill, lw=0))
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    assert np.abs(np.asarray(canvas.buffer_rgba())[..., 0] / 255 - ring).mean() < 0.01


def test_matplotlib_gets_cubics_for_a_quartic(datasets):
    result = bezfit.fit(datasets / "points/shark-fin.csv", degree="auto", max_degree=6)
    (path,) = result.paths
    assert path.segments[0].shape == (5, 2)
    assert (result.report.degree, result.report.tables[0].chosen is None) == (4, False)
    middles = np.array([curve(0.5) for curve, _ in path.to_matplotlib().iter_bezier()])
    dense = path.evaluate(np.linspace(0, 1, 20_000))
    assert np.linalg.norm(middles[:, np.newaxis] - dense, axis=2).min(axis=1).max() < 1e-3


def test_a_gradient_is_described_and_becomes_bands_in_dxf(shaded):
    result = bezfit.trace(shaded)
    (shape,) = result.shapes
    assert shape.gradient.kind == "linear"
    assert shape.gradient.start[1] == pytest.approx(shape.gradient.end[1], abs=1)
    assert result.to_bytes("dxf") == bezfit.trace(shaded, no_gradients=True).to_bytes("dxf")
    assert "linearGradient" in result.to_svg()


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))])
def test_a_result_pickles_whole(shaded, duplicate):
    result = bezfit.trace(shaded, width="3cm")
    shaded[:] = 0
    middle = result.paths[0].evaluate(0.5)
    twin = duplicate(result)
    assert (twin.shapes, twin.report) == (result.shapes, result.report)
    assert duplicate(result.paths[0]).evaluate(0.5).tolist() == middle.tolist()
    for extension in ["svg", "pdf", "png"]:
        assert twin.to_bytes(extension) == result.to_bytes(extension)


def test_restoring_is_an_option_and_a_finding(disc):
    reports = [bezfit.trace(disc, restore=restore).report for restore in (True, False)]
    assert [report.findings.restored for report in reports] == [True, False]


def test_findings_that_were_pickled_without_the_newer_fields_open(disc):
    findings = copy.copy(bezfit.trace(disc).report.findings)
    del vars(findings)["restored"]
    assert pickle.loads(pickle.dumps(findings)).restored is False


def test_a_result_shows_itself(disc):
    result = bezfit.trace(disc)
    assert ElementTree.fromstring(result._repr_svg_()).get("viewBox") == "0 0 80 60"
    assert "data:image/svg+xml;base64,PHN2Zy" in result._repr_html_()
    assert "in 1 path" in repr(result)
    assert all(getattr(bezfit, name).__doc__ for name in bezfit.__all__)


def test_a_function_gives_y_at_any_x():
    x = np.linspace(0, 6, 400)
    noise = np.random.default_rng(1).normal(0, 0.02, x.size)
    path = bezfit.fit((x, np.sin(x) + noise), function=True).paths[0]
    assert np.abs(path.y_at(x) - np.sin(x)).max() < 0.02
    assert path.y_at(np.pi / 2) == pytest.approx(1, abs=0.01)
    with pytest.raises(bezfit.InputError, match="no y at x = nan"):
        path.y_at(np.nan)


def test_an_arc_comes_back_with_its_circle():
    points = 3 + 4j + 25 * np.exp(1j * np.linspace(0, 2, 60))
    (arc,) = bezfit.fit(points, tolerance=0.05, arcs=True).paths[0].arcs
    assert (*arc.center, arc.radius, arc.sweep) == pytest.approx((3, 4, 25, 2), abs=1e-3)

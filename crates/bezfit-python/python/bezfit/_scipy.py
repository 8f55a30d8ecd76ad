"""Paths as SciPy's piecewise polynomials."""

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BPoly, BSpline, PPoly

from ._errors import InputError

Floats = NDArray[np.float64]

_ROUNDING = 1e-9
"""The share of a value by which two that are the same may differ."""


def convert(segments: tuple[Floats, ...], kind: str | None) -> BSpline | PPoly | BPoly:
    """Segments in one of the three forms, or by default in the one that suits them."""
    if kind not in (None, "BSpline", "PPoly", "BPoly"):
        raise InputError(f'there is no form {kind!r}; use "BSpline", "PPoly" or "BPoly"')
    is_function = all(map(_is_polynomial_in_x, segments))
    degree = max(3 if is_function else 1, *(len(segment) - 1 for segment in segments))
    control = np.stack([_elevated(segment, degree) for segment in segments], axis=1)
    if kind == "BPoly" or (kind is None and not is_function):
        return BPoly(control, np.linspace(0.0, 1.0, len(segments) + 1))
    if not is_function:
        raise InputError(f"only a function is a {kind}; fit with function=True")
    breaks = np.append(control[0, :, 0], control[-1, -1, 0])
    pieces = PPoly.from_bernstein_basis(BPoly(control[:, :, 1], breaks))
    return pieces if kind == "PPoly" else _spline(pieces)


def _is_polynomial_in_x(segment: Floats) -> bool:
    """Whether a plane line or cubic has x rising evenly with its parameter."""
    x = segment[:, 0]
    slack = _ROUNDING * (x[-1] - x[0]) + 4 * np.spacing(np.abs(x).max())
    is_even = np.abs(x - np.linspace(x[0], x[-1], len(x))).max() <= slack
    return segment.shape[1] == 2 and len(x) <= 4 and x[-1] > x[0] and bool(is_even)


def _elevated(segment: Floats, degree: int) -> Floats:
    while len(segment) <= degree:
        shares = np.arange(1, len(segment))[:, None] / len(segment)
        inner = shares * segment[:-1] + (1 - shares) * segment[1:]
        segment = np.vstack([segment[:1], inner, segment[-1:]])
    return segment


def _spline(pieces: PPoly) -> BSpline:
    """The same cubics, with each knot as often as the derivatives that jump there need."""
    breaks, widths = pieces.x, np.diff(pieces.x)
    a, b, c, d = pieces.c
    size = np.abs(d).max() + np.abs(c * widths).max()
    reach = np.minimum(widths[:-1], widths[1:])
    slope_jumps = c[1:] - ((3 * a * widths + 2 * b) * widths + c)[:-1]
    bend_jumps = b[1:] - (3 * a * widths + b)[:-1]
    has_corner = np.abs(slope_jumps) * reach > _ROUNDING * size
    has_bend = np.abs(bend_jumps) * reach**2 > _ROUNDING * size
    repeats = np.where(has_corner, 3, np.where(has_bend, 2, 1))
    knots = np.repeat(breaks, np.concatenate([[4], repeats, [4]]))

    # A coefficient is the blossom, at its three inner knots, of any piece under its B-spline.
    inner = np.lib.stride_tricks.sliding_window_view(knots[1:-1], 3)
    piece = np.clip(np.searchsorted(breaks, inner[:, 1], side="right") - 1, 0, len(widths) - 1)
    u, v, w = (inner - breaks[piece, None]).T
    coefficients = (
        d[piece]
        + c[piece] * (u + v + w) / 3
        + b[piece] * (u * v + v * w + w * u) / 3
        + a[piece] * u * v * w
    )
    return BSpline(knots, coefficients, 3)

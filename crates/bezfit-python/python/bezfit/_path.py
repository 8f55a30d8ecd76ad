"""Connected Bézier segments."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import InputError

if TYPE_CHECKING:
    import matplotlib.path
    from scipy.interpolate import BPoly, BSpline, PPoly

Floats = NDArray[np.float64]

_UNSEEN = 1e-6
"""The share of a path's size by which cubics may miss a higher curve: under a pixel in any plot."""


@dataclass(frozen=True)
class Arc:
    """A circular arc that some of a path's segments stand for."""

    segments: range
    """Their indices."""
    center: tuple[float, float]
    """The centre of its circle."""
    radius: float
    """The radius of its circle."""
    sweep: float
    """Its turn in radians, positive from the x axis towards the y axis."""


@dataclass(frozen=True, eq=False, repr=False)
class Path:
    """Connected Bézier segments, in pixels or the points' own unit.

    Its parameter `t` runs from 0 to 1, and each segment has an equal share: of `n` segments,
    number `i` starts at `i / n`. It is a number or an array of any shape.
    """

    segments: tuple[Floats, ...]
    """Each segment's control points, one to a row: two for a line, and four for a cubic."""
    closed: bool
    """Whether the path is a ring."""
    max_error: float
    """The largest distance from the fitted points or edge."""
    widths: Floats
    """A centreline's width at equal steps of length; otherwise empty."""

    def evaluate(self, t: ArrayLike) -> Floats:
        """The points at `t`, with their coordinates along a new last axis."""
        return _sample(self._curve.points, t, self.segments[0].shape[1])

    __call__ = evaluate

    def tangent(self, t: ArrayLike) -> Floats:
        """The unit direction of travel at `t`. At a corner it is that of the later segment."""
        return _sample(self._curve.tangents, t, self.segments[0].shape[1])

    def curvature(self, t: ArrayLike) -> Floats:
        """One over the radius at `t`, which is infinite at a cusp.

        In the plane it is positive where the path turns from the x axis towards the y axis. In
        more dimensions it has no sign.
        """
        return _sample(self._curve.curvatures, t)

    def y_at(self, x: ArrayLike) -> Floats:
        """The y at `x`, for a path whose x only rises or only falls, as with `function=True`.

        Beyond its ends the path goes on along its tangents.
        """
        places = np.asarray(x, np.float64)
        heights = np.frombuffer(self._curve.heights(places.tobytes()), np.float64)
        if np.isnan(heights).any():
            raise InputError(f"the path has no y at x = {places.ravel()[np.isnan(heights)][0]}")
        return heights.reshape(places.shape)[()]

    @property
    def arcs(self) -> tuple[Arc, ...]:
        """The stretches that are exactly circular, as with `arcs=True` and in traces."""
        return tuple(
            Arc(range(first, end), (x, y), radius, sweep)
            for first, end, (x, y, radius, sweep) in self._curve.arcs()
        )

    def to_matplotlib(self) -> matplotlib.path.Path:
        """The x and y as a matplotlib path, with cubics in place of any higher degree."""
        from matplotlib.path import Path as Outline

        size = float(np.ptp(np.concatenate(self.segments)[:, :2], axis=0).max())
        segments = self._curve.to_cubics(_UNSEEN * (size or 1.0))
        by_count = {2: Outline.LINETO, 3: Outline.CURVE3, 4: Outline.CURVE4}
        vertices, codes = [segments[0][0]], [Outline.MOVETO]
        for control in segments:
            vertices += control[1:]
            codes += [by_count[len(control)]] * (len(control) - 1)
        if self.closed:
            vertices.append(vertices[0])
            codes.append(Outline.CLOSEPOLY)
        return Outline(vertices, codes)

    def to_scipy(
        self, kind: Literal["BSpline", "PPoly", "BPoly"] | None = None
    ) -> BSpline | PPoly | BPoly:
        """The path as one of `scipy.interpolate`'s piecewise polynomials.

        A function, as `function=True` gives, is a `BSpline` from x to y, with a simple knot at each
        smooth join. Any other path is a `BPoly` from `t` to the points, as `evaluate` is.

        Args:
            kind: Another of the three forms. Only a function has the first two.

        Raises:
            InputError: The path is no function, or there is no such form.
        """
        from ._scipy import convert

        return convert(self.segments, kind)

    @cached_property
    def _curve(self) -> _native.Path:
        return _native.Path([segment.tolist() for segment in self.segments])

    def _record(self) -> dict[str, Any]:
        return {
            "segments": [segment.tolist() for segment in self.segments],
            "closed": self.closed,
            "max_error": self.max_error,
            "widths": self.widths.tolist(),
        }

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Path) and self._record() == other._record()

    def __reduce__(self) -> tuple[Callable[[dict[str, Any]], Path], tuple[dict[str, Any]]]:
        return path_of, (self._record(),)

    def __repr__(self) -> str:
        count = len(self.segments)
        shape = "closed" if self.closed else "open"
        return f"<bezfit.Path: {count} segment{'s' * (count != 1)}, {shape}>"


def path_of(record: dict[str, Any]) -> Path:
    """A path from its JSON."""
    segments = tuple(map(_frozen, record["segments"]))
    return Path(segments, record["closed"], record["max_error"], _frozen(record["widths"]))


def _frozen(values: ArrayLike) -> Floats:
    """An edit would reach neither the evaluation nor a saved file, so it is refused."""
    array = np.array(values, np.float64)
    array.flags.writeable = False
    return array


def _sample(measure: Callable[[bytes], bytearray], t: ArrayLike, *last_axis: int) -> Floats:
    parameters = np.asarray(t, np.float64)
    if not ((parameters >= 0) & (parameters <= 1)).all():
        raise InputError("t must be from 0 to 1")
    values = np.frombuffer(measure(parameters.tobytes()), np.float64)
    # The empty index turns an array of no dimensions into a number.
    return values.reshape((*parameters.shape, *last_axis))[()]

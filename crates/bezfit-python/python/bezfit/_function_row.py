"""A user's function as a row of `methods`."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import OptionError
from ._path import Path
from ._result import Result

_ROUNDING = 1e-9
"""The share of a path's size up to which a gap between segments is rounding, and is closed."""


def function_row(
    name: str, function: Callable[..., object]
) -> tuple[str, Callable[..., object], bool, bool]:
    """The name, what the native module calls, and whether it takes a seed and a tolerance."""
    if not (isinstance(name, str) and callable(function)):
        raise OptionError('"rows": expected a dict from names to functions')
    wanted = _keywords(function)

    def call(
        values: bytearray, shape: tuple[int, int], closed: bool, tolerance: float, seed: int
    ) -> list[Any]:
        offered = {"closed": closed, "tolerance": tolerance, "seed": seed}
        points = np.frombuffer(values).reshape(shape)
        answer = function(points, **{key: offered[key] for key in wanted})
        return [segment.tolist() for segment in _joined(_segments(answer), closed)]

    return name, call, "seed" in wanted, "tolerance" in wanted


def _keywords(function: Callable[..., object]) -> set[str]:
    """The settings that the function names. `**options` takes all but the seed."""
    try:
        parameters = inspect.signature(function).parameters
    except ValueError:
        # Some functions from compiled modules have no signature.
        return set()
    named = {"closed", "tolerance", "seed"} & set(parameters)
    takes_any = any(it.kind is it.VAR_KEYWORD for it in parameters.values())
    return named | {"closed", "tolerance"} if takes_any else named


def _segments(answer: Any) -> list[NDArray[np.float64]]:
    if isinstance(answer, Result):
        (answer,) = answer.paths
    if isinstance(answer, Path):
        answer = answer.segments
    segments = [np.array(it, dtype=np.float64) for it in (() if answer is None else answer)]
    if not segments or any(segment.ndim != 2 or len(segment) < 2 for segment in segments):
        raise TypeError("expected a list of segments, each with a control point in each row")
    return segments


def _joined(segments: list[NDArray[np.float64]], closed: bool) -> list[NDArray[np.float64]]:
    limit = _ROUNDING * max(np.abs(segment).max() for segment in segments)
    for index in range(0 if closed else 1, len(segments)):
        end = segments[index - 1][-1]
        if np.abs(segments[index][0] - end).max() <= limit:
            segments[index][0] = end
    return segments

"""Turns bitmaps, digitised points and pen strokes into Bézier curves.

>>> import bezfit
>>> result = bezfit.fit([(x, x * x) for x in range(5)], tolerance=0.1)
>>> len(result.paths[0].segments)
1

`trace` takes an image and `fit` takes points. Both give a `Result`. `compare` says how alike two
drawn strokes are, and `rank` finds the closest of many. `methods` gives the table of every fitting
method on the same points. Options have the names of the `bezfit` command's flags.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from . import _native
from ._errors import BezfitWarning, Error, InputError, OptionError
from ._options import (
    CompareOptions,
    FitOptions,
    MethodsOptions,
    OutputOptions,
    ReadOptions,
    TraceOptions,
)

__version__: str = _native.VERSION

FORMATS: tuple[str, ...] = tuple(_native.formats())
"""The extension of every format that a result can be saved in."""

__all__ = [
    "FORMATS",
    "Arc",
    "BezfitWarning",
    "CompareOptions",
    "Comparison",
    "Error",
    "Figures",
    "Findings",
    "FitOptions",
    "Gradient",
    "InputError",
    "Likeness",
    "Match",
    "MethodsOptions",
    "OptionError",
    "OutputOptions",
    "Path",
    "ReadOptions",
    "Regression",
    "Report",
    "Result",
    "Row",
    "Shape",
    "Stroke",
    "Table",
    "TraceOptions",
    "compare",
    "fit",
    "methods",
    "rank",
    "trace",
]

if TYPE_CHECKING:
    from ._comparison import Comparison, Figures, Row
    from ._jobs import compare, fit, methods, rank, trace
    from ._path import Arc, Path
    from ._report import Findings, Likeness, Match, Regression, Report, Table
    from ._result import Result
    from ._shape import Gradient, Shape, Stroke
else:
    # The command starts from this package too, and importing NumPy takes longer than a small trace.
    def __getattr__(name: str) -> object:
        if name in __all__:
            for module in ("_comparison", "_jobs", "_path", "_report", "_result", "_shape"):
                members = vars(import_module(f".{module}", __name__))
                if name in members:
                    return globals().setdefault(name, members[name])
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]

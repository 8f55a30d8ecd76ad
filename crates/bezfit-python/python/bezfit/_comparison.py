"""The table of every method on the same points."""

from __future__ import annotations

import html
import json
import os
from dataclasses import dataclass, fields
from pathlib import PurePath
from typing import Any

from . import _native
from ._control import Control


@dataclass(frozen=True)
class Figures:
    """The figures of one run. An error is a point's distance from the nearest place on its path.

    In a `Row` each is the median of its runs, or `None` if the method gave no result.
    """

    segments: float | None
    """The number of lines and curves."""
    control_points: float | None
    """Their control points, where two segments share the one at their join."""
    compression_ratio: float | None
    """Points for each segment."""
    max_error: float | None
    """The largest error."""
    mean_error: float | None
    """The mean error."""
    rms_error: float | None
    """The root of the mean squared error."""
    stray: float | None
    """The largest distance from a path to its points' polyline."""
    own_error: float | None
    """The largest error that the method itself reports; 0 for a function."""
    max_degree: float | None
    """The highest degree of a segment."""
    seconds: float | None
    """The time of the fits, on one thread."""


@dataclass(frozen=True)
class Row(Figures):
    """One method on one input at one tolerance."""

    method: str
    """The method's name."""
    input: str | None
    """The input's name, or `None` in a summary."""
    tolerance: float
    """The tolerance, or 1 in a summary, whose lengths are multiples of each input's own."""
    points: int | None
    """The number of points, where repeats in a row count once."""
    note: str
    """Why there are no figures, or what to know in comparing them."""
    runs: tuple[Figures, ...]
    """The figures of each seed from 0, or of the one run of a method that takes none."""


class Comparison:
    """What `methods` gives. It prints as the command's tables, and shows itself in Jupyter.

    Attributes:
        rows: Each method on each input, and then at each tolerance of a sweep.
            `pandas.DataFrame(rows)` makes a table of them, and they pickle.
        summary: Each method over all the inputs on which it gave a result.
    """

    def __init__(self, methods: _native.Methods, control: Control) -> None:
        self._methods = methods
        self._control = control
        record = json.loads(methods.write("json", control))
        self.rows: tuple[Row, ...] = tuple(
            _row(row, subject["name"], table["tolerance"])
            for subject in record["inputs"]
            for table in (subject, *subject["sweep"])
            for row in table["rows"]
        )
        self.summary: tuple[Row, ...] = tuple(_row(row, None, 1) for row in record["summary"])

    def to_text(self, format: str = "text") -> str:
        """The tables as "text", "csv", "json", "markdown", "latex" or "html".

        A page needs a sweep of tolerances, which is run now if it has not been.

        Raises:
            OptionError: The format is unknown.
        """
        is_long = format.lower().startswith("htm")
        control = self._control if is_long else Control(self._control.threads)
        return self._methods.write(format, control)

    def save(
        self, path: str | os.PathLike[str], format: str | None = None, *, force: bool = False
    ) -> None:
        """Writes the file that the command would, by default in the format of its extension.

        With `force`, it replaces even an image or a table that bezfit did not write.

        Raises:
            OptionError: The format is unknown.
            FileExistsError: The path holds an image or a table that bezfit did not write.
            OSError: The file cannot be written.
        """
        text = self.to_text(format or PurePath(path).suffix[1:] or "text")
        _native.write_file(os.fspath(path), text.encode(), force)

    def __repr__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.to_text())}</pre>"


def _row(record: dict[str, Any], input: str | None, tolerance: float) -> Row:
    medians = {field.name: record[field.name] for field in fields(Figures)}
    return Row(
        method=record["method"],
        input=input,
        tolerance=tolerance,
        points=record["points"],
        note=record["note"],
        runs=tuple(Figures(**run) for run in record["runs"]),
        **medians,
    )

"""Points as people hold them in Python."""

import csv
import io
import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, OptionError
from ._source import Content, Rows, of_file

_SPACE = 3
"""The most coordinates of points that may stand one to a column."""


def of_points(points: Any) -> Content | Rows:
    """Any points that `fit` takes."""
    if isinstance(points, Iterator) and not hasattr(points, "read"):
        points = list(points)
    return of_file(points) or _of_table(points) or _of_strokes(points) or _of_array(points)


def with_weights(source: Content | Rows, weights: Any) -> Rows:
    """The points with one more column."""
    if not isinstance(source, Rows):
        raise OptionError('"weights": with a file or a table, give the name of a column')
    column = np.asarray(weights)
    if column.shape != source.shape[:1] or column.dtype.kind not in "biuf":
        raise OptionError(f'"weights": expected one number for each of {source.shape[0]} points')
    rows = np.column_stack([np.frombuffer(source.values).reshape(source.shape), column])
    return Rows(rows.astype(np.float64).tobytes(), rows.shape)


def _of_table(table: Any) -> Content | None:
    """Named columns are read as a file with that header, so that options can name them."""
    if isinstance(table, Mapping):
        names = list(table)
    elif isinstance(table, np.ndarray):
        names = list(table.dtype.names or ())
    else:
        names = list(getattr(table, "column_names", None) or getattr(table, "columns", ()))
    if not names or not all(isinstance(name, str) for name in names):
        return None
    columns = [np.asarray(table[name]) for name in names]
    if any(column.ndim != 1 or len(column) != len(columns[0]) for column in columns):
        raise InputError("a table's columns must have different names, and be of one length")
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    # A header of numbers would be taken for a point.
    writer.writerow(f"column {name}" if _is_number(name) else name for name in names)
    writer.writerows(zip(*map(_cells, columns), strict=True))
    return Content(text.getvalue().encode())


def _cells(column: NDArray[Any]) -> list[object]:
    # Dates would become plain counts in `tolist`.
    return list((column.astype(str) if column.dtype.kind in "mM" else column).tolist())


def _is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


def _of_strokes(strokes: Any) -> Content | None:
    """Several runs of points, each of which gets a path."""
    if isinstance(strokes, np.ndarray):
        if strokes.ndim != 3 or strokes.shape[1] == 1:
            return None
    elif not (isinstance(strokes, Sequence) and strokes and _depth(strokes[0]) >= 2):
        return None
    runs = [_rows(stroke) for stroke in strokes]
    for number, run in enumerate(runs, 1):
        if not np.isfinite(run).all():
            raise InputError(f"series {number}: a value is not finite")
    return Content(json.dumps([run.tolist() for run in runs]).encode())


def _depth(item: Any) -> int:
    if isinstance(item, list | tuple):
        return 1 + (_depth(item[0]) if item else 0)
    return int(getattr(item, "ndim", 0))


def _of_array(points: Any) -> Rows:
    rows = _rows(points)
    return Rows(rows.tobytes(), rows.shape)


def _rows(points: Any) -> NDArray[np.float64]:
    try:
        array = np.asanyarray(points)
        if array.dtype.kind == "c":
            array = np.ma.stack([array.real, array.imag], axis=-1)
        rows = np.asarray(np.ma.filled(array.astype(np.float64), np.nan))
    except (TypeError, ValueError) as error:
        raise InputError(f"points must be rows of numbers, all of one length: {error}") from None
    if rows.size == 0:
        raise InputError("there are no points")
    if rows.ndim == 3 and rows.shape[1] == 1:
        # OpenCV's contours.
        rows = rows[:, 0]
    if rows.ndim != 2 or min(rows.shape[1], rows.size) < 2:
        raise InputError(f"points have the shape (count, 2 or more), not {rows.shape}")
    return rows.T if 2 <= len(rows) <= _SPACE < rows.shape[1] else rows

"""The jobs."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._comparison import Comparison
from ._control import Control, Progress, encode
from ._errors import OptionError, warn
from ._function_row import function_row
from ._images import of_image, of_pillow
from ._options import CompareOptions, FitOptions, MethodsOptions, TraceOptions
from ._points import of_points, with_weights
from ._report import Likeness, Match
from ._result import Result
from ._source import Content, File, Source

if sys.version_info >= (3, 11):
    from typing import Unpack
else:
    from typing_extensions import Unpack

_MOST_COORDINATES = 4
"""An array of bytes with more rows and columns than this is an image, and no list of points."""


class _PillowImage(Protocol):
    @property
    def __array_interface__(self) -> Any: ...


class _DataFrame(Protocol):
    @property
    def columns(self) -> Any: ...


_Points = File | ArrayLike | _DataFrame | Mapping[str, ArrayLike] | Iterable[ArrayLike]


def trace(
    image: File | ArrayLike | _PillowImage,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[TraceOptions],
) -> Result:
    """Traces an image, as `bezfit trace` does.

    Coordinates are pixels, with y down: the top left pixel covers (0, 0) to (1, 1).

    Args:
        image: A path, a file's bytes, an open file, a PIL image or an array. An array has the
            shape (height, width), or (height, width, channels) for grey and alpha, RGB or RGBA.
            White is 1 in floats and masks, and otherwise 255, or 65535 if any value is larger.
        threads: By default one for each core. The result is the same on any number.
        progress: Called on this thread with the share done. An exception from it stops the work.
        **options: The command's flags, such as `colors=4`, `centerline=True` or
            `method="nelder-mead"`. `TraceOptions` lists them all.

    Raises:
        OptionError: An option is unknown, out of range, or contradicts another.
        InputError: The image cannot be read or traced.
        OSError: The file cannot be opened.
    """
    return _run(of_image(image), True, options, Control(threads, progress))


def fit(
    points: _Points,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[FitOptions],
) -> Result:
    """Fits a path to each series of ordered points, as `bezfit fit` does.

    Args:
        points: An array or list with a point in each row; a pair or triple of coordinate arrays;
            complex numbers; a list of such series; a DataFrame or dict of named columns; or a
            path, a file's bytes or an open file, in any format that the command reads.
        threads: By default one for each core. The result is the same on any number.
        progress: Called on this thread with the share done. An exception from it stops the work.
        **options: The command's flags, such as `tolerance=0.5`, `closed=True`, `degree="auto"` or
            `columns=["time", "volts"]`. `FitOptions` lists them all.

    Raises:
        OptionError: An option is unknown, out of range, or contradicts another.
        InputError: The points cannot be read or fitted.
        OSError: The file cannot be opened.
    """
    source, weights = of_points(points), options.get("weights")
    if isinstance(weights, Sized) and not isinstance(weights, str):
        source = with_weights(source, weights)
        options["weights"] = source.shape[1]
    return _run(source, False, options, Control(threads, progress))


def compare(
    first: _Points | _PillowImage,
    second: _Points | _PillowImage,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[CompareOptions],
) -> Likeness:
    """Says how alike two drawn strokes are, as `bezfit compare` does.

    Args:
        first: Points as `fit` takes them, or a picture as a file or a PIL image.
        second: The same.
        threads: By default one for each core.
        progress: Called on this thread with the share done.
        **options: `max_rotation` in degrees, and how both are read. `CompareOptions` lists them.

    Raises:
        OptionError: An option is unknown or out of range.
        InputError: An input cannot be read, or has no stroke of any length.
        OSError: A file cannot be opened.
    """
    one, other = (_input_of(side).job("{}", False) for side in (first, second))
    record = json.loads(one.compare(other, encode(options), Control(threads, progress)))
    warn(record.pop("warnings"))
    return Likeness(**record)


def rank(
    query: _Points | _PillowImage,
    templates: Iterable[_Points | _PillowImage],
    *,
    threads: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[CompareOptions],
) -> list[Match]:
    """Compares a query with each template as `compare` does, and gives the closest first.

    Raises:
        OptionError: An option is unknown or out of range.
        InputError: An input cannot be read, or has no stroke of any length.
        OSError: A file cannot be opened.
    """
    if isinstance(templates, str | bytes | Mapping):
        raise OptionError("the templates must be a list")
    one, *others = (_input_of(given).job("{}", False) for given in (query, *templates))
    records = json.loads(one.rank(others, encode(options), Control(threads, progress)))
    warn(dict.fromkeys(warning for record in records for warning in record.pop("warnings")))
    return [Match(**record) for record in records]


def methods(
    *inputs: _Points | _PillowImage,
    rows: Mapping[str, Callable[..., object]] | None = None,
    names: Sequence[str] | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[MethodsOptions],
) -> Comparison:
    """Runs every method on the same points at the same tolerance, as `bezfit methods` does.

    >>> def chord(points):
    ...     return [points[[0, -1]]]
    >>> roof = [(0, 0), (1, 1), (2, 0)]
    >>> methods(roof, only=[], rows={"chord": chord}).rows[0].segments
    1

    Args:
        *inputs: Points as `fit` takes them, or images as files, PIL images or arrays of `uint8`
            or `bool`.
        rows: Methods of your own, by name. Each function takes an array with a point in each row,
            and by keyword whichever of `tolerance`, `closed` and `seed` it names. It gives a list
            of segments, each an array of control points, or a `Path`. It is called on another
            thread, and up to five times to time it. An exception ends only its own row.
        names: The inputs' names in captions. By default those of their files.
        threads: For measuring. Methods are always run on one.
        progress: Called on this thread with the share done. An exception from it stops the work.
        **options: The command's flags, such as `tolerance=0.5` or `seeds=11`. `MethodsOptions`
            lists them all.

    Raises:
        OptionError: An option is unknown or out of range, or two rows have one name.
        InputError: An input cannot be read, or has no outline or point.
        OSError: A file cannot be opened.
    """
    if not inputs or (names is not None and len(names) != len(inputs)):
        raise OptionError("give one input or more, and one name for each or none at all")
    own_rows = [function_row(name, function) for name, function in (rows or {}).items()]
    native = _native.Methods(encode(options), own_rows)
    sources = [of_image(it) if _is_image_array(it) else _input_of(it) for it in inputs]
    if names is None:
        names = [getattr(it, "name", None) or f"input {n}" for n, it in enumerate(sources, 1)]
    jobs = [source.job("{}", False) for source in sources]
    warn(native.add_inputs(list(zip(names, jobs, strict=True)), Control(threads)))
    return Comparison(native, Control(threads, progress))


def _input_of(given: object) -> Source:
    """A picture or points, where either will do."""
    return of_pillow(given) or of_points(given)


def _is_image_array(given: object) -> bool:
    if not (isinstance(given, np.ndarray) and given.dtype in (np.uint8, np.bool_)):
        return False
    is_wide = given.ndim > 1 and min(given.shape[:2]) > _MOST_COORDINATES
    # A last axis of two is x and y, in several strokes.
    return bool(is_wide and given.shape[2:] != (2,))


def _run(source: Source, traced: bool, options: Mapping[str, object], control: Control) -> Result:
    if isinstance(source, Content) and options.get("title") is None:
        options = {**options, "title": source.name}
    result = Result(source, traced, encode(options), control)
    warn(result.report.warnings, depth=2)
    return result

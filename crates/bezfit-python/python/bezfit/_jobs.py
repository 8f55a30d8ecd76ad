"""The three jobs."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Mapping, Sized
from typing import Any, Protocol

from numpy.typing import ArrayLike

from ._control import Control, Progress, encode
from ._errors import warn
from ._images import of_image, of_pillow
from ._options import FitOptions, ReadOptions, TraceOptions
from ._points import of_points, with_weights
from ._report import Likeness
from ._result import Result
from ._source import Content, File, Source

if sys.version_info >= (3, 11):
    from typing import Unpack
else:
    from typing_extensions import Unpack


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
    **options: Unpack[ReadOptions],
) -> Likeness:
    """Says how alike two drawn strokes are, as `bezfit compare` does.

    Args:
        first: Points as `fit` takes them, or a picture as a file or a PIL image.
        second: The same.
        threads: By default one for each core.
        progress: Called on this thread with the share done.
        **options: How both are read. `ReadOptions` lists them.

    Raises:
        OptionError: An option is unknown or out of range.
        InputError: An input cannot be read, or has no stroke of any length.
        OSError: A file cannot be opened.
    """
    one, other = ((of_pillow(side) or of_points(side)).job("{}", False) for side in (first, second))
    record = json.loads(one.compare(other, encode(options), Control(threads, progress)))
    warn(record.pop("warnings"))
    return Likeness(**record)


def _run(source: Source, traced: bool, options: Mapping[str, object], control: Control) -> Result:
    if isinstance(source, Content) and options.get("title") is None:
        options = {**options, "title": source.name}
    result = Result(source, traced, encode(options), control)
    warn(result.report.warnings, depth=2)
    return result

"""How a call runs, and its options as the native module takes them."""

import json
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from numbers import Integral

from ._errors import OptionError

_MOST_THREADS = 1024
"""As in the command."""

Progress = Callable[[float], object]


@dataclass(frozen=True)
class Control:
    """The settings that never change a result."""

    threads: int | None = None
    progress: Progress | None = None

    def __post_init__(self) -> None:
        threads: object = self.threads
        if threads is not None and not (
            isinstance(threads, Integral) and 1 <= int(threads) <= _MOST_THREADS
        ):
            raise OptionError(f"threads must be a whole number from 1 to {_MOST_THREADS}")
        if self.progress is not None and not callable(self.progress):
            raise OptionError("progress must be a function of the share done")


def encode(options: Mapping[str, object]) -> str:
    """Options as a JSON object. The native module judges their names and values."""
    return json.dumps({name: _plain(name, value) for name, value in options.items()})


def _plain(name: str, value: object) -> object:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if value is None or isinstance(value, int | float | str):
        return value
    if isinstance(value, Mapping) and name == "recolor":
        return [f"{old}={'none' if new is None else new}" for old, new in value.items()]
    if isinstance(value, list | tuple | range | set):
        return [_plain(name, item) for item in value]
    raise OptionError(
        f'"{name}": expected a number, a boolean, text or a list, not {type(value).__name__}'
    )

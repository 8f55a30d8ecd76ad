"""An input in one of the three forms that the native module takes. Each is a copy, and pickles."""

import os
from dataclasses import dataclass
from pathlib import PurePath
from typing import IO

from . import _native

File = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | IO[str]


@dataclass(frozen=True)
class Content:
    """A file's bytes."""

    content: bytes
    name: str | None = None

    def job(self, options: str, traced: bool) -> _native.Job:
        return _native.Job.of_file(self.content, traced, options)


@dataclass(frozen=True)
class Pixels:
    """Samples by row, column and channel, of 16 bits if `deep`."""

    samples: bytes
    shape: tuple[int, ...]
    deep: bool

    def job(self, options: str, traced: bool) -> _native.Job:
        return _native.Job.of_pixels(self.samples, self.shape, self.deep, options)


@dataclass(frozen=True)
class Rows:
    """Doubles by point and coordinate."""

    values: bytes
    shape: tuple[int, ...]

    def job(self, options: str, traced: bool) -> _native.Job:
        return _native.Job.of_points(self.values, self.shape, options)


Source = Content | Pixels | Rows


def of_file(given: object) -> Content | None:
    """The content of a path, of bytes or of an open file, or `None` for anything else."""
    if isinstance(given, str | os.PathLike):
        path = os.fsdecode(given)
        # A name that is not valid Unicode cannot stand in a document.
        name = os.fsencode(PurePath(path).name).decode(errors="replace")
        return Content(_native.read_file(path), name)
    if isinstance(given, bytes | bytearray | memoryview):
        return Content(bytes(given))
    read = getattr(given, "read", None)
    if callable(read):
        content = read()
        return Content(content.encode() if isinstance(content, str) else bytes(content))
    return None

"""Exceptions and warnings."""

import warnings
from collections.abc import Iterable


class Error(ValueError):
    """A job could not be done.

    Attributes:
        warnings: What had been assumed or left out by then, which often says what went wrong.
    """

    def __init__(self, message: str, warnings: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.warnings = tuple(warnings)
        # Tracebacks show these from Python 3.11 on.
        self.__notes__ = [f"warning: {warning}" for warning in self.warnings]


class InputError(Error):
    """The input cannot be read, or does not suit the job."""


class OptionError(Error, TypeError):
    """An option is unknown, out of range, or contradicts another."""


class BezfitWarning(UserWarning):
    """The result is valid, but may not be what was meant."""


def warn(messages: Iterable[str], depth: int = 1) -> None:
    """Warns at the user's line, which is `depth` calls above the caller."""
    for message in messages:
        warnings.warn(message, BezfitWarning, stacklevel=depth + 2)

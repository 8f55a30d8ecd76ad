"""What a job reached, and what it chose on the way."""

from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Findings:
    """What the tracer took an image for."""

    kind: str | None
    """How the image shows its edges: "anti-aliased", "bilevel" or "scan"."""
    inverted: bool
    """Whether the light pixels were taken as the ink."""
    palette: tuple[str, ...]
    """The colours found, the commonest first; none for ink on paper."""
    gradients: int
    """The number of shapes that are filled with a gradient."""
    posterized: bool
    """Whether much of the image is texture, as in a photograph, and was simplified."""
    match: float
    """How much of the artwork is matched, in percent: 100 for equal images, 0 for bare paper."""
    restored: bool = False
    """Whether the image was restored before it was traced."""


@dataclass(frozen=True)
class Table:
    """A method's figures, as the command's `--report` prints them."""

    caption: str
    rows: tuple[tuple[str, ...], ...]
    """The first row names the columns."""
    chosen: int | None
    """The index of the row that the method chose."""


@dataclass(frozen=True)
class Regression:
    """The statistics of a function. On a logarithmic axis the deviation is in decades."""

    deviation: float
    """The residual standard deviation."""
    parameters: int
    """The numbers that were fitted."""
    degrees_of_freedom: int
    """The points that count, less the parameters."""
    correlation: float
    """The correlation of neighbouring residuals, or zero if it may be chance."""
    outliers: tuple[int, ...]
    """The points that stand far off their neighbours, from 0. With `robust` they are left out."""
    band: tuple[tuple[float, float, float], ...] | None
    """With `band`: rising x, each with the lower and the upper bound."""


@dataclass(frozen=True)
class Report:
    """What a job reached. As text, it is the command's summary."""

    summary: str
    segments: int
    paths: int
    error: float
    """The largest distance from a point or an edge to its curve."""
    tolerance: float | None
    """The tolerance that was given or chosen, where the method has one."""
    unit: Literal["pixel", "data", "axis-range", "decade", "meter"]
    """What both are measured in. In "axis-range", 0.01 is 1% of each axis."""
    degree: int | None
    """The highest degree, where a method gave one series curves of any degree."""
    rule: str | None
    """The rule that chose that degree."""
    findings: Findings | None
    tables: tuple[Table, ...]
    warnings: tuple[str, ...]
    stray: float | None = None
    """The distance from the lines through sparse points, where it is over twice the tolerance."""
    regressions: tuple[Regression, ...] = ()
    """The statistics of a function, for each series."""

    def __str__(self) -> str:
        return self.summary


@dataclass(frozen=True)
class Likeness:
    """How alike two drawings are, and what takes the first onto the second."""

    distance: float
    """0 for the same shape and at most 1, whatever the position, size, rotation and direction."""
    rotation: float
    """The turn in degrees, anticlockwise as the strokes are shown."""
    scale: float
    """The size of the second over that of the first."""
    reversed: bool
    """Whether the second was drawn backwards."""


@dataclass(frozen=True)
class Match(Likeness):
    """How alike the query and one template are, and what takes the query onto it."""

    template: int
    """The template's index among those given."""


def report_of(record: dict[str, Any]) -> Report:
    """A report from its JSON."""
    fields = _with_tuples(record)
    fields["findings"] = record["findings"] and Findings(**_with_tuples(record["findings"]))
    fields["tables"] = tuple(Table(**_with_tuples(table)) for table in record["tables"])
    fields["regressions"] = tuple(Regression(**_with_tuples(it)) for it in record["regressions"])
    return Report(**fields)


def _with_tuples(record: dict[str, Any]) -> dict[str, Any]:
    def frozen(value: Any) -> Any:
        return tuple(map(frozen, value)) if isinstance(value, list) else value

    return {name: frozen(value) for name, value in record.items()}

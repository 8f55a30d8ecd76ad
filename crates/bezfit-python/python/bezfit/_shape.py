"""Paths with their paint. A colour is "#rrggbb", or "#rrggbbaa" if it is not opaque."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from ._path import Path, path_of

if TYPE_CHECKING:
    import matplotlib.path


@dataclass(frozen=True)
class Stroke:
    """A line along a shape's paths."""

    color: str
    width: float
    cap: Literal["round", "butt"] = "round"
    join: Literal["round", "miter"] = "round"


@dataclass(frozen=True)
class Gradient:
    """A fill whose colour changes from place to place, as in SVG."""

    kind: Literal["linear", "radial"]
    stops: tuple[tuple[float, str], ...]
    """Each offset, from 0 to 1, with its colour."""
    start: tuple[float, float] | None = None
    """Where a linear gradient's offset is 0."""
    end: tuple[float, float] | None = None
    """Where it is 1."""
    ellipse: tuple[float, ...] | None = None
    """The six numbers of the SVG matrix that takes the unit circle to a radial gradient's rim."""
    focus: tuple[float, float] | None = None
    """Where its offset is 0, within the unit circle."""


@dataclass(frozen=True)
class Shape:
    """Paths that are painted together. With neither fill nor stroke, it is a bare curve."""

    paths: tuple[Path, ...]
    """Outlines with their holes, or open curves."""
    fill: str | None
    """The colour inside. Beside a gradient it is the mean colour."""
    gradient: Gradient | None
    fill_rule: Literal["nonzero", "evenodd"]
    stroke: Stroke | None
    name: str | None
    """A name from the source, such as a dataset's."""
    layer: str | None = None
    """The layer that it is in."""

    def to_matplotlib(self) -> matplotlib.path.Path:
        """All paths as one, so that a `PathPatch` leaves the holes open."""
        from matplotlib.path import Path as Outline

        return Outline.make_compound_path(*(path.to_matplotlib() for path in self.paths))


def shape_of(record: dict[str, Any]) -> Shape:
    """A shape from its JSON."""
    return Shape(
        paths=tuple(map(path_of, record["paths"])),
        fill=record["fill"],
        gradient=record["gradient"] and _gradient_of(record["gradient"]),
        fill_rule=record["fill_rule"],
        stroke=record["stroke"] and Stroke(**record["stroke"]),
        name=record["name"],
        layer=record.get("layer"),
    )


def _gradient_of(record: dict[str, Any]) -> Gradient:
    ((kind, ramp),) = record["ramp"].items()
    places: dict[str, Any] = {
        name: (value["x"], value["y"]) if isinstance(value, dict) else tuple(value)
        for name, value in ramp.items()
    }
    stops = tuple((stop["offset"], stop["color"]) for stop in record["stops"])
    return Gradient(kind, stops, **places)

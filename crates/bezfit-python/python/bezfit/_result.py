"""A finished trace or fit."""

from __future__ import annotations

import base64
import contextlib
import html
import json
import os
from functools import cached_property
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._control import Control, encode
from ._errors import Error, InputError, warn
from ._options import OutputOptions
from ._path import Path
from ._report import Report, report_of
from ._shape import Shape, shape_of
from ._source import Source

if TYPE_CHECKING:
    from scipy.interpolate import BPoly, BSpline, PPoly
    from typing_extensions import Unpack


class Result:
    """The curves of a trace or a fit. It shows itself in Jupyter, and pickles.

    It keeps a copy of its input, which previews show and some formats need.

    Attributes:
        report: What was reached and chosen.
    """

    def __init__(self, source: Source, traced: bool, options: str, control: Control) -> None:
        """Runs a job. Call `trace` or `fit` instead."""
        self._source, self._traced, self._options = source, traced, options
        self._threads = control.threads
        report, self._drawing_json = self._job.run(control)
        self.report: Report = report_of(json.loads(report))

    @cached_property
    def shapes(self) -> tuple[Shape, ...]:
        """The paths with their paint; later shapes cover earlier ones."""
        return tuple(map(shape_of, self._drawing["shapes"]))

    @cached_property
    def paths(self) -> tuple[Path, ...]:
        """Every path, in painting order."""
        return tuple(path for shape in self.shapes for path in shape.paths)

    @property
    def page(self) -> tuple[float, float, float, float] | None:
        """The least x and y, and then the greatest, of the image or page, if there is one."""
        page = self._drawing["page"]
        return (page["x0"], page["y0"], page["x1"], page["y1"]) if page else None

    @property
    def y_axis(self) -> Literal["down", "up"]:
        """The direction in which y grows: down in images, and up in plots."""
        return "up" if self._drawing["y_axis"] == "up" else "down"

    def to_scipy(
        self, kind: Literal["BSpline", "PPoly", "BPoly"] | None = None
    ) -> BSpline | PPoly | BPoly:
        """The only path as a SciPy object; see `Path.to_scipy`, which each of several paths has.

        Raises:
            InputError: There is not exactly one path, or it has no such form.
        """
        if len(self.paths) != 1:
            raise InputError(f"there are {len(self.paths)} paths; use result.paths[i].to_scipy()")
        return self.paths[0].to_scipy(kind)

    def to_svg(self, **layout: Unpack[OutputOptions]) -> str:
        """The curves as an SVG document. `layout` is as in `save`."""
        content, warnings = self._write("svg", layout) if layout else self._svg
        warn(warnings)
        return content.decode()

    def to_bytes(self, format: str, **layout: Unpack[OutputOptions]) -> bytes:
        """The file that `save` would write in one of `bezfit.FORMATS`."""
        content, warnings = self._write(format, layout)
        warn(warnings)
        return content

    def save(
        self,
        path: str | os.PathLike[str],
        format: str | None = None,
        *,
        force: bool = False,
        **layout: Unpack[OutputOptions],
    ) -> None:
        """Writes the file that the command would. A failure leaves an old file as it was.

        The job runs again if the file calls for other curves, as DXF does of a trace in gradients.

        Args:
            path: Where to write.
            format: One of `bezfit.FORMATS`. By default it is the path's extension, or else SVG.
            force: Whether to replace an image or a table that bezfit did not write.
            **layout: Output options for this file, such as `width="80mm"` or `crop=True`. Those
                given to `trace` or `fit` hold too, in the formats that have a use for them.

        Raises:
            OptionError: The format is unknown, or would ignore an option in `layout`.
            FileExistsError: The path holds an image or a table that bezfit did not write.
            OSError: The file cannot be written.
        """
        content, warnings = self._write(format or PurePath(path).suffix[1:] or "svg", layout)
        warn(warnings)
        _native.write_file(os.fspath(path), content, force)

    @cached_property
    def _job(self) -> _native.Job:
        return self._source.job(self._options, self._traced)

    @cached_property
    def _drawing(self) -> Any:
        return json.loads(self._drawing_json)

    @cached_property
    def _svg(self) -> tuple[bytes, list[str]]:
        return self._write("svg", {})

    def _write(self, format: str, layout: OutputOptions) -> tuple[bytes, list[str]]:
        return self._job.write(format, encode(layout), Control(self._threads))

    def __getstate__(self) -> dict[str, Any]:
        # The native job stays behind, and is run again for any format but SVG.
        derived = {"_job", "_drawing", "shapes", "paths"}
        state = {name: value for name, value in vars(self).items() if name not in derived}
        with contextlib.suppress(Error):
            state["_svg"] = self._svg
        return state

    def __repr__(self) -> str:
        return f"<bezfit.Result: {self.report}>"

    def _repr_svg_(self) -> str:
        return self._svg[0].decode()

    def _repr_html_(self) -> str:
        # As an image, it shares no gradient ids with other cells. White paper suits a dark theme.
        data = base64.b64encode(self._svg[0]).decode()
        summary = html.escape(self.report.summary)
        return (
            f'<figure style="margin:0"><img src="data:image/svg+xml;base64,{data}" alt="{summary}" '
            'style="max-width:100%;max-height:30em;background:#fff">'
            f"<figcaption>{summary}</figcaption></figure>"
        )

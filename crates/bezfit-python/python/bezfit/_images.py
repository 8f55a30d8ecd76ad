"""Images as people hold them in Python."""

import io
import sys
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._source import Content, Pixels, of_file

if TYPE_CHECKING:
    from PIL.Image import Image

_OVERSHOOT = 0.25
"""How far outside 0 to 1 a float is still clipped: more than a Lanczos filter rings."""
_PNG_MODES = {"1", "L", "LA", "P", "RGB", "RGBA"}


def of_image(image: object) -> Content | Pixels:
    """Any image that `trace` takes."""
    return of_file(image) or of_pillow(image) or _of_array(np.asarray(image))


def of_pillow(image: object) -> Content | Pixels | None:
    """A PIL image, or `None` for anything else. Whoever has one has imported PIL."""
    module = sys.modules.get("PIL.Image")
    return _of_pillow(image) if module and isinstance(image, module.Image) else None


def _of_pillow(image: "Image") -> Content | Pixels:
    from PIL import ImageOps

    if 0 in image.size:
        raise InputError("the image has no pixels")
    kept = {key: image.info[key] for key in ("dpi", "icc_profile") if image.info.get(key)}
    image = ImageOps.exif_transpose(image) or image
    if image.mode.startswith(("I", "F")):
        return _of_array(np.asarray(image))
    if image.mode not in _PNG_MODES:
        image = image.convert("LA" if image.mode == "La" else "RGBA")
        kept["icc_profile"] = None
    # As a file, it keeps its palette, transparency, colour profile and resolution.
    file = io.BytesIO()
    image.save(file, "PNG", compress_level=0, **kept)
    return Content(file.getvalue())


def _of_array(array: NDArray[Any]) -> Pixels:
    if array.dtype.kind not in "biuf":
        raise InputError("an image is a path, bytes, a PIL image or an array of numbers")
    if array.ndim == 2:
        array = array[..., np.newaxis]
    if array.ndim != 3 or not 1 <= array.shape[2] <= 4:
        raise InputError(
            "an image has the shape (height, width), or (height, width, channels) with 1 to 4 "
            f"channels, not {array.shape}"
        )
    if array.size == 0:
        raise InputError("the image has no pixels")
    samples = _samples(array)
    return Pixels(samples.tobytes(), samples.shape, deep=samples.dtype == np.uint16)


def _samples(array: NDArray[Any]) -> NDArray[Any]:
    """Unsigned samples of 8 or 16 bits, in the machine's byte order."""
    low, high = array.min().item(), array.max().item()
    if array.dtype.kind == "f":
        if not (low >= -_OVERSHOOT and high <= 1 + _OVERSHOOT):
            raise InputError(
                f"an image of floats runs from 0 to 1, not from {low:g} to {high:g}; "
                "scale it, or convert it to uint8"
            )
        return np.asarray(np.rint(array.astype(np.float32).clip(0, 1) * 65535), np.uint16)
    if low < 0 or high > 65535:
        raise InputError(f"an image of integers runs from 0 to 255 or 65535, not {low} to {high}")
    if high <= 1:
        # A mask, which would otherwise be black all over.
        return array.astype(np.uint8) * np.uint8(255)
    return array.astype(np.uint8 if high <= 255 else np.uint16)

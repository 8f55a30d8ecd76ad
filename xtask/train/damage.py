"""Renders a scene, and does to it what people and programs do to logos.

Arrays are rows, columns and premultiplied RGBA, in levels from 0 to 255.
"""

import io
from collections.abc import Callable
from random import Random

import numpy as np
import resvg_py
from numpy.typing import NDArray
from PIL import Image, ImageFilter

from scenes import SIDE, Scene

# How many times larger the restored image is.
SCALE = 3
GAMMA = 2.2

Bytes = NDArray[np.uint8]
Levels = NDArray[np.float32]
Kernel = Callable[[NDArray[np.float64]], NDArray[np.float64]]


def _cubic(b: float, c: float) -> Kernel:
    """The cubic filters of Mitchell and Netravali."""

    def kernel(x: NDArray[np.float64]) -> NDArray[np.float64]:
        near = np.polyval([12 - 9 * b - 6 * c, -18 + 12 * b + 6 * c, 0, 6 - 2 * b], x)
        far = np.polyval([-b - 6 * c, 6 * b + 30 * c, -12 * b - 48 * c, 8 * b + 24 * c], x)
        return np.where(x < 1, near, far * (x < 2))

    return kernel


FILTERS: dict[str, Kernel] = {
    "bilinear": lambda x: np.maximum(1 - x, 0),
    "hamming": lambda x: np.sinc(x) * (0.54 + 0.46 * np.cos(np.pi * x)) * (x < 1),
    "gaussian": lambda x: np.exp(-2 * x * x),
    "mitchell": _cubic(1 / 3, 1 / 3),
    "catmull-rom": _cubic(0, 0.5),
    "sharp-cubic": _cubic(0, 0.75),
    "lanczos2": lambda x: np.sinc(x) * np.sinc(x / 2) * (x < 2),
    "lanczos3": lambda x: np.sinc(x) * np.sinc(x / 3) * (x < 3),
}
FILTER_WEIGHTS = [20, 6, 4, 8, 20, 8, 4, 30]


def copies(random: Random, scene: Scene, count: int) -> tuple[Bytes, Bytes]:
    """Some damaged copies of a scene, and its clean render at `SCALE` times their size."""
    truth = _render(scene.drawing, SCALE)
    printed = truth if scene.printed == scene.drawing else _render(scene.printed, SCALE)
    damaged = []
    for _ in range(count):
        if scene.is_opaque:
            image = _straight(_rasterize(random, scene, printed)).convert("RGB")
            image = _save_opaque(random, image)
        else:
            image = _save_transparent(random, scene, printed)
        damaged.append(np.asarray(image.convert("RGBA").convert("RGBa")))
    return np.stack(damaged), truth.astype(np.uint8)


def _render(svg: str, scale: int, samples: int = 2) -> Levels:
    side = SIDE * scale * samples
    png = resvg_py.svg_to_bytes(svg_string=svg, width=side, height=side, skip_system_fonts=True)
    image = Image.open(io.BytesIO(bytes(png))).convert("RGBa")
    return np.asarray(image.reduce(samples), np.float32)


def _area_matrix(source: int, target: int) -> Levels:
    """The share of each source pixel in each target pixel, under a box filter."""
    bounds = np.arange(target + 1)[:, None] * source / target
    covered = np.clip(bounds - np.arange(source), 0, 1)
    return (np.diff(covered, axis=0) * target / source).astype(np.float32)


def _filter_matrix(source: int, target: int, kernel: Kernel) -> Levels:
    centers = (np.arange(target)[:, None] + 0.5) * source / target
    weights = kernel(np.abs(np.arange(source) + 0.5 - centers) / max(source / target, 1))
    return np.asarray(weights / weights.sum(axis=1, keepdims=True), np.float32)


def _resample(pixels: Levels, down: Levels, across: Levels) -> Levels:
    return (down @ pixels.transpose(2, 0, 1).copy() @ across.T).transpose(1, 2, 0)


def _resize_matrix(random: Random) -> Levels:
    """Takes the truth to a first rendering, larger or smaller, and filters that to the input."""
    zooms = [SCALE, random.uniform(1.3, SCALE), 1 / random.uniform(1.05, 2.2)]
    first = round(SIDE * random.choices(zooms, [58, 22, 20])[0])
    kernel = random.choices(list(FILTERS.values()), FILTER_WEIGHTS)[0]
    return _filter_matrix(first, SIDE, kernel) @ _area_matrix(SCALE * SIDE, first)


def _rasterize(random: Random, scene: Scene, fine: Levels) -> Levels:
    box = _area_matrix(SCALE * SIDE, SIDE)
    way = random.choices(["area", "direct", "resized", "linear", "lcd"], [38, 6, 46, 5, 5])[0]
    if way == "direct":
        return _render(scene.printed, 1, samples=1)
    if way == "resized":
        matrix = _resize_matrix(random)
        return _resample(fine, matrix, matrix)
    if way == "linear" and scene.is_opaque:
        matrix = _resize_matrix(random)
        light = _resample(np.asarray((fine / 255) ** GAMMA, np.float32), matrix, matrix)
        return np.asarray(255 * np.maximum(light, 0) ** (1 / GAMMA), np.float32)
    if way == "lcd" and scene.is_opaque:
        unlettered = _render(scene.unlettered, SCALE)
        return _resample(unlettered, box, box) + _lcd(random, fine - unlettered, box)
    return _resample(fine, box, box)


def _lcd(random: Random, text: Levels, box: Levels) -> Levels:
    """Samples red, green and blue at their own thirds of each pixel, as ClearType does."""
    taps = np.array(random.choice([[8, 77, 86, 77, 8], [0, 85, 86, 85, 0], [16, 64, 96, 64, 16]]))
    side = SCALE * SIDE
    spread = sum(tap / 256 * np.eye(side, k=shift - 2) for shift, tap in enumerate(taps))
    thirds = _resample(text, box, np.asarray(spread, np.float32))
    channels = [thirds[:, third::SCALE, third] for third in range(3)]
    return np.stack([*channels, np.zeros_like(channels[0])], axis=-1)


def _image(pixels: Levels) -> Image.Image:
    return Image.fromarray(np.clip(pixels + 0.5, 0, 255).astype(np.uint8))


def _unmultiplied(pixels: Levels) -> Levels:
    alpha = np.clip(pixels[..., 3:], 0, 255)
    return np.concatenate([255 * pixels[..., :3] / np.maximum(alpha, 1e-3), alpha], axis=-1)


def _straight(pixels: Levels) -> Image.Image:
    return _image(_unmultiplied(pixels))


def _saved(image: Image.Image, kind: str, **settings: int) -> Image.Image:
    file = io.BytesIO()
    image.save(file, kind, **settings)
    return Image.open(file).convert(image.mode)


def _quality(random: Random) -> int:
    return random.randint(40, 65) if random.random() < 0.12 else random.randint(65, 95)


def _jpeg(random: Random, image: Image.Image) -> Image.Image:
    subsampling = random.choices([0, 1, 2], [32, 3, 65])[0]
    return _saved(image, "JPEG", quality=_quality(random), subsampling=subsampling)


def _jpeg_twice(random: Random, image: Image.Image) -> Image.Image:
    """The first copy has another size, or another grid of blocks."""
    if random.random() < 0.5:
        side = round(SIDE * random.uniform(0.75, 1.4))
        first = _jpeg(random, image.resize((side, side), Image.Resampling.LANCZOS))
        return _jpeg(random, first.resize(image.size, Image.Resampling.BICUBIC))
    left, top = random.randrange(8), random.randrange(8)
    padded = Image.fromarray(np.pad(np.asarray(image), [(top, 0), (left, 0), (0, 0)], "edge"))
    return _jpeg(random, _jpeg(random, padded).crop((left, top, left + SIDE, top + SIDE)))


def _gif(random: Random, image: Image.Image) -> Image.Image:
    method = random.choice([Image.Quantize.MEDIANCUT, Image.Quantize.FASTOCTREE])
    palette = image.quantize(random.choice([16, 32, 64, 128, 255]), method)
    dither = random.choice([Image.Dither.NONE, Image.Dither.FLOYDSTEINBERG])
    return image.quantize(palette=palette, dither=dither).convert("RGB")


def _webp(random: Random, image: Image.Image) -> Image.Image:
    return _saved(image, "WEBP", quality=_quality(random))


def _save_opaque(random: Random, image: Image.Image) -> Image.Image:
    if random.random() < 0.09:
        mask = ImageFilter.UnsharpMask(random.uniform(0.5, 2), random.randint(40, 160), 0)
        image = image.filter(mask)
    if random.random() < 0.04:
        noise = np.random.default_rng(random.getrandbits(32)).normal(size=(SIDE, SIDE, 3))
        image = _image((np.asarray(image) + random.uniform(0.5, 4) * noise).astype(np.float32))
    savers = [lambda _, image: image, _jpeg, _jpeg_twice, _webp, _gif]
    return random.choices(savers, [25, 47, 7, 15, 6])[0](random, image)


def _save_transparent(random: Random, scene: Scene, fine: Levels) -> Image.Image:
    ways = ["plain", "fringed", "matted", "gif", "palette", "webp"]
    way = random.choices(ways, [52, 12, 5, 4, 9, 18])[0]
    matte = random.choice([0, 255])
    if way == "fringed":
        # Resizing without premultiplying mixes in the colour under the transparency.
        stored = _unmultiplied(fine)
        stored[fine[..., 3] == 0, :3] = matte
        matrix = _resize_matrix(random)
        return _image(_resample(stored, matrix, matrix))
    pixels = _rasterize(random, scene, fine)
    if way in ("matted", "gif"):
        alpha = np.clip(pixels[..., 3:], 0, 255)
        color = pixels[..., :3] + (255 if way == "gif" else matte) * (1 - alpha / 255)
        if way == "gif":
            alpha = (alpha > random.uniform(5, 128)) * np.float32(255)
        return _image(np.concatenate([color, alpha], axis=-1))
    image = _straight(pixels)
    if way == "palette":
        return image.quantize(random.choice([64, 128, 255]), Image.Quantize.FASTOCTREE)
    return _webp(random, image) if way == "webp" else image

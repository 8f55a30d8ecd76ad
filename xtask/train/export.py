"""Writes the weights, and the examples by which a test compares Rust with this network.

The file has the convolutions in the order in which they run. Each has a step and a bias for every
output channel, as little-endian 32-bit floats, and then its weights as signed bytes, by output
channel, row, column and input channel.
"""

import copy
from pathlib import Path

import numpy as np
import torch
from PIL import Image

from damage import SCALE, Bytes
from network import Restorer, weight_steps

# The stored examples are strips of this many scenes, each cut to this side.
EXAMPLES = 6
EXAMPLE_SIDE = 32


@torch.no_grad()
def write(network: Restorer, inputs: Bytes, crate: Path) -> None:
    """Fills the folder of the crate. `inputs` are damaged scenes."""
    network = copy.deepcopy(network)
    parts = []
    for convolution in network.convolutions():
        convolution.is_rounded = True
        steps = weight_steps(convolution.weight)
        weights = (convolution.weight / steps).round().permute(0, 2, 3, 1)
        parts.append(torch.stack([steps.flatten(), convolution.bias], 1).numpy().astype("<f4"))
        parts.append(weights.numpy().astype(np.int8))
    examples = crate / "tests/examples"
    examples.mkdir(parents=True, exist_ok=True)
    (crate / "weights.bin").write_bytes(b"".join(part.tobytes() for part in parts))

    damaged = _busy_corners(inputs).convert("RGBA")
    damaged.save(examples / "damaged.png")
    premultiplied = np.asarray(damaged.convert("RGBa"), np.float32)
    shape = (EXAMPLES, EXAMPLE_SIDE, EXAMPLE_SIDE, 4)
    restored, doubt = _with_mirror(network, torch.from_numpy(premultiplied.reshape(shape)))
    # Rust keeps an opaque image opaque.
    restored[1::2, ..., 3] = 255
    # These colours stay premultiplied, as the network writes them.
    _strip(restored).save(examples / "restored.png", optimize=True)
    _strip(doubt.clamp(min=0).square()).save(examples / "doubt.png", optimize=True)


def _with_mirror(network: Restorer, pixels: torch.Tensor) -> list[torch.Tensor]:
    """The mean of the results for some images and for their mirror images, as Rust takes it."""
    shape = (*pixels.shape[:3], SCALE, SCALE, -1)
    pairs = zip(network(pixels), network(pixels.flip(2)), strict=True)
    return [(own.reshape(shape) + twin.reshape(shape).flip(2, 4)) / 2 for own, twin in pairs]


def _busy_corners(inputs: Bytes) -> Image.Image:
    """Corners with edges all over, as Rust leaves plain parts out. Odd ones are opaque."""
    corners: list[Bytes] = []
    for corner in inputs[:, 0, :EXAMPLE_SIDE, :EXAMPLE_SIDE]:
        cells = corner.reshape(EXAMPLE_SIDE // 8, 8, EXAMPLE_SIDE // 8, 8, 4)
        is_opaque = corner[..., 3].min() == 255
        if np.ptp(cells, axis=(1, 3)).max(axis=2).min() > 60 and is_opaque == len(corners) % 2:
            corners.append(corner)
        if len(corners) == EXAMPLES:
            break
    size = (EXAMPLE_SIDE, EXAMPLES * EXAMPLE_SIDE)
    return Image.frombytes("RGBa", size, np.concatenate(corners).tobytes())


def _strip(levels: torch.Tensor) -> Image.Image:
    """The examples one beneath the other, with each subpixel in its place."""
    rounded = levels.round().clamp(0, 255).byte().numpy()
    blocks = rounded.reshape(EXAMPLES, EXAMPLE_SIDE, EXAMPLE_SIDE, SCALE, SCALE, -1)
    side = SCALE * EXAMPLE_SIDE
    rows = blocks.transpose(0, 1, 3, 2, 4, 5).reshape(EXAMPLES * side, side, -1)
    return Image.fromarray(rows.squeeze())

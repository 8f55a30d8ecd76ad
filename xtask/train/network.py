"""The network: a small U-Net. crates/bezfit-restore/src/network.rs runs the same layers."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from damage import SCALE

# The channels at full size, and at a half and a quarter of it.
NARROW = 32
WIDE = 64
# The levels in one unit of the network's input and output.
LEVELS = 64
# The root of the doubt, in levels, for one unit of the network's output.
DOUBT_UNIT = 4
# The largest weight of an output channel, once it is rounded to a byte.
LARGEST_WEIGHT = 127


def weight_steps(weight: Tensor) -> Tensor:
    """The step to which each output channel's weights are rounded."""
    return weight.abs().amax(dim=(1, 2, 3), keepdim=True).clamp(min=1e-8) / LARGEST_WEIGHT


class Convolution(nn.Conv2d):
    """A convolution that keeps its input's size, and can train with the weights that it exports."""

    def __init__(self, inputs: int, outputs: int, side: int, gain: float = 1.0) -> None:
        super().__init__(inputs, outputs, side, padding=side // 2)
        nn.init.normal_(self.weight, std=gain / (inputs * side * side) ** 0.5)
        nn.init.zeros_(self.bias)
        self.is_rounded = False

    def forward(self, features: Tensor) -> Tensor:
        """Rounding passes its gradient straight through."""
        weight = self.weight
        if self.is_rounded:
            with torch.no_grad():
                steps = weight_steps(weight)
                rounding = (weight / steps).round() * steps - weight
            weight = weight + rounding
        return functional.conv2d(features, weight, self.bias, padding=self.padding)


class Residual(nn.Module):
    """Two convolutions with a rectifier between them, added to their input."""

    def __init__(self, channels: int) -> None:
        super().__init__()
        self.first = Convolution(channels, channels, 3, gain=1.4)
        self.second = Convolution(channels, channels, 3, gain=0.2)

    def forward(self, features: Tensor) -> Tensor:
        """Keeps the size and the channels."""
        return features + self.second(self.first(features).relu_())


def _blocks(channels: int, count: int) -> nn.Sequential:
    return nn.Sequential(*(Residual(channels) for _ in range(count)))


def _fold(features: Tensor) -> Tensor:
    """Halves the size: each square of four pixels becomes one, with their channels in a row."""
    batch, channels, height, width = features.shape
    squares = features.permute(0, 2, 3, 1).reshape(batch, height // 2, 2, width // 2, 2 * channels)
    return squares.transpose(2, 3).reshape(batch, height // 2, width // 2, -1).permute(0, 3, 1, 2)


def _unfold(features: Tensor) -> Tensor:
    """The inverse of `_fold`."""
    batch, channels, height, width = features.shape
    squares = features.permute(0, 2, 3, 1).reshape(batch, height, width, 2, channels // 2)
    return squares.transpose(2, 3).reshape(batch, 2 * height, 2 * width, -1).permute(0, 3, 1, 2)


class Restorer(nn.Module):
    """Its layers are declared in the order in which they run, which is the order of the file."""

    def __init__(self) -> None:
        super().__init__()
        self.head = Convolution(4, NARROW, 3)
        self.encode_full = _blocks(NARROW, 1)
        self.to_half = Convolution(4 * NARROW, WIDE, 1)
        self.encode_half = _blocks(WIDE, 1)
        self.to_quarter = Convolution(4 * WIDE, WIDE, 1)
        self.quarter = _blocks(WIDE, 2)
        self.from_quarter = Convolution(WIDE, 4 * WIDE, 1, gain=0.3)
        self.decode_half = _blocks(WIDE, 2)
        self.from_half = Convolution(WIDE, 4 * NARROW, 1, gain=0.3)
        self.decode_full = _blocks(NARROW, 2)
        self.tail = Convolution(NARROW, 5 * SCALE**2, 3, gain=0.05)

    def convolutions(self) -> list[Convolution]:
        """Every layer that has weights."""
        return [module for module in self.modules() if isinstance(module, Convolution)]

    def forward(self, pixels: Tensor) -> tuple[Tensor, Tensor]:
        """From batch, rows, columns and premultiplied RGBA to the same for every subpixel.

        Both are in levels, and the rows and columns are multiples of four. The second result is
        the root of the error that the network expects in each subpixel.
        """
        full = self.encode_full(self.head(((pixels - 128) / LEVELS).permute(0, 3, 1, 2)))
        half = self.encode_half(self.to_half(_fold(full)))
        quarter = self.quarter(self.to_quarter(_fold(half)))
        half = self.decode_half(half + _unfold(self.from_quarter(quarter)))
        full = self.decode_full(full + _unfold(self.from_half(half)))
        change, doubt = self.tail(full).permute(0, 2, 3, 1).float().split(4 * SCALE**2, dim=3)
        restored = torch.add(pixels.repeat(1, 1, 1, SCALE**2), change, alpha=LEVELS)
        return restored, DOUBT_UNIT * doubt

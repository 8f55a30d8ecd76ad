"""The training loop, which goes on from its last checkpoint."""

import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from damage import SCALE, Bytes
from examples import COPIES
from network import Restorer
from optimizer import Soap
from scenes import SIDE

BATCH = 8
# The side of a patch, in input pixels.
PATCH = 40
# The first scenes are held out, to measure the error on.
HELD_OUT = 100
RATE = 0.0015
WEIGHT_DECAY = 0.01
WARM_UP = 100
# The share of the steps, at the end, that run with the weights rounded to bytes.
ROUNDED_SHARE = 0.1
# The weight of the doubt's squared error, beside that of a channel's absolute error.
DOUBT_WEIGHT = 3.0
CHECKPOINT_STEPS = 2000


def train(
    data: tuple[Bytes, Bytes],
    seed: int,
    steps: int,
    checkpoint: Path,
    export: Callable[[Restorer], None],
) -> None:
    """Trains for `steps` batches, and calls `export` at each checkpoint and at the end."""
    torch.manual_seed(seed)
    network = Restorer().to(memory_format=torch.channels_last)
    optimizer = Soap(network.parameters())
    if checkpoint.exists():
        network, optimizer = torch.load(checkpoint, weights_only=False)
    start = time.monotonic()
    while optimizer.steps < steps:
        step = optimizer.steps
        for convolution in network.convolutions():
            convolution.is_rounded = step >= (1 - ROUNDED_SHARE) * steps
        inputs, truths = _batch(data, np.random.default_rng([seed, step]))
        with torch.autocast("cpu", torch.bfloat16):
            restored, doubt = network(inputs)
        torch.autograd.backward([restored, doubt], _gradients(restored, doubt, truths))
        optimizer.step(RATE * min((step + 1) / WARM_UP, 1) * (1 - step / steps), WEIGHT_DECAY)
        if optimizer.steps % CHECKPOINT_STEPS == 0 or optimizer.steps == steps:
            torch.save((network, optimizer), checkpoint.with_suffix(".partial"))
            checkpoint.with_suffix(".partial").replace(checkpoint)
            export(network)
            error = _held_out_error(network, data)
            minutes = (time.monotonic() - start) / 60
            print(f"step {step + 1} of {steps}: error {error:.3f} levels, {minutes:.1f} min")
    export(network)


@torch.no_grad()
def _gradients(restored: Tensor, doubt: Tensor, truths: Tensor) -> list[Tensor]:
    """Those of the pixels' absolute error, and of the doubt's squared error."""
    # The error is taken after clamping, so that passing white or black is free.
    errors = restored.clamp(0, 255).sub_(truths)
    mean_squares = errors.square().reshape(-1, 4) @ torch.full([4], 1 / 3)
    doubt_errors = doubt - mean_squares.sqrt_().sqrt_().view(doubt.shape)
    return [errors.sign_() / truths.numel(), doubt_errors * (DOUBT_WEIGHT / truths.numel())]


def _batch(data: tuple[Bytes, Bytes], random: np.random.Generator) -> tuple[Tensor, Tensor]:
    inputs: list[Bytes] = []
    truths: list[Bytes] = []
    while len(inputs) < BATCH:
        scene = random.integers(HELD_OUT, len(data[0]))
        # Many patches lie on a scene's border. Most keep the phase of JPEG's and WebP's blocks.
        grid = 4 if random.random() < 0.8 else 1
        corner = random.integers(-8, SIDE - PATCH + 12, 2) // grid * grid
        top, left = np.clip(corner, 0, SIDE - PATCH)
        window = np.s_[top : top + PATCH, left : left + PATCH]
        damaged = data[0][scene, random.integers(COPIES)][window]
        truth = data[1][scene][window].reshape(PATCH, PATCH, SCALE, SCALE, 4)
        if np.ptp(damaged, axis=(0, 1)).max() < 3 and random.random() < 0.8:
            continue
        # Lettering is mostly upright, and the network should know that without relying on it.
        if random.random() < 0.2:
            damaged, truth = damaged[:, ::-1], truth[:, ::-1, :, ::-1]
        if random.random() < 0.1:
            damaged, truth = damaged[::-1], truth[::-1, :, ::-1]
        if random.random() < 0.08:
            damaged, truth = damaged.swapaxes(0, 1), truth.transpose(1, 0, 3, 2, 4)
        inputs.append(damaged)
        truths.append(truth.reshape(PATCH, PATCH, -1))
    return _levels(np.stack(inputs)), _levels(np.stack(truths))


def _levels(pixels: Bytes) -> Tensor:
    return torch.from_numpy(np.array(pixels, np.float32, order="C"))


@torch.no_grad()
def _held_out_error(network: Restorer, data: tuple[Bytes, Bytes]) -> float:
    errors = []
    for scene in range(HELD_OUT):
        restored = network(_levels(data[0][scene, :1]))[0].clamp(0, 255)
        errors.append(float((restored - _levels(data[1][scene])).abs().mean()))
    return float(np.mean(errors))

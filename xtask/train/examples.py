"""The training set: damaged scenes and their truths, in two arrays on disk."""

from functools import partial
from multiprocessing import get_context
from pathlib import Path
from random import Random

import numpy as np

import damage
import scenes
import sources
from damage import SCALE, Bytes
from scenes import SIDE

# Drawing a scene takes far longer than damaging it, so each is damaged in several ways.
COPIES = 4


def make(folder: Path, packages: Path, seed: int, count: int) -> tuple[Bytes, Bytes]:
    """The inputs and truths of `count` scenes, which are drawn unless `folder` holds them."""
    files = [folder / f"{name}-{seed}-{count}.npy" for name in ("inputs", "truths")]
    if not all(file.exists() for file in files):
        inputs = np.empty((count, COPIES, SIDE, SIDE, 4), np.uint8)
        truths = np.empty((count, SIDE, SIDE, 4 * SCALE**2), np.uint8)
        with get_context("spawn").Pool() as pool:
            made = pool.imap(partial(one, packages, seed), range(count), chunksize=20)
            for index, (damaged, truth) in enumerate(made):
                inputs[index] = damaged
                truths[index] = truth
        np.save(files[0], inputs)
        np.save(files[1], truths)
    return np.load(files[0], mmap_mode="r"), np.load(files[1], mmap_mode="r")


def one(packages: Path, seed: int, index: int) -> tuple[Bytes, Bytes]:
    """One scene's inputs, and its truth with each pixel's subpixels as channels, row by row."""
    random = Random(f"{seed}/{index}")
    scene = scenes.draw(random, sources.library(packages))
    damaged, truth = damage.copies(random, scene, COPIES)
    blocks = truth.reshape(SIDE, SCALE, SIDE, SCALE, 4).transpose(0, 2, 1, 3, 4)
    return damaged, blocks.reshape(SIDE, SIDE, -1)

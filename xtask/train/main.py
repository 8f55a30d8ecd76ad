"""Makes the weights of bezfit-restore from a seed: the data, the damage, the training, the file."""

import argparse
from pathlib import Path

import torch

import examples
import export
import sources
import training


def main() -> None:
    """Runs each stage whose result the work folder does not hold yet."""
    parser = argparse.ArgumentParser(prog="cargo xtask train", description=__doc__)
    parser.add_argument("--work", type=Path, required=True, help="holds data and checkpoints")
    parser.add_argument("--output", type=Path, required=True, help="receives the weights")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--scenes", type=int, default=8_000)
    parser.add_argument("--steps", type=int, default=64_000)
    parser.add_argument("--threads", type=int, default=1)
    arguments = parser.parse_args()
    if arguments.scenes <= training.HELD_OUT:
        parser.error(f"--scenes must be more than the {training.HELD_OUT} that are held out")

    packages = arguments.work / "packages"
    sources.fetch(packages)
    data = examples.make(arguments.work, packages, arguments.seed, arguments.scenes)
    torch.set_num_threads(arguments.threads)
    torch.set_flush_denormal(True)
    name = f"checkpoint-{arguments.seed}-{arguments.scenes}-{arguments.steps}.pt"
    training.train(
        data,
        arguments.seed,
        arguments.steps,
        arguments.work / name,
        lambda network: export.write(network, data[0], arguments.output),
    )


if __name__ == "__main__":
    main()

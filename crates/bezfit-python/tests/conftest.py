import subprocess
import sysconfig
from pathlib import Path

import numpy as np
import pytest

COMMAND = Path(sysconfig.get_path("scripts")) / "bezfit"


@pytest.fixture
def datasets():
    return Path(__file__).parents[3] / "datasets"


@pytest.fixture
def command():
    """Runs the command that was installed with the package."""

    def run(*arguments, **options):
        for name, value in options.items():
            arguments += (f"--{name.replace('_', '-')}" + f"={value}" * (value is not True),)
        return subprocess.run([COMMAND, *arguments], capture_output=True, check=False)

    return run


@pytest.fixture
def circle():
    """Radius 25 round the origin, anticlockwise."""
    angles = np.linspace(0, 2 * np.pi, 200, endpoint=False)
    return 25 * np.column_stack([np.cos(angles), np.sin(angles)])


@pytest.fixture
def disc():
    """Black, of radius 20 round (45, 30), on a white page of 80 by 60."""
    y, x = np.mgrid[:60, :80] + 0.5
    return np.rint(255 * np.clip(np.hypot(x - 45, y - 30) - 19.5, 0, 1)).astype(np.uint8)

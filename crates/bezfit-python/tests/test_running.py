"""Threads, signals and processes."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import bezfit

posix = pytest.mark.skipif(os.name != "posix", reason="needs fork and signals")
PATIENCE = 120
"""Seconds that only a hang uses up."""


@pytest.fixture
def long_walk():
    """Points that take far longer to fit than the time between looks at signals."""
    return np.random.default_rng(0).normal(size=(200_000, 2)).cumsum(axis=0)


@pytest.fixture(autouse=True)
def _ctrl_c():
    """A shell has its background jobs ignore Ctrl-C, and they would pass that on."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_another_thread_runs_and_its_ctrl_c_stops_the_work(long_walk, circle):
    # The callback runs no bytecode, so the other thread runs only if the call releases the GIL.
    heard = []

    def interrupt():
        while not any(heard):
            threading.Event().wait(0.01)
        signal.raise_signal(signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        bezfit.fit(long_walk, tolerance=0.5, threads=1, progress=heard.append)
    assert heard == sorted(heard)
    assert heard[-1] < 1
    # The one thread is free again.
    assert bezfit.fit(circle, threads=1, progress=heard.append).paths
    assert heard[-1] == 1


def test_threads_share_the_package_and_a_result(disc):
    result = bezfit.trace(disc, threads=1)
    with ThreadPoolExecutor(4) as pool:
        traces = pool.map(lambda threads: bezfit.trace(disc, threads=threads).paths, [1, 2, 3] * 3)
        svgs = pool.map(lambda width: result.to_svg(width=f"{width}mm"), range(1, 9))
        assert all(paths == result.paths for paths in traces)
        assert all(f'width="{width}mm"' in svg for width, svg in enumerate(svgs, 1))


@posix
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_has_threads_of_its_own(disc):
    expected = bezfit.trace(disc).paths
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(bezfit.trace, [disc]).get(PATIENCE).paths == expected


@posix
def test_ctrl_c_ends_the_command():
    arguments = [sys.executable, "-m", "bezfit", "fit", "-"]
    with subprocess.Popen(arguments, stdin=subprocess.PIPE) as process:
        # This is more than a pipe holds, so the command has begun to read when it returns.
        process.stdin.write(b"0,0\n" * 500_000)
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == -signal.SIGINT

"""How time and memory grow with the number of samples."""

import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import course_lib as cl

from .measuring import Work, figure, noise, race, table

IMAGES, SIGNALS = [(2048, 2048), (6480, 6480)], [(10**6,), (10**7,)]
Filter = Callable[[np.ndarray], Any]

CASES: dict[str, tuple[Filter, list]] = {
    "`smooth`, σ = 2": (lambda f: cl.smooth(f, 2), IMAGES),
    "`smooth`, σ = 128": (lambda f: cl.smooth(f, 128), IMAGES),
    "`convolve`, 63×63": (lambda f: cl.convolve(f, noise(63, 63)), IMAGES),
    "`resize` by 0.3": (lambda f: cl.resize(f, 0.3), IMAGES),
    "`laplacian_pyramid`": (cl.laplacian_pyramid, IMAGES),
    "`diffuse`, any t": (lambda f: cl.diffuse(f, 4), IMAGES),
    "`differences` and `integrate`": (lambda f: cl.integrate(*cl.differences(f)), IMAGES),
    "signal: `smooth`, σ = 2": (lambda f: cl.smooth(f, 2), SIGNALS),
    "signal: `diffuse`": (lambda f: cl.diffuse(f, 4), SIGNALS),
}


def peak_bytes(work: Work) -> int:
    """Return the most that NumPy held at once for `work`, its result included."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def growth() -> str:
    """Run each filter on an input, and on one ten times larger."""
    rows = []
    for name, (work, shapes) in CASES.items():
        times, peaks = [], []
        for shape in shapes:
            samples = noise(*shape)
            times.append(race(partial(work, samples), {}, rounds=3)["ours"])
            peaks.append(peak_bytes(partial(work, samples)) / samples.nbytes)
        memory = f"{max(peaks):.1f}"
        rows.append([name, *map(figure, times), f"{times[1] / times[0]:.1f}", memory])
    return table(["Work", "ms", "ms at 10×", "Ratio", "Peak memory, in inputs"], rows)

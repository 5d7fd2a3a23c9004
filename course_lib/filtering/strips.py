"""Work on a large image a strip of rows at a time, on several cores.

A strip stays in the processor's cache from one pass to the next, and no intermediate image is ever
held whole. NumPy and SciPy release the interpreter's lock, so plain threads run side by side.
"""

import math
import os
import sys
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextvars import ContextVar, copy_context
from typing import Any

import numpy as np
from numpy.typing import NDArray

STRIP = 2**18  # Samples in a strip.
PIECE = 2**15  # Samples for a formula, whose many intermediate arrays share the cache.
MAX_THREADS = 8  # Beyond a few, they only queue for memory.

Array = NDArray[Any]
Formula = Callable[..., Sequence[Array]]
"""Maps 1-D pieces of some arrays to pieces of others, treating each sample alone."""

_SHARE = ContextVar("share", default=sys.maxsize)  # The most threads that a job may start itself.


def core_count() -> int:
    """Return how many cores this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def thread_count() -> int:
    """Return how many cores to use. ``OMP_NUM_THREADS`` limits it, as it does for BLAS."""
    limit = os.environ.get("OMP_NUM_THREADS", "")
    return max(1, min(core_count(), int(limit) if limit.isdecimal() else MAX_THREADS))


def on_threads(transform: Callable[..., Array], array: Array, **options: Any) -> Array:
    """Call one of the transforms of `scipy.fft` with all the threads that we may use."""
    return transform(array, workers=min(thread_count(), _SHARE.get()), **options)


def by_rows(shape: Sequence[int], work: Callable[[slice], None]) -> None:
    """Call ``work(rows)`` on threads, with slices that cover the first axis of `shape`."""
    height = max(1, STRIP // max(1, math.prod(shape[1:])))
    in_strips(shape[0], height, lambda start, stop: work(slice(start, stop)))


def pointwise(formula: Formula, *arrays: Array) -> tuple[Array, ...]:
    """Return ``formula(*arrays)`` for arrays of one shape, a piece at a time, on threads."""
    flat = [np.ravel(array) for array in arrays]
    results = outputs_of(formula, flat, flat[0].shape)
    by_rows(
        flat[0].shape,
        lambda rows: in_pieces(formula, [a[rows] for a in flat], [r[rows] for r in results]),
    )
    return tuple(result.reshape(np.shape(arrays[0])) for result in results)


def outputs_of(formula: Formula, arrays: Sequence[Array], shape: Sequence[int]) -> list[Array]:
    """Allocate the results of a formula, whose number and types a trial on no samples shows."""
    return [
        np.empty(shape, part.dtype) for part in formula(*(np.empty(0, a.dtype) for a in arrays))
    ]


def in_pieces(formula: Formula, arrays: Sequence[Array], results: Sequence[Array]) -> None:
    """Write ``formula(*arrays)`` to `results`. All have one shape, and `arrays` are contiguous."""
    outs = [r if r.flags.c_contiguous else np.empty(r.shape, r.dtype) for r in results]
    for start in range(0, arrays[0].size, PIECE):
        piece = slice(start, start + PIECE)
        parts = formula(*(array.reshape(-1)[piece] for array in arrays))
        for out, part in zip(outs, parts, strict=True):
            out.reshape(-1)[piece] = part
    for result, out in zip(results, outs, strict=True):
        if out is not result:
            result[...] = out


def all_finite(array: Array) -> bool:
    """Return whether there is neither NaN nor infinity, with no temporary array of full size."""
    if array.size <= STRIP:
        return bool(np.isfinite(array).all())
    lines, verdicts = array.T if array.flags.f_contiguous else array, []
    by_rows(lines.shape, lambda rows: verdicts.append(np.isfinite(lines[rows]).all()))
    return all(verdicts)


def in_strips(
    rows: int, height: int, work: Callable[[int, int], None], *, bulk: float = 1, fewest: int = 4
) -> None:
    """Call ``work(start, stop)`` for strips of at most `height` rows that cover `rows`.

    `bulk` is how many times larger a strip is with its margins. Threads are worth starting
    from `fewest` strips on.
    """
    waiting = deque(range(0, rows, height))
    # The FFT of a strip holds three copies of it, each with margins. With five strips a thread,
    # all of those in flight together stay smaller than a large image.
    wanted = max(2, int(len(waiting) / (5 * bulk))) if len(waiting) >= fewest else 1
    threads = min(thread_count(), wanted, _SHARE.get()) if wanted > 1 else 1

    def take_strips() -> None:
        while True:
            try:
                start = waiting.popleft()
            except IndexError:
                return
            work(start, min(start + height, rows))

    if threads == 1:
        take_strips()
        return
    context = copy_context()  # It holds the caller's np.errstate.
    context.run(_SHARE.set, max(1, threads // 3))
    # Threads fetch their own strips, and the caller sleeps. If it worked too, Linux could leave a
    # new thread on the caller's core for some milliseconds.
    with ThreadPoolExecutor(threads) as pool:
        try:
            futures = [pool.submit(context.copy().run, take_strips) for _ in range(threads)]
            done, _ = wait(futures, return_when=FIRST_EXCEPTION)
        finally:
            waiting.clear()  # After an error or an interrupt, only the strips in hand are finished.
    for future in done:
        future.result()

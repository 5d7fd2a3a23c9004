"""Work on a large image a strip of rows at a time, on several cores.

A strip stays in the processor's cache from one pass to the next, and no intermediate image is ever
held whole. NumPy and SciPy release the interpreter's lock, so plain threads run side by side.
"""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context

STRIP = 2**18  # Samples in a strip.
MAX_THREADS = 8  # Beyond a few, they only queue for memory.


def core_count() -> int:
    """Return how many cores this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def thread_count() -> int:
    """Return how many cores to use. ``OMP_NUM_THREADS`` limits it, as it does for BLAS."""
    limit = os.environ.get("OMP_NUM_THREADS", "")
    return max(1, min(core_count(), int(limit) if limit.isdecimal() else MAX_THREADS))


def in_strips(rows: int, height: int, work: Callable[[int, int], None]) -> None:
    """Call ``work(start, stop)`` for strips of at most `height` rows that cover `rows`."""
    starts = range(0, rows, height)
    # With four strips a thread, those in flight stay a small part of a large image.
    threads = min(thread_count(), max(2, len(starts) // 4)) if len(starts) >= 4 else 1

    def strip(start: int) -> None:
        work(start, min(start + height, rows))

    if threads == 1:
        for start in starts:
            strip(start)
        return
    context = copy_context()  # It holds the caller's np.errstate.
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(lambda start: context.copy().run(strip, start), starts))

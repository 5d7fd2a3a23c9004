"""Fair timing, and tables of the results."""

import statistics
import subprocess
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import psutil
from numpy.typing import ArrayLike

Work = Callable[[], Any]
Agreement = Callable[[Any, Any], bool]


def within(fraction: float, margin: int = 0) -> Agreement:
    """Accept a result that differs from ours by a fraction of our peak, `margin` from the edge."""

    def agree(ours: ArrayLike, theirs: ArrayLike) -> bool:
        a, b = np.asarray(ours), np.asarray(theirs)
        inner = (..., *[slice(margin, -margin or None)] * min(a.ndim, 2))
        return a.shape == b.shape and abs(a - b)[inner].max() <= fraction * abs(a).max()

    return agree


def race(
    ours: Work, peers: Mapping[str, tuple[Work, Agreement]], *, rounds: int = 7, calls: int = 1
) -> dict[str, float]:
    """Return median milliseconds a call, "ours" first. Results must agree; then all take turns."""
    expected = ours()
    for name, (work, agree) in peers.items():
        if not agree(expected, work()):
            raise SystemExit(f"{name} gives a different result, so its timing would mean nothing")
    del expected
    field = {"ours": ours} | {name: work for name, (work, _) in peers.items()}
    times: dict[str, list[float]] = {name: [] for name in field}
    for _ in range(rounds):
        for name, work in field.items():
            time.sleep(0.03)  # Let the threads of the one before stop spinning.
            began = time.perf_counter()
            for _ in range(calls):
                work()
            times[name].append(1000 * (time.perf_counter() - began) / calls)
    return {name: statistics.median(values) for name, values in times.items()}


def watch(command: Sequence[str], folder: str) -> tuple[float, float, float]:
    """Run a command; return its seconds, its own peak MB, and the peak MB with its children."""
    began, alone, together = time.perf_counter(), 0, 0
    process = psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            sizes = [p.memory_info().rss for p in [process, *process.children(recursive=True)]]
            alone, together = max(alone, sizes[0]), max(together, sum(sizes))
        time.sleep(0.1)
    if process.returncode:
        raise SystemExit(f"{command[-1]} failed, so its timing would mean nothing")
    return time.perf_counter() - began, alone / 1e6, together / 1e6


def noise(*shape: int, dtype: str = "float64") -> np.ndarray:
    """Return seeded uniform noise. No filter's time depends on the content."""
    return np.random.default_rng(0).random(shape).astype(dtype)


def figure(value: float) -> str:
    """Write a measurement with no more digits than it deserves."""
    return f"{value:,.0f}" if value >= 9.95 else f"{value:.2g}" if value < 1 else f"{value:.1f}"


def versus(ours: float, theirs: float) -> str:
    """Write a peer's time and its ratio to ours, in bold where the peer is faster."""
    text = f"{figure(theirs)} ({theirs / ours:.{1 if theirs > 2 * ours else 2}f}×)"
    return f"**{text}**" if theirs < ours else text


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return a Markdown table."""
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)

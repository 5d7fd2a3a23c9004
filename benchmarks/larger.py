"""A Zarr volume four times the memory of a Dask cluster, smoothed and searched for blobs."""

import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import dask.array as da
import numpy as np
import psutil
import zarr
from dask_image import ndfilters
from distributed import Client, LocalCluster
from scipy import spatial

import course_lib as cl
from course_lib import lazy

from .measuring import figure, table

WORKERS, LIMIT = 2, 400_000_000  # Bytes for each, its Python and libraries included.
SHAPE, CHUNKS, ZYX = (64, 3584, 3584), (64, 192, 192), (0, 1, 2)
SIGMA, BEAD, CELL = 2, 2.05, 64  # A bead of σ = BEAD lies somewhere in each cube of CELL voxels.
SIZES = {"min_sigma": 1.5, "max_sigma": 1.85, "threshold": 0.3}
SLAB = np.s_[8:56, 128:448, 128:448]  # It lies in nine chunks.


def _centres(shape: tuple[int, ...]) -> np.ndarray:
    cells = np.indices([n // CELL for n in shape]).reshape(3, -1).T
    return CELL * cells + np.random.default_rng(0).uniform(9, CELL - 9, cells.shape)


def _chunk(centres: np.ndarray, block_info: Any = None) -> np.ndarray:
    """Draw the beads that reach one chunk, on noise."""
    first, last = np.transpose(block_info[None]["array-location"])
    chunk = 0.1 * np.random.default_rng(first).random(last - first, np.float32)
    for centre in centres[((centres > first - 9) & (centres < last + 9)).all(axis=1)] - first:
        ends = zip(centre, chunk.shape, strict=True)
        box = tuple(slice(max(int(c) - 9, 0), min(int(c) + 11, n)) for c, n in ends)
        squares = sum((x - c) ** 2 for x, c in zip(np.ogrid[box], centre, strict=True))
        chunk[box] += np.exp(-squares / (2 * BEAD**2))
    return chunk


def _store(array: da.Array, path: Path) -> None:
    """Write without compression, which would take longer than the filters."""
    layout = {"shape": array.shape, "chunks": CHUNKS, "dtype": array.dtype, "compressors": None}
    da.store(array, zarr.create_array(path, **layout, overwrite=True), lock=False)


def _measure(work: Callable[[], Any], folder: Path) -> tuple[Any, list[str]]:
    """Run on a fresh cluster. Return the result, and its seconds, peak MB and restarts."""
    cluster = LocalCluster(
        n_workers=WORKERS, threads_per_worker=1, memory_limit=LIMIT, local_directory=str(folder),
        host="127.0.0.1", dashboard_address="127.0.0.1:0",
    )  # fmt: skip
    peaks: dict[int, int] = {}
    done = threading.Event()

    def sample() -> None:
        while not done.wait(0.02):
            for pid in filter(None, [nanny.pid for nanny in cluster.workers.values()]):
                with suppress(psutil.Error):
                    peaks[pid] = max(peaks.get(pid, 0), psutil.Process(pid).memory_info().rss)

    with cluster, Client(cluster):
        sampler, began = threading.Thread(target=sample), time.perf_counter()
        sampler.start()
        try:
            result = work()
        finally:
            seconds = time.perf_counter() - began
            done.set()
            sampler.join()
    return result, [figure(seconds), figure(max(peaks.values()) / 1e6), str(len(peaks) - WORKERS)]


def _slab_error(source: Path, result: Path) -> str:
    reach = 4 * SIGMA
    around = tuple(slice(part.start - reach, part.stop + reach) for part in SLAB)
    eager = cl.smooth(zarr.open_array(source)[around], SIGMA, axes=ZYX, mode="valid")
    error = abs(zarr.open_array(result)[SLAB] - eager).max()
    if not error < 1e-5:
        raise SystemExit(f"{result.name} differs from the smoothing in memory by {error}")
    return f"within {error:.0e} of `cl.smooth` on a slab across seams"


def _blob_error(blobs: np.ndarray, centres: np.ndarray) -> str:
    error = spatial.KDTree(blobs[:, :3]).query(centres)[0].max()
    if len(blobs) != len(centres) or error > 0.25:
        raise SystemExit(f"{len(blobs)} blobs for {len(centres)} beads, up to {error} voxels off")
    return f"all {len(centres):,} beads and no other, within {error:.2f} voxels"


def larger_than_memory(shape: tuple[int, ...] = SHAPE) -> str:
    """Time each job once. It needs twice the volume's size on disk, 6 GB, for a few minutes."""
    centres, rows = _centres(shape), []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        source, result = folder / "beads.zarr", folder / "smooth.zarr"
        grid = da.core.normalize_chunks(CHUNKS, shape)
        beads = da.map_blocks(_chunk, centres, chunks=grid, meta=np.empty((0, 0, 0), np.float32))
        _store(beads, source)
        volume = da.from_zarr(source)
        smoothers = {  # Both kernels have 17 taps.
            "`lazy.smooth`": lambda: lazy.smooth(volume, SIGMA, axes=ZYX),
            "dask-image's `gaussian_filter`": lambda: ndfilters.gaussian_filter(volume, SIGMA),
        }
        for label, smooth in smoothers.items():
            _, costs = _measure(lambda f=smooth: _store(f(), result), folder)
            rows.append([f"{label}, Zarr to Zarr", *costs, _slab_error(source, result)])
        blobs, costs = _measure(
            lambda: lazy.detect_blobs(volume, axes=ZYX, **SIZES).compute(), folder
        )
        rows.append(["`lazy.detect_blobs`", *costs, _blob_error(blobs, centres)])
    size = f"{'×'.join(map(str, shape))} float32, {volume.nbytes / 1e9:.1f} GB"
    header = [f"{size}; {WORKERS} workers of {LIMIT / 1e6:.0f} MB", "Seconds"]
    return table([*header, "A worker's peak, MB", "Restarts", "Result"], rows)


if __name__ == "__main__":
    print(larger_than_memory())

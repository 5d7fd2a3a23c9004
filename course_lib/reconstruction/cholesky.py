"""Solving a dense positive definite system in tiles, by Cholesky's factorisation A = L Lᵀ.

LAPACK would share the work among threads that spin while they wait for each other, and on a busy
machine take ten times as long as on one thread. A product of two tiles is too small to start them.
"""

from collections.abc import Callable

import numpy as np
import scipy

from ..filtering.arguments import Array
from ..filtering.blocks import PRODUCT

TILE = int(PRODUCT ** (1 / 3))


def solve_positive(entries: Callable[[slice, slice], Array], wanted: Array) -> Array:
    """Solve ``A @ x = wanted``, where ``entries(rows, cols)`` gives a part of the symmetric A."""
    n, columns = wanted.shape
    lower, inverses = _factorise([_tiles(entries, start, n) for start in range(0, n, TILE)])
    x = np.pad(wanted, [(0, -n % TILE), (0, 0)]).reshape(-1, TILE, columns)
    for i, inverse in enumerate(inverses):
        x[i] = inverse @ (x[i] - (lower[i][:i] @ x[:i]).sum(axis=0))
    for i, inverse in reversed(list(enumerate(inverses))):
        x[i] = inverse.T @ x[i]
        x[:i] -= lower[i][:i].mT @ x[i]
    return x.reshape(-1, columns)[:n]


def _tiles(entries: Callable[[slice, slice], Array], start: int, n: int) -> Array:
    """Return one row of tiles, up to the diagonal. The identity continues A beyond its end."""
    stop = min(start + TILE, n)
    band = np.eye(TILE, start + TILE, start)
    band[: stop - start, :stop] = entries(slice(start, stop), slice(stop))
    return np.ascontiguousarray(band.reshape(TILE, -1, TILE).swapaxes(0, 1))


def _factorise(rows: list[Array]) -> tuple[list[Array], list[Array]]:
    """Overwrite the tiles below the diagonal with L's, and invert those of L on the diagonal."""
    inverses = []
    for j, row in enumerate(rows):
        turned = np.ascontiguousarray(row[:j].mT)
        for below in rows[j:]:
            below[j] -= (below[:j] @ turned).sum(axis=0)
        inverse, _ = scipy.linalg.lapack.dtrtri(np.linalg.cholesky(row[j]), lower=True)
        for below in rows[j + 1 :]:
            below[j] = below[j] @ inverse.T
        inverses.append(inverse)
    return rows, inverses

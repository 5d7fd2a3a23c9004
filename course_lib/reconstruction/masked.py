"""Poisson's equation inside a mask, with the pixels around it held fixed."""

from typing import Any

import numpy as np
import scipy

from ..filtering.arguments import Array
from .capacitance import box_for, solve_by_charges
from .regions import Region, neighbours

DIRECT_LIMIT = 20_000  # Up to this many unknowns a sparse factorisation is as quick as multigrid.
TOLERANCE = 1e-13  # Of multigrid's residual, relative to the right-hand side.
MAX_CYCLES = 200


def membrane(region: Region, heights: Array, laplacian: Array | None = None) -> Array:
    """Return the values inside a region that meet `heights` on its rim and have this Laplacian.

    Every array has a row for each pixel and a column for each channel. Without a Laplacian, each
    pixel is the mean of its neighbours. The image's own border is free.
    """
    if box := box_for(region):
        return solve_by_charges(region, box, heights, laplacian)
    return _solve_sparse(region, heights, laplacian)


def _solve_sparse(region: Region, heights: Array, laplacian: Array | None) -> Array:
    """Write one equation for each pixel. Its neighbours on the rim move to the right-hand side."""
    pixels, count = region.inside, len(region.inside)
    wanted = np.zeros((count, heights.shape[1])) if laplacian is None else -laplacian
    links = []
    for beside in neighbours(pixels, region.shape):
        place = np.searchsorted(pixels, beside).clip(max=count - 1)
        unknown = pixels[place] == beside
        wanted[~unknown] += heights[np.searchsorted(region.rim, beside[~unknown])]
        links.append(np.array([np.flatnonzero(unknown), place[unknown]], dtype=np.int32))
    first, second = np.concatenate(links, axis=1)
    adjacency = scipy.sparse.csr_array((np.ones(len(first)), (first, second)), (count, count))
    matrix = 4 * scipy.sparse.eye_array(count, format="csr") - adjacency
    if count <= DIRECT_LIMIT or not region.connected:
        return scipy.sparse.linalg.splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A").solve(wanted)
    return _multigrid(matrix, wanted)


def _multigrid(matrix: Any, wanted: Array) -> Array:
    import pyamg

    # Thin strokes coarsen poorly, so the coarsest level may be large: keep it sparse.
    levels = pyamg.ruge_stuben_solver(matrix, max_coarse=500, coarse_solver="splu")
    cycle = levels.aspreconditioner()
    solution = np.empty_like(wanted)
    for channel, column in enumerate(wanted.T):
        scale = np.abs(column).max() or 1.0
        values, failed = scipy.sparse.linalg.cg(
            matrix, column / scale, rtol=TOLERANCE, maxiter=MAX_CYCLES, M=cycle
        )
        if failed:
            raise RuntimeError(
                f"the solve inside a mask of {len(column):,} pixels did not converge in "
                f"{MAX_CYCLES} cycles; use a smaller mask, or solve='global'"
            )
        solution[:, channel] = values * scale
    return solution

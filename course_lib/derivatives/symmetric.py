"""Eigenvalues and eigenvectors of a symmetric 3 × 3 matrix at every voxel, in closed form.

A matrix is given by its entries in the order (xx, xy, yy, xz, yz, zz). NaN gives NaN.
"""

import math
from collections.abc import Sequence
from functools import reduce

import numpy as np

from ..filtering.arguments import Array
from ..filtering.strips import pointwise

Triple = tuple[Array, Array, Array]


def eigenvalues(*entries: Array) -> Triple:
    """Return the eigenvalues in ascending order, right to rounding in the largest of them."""
    low, middle, high = pointwise(roots, *_as_floats(entries))
    return low, middle, high


def eigenvector(entries: Sequence[Array], value: Array) -> Triple:
    """Return the (x, y, z) of a unit eigenvector for an eigenvalue. Its largest part is positive.

    For a repeated eigenvalue it is one of the many that there are.
    """
    x, y, z = pointwise(_null_vector, *_as_floats([*entries, value]))
    return x, y, z


def roots(*entries: Array) -> Triple:
    """Solve the characteristic cubic by the cosine formula.

    Less its mean, a matrix B has the eigenvalues √(2/3) |B| cos(φ + 2πk/3), where 3φ is the angle
    between B and the traceless part of B². The arc cosine of the textbook loses half the digits
    when two eigenvalues meet, so the angle is taken from its sine as well.
    """
    size = _largest(entries)
    xx, xy, yy, xz, yz, zz = (entry / size for entry in entries)
    mean = (xx + yy + zz) / 3
    xx, yy = xx - mean, yy - mean
    zz = -(xx + yy)
    b = (xx, xy, yy, xz, yz, zz)
    norm2 = _dot(b, b)
    xy2, xz2, yz2, third = xy * xy, xz * xz, yz * yz, norm2 / 3
    square = (
        xx * xx + xy2 + xz2 - third,
        xz * yz - xy * zz,
        yy * yy + xy2 + yz2 - third,
        xy * yz - xz * yy,
        xy * xz - yz * xx,
        zz * zz + xz2 + yz2 - third,
    )
    along = _dot(square, b) / np.maximum(norm2, np.finfo(norm2.dtype).tiny)
    across = [s - along * entry for s, entry in zip(square, b, strict=True)]
    norm = np.sqrt(norm2)
    angle = np.arctan2(np.sqrt(_dot(across, across)), along * norm) / 3
    cos, sin = norm * np.cos(angle) / math.sqrt(6), norm * np.sin(angle) / math.sqrt(2)
    high = mean + 2 * cos
    return size * (mean - cos - sin), size * np.minimum(mean - cos + sin, high), size * high


def _as_floats(arrays: Sequence[Array]) -> list[Array]:
    dtype = np.result_type(*map(np.asarray, arrays), np.float32)
    return [array.astype(dtype, copy=False) for array in np.broadcast_arrays(*arrays)]


def _largest(entries: Sequence[Array]) -> Array:
    """Return a divisor after which no product of a few entries overflows or vanishes."""
    return reduce(np.maximum, map(np.abs, entries), np.finfo(entries[0].dtype).tiny)


def _dot(a: Sequence[Array], b: Sequence[Array]) -> Array:
    """Sum the products of all nine entries of two matrices."""
    return a[0] * b[0] + a[2] * b[2] + a[5] * b[5] + 2 * (a[1] * b[1] + a[3] * b[3] + a[4] * b[4])


def _null_vector(*arrays: Array) -> list[Array]:
    """Find a unit vector at right angles to the rows of the matrix less the eigenvalue."""
    size = _largest(arrays).astype(np.float64)
    xx, xy, yy, xz, yz, zz, value = (array / size for array in arrays)
    rows = np.array([[xx - value, xy, xz], [xy, yy - value, yz], [xz, yz, zz - value]])
    # The axes, made tiny, stand in where the rows are zero or parallel.
    spare = np.broadcast_to(1e-15 * np.eye(3)[..., None], rows.shape)
    first = _longest([*rows, spare[2]])
    vector = _longest([np.cross(first, row, axis=0) for row in (*rows, *spare)])
    vector = _longest([vector - (vector * first).sum(axis=0) * first])
    sign = np.where(vector.max(axis=0) < -vector.min(axis=0), -1, 1)
    return list((sign * vector + 0.0).astype(arrays[0].dtype))


def _longest(vectors: Sequence[Array]) -> Array:
    """Return, at each voxel, the longest of some vectors, scaled to length 1."""
    best, length2 = vectors[0], (vectors[0] ** 2).sum(axis=0)
    for vector in vectors[1:]:
        other = (vector**2).sum(axis=0)
        best, length2 = np.where(other > length2, vector, best), np.maximum(other, length2)
    return best / np.sqrt(length2)

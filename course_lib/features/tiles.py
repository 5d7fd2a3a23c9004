"""Laying one photo over another, and cutting both into tiles to compare (lesson 17)."""

import math
from typing import NamedTuple

import numpy as np

from ..filtering import smooth
from ..filtering.arguments import Array
from ..pyramids import resize
from .warping import depth, overlap, read, sources

TILE = 12  # The side of a tile, in pixels.
BLUR = 1.0  # Both photos are smoothed by this much before they are compared.
FLAT = 1e-4  # Of a photo's range: a tile that varies less shows only rounding.


class Pair(NamedTuple):
    """Two grey photos, and the homography from the first to the second."""

    first: Array
    second: Array
    matrix: Array


def shrunk(image: Array, factor: float) -> tuple[Array, Array]:
    """Return the image at no more than its own size, and the homography to the new pixels."""
    if factor >= 1:
        return image, np.eye(3)
    small = resize(image, factor, blur=0.5 * math.sqrt(1 - factor**2))  # It keeps its sharpness.
    fy, fx = np.divide(small.shape, image.shape)
    return small, np.array([[fx, 0, (fx - 1) / 2], [0, fy, (fy - 1) / 2], [0, 0, 1]])


def equally_clipped(pair: Pair) -> Pair:
    """Cut from each photo the shadows and highlights that the other has lost in their overlap."""
    x, y = sources(pair.matrix, pair.first.shape)
    inside = depth(x, y, pair.second.shape) >= 1
    if not inside.any():
        return pair
    row, col = y[inside].round().astype(int), x[inside].round().astype(int)
    seen = pair.first[inside], pair.second[row, col]
    dark, light = (max((abs(s - end) <= FLAT).mean() for s in seen) for end in (0, 1))
    if dark + light > 0.995:  # A drawing in black and white has nothing between the two.
        return pair
    first, second = (
        image.clip(*np.quantile(s, [dark, 1 - light]).astype(image.dtype))
        for image, s in zip(pair[:2], seen, strict=True)
    )
    return Pair(first, second, pair.matrix)


def at_size(pair: Pair, pixels: float) -> tuple[Pair, Array, Array]:
    """Shrink and smooth both photos alike, until their overlap has at most so many pixels.

    The homographies from the old pixels to the new ones are returned too.
    """
    points = overlap(pair.matrix, pair.first.shape, pair.second.shape)
    w = pair.matrix[2] @ [*points.mean(axis=0), 1]
    zoom = math.sqrt(abs(np.linalg.det(pair.matrix) / w**3))  # At the middle of the overlap.
    factor = min(1, zoom, math.sqrt(pixels / (pair.first.size * len(points) / 100**2)))
    (first, to_a), (second, to_b) = shrunk(pair.first, factor), shrunk(pair.second, factor / zoom)
    matrix = to_b @ pair.matrix @ np.linalg.inv(to_a)
    return Pair(smooth(first, BLUR), smooth(second, BLUR), matrix), to_a, to_b


def laid_over(pair: Pair) -> tuple[Array, Array]:
    """Return the second photo in the first's frame, and how deep each pixel lies in both."""
    x, y = sources(pair.matrix, pair.first.shape)
    row, col = np.arange(x.shape[0])[:, None], np.arange(x.shape[1])
    inside = np.minimum(depth(x, y, pair.second.shape), depth(col, row, x.shape))
    return read(pair.second, x, y, inside >= 0), inside


def cut(image: Array) -> Array:
    """Return one row for each tile of an image, padded with zeros to a whole number of them."""
    padded = np.pad(image, [(0, -n % TILE) for n in image.shape])
    tiles = padded.reshape(-1, TILE, padded.shape[1] // TILE, TILE).swapaxes(1, 2)
    return tiles.reshape(-1, TILE**2)


def centred_tiles(inside: Array, *images: Array) -> tuple[Array, list[Array]]:
    """Mark the tiles that lie mostly in the overlap, and return their values less their means."""
    valid = cut(inside > 3 * BLUR)  # Nearer to a border, the blur has mixed in what lies beyond.
    used = valid.mean(axis=1) > 0.5
    weight = valid[used].astype(np.float32)
    tiles = [cut(image)[used] for image in images]
    count = weight.sum(axis=1, keepdims=True)
    return used, [weight * (t - (weight * t).sum(axis=1, keepdims=True) / count) for t in tiles]


def correlations(a: Array, b: Array) -> tuple[Array, Array, Array]:
    """Return the correlation of each pair of centred tiles, and the length of each tile."""
    size_a, size_b = (np.linalg.norm(t, axis=1) + 1e-12 for t in (a, b))
    both_vary = np.minimum(size_a, size_b) > FLAT * TILE
    return both_vary * (a * b).sum(axis=1) / (size_a * size_b), size_a, size_b

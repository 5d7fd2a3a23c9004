"""The waves that the Laplacian only scales: cosines for free borders, or else Fourier's."""

import numpy as np
import scipy

from ..filtering.arguments import Array
from ..filtering.strips import by_rows, on_threads


def to_frequencies(image: Array, periodic: bool) -> tuple[Array, Array, Array]:
    """Return the orthonormal spectrum, and its frequencies along y and x. `image` is used up."""
    rows, cols = image.shape[:2]
    transform = scipy.fft.rfftn if periodic else scipy.fft.dctn
    spectrum = on_threads(transform, image, axes=(0, 1), norm="ortho", overwrite_x=True)
    turn = 2 * np.pi if periodic else np.pi
    return spectrum, turn * np.arange(rows) / rows, turn * np.arange(spectrum.shape[1]) / cols


def from_frequencies(spectrum: Array, shape: tuple[int, ...], periodic: bool) -> Array:
    """Undo `to_frequencies`, given the shape of the image."""
    transform = scipy.fft.irfftn if periodic else scipy.fft.idctn
    return on_threads(transform, spectrum, s=shape[:2], axes=(0, 1), norm="ortho", overwrite_x=True)


def laplacian_gains(omega_y: Array, omega_x: Array) -> Array:
    """Return what the Laplacian multiplies each wave by, but infinity for the mean, at (0, 0)."""
    gains = -4 * np.sin(omega_y[:, None] / 2) ** 2 - 4 * np.sin(omega_x / 2) ** 2
    if omega_y[0] == 0:
        gains[0, 0] = np.inf
    return gains


def divide_by_laplacian_gains(spectrum: Array, omega_y: Array, omega_x: Array) -> None:
    """Undo the Laplacian in place, which leaves a mean of zero."""

    def divide(rows: slice) -> None:
        np.atleast_3d(spectrum)[rows] /= laplacian_gains(omega_y[rows], omega_x)[..., None]

    by_rows(spectrum.shape, divide)

"""Convolution and correlation (lesson 01)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .arguments import Array, Axes, as_array, as_choice, as_image, as_integer, check_size
from .borders import MODES
from .extremes import saturate
from .sliding import DIRECT_TAPS, correlate_in_strips, sliding_band
from .sweeps import apply_bands


def convolve(
    image: ArrayLike,
    kernel: ArrayLike,
    *,
    mode: str = "reflect",
    stride: int = 1,
    axes: Axes = None,
) -> Array:
    """Convolve a signal or an image with a kernel: ``out[n] = sum(h[k] * f[n - k])``. Lesson 01.

    Parameters
    ----------
    image : array_like
        A signal, a grey image or a colour image, whose channels are filtered one by one.
    kernel : array_like
        Its origin, k = 0, is at index ``(len - 1) // 2``. On an image, a 1-D kernel acts along x.
    mode : {"reflect", "mirror", "nearest", "wrap", "constant", "valid", "renormalize"}
        The border rule. "valid" keeps only the outputs that need no rule. "renormalize" crops the
        kernel at the border and restores its sum.
    stride : int
        Keep every `stride`-th output along each filtered axis, starting with the first.
    axes : int or sequence of int, optional
        The axes of `image` that the axes of `kernel` act on; required for volumes.

    Returns
    -------
    ndarray
        The filtered image. It has the shape of `image`, unless "valid" or a stride shortens it.

    See Also
    --------
    correlate : The same without flipping the kernel.
    convolve_separable : Quicker, for a kernel that is a column times a row.

    Examples
    --------
    >>> convolve([0, 0, 1, 0, 0], [1, 2, 3])
    array([0., 1., 2., 3., 0.])
    >>> convolve([1, 4, 9, 16], [1, -1], mode="valid")
    array([3., 5., 7.])
    """
    return _slide(image, kernel, mode, stride, axes, flip=True)


def correlate(
    image: ArrayLike,
    kernel: ArrayLike,
    *,
    mode: str = "reflect",
    stride: int = 1,
    axes: Axes = None,
) -> Array:
    """Slide a kernel without flipping it: ``out[n] = sum(h[k] * f[n + k])``. Lesson 01.

    Parameters
    ----------
    image : array_like
        A signal, or a grey or colour image.
    kernel : array_like
        Its origin, k = 0, is at index ``(len - 1) // 2``. On an image, a 1-D kernel acts along x.
    mode : str
        The border rule, as for `convolve`.
    stride : int
        Keep every `stride`-th output along each filtered axis, starting with the first.
    axes : int or sequence of int, optional
        The axes to filter; required for volumes.

    Returns
    -------
    ndarray
        The filtered image. It has the shape of `image`, unless "valid" or a stride shortens it.

    See Also
    --------
    convolve : The same with the kernel flipped.

    Examples
    --------
    >>> correlate([0, 0, 1, 0, 0], [1, 2, 3])
    array([0., 3., 2., 1., 0.])
    """
    return _slide(image, kernel, mode, stride, axes, flip=False)


def convolve_separable(
    image: ArrayLike,
    kernels: Sequence[ArrayLike],
    *,
    mode: str = "reflect",
    stride: int = 1,
    axes: Axes = None,
) -> Array:
    """Convolve with the outer product of 1-D kernels, one pass an axis. Lesson 02.

    Parameters
    ----------
    image : array_like
        A signal, or a grey or colour image.
    kernels : sequence of array_like
        One for each filtered axis: for an image, the kernel along y and then the one along x.
    mode : str
        The border rule, as for `convolve`.
    stride : int
        Keep every `stride`-th output along each filtered axis, starting with the first.
    axes : int or sequence of int, optional
        The axes to filter; required for volumes.

    Returns
    -------
    ndarray
        The filtered image. It has the shape of `image`, unless "valid" or a stride shortens it.

    See Also
    --------
    convolve : With the whole kernel, separable or not.

    Examples
    --------
    >>> convolve_separable([[0, 0, 0], [0, 1, 0], [0, 0, 0]], [[1, 2, 1], [1, 0, -1]])
    array([[ 1.,  0., -1.],
           [ 2.,  0., -2.],
           [ 1.,  0., -1.]])
    """
    array, along = as_image(image, axes=axes)
    factors = [as_array(kernel, "kernels") for kernel in kernels] if np.iterable(kernels) else []
    if len(factors) != len(along) or any(factor.ndim != 1 for factor in factors):
        shapes = [factor.shape for factor in factors]
        raise ValueError(
            f"kernels has shapes {shapes}; pass a 1-D kernel for each of the axes {along}"
        )
    return convolve_axes(array, factors, along, mode, as_integer(stride, "stride", 1))


def convolution_matrix(
    kernel: ArrayLike, n: int, *, mode: str = "reflect", stride: int = 1
) -> Array:
    """Return the matrix M for which ``M @ f`` is ``convolve(f, kernel)`` on n samples. Lesson 01.

    Parameters
    ----------
    kernel : array_like
        A 1-D kernel.
    n : int
        The length of the signal.
    mode : str
        The border rule, as for `convolve`.
    stride : int
        Keep every `stride`-th row.

    Returns
    -------
    ndarray
        A dense matrix with a row for each output, and n columns.

    Examples
    --------
    >>> convolution_matrix([1, -1], 3, mode="valid")
    array([[-1.,  1.,  0.],
           [ 0., -1.,  1.]])
    """
    n = as_integer(n, "n", 1)
    check_size((n, n), f"n={n}")
    return convolve(np.eye(n), kernel, mode=mode, stride=stride, axes=0)


def convolve_axes(
    array: Array, kernels: Sequence[Array], axes: Sequence[int], mode: str, stride: int = 1
) -> Array:
    """Convolve an array that is already checked with one 1-D kernel along each of `axes`."""
    mode = as_choice(mode, "mode", MODES)
    passes = [(k[::-1], len(k) // 2, axis) for k, axis in zip(kernels, axes, strict=True)]
    return _one_axis_at_a_time(array, passes, mode, stride)


def _slide(
    image: ArrayLike, kernel: ArrayLike, mode: str, stride: int, axes: Axes, *, flip: bool
) -> Array:
    array, along = as_image(image, axes=axes)
    weights = as_array(kernel, "kernel")
    if weights.ndim == 1 and len(along) == 2 and axes is None:
        weights = weights[None, :]
    if weights.ndim != len(along):
        raise ValueError(
            f"kernel has shape {weights.shape}, but {len(along)} of the image's axes "
            f"{array.shape} are filtered; pass a {len(along)}-D kernel, or choose axes="
        )
    origins = [k // 2 if flip else (k - 1) // 2 for k in weights.shape]
    mode, stride = as_choice(mode, "mode", MODES), as_integer(stride, "stride", 1)
    return _correlate(array, np.flip(weights) if flip else weights, origins, along, mode, stride)


def _correlate(
    array: Array,
    weights: Array,
    origins: Sequence[int],
    axes: Sequence[int],
    mode: str,
    stride: int,
) -> Array:
    if mode == "renormalize":
        return _renormalized(array, weights, origins, axes, stride)
    if weights.size == max(weights.shape) <= DIRECT_TAPS:  # One row or one column.
        long = weights.shape.index(weights.size)
        passes = [
            (weights.ravel() if i == long else np.ones(1), origins[i], axis)
            for i, axis in enumerate(axes)
            if i == long or stride > 1
        ]
        return _one_axis_at_a_time(array, passes, mode, stride)
    check_fit(weights.shape, [array.shape[axis] for axis in axes], mode)
    return correlate_in_strips(array, weights, origins, axes, mode, stride)


def _one_axis_at_a_time(
    array: Array, passes: Sequence[tuple[Array, int, int]], mode: str, stride: int
) -> Array:
    """Correlate with each (weights, origin, axis)."""
    bands = {}
    for weights, origin, axis in passes:
        if mode == "renormalize" or len(weights) > DIRECT_TAPS:
            array = _correlate(array, weights, [origin], [axis], mode, stride)
        else:
            check_fit(weights.shape, (array.shape[axis],), mode)
            bands[axis] = sliding_band(weights, origin, array.shape[axis], mode, stride)
    return apply_bands(array, bands) if bands else array


def check_fit(shape: tuple[int, ...], lengths: Sequence[int], mode: str) -> None:
    """Refuse a kernel that leaves no "valid" output."""
    if mode == "valid" and any(k > n for k, n in zip(shape, lengths, strict=True)):
        raise ValueError(
            f"mode is 'valid', but a kernel of shape {shape} fits nowhere in {tuple(lengths)} "
            "samples; use a smaller kernel or another mode"
        )


def _renormalized(
    array: Array, weights: Array, origins: Sequence[int], axes: Sequence[int], stride: int
) -> Array:
    shape = [n if axis in axes else 1 for axis, n in enumerate(array.shape)]
    inside = _correlate(np.ones(shape), weights, origins, axes, "constant", stride)
    if min(abs(weights.sum()), np.abs(inside).min()) <= 1e-12 * np.abs(weights).sum():
        raise ValueError(
            "mode is 'renormalize', but the kernel or the part of it inside the image sums to 0, "
            "as a derivative does; use mode='reflect' or mode='nearest'"
        )
    result = _correlate(array, weights, origins, axes, "constant", stride)
    with np.errstate(over="ignore"):  # Rounding can take a mean of the largest numbers past them.
        result *= np.divide(weights.sum(), inside, out=inside)
    return saturate(result)

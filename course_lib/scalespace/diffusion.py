"""The linear scale space (lessons 13 and 14)."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, Axes, as_array, as_choice, as_image, as_number
from ..filtering.scales import PerAxis, as_spacing, per_axis
from .heat import Kernels, Waves, solver

MAX_SCALE = 1e30  # Any image is flat long before this; it keeps t / velocity² finite.


def diffuse(
    image: ArrayLike,
    t: PerAxis,
    *,
    mode: str = "reflect",
    axes: Axes = None,
    velocity: float | None = None,
    spacing: PerAxis | None = None,
) -> Array:
    """Return the image at the scale t = σ² of the discrete Gaussian scale space. Lesson 13.

    An impulse becomes exp(-t) In(t), whose variance is t. The mean is kept, diffusing by s and then
    by t is diffusing by s + t, and the cost is the same for every t.

    Parameters
    ----------
    image : array_like
        A signal, a grey or colour image, or, with `axes`, a volume or a sequence.
    t : float or sequence of float
        The scale, in pixels squared or in the units of `spacing` squared; a sequence has one for
        each of `axes`. 0 returns a copy.
    mode : {"reflect", "wrap"}
        Insulated or periodic borders: the two rules under which nothing flows out.
    axes : int or sequence of int, optional
        The axes along which to diffuse.
    velocity : float, optional
        For a sequence: the pixels per frame that put time on a par with space. The first of `axes`
        is time, and is blurred by σ / velocity frames.
    spacing : float or sequence of float, optional
        The distance between samples: one number, or one for each of `axes`.

    Returns
    -------
    ndarray
        The solution of ∂f/∂t = ½∇²f on the grid.

    See Also
    --------
    smooth : The sampled Gaussian of σ = √t, which is nearly the same from σ = 2 up.
    diffuse_explicit : The same equation, in small steps.

    Notes
    -----
    Each cosine wave is damped by exp(-t (1 - cos ω)). That would spread the rounding error of a
    huge value, such as a no-data mark, over the whole image. An image that holds one is convolved
    with the kernel instead, out to 8σ + 6 pixels, at a cost that grows with t.

    References
    ----------
    Lindeberg, "Scale-Space for Discrete Signals", 1990.

    Examples
    --------
    >>> diffuse([0, 0, 0, 0, 1, 0, 0, 0, 0], 1.0)[2:7].round(3)
    array([0.05 , 0.208, 0.466, 0.208, 0.05 ])
    """
    heat = _heat(image, mode, axes, velocity, spacing, once=True)
    return heat.level(
        _for_each_axis(t, "t", len(heat.axes))
    )  # Waves shrink by exp(-t (1 - cos ω)).


def scale_space(
    image: ArrayLike,
    ts: ArrayLike,
    *,
    mode: str = "reflect",
    axes: Axes = None,
    velocity: float | None = None,
    spacing: PerAxis | None = None,
) -> Iterator[Array]:
    """Yield ``diffuse(image, t)`` for each t of `ts`, a level at a time. Lesson 13.

    Memory does not grow with the number of scales. For the whole stack as one array, write
    ``np.stack(list(scale_space(image, ts)))``.

    Parameters
    ----------
    image : array_like
        A signal, a grey or colour image, or, with `axes`, a volume.
    ts : array_like
        The scales, as for `diffuse`: a list of numbers, or of rows with one for each of `axes`.
    mode : {"reflect", "wrap"}
        Insulated or periodic borders.
    axes : int or sequence of int, optional
        The axes along which to diffuse.
    velocity : float, optional
        For a sequence, as for `diffuse`.
    spacing : float or sequence of float, optional
        The distance between samples: one number, or one for each of `axes`.

    Returns
    -------
    iterator of ndarray
        A level for each scale.

    See Also
    --------
    gaussian_pyramid : Levels that also shrink.

    Examples
    --------
    >>> [level.round(2) for level in scale_space([0, 4], [0, 1, 100])]
    [array([0., 4.]), array([1.26, 2.74]), array([2., 2.])]
    """
    heat = _heat(image, mode, axes, velocity, spacing)
    return (heat.level(t) for t in _as_rows(ts, len(heat.axes)))


def differential_scale_space(
    image: ArrayLike,
    ts: ArrayLike,
    *,
    mode: str = "reflect",
    axes: Axes = None,
    spacing: PerAxis | None = None,
) -> Iterator[Array]:
    """Yield ∂f/∂t = ½∇²f for each t of `ts`, a level at a time. Lesson 14.

    Each level is a band-pass of the image that peaks near ω² = 2/t, with ω in radians per pixel.
    The integral over all t is the mean less the image.

    Parameters
    ----------
    image : array_like
        A signal, a grey or colour image, or, with `axes`, a volume.
    ts : array_like
        The scales, in pixels squared or in the units of `spacing` squared.
    mode : {"reflect", "wrap"}
        Insulated or periodic borders.
    axes : int or sequence of int, optional
        The axes along which to diffuse.
    spacing : float or sequence of float, optional
        The distance between samples: one number, or one for each of `axes`.

    Returns
    -------
    iterator of ndarray
        The rate of change at each scale, in grey levels per unit of t.

    See Also
    --------
    scale_bands : The change from each scale to the next.

    Examples
    --------
    >>> next(differential_scale_space([0, 0, 2, 0, 0], [0])).round(9) + 0
    array([ 0.,  1., -2.,  1.,  0.])
    """
    scales, heat = as_scales(ts), _heat(image, mode, axes, None, spacing)
    return (heat.change([t] * len(heat.axes)) for t in scales)


def scale_bands(
    image: ArrayLike,
    ts: ArrayLike,
    *,
    mode: str = "reflect",
    axes: Axes = None,
    spacing: PerAxis | None = None,
) -> Iterator[Array]:
    """Yield the detail lost on the way to each scale, and last the blur that is left. Lesson 14.

    The ``len(ts) + 1`` arrays add up to the image. The first is ``image - diffuse(image, ts[0])``,
    and `ts` must increase.

    Parameters
    ----------
    image : array_like
        A signal, a grey or colour image, or, with `axes`, a volume.
    ts : array_like
        The scales, as for `diffuse`: a list of numbers, or of rows with one for each of `axes`.
    mode : {"reflect", "wrap"}
        Insulated or periodic borders.
    axes : int or sequence of int, optional
        The axes along which to diffuse.
    spacing : float or sequence of float, optional
        The distance between samples: one number, or one for each of `axes`.

    Returns
    -------
    iterator of ndarray
        The bands from fine to coarse, and then the last level.

    See Also
    --------
    laplacian_pyramid : Bands that also shrink.

    Examples
    --------
    >>> sum(scale_bands([3, 1, 4, 1, 5], [1, 4, 16])).round(9)
    array([3., 1., 4., 1., 5.])
    """
    heat = _heat(image, mode, axes, None, spacing)
    rows = _as_rows(ts, len(heat.axes))
    for earlier, later in zip(rows, rows[1:], strict=False):
        if later == earlier or np.less(later, earlier).any():
            first, then = (f"{t[0]:g}" if np.ndim(ts) == 1 else t for t in (earlier, later))
            raise ValueError(f"ts has {then} after {first}; pass increasing scales")
    return _differences(heat.level(t) for t in [[0.0] * len(heat.axes), *rows])


def as_scales(ts: ArrayLike) -> list[float]:
    """Return one scale or a list of them, each checked."""
    scales = np.atleast_1d(as_array(ts, "ts"))
    if scales.ndim != 1:
        raise ValueError(f"ts has shape {scales.shape}; pass a flat list of scales")
    return [as_number(t, "an entry of ts", 0, MAX_SCALE) for t in scales.tolist()]


def _as_rows(ts: ArrayLike, count: int) -> list[list[float]]:
    rows = np.atleast_1d(as_array(ts, "ts"))
    if rows.shape[1:] not in ((), (count,)):
        raise ValueError(
            f"ts has shape {rows.shape}; pass a flat list of scales, or rows of {count}, "
            "with one for each axis"
        )
    return [_for_each_axis(t, "an entry of ts", count) for t in rows.tolist()]


def _for_each_axis(t: PerAxis, name: str, count: int) -> list[float]:
    return [as_number(entry, name, 0, MAX_SCALE) for entry in per_axis(t, name, count)]


def _heat(
    image: ArrayLike,
    mode: str,
    axes: Axes,
    velocity: float | None,
    spacing: PerAxis | None,
    *,
    once: bool = False,
) -> Waves | Kernels:
    array, along = as_image(image, axes=axes)
    mode, steps = as_choice(mode, "mode", ("reflect", "wrap")), [*as_spacing(spacing, len(along))]
    if velocity is not None and axes is None:
        raise ValueError(f"velocity is {velocity}, but no axis is time; list it first in axes=")
    steps[0] *= 1.0 if velocity is None else as_number(velocity, "velocity", 1e-6, 1e6)
    return solver(array, along, steps, mode, once=once)


def _differences(levels: Iterator[Array]) -> Iterator[Array]:
    finer = next(levels)
    for coarser in levels:
        yield finer - coarser
        finer = coarser
    yield finer

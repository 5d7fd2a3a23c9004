"""One step of Lucas and Kanade's method (lesson 18)."""

import numpy as np
from numpy.typing import ArrayLike

from ..derivatives import gradient
from ..filtering import smooth
from ..filtering.arguments import Array, as_number, as_sigma
from ..filtering.fill_values import warn_if_spread
from ..scalespace import StructureTensor
from .flow import Flow
from .frames import in_grey

FLAT = 1e-16  # An eigenvalue below this share of the window's mean square is rounding.
PARALLEL = 1e-12  # So is one below this share of the other eigenvalue.
HUGE = 1e140  # Divided by more than this, ordinary slopes have squares too small for a float.


def lucas_kanade(
    first: ArrayLike,
    second: ArrayLike,
    sigma: float = 1.0,
    rho: float = 4.0,
    *,
    cutoff: float = 0.01,
) -> Flow:
    """Measure a motion of about a pixel or less, by least squares in every window. Lesson 18.

    A pixel that keeps its brightness gives one equation, fx·dx + fy·dy + ft = 0, where ft is
    second - first. The normal equations of a window are S (dx, dy) = b, with the structure tensor S
    and b = -⟨(fx, fy)·ft⟩. The pseudoinverse solves them: on stripes it gives only the motion
    across them, and where the pictures are flat it gives zero. A pixel affects only the windows
    that reach it.

    Parameters
    ----------
    first, second : array_like
        Two pictures of one size, in the same light and units. Colours are averaged.
    sigma : float
        The scale of the derivatives, which are taken of the mean of the two pictures.
    rho : float
        The standard deviation of the Gaussian window.
    cutoff : float
        The smaller eigenvalue of S counts as zero up to this fraction of the larger.

    Returns
    -------
    Flow
        ``(dx, dy)``, with ``second[y + dy, x + dx] ≈ first[y, x]``.

    See Also
    --------
    optical_flow : Repeats such steps from coarse to fine, for larger motions.

    References
    ----------
    B. D. Lucas and T. Kanade, "An Iterative Image Registration Technique with an Application to
    Stereo Vision", 1981.

    Examples
    --------
    >>> y, x = np.indices((61, 61))
    >>> dx, dy = lucas_kanade(x**2 + y**2 + x * y, (x - 1) ** 2 + y**2 + (x - 1) * y, cutoff=0)
    >>> float(dx[30, 30].round(6)), float(abs(dy[30, 30]).round(6))
    (1.0, 0.0)
    """
    frames, dtype = in_grey(first=first, second=second)
    sigma, rho, cutoff = as_sigma(sigma), as_sigma(rho, "rho"), as_number(cutoff, "cutoff", 0, 1)
    before, after = _in_one_unit(*frames)
    fx, fy = gradient((before + after) / 2, sigma)
    ft = smooth(after - before, sigma)
    xx, xy, yy, xt, yt = (smooth(p, rho) for p in (fx * fx, fx * fy, fy * fy, fx * ft, fy * ft))

    # The pseudoinverse: divide along each eigenvector of S by its eigenvalue, if that is not zero.
    large, small = (tensor := StructureTensor(xx, xy, yy)).eigenvalues
    cos, sin = np.cos(tensor.direction), np.sin(tensor.direction)
    zero = FLAT * smooth(before**2 + after**2, rho) + PARALLEL * large
    across = -(cos * xt + sin * yt) / np.where(large > zero, large, np.inf)
    along = -(cos * yt - sin * xt) / np.where(small > zero + cutoff * large, small, np.inf)
    dx, dy = cos * across - sin * along, sin * across + cos * along
    return Flow(dx.astype(dtype), dy.astype(dtype))


def _in_one_unit(first: Array, second: Array) -> tuple[Array, Array]:
    """Divide both by their largest value, which keeps the motion and lets no square overflow."""
    unit = max(abs(first).max(), abs(second).max()) or 1.0
    if unit > HUGE:
        warn_if_spread(first=first, second=second)
    return first / unit, second / unit

"""Places that can be located in every direction (lesson 17)."""

from numpy.typing import ArrayLike

from ..filtering.arguments import Array
from ..scalespace import structure_tensor


def corner_strength(
    image: ArrayLike, sigma: float = 1.0, rho: float = 2.0, *, mode: str = "reflect"
) -> Array:
    """Return μ₂, the smaller eigenvalue of the structure tensor. Lesson 17.

    Shift a window by one pixel in the direction in which that shows least, and μ₂ is the mean
    squared change. It is 0 on flat ground and along a straight edge, and peaks near corners.

    Parameters
    ----------
    image : array_like
        A grey or colour image. Each channel has its own strength.
    sigma : float
        The scale of the gradient.
    rho : float
        The width of the Gaussian window.
    mode : str
        What lies beyond the border, as in `convolve`.

    Returns
    -------
    ndarray
        Of the image's shape, in (grey levels per pixel)².

    See Also
    --------
    detect_keypoints : Places that also have a scale, a direction and a description.

    References
    ----------
    J. Shi and C. Tomasi, "Good Features to Track", 1994.

    Examples
    --------
    >>> import numpy as np
    >>> y, x = np.indices((60, 60))
    >>> strength = corner_strength((x >= 30) & (y >= 30))
    >>> float(strength[31, 31].round(2)), float(strength[50, 30].round(2))
    (0.02, 0.0)
    """
    return structure_tensor(image, sigma, rho, mode=mode).eigenvalues[1]

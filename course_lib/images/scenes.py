"""Drawn scenes whose hidden parts are known, to score editing and Retinex against."""

import itertools

import numpy as np

from ..filtering.arguments import Array, as_integer, as_number
from .patterns import Size, coordinates

# The letters S, L, O, P and E as the corners (x, y) of pen strokes, in a box 4 wide and 8 high.
STROKES = (
    ((4, 1), (3, 0), (1, 0), (0, 1), (0, 3), (1, 4),
     (3, 4), (4, 5), (4, 7), (3, 8), (1, 8), (0, 7)),
    ((0, 0), (0, 8), (4, 8)),
    ((1, 0), (3, 0), (4, 1), (4, 7), (3, 8), (1, 8), (0, 7), (0, 1), (1, 0)),
    ((0, 8), (0, 0), (3, 0), (4, 1), (4, 3.5), (3, 4.5), (0, 4.5)),
    ((4, 0), (0, 0), (0, 4), (3, 4), (0, 4), (0, 8), (4, 8)),
)  # fmt: skip
PAINTS = np.geomspace(0.15, 1, 8)  # Any two differ by at least 0.27 in the logarithm.


def lettered_sign(size: Size = (200, 400), *, lettering: bool = True) -> tuple[Array, Array]:
    """Draw an unevenly lit red sign that reads SLOPE, and return (image, mask). Lesson 08.

    Parameters
    ----------
    size : int or (int, int)
        A side, or (rows, cols).
    lettering : bool
        False leaves the sign blank, which is what a perfect `erase` would give.

    Returns
    -------
    image : ndarray
        In colour, from 0 to 1.
    mask : ndarray of bool
        True on the letters and a margin around them.

    Examples
    --------
    >>> image, mask = lettered_sign()
    >>> blank, _ = lettered_sign(lettering=False)
    >>> image.shape, bool((image == blank)[~mask].all())
    ((200, 400, 3), True)
    """
    x, y = coordinates(size)
    unit = min(x.shape[0] / 24, x.shape[1] / 48)  # Pixels to one unit of STROKES.
    x, y = x / unit, y / unit
    plate = np.hypot((np.abs(x) - 18).clip(min=0), (np.abs(y) - 6).clip(min=0))
    pen = _distance_to_lettering(x, y)
    white, red = (0.97, 0.96, 0.92), (0.85, 0.16, 0.12)
    layers = [(3.6 - plate, white), (2.8 - plate, red)] + [(0.65 - pen, white)] * bool(lettering)
    image = np.full((*x.shape, 3), (0.5, 0.72, 0.95))
    for depth, paint in layers:
        image += (depth * unit + 0.5).clip(0, 1)[..., None] * (paint - image)
    light = 0.55 + 0.45 * np.exp(-((x + 14) ** 2 + (y + 8) ** 2) / 900)
    return image * light[..., None], pen < 0.65 + 2 / unit


def mondrian(
    size: Size = 256,
    *,
    light_ratio: float = 4.0,
    shadow: float = 1.0,
    color: bool = False,
    seed: int = 0,
) -> tuple[Array, Array, Array]:
    """Draw overlapping papers in uneven light: (image, reflectance, illumination). Lesson 09.

    Parameters
    ----------
    size : int or (int, int)
        A side, or (rows, cols).
    light_ratio : float
        The light falls smoothly by this factor, from 1 at a lamp near the top right corner.
    shadow : float
        A shadow with a hard, slanting edge divides the light at the lower left by this factor.
    color : bool
        Whether the papers are coloured. The light is white, and has the shape of the image.
    seed : int
        Chooses the papers. The topmost is always white, with reflectance 1.

    Returns
    -------
    image, reflectance, illumination : ndarray
        Of one shape, and at most 1. The first is the product of the others.

    Examples
    --------
    >>> image, reflectance, illumination = mondrian()
    >>> bool((image == reflectance * illumination).all()), float(illumination.min())
    (True, 0.25)
    """
    light_ratio = as_number(light_ratio, "light_ratio", 1, 1e6)
    shadow = as_number(shadow, "shadow", 1, 1e6)
    rng = np.random.default_rng(as_integer(seed, "seed", 0, 2**63))
    x, y = coordinates(size)
    x, y = x / x.shape[1], y / y.shape[0]
    boxes = rng.uniform((-0.45, -0.45, 0.08, 0.08), (0.45, 0.45, 0.22, 0.22), (24, 4))
    paper = np.zeros(x.shape, dtype=np.intp)
    for number, (x0, y0, half_width, half_height) in enumerate(boxes, start=1):
        paper[(np.abs(x - x0) < half_width) & (np.abs(y - y0) < half_height)] = number
    paints = rng.choice(PAINTS, (len(boxes) + 1, 3))
    paints[-1] = 1
    glow = np.exp(-((x - 0.4) ** 2 + (y + 0.3) ** 2) / 0.8)
    light = light_ratio ** ((glow - glow.max()) / (np.ptp(glow) or 1))
    light[y - 0.7 * x > 0.15] /= shadow
    reflectance = paints[paper] if color else paints[paper, 0]
    illumination = np.dstack([light] * 3) if color else light
    return reflectance * illumination, reflectance, illumination


def _distance_to_lettering(x: Array, y: Array) -> Array:
    nearest = np.full(x.shape, np.inf)
    for place, corners in enumerate(STROKES):
        left = 7 * place - 16
        for (x0, y0), (x1, y1) in itertools.pairwise(corners):
            u, v, run, rise = x[:1] - left - x0, y[:, :1] + 4 - y0, x1 - x0, y1 - y0
            along = ((u * run + v * rise) / (run**2 + rise**2)).clip(0, 1)
            np.minimum(nearest, (u - along * run) ** 2 + (v - along * rise) ** 2, out=nearest)
    return np.sqrt(nearest)

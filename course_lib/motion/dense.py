"""A shift for every pixel, found from coarse to fine (lesson 18)."""

import numpy as np
from numpy.typing import ArrayLike

from ..derivatives import gradient
from ..filtering import smooth
from ..filtering.arguments import Array, as_integer, as_sigma
from ..pyramids import pyramid_expand
from .flow import Flow, stays_inside, warp_by_flow
from .frames import as_frames, better, coarse_to_fine, mismatch

SIGMA = 0.6  # The scale of the slopes, in a level's own pixels.
DAMPING = 0.01  # Added to both eigenvalues of S. Those of clear texture are about 0.3.
NEIGHBOURS = (12, 3)  # How far away, in a level's own pixels, a better flow is looked for.
MARGIN = 2  # Nearer to the border, the slopes depend on pixels that were made up.
MAX_STEPS = 100


def optical_flow(
    first: ArrayLike,
    second: ArrayLike,
    *,
    rho: float = 3.0,
    levels: int | None = None,
    steps: int = 3,
) -> Flow:
    """Measure how far every pixel has moved between two pictures. Lesson 18.

    At each level of a Gaussian pyramid, coarsest first: enlarge and double the flow so far, correct
    it by Lucas-Kanade steps, and let each pixel take a neighbour's flow if that fits it better.
    The levels are compared as local contrast, so the exposure may differ.

    Every pixel gets an answer, but that of a flat or hidden pixel is a guess from its surroundings.
    A thing that moves further than its own width is usually missed.

    Parameters
    ----------
    first, second : array_like
        Two pictures of one size. Colours are averaged.
    rho : float
        The standard deviation of the Gaussian window. A larger one resists noise, and blurs the
        outlines of moving things.
    levels : int, optional
        The most levels to use; each doubles the reach. None is shorter than 8 pixels.
    steps : int
        How many Lucas-Kanade steps to take at each level, from 1 to 100.

    Returns
    -------
    Flow
        ``(dx, dy)``, with ``second[y + dy, x + dx] ≈ first[y, x]``. The work is done in float32,
        whatever the type of the result.

    See Also
    --------
    lucas_kanade : One step, for motions of about a pixel.
    find_shift : One shift for the whole picture.
    warp_by_flow : Undoes the flow.

    References
    ----------
    B. D. Lucas and T. Kanade, "An Iterative Image Registration Technique with an Application to
    Stereo Vision", 1981. Trying the neighbours' answers is the idea of C. Barnes, E. Shechtman,
    A. Finkelstein and D. B. Goldman, "PatchMatch", 2009.

    Examples
    --------
    >>> scene = np.random.default_rng(0).random((140, 140))
    >>> dx, dy = optical_flow(scene[:128, 9:137], scene[4:132, :128])
    >>> float(dx[64, 64].round(1)), float(dy[64, 64].round(1))
    (9.0, -4.0)
    """
    (before, after), dtype = as_frames(first=first, second=second)
    rho, steps = as_sigma(rho, "rho"), as_integer(steps, "steps", 1, MAX_STEPS)
    pairs = coarse_to_fine(before, after, levels)
    flow = np.zeros((2, *pairs[0][0].shape), np.float32)
    for level, (a, b) in enumerate(pairs):
        if level > 0:
            # Mend the outlines at the coarser level, then enlarge its flow and double it.
            flow = _borrowed(*pairs[level - 1], flow, rho)
            flow = 2 * np.stack([pyramid_expand(part, a.shape) for part in flow])
        # In case coarser levels were misled, the first step is also tried from no motion.
        carried, fresh = _corrected(a, b, flow, rho), _corrected(a, b, 0 * flow, rho)
        flow = better(a, b, carried, fresh)
        for _ in range(steps - 1):
            flow = _corrected(a, b, flow, rho)
    return Flow(*flow.astype(dtype))


def _corrected(first: Array, second: Array, flow: Array, rho: float) -> Array:
    """Take one Lucas-Kanade step in every window, starting from the window's mean flow."""
    moved = warp_by_flow(second, flow)
    fx, fy = gradient((first + moved) / 2, SIGMA) * stays_inside(first.shape, flow, MARGIN)
    # A pixel says fx·ex + fy·ey + ft = 0 of the motion e = d - flow that the warp has left. Its
    # neighbours were warped by other amounts, so write that as an equation for d, which they share.
    ft = smooth(moved - first, SIGMA) - fx * flow[0] - fy * flow[1]
    xx, xy, yy, xt, yt = (smooth(p, rho) for p in (fx * fx, fx * fy, fy * fy, fx * ft, fy * ft))

    # Solve (S + εI) d = b + ε·mean: in a direction that S cannot see, d stays at the mean.
    xx, yy = xx + DAMPING, yy + DAMPING
    bx, by = DAMPING * smooth(flow[0], rho) - xt, DAMPING * smooth(flow[1], rho) - yt
    return np.stack([yy * bx - xy * by, xx * by - xy * bx]) / (xx * yy - xy * xy)


def _borrowed(first: Array, second: Array, flow: Array, rho: float) -> Array:
    """Let each pixel try the flow above, below, left and right of it, and keep the best.

    A window on an outline mixes two motions, and at a coarse level that spoils a wide strip.
    """
    least = smooth(mismatch(first, second, flow), rho)
    for distance in NEIGHBOURS:
        for axis, offset in (1, distance), (1, -distance), (2, distance), (2, -distance):
            offered = flow.take(np.arange(flow.shape[axis]) + offset, axis, mode="clip")
            cost = smooth(mismatch(first, second, offered), rho)
            flow, least = np.where(cost < least, offered, flow), np.minimum(cost, least)
    return flow

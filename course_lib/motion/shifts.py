"""One shift for a whole picture, found from coarse to fine (lesson 18)."""

import numpy as np
from numpy.typing import ArrayLike

from ..derivatives import gradient
from ..filtering import smooth
from ..filtering.arguments import Array
from .flow import stays_inside, warp_by_flow
from .frames import as_frames, better, coarse_to_fine, standardized

SIGMA = 0.8  # The scale of the slopes, in a level's own pixels.
STEPS = 20  # The most at one level. Two or three usually do.
SETTLED = 0.005  # A step shorter than this many pixels ends a level.
CUTOFF = 0.01  # As in `lucas_kanade`.
MARGIN = 6  # Nearer to the border, local contrast depends on pixels that were made up.
FRAME = 0.1  # The share of a plate, on each side, that may hold its frame and not the scene.


def find_shift(first: ArrayLike, second: ArrayLike, *, levels: int | None = None) -> Array:
    """Measure how far a whole picture has moved, to a fraction of a pixel. Lesson 18.

    At each level of a Gaussian pyramid, coarsest first: double the shift so far, undo it, and
    correct it by Lucas-Kanade steps whose window is the whole picture. The levels are compared as
    local contrast, so the exposure may differ.

    It reaches about a seventh of the shorter side. Beyond that, or if the pictures are turned,
    zoomed or unrelated, the result is wrong without warning: check it with `warp_by_flow`.

    Parameters
    ----------
    first, second : array_like
        Two pictures of one size. Colours are averaged.
    levels : int, optional
        The most levels to use; each doubles the reach. None is shorter than 8 pixels.

    Returns
    -------
    ndarray
        The two numbers ``(dx, dy)``, with ``second[y + dy, x + dx] ≈ first[y, x]``. Along stripes,
        and on flat pictures, the shift is zero.

    See Also
    --------
    optical_flow : A shift for every pixel.
    align_plates : For pictures in which light and dark may have changed places.

    Examples
    --------
    >>> scene = np.random.default_rng(0).random((140, 140))
    >>> find_shift(scene[:128, 9:137], scene[4:132, :128]).round(1)
    array([ 9., -4.])
    """
    (before, after), dtype = as_frames(first=first, second=second)
    shift = np.zeros(2)
    for a, b in coarse_to_fine(before, after, levels):
        # In case coarser levels were misled, the first two steps are also tried from no motion.
        carried, fresh = 2 * shift, np.zeros(2)
        for _ in range(2):
            carried, fresh = _corrected(a, b, carried), _corrected(a, b, fresh)
        shift = better(a, b, carried, fresh)
        for _ in range(STEPS):
            previous, shift = shift, _corrected(a, b, shift)
            if np.hypot(*(shift - previous)) < SETTLED:
                break
    return shift.astype(dtype)


def _corrected(first: Array, second: Array, shift: Array) -> Array:
    """Undo `shift`, solve fx·dx + fy·dy + ft = 0 by least squares for what is left, and add it."""
    moved, seen = warp_by_flow(second, shift), stays_inside(first.shape, shift, MARGIN)
    fx, fy = gradient((first + moved) / 2, SIGMA)
    slopes, ft = np.array([fx[seen], fy[seen]], float), smooth(moved - first, SIGMA)[seen]
    return shift - np.linalg.pinv(slopes @ slopes.T, CUTOFF) @ (slopes @ ft)


def align_plates(red: ArrayLike, green: ArrayLike, blue: ArrayLike) -> Array:
    """Make one colour picture of three that were taken through colour filters. Lesson 18.

    A red thing is light on one plate and dark on the next, but its outline is on both. So the
    shifts are measured between gradient magnitudes. The outer tenth of each plate is left out of
    that, since a scan often has a frame there.

    Parameters
    ----------
    red, green, blue : array_like
        Grey pictures of one size, displaced by up to about a tenth of the shorter side.

    Returns
    -------
    ndarray
        Shape (rows, cols, 3). Green stays where it is. Where red or blue has no data, its
        nearest pixel is repeated.

    See Also
    --------
    find_shift : The shift of one plate, given the two gradient magnitudes.

    Examples
    --------
    >>> plate = np.zeros((64, 64))
    >>> plate[20:40, 25:45] = 1
    >>> colour = align_plates(np.roll(plate, 3, axis=0), plate, 1 - np.roll(plate, -2, axis=1))
    >>> bool(abs(colour - np.dstack([plate, plate, 1 - plate])).max() < 0.05)
    True
    """
    plates, dtype = as_frames(red=red, green=green, blue=blue)
    middle = tuple(slice(int(FRAME * n), n - int(FRAME * n)) for n in plates[0].shape)
    edges = [gradient(standardized(plate[middle]), 1.0).magnitude for plate in plates]
    for channel in 0, 2:
        plates[channel] = warp_by_flow(plates[channel], find_shift(edges[1], edges[channel]))
    return np.dstack(plates).astype(dtype)

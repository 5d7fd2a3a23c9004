"""Whether the pixels bear an alignment out, and only that one (lesson 17)."""

import itertools

import numpy as np
import scipy

from ..filtering import smooth
from ..filtering.arguments import Array
from .tiles import BLUR, Pair, centred_tiles, correlations, cut, laid_over

ALIKE = 0.8  # Two tiles with this correlation show the same thing.
NUDGES = list(itertools.product((0, -2, 2), repeat=2))  # Parallax may move a tile this far.


def agreement(pair: Pair) -> float:
    """Return the share of the overlap's tiles that are alike in both photos.

    Faint tiles count less, since they may show only noise. The middle counts most, because frames
    and captions lie at the rim, and so do the worst faults of a lens.
    """
    warped, inside = laid_over(pair)
    nudged = [np.roll(warped, nudge, axis=(0, 1)) for nudge in NUDGES]
    used, (a, *tries) = centred_tiles(inside, pair.first, *nudged)
    if used.sum() < 4:
        return 0.0
    alike = np.max([correlations(a, b)[0] for b in tries], axis=0)
    _, size_a, size_b = correlations(a, tries[0])
    contrast = np.maximum(size_a / size_a.mean(), size_b / size_b.mean())
    votes = cut(inside.clip(0)).mean(axis=1)[used] * np.minimum(2 * contrast, 1) ** 2
    return float(votes @ (alike > ALIKE) / votes.sum())


def repetition(pair: Pair) -> tuple[float, float]:
    """Return how well the overlap fits elsewhere, as a share of how well it fits where it is.

    The first number is for the best other shift, and the second for the best half turn.
    """
    warped, inside = laid_over(pair)
    mask = (inside > 3 * BLUR).astype(float)
    a, b = _detail(pair.first, mask), _detail(warped, mask)
    shifted, turned = _fits(a, b, mask, mask), _fits(a, np.flip(b), mask, np.flip(mask))
    row, col = np.subtract(mask.shape, 1)  # No shift at all.
    ours = max(shifted[row, col], 1e-9)
    rival = shifted == scipy.ndimage.maximum_filter(shifted, 5)
    rival[row - 3 : row + 4, col - 3 : col + 4] = False
    return float(shifted[rival].max(initial=0) / ours), float(turned.max() / ours)


def _detail(image: Array, mask: Array) -> Array:
    """Return the image less its local mean, within the mask."""
    return mask * (image - smooth(mask * image, 2) / (smooth(mask, 2) + 1e-9))


def _fits(a: Array, b: Array, mask_a: Array, mask_b: Array) -> Array:
    """Return the correlation of a with b at each shift that keeps a third of the mask; else 0."""

    def slid(f: Array, g: Array) -> Array:
        spectrum = np.fft.rfft2(f, size) * np.fft.rfft2(np.flip(g), size)
        return np.fft.irfft2(spectrum, size)

    size = 2 * len(a), 2 * a.shape[1]
    energy = np.maximum(slid(a**2, mask_b) * slid(mask_a, b**2), (a**2).sum() * (b**2).sum() / 100)
    return slid(a, b) / np.sqrt(energy + 1e-30) * (slid(mask_a, mask_b) > mask_a.sum() / 3)

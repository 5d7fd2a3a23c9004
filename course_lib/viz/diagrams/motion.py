"""Pictures and drawings of lesson 18."""

import numpy as np
from skimage.data import stereo_motorcycle

import course_lib as cl
from course_lib import viz

from ...filtering.arguments import Array
from ..panels import Panel


def motorcycle() -> tuple[Array, Array, Array]:
    """Return Middlebury's stereo pair in grey at half size, and the true dx; NaN where unknown.

    The three files are installed with scikit-image, so nothing is downloaded.
    """
    left, right, disparity = stereo_motorcycle()
    first, second = (cl.pyramid_reduce(cl.to_gray(photo) / 255) for photo in (left, right))
    return first, second, np.where(np.isfinite(disparity), -disparity / 2, np.nan)[::2, ::2]


def plates() -> tuple[Array, Array, Array]:
    """Cut a red, a green and a blue plate from one photo. Red to blue is a shift of (-14, 11)."""
    photo = cl.sample("astronaut")
    corners = [(250, 40), (244, 45), (239, 54)]
    red, green, blue = (photo[y : y + 220, x : x + 220, k] for k, (y, x) in enumerate(corners))
    return red, green, blue


def three_tiles(shift: int) -> Array:
    """Lay a large, a small and a plain tile on grass, `shift` pixels to the right. Add noise."""
    scene, gravel = 0.25 + 0.5 * cl.sample("grass")[:150, :420], 0.3 + 0.7 * cl.sample("gravel")
    scene[35:115, 20 + shift : 100 + shift] = gravel[:80, :80]
    scene[69:81, 180 + shift : 192 + shift] = gravel[100:112, 100:112]
    scene[35:115, 280 + shift : 360 + shift] = 0.85
    return cl.add_noise(scene, 0.01, seed=shift)


def flow_panel(flow: cl.Flow, title: str, *, every: int = 16) -> Panel:
    """Show a flow's length as a shade, under arrows of true length. Neither depends on hue."""
    longest = float(flow.magnitude[every // 2 :: every, every // 2 :: every].max())
    arrows = viz.arrows(*flow, every=every, length=(longest or 1) / every, color="sky")
    return viz.strength(flow.magnitude, title, arrows, label="pixels")

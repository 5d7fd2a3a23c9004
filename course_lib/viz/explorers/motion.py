"""Explorers of lesson 18."""

import numpy as np
from numpy.typing import ArrayLike

import course_lib as cl
from course_lib import viz

from ...filtering.arguments import Array
from ..diagrams.motion import motorcycle


def _pattern(name: str, x: Array, y: Array) -> Array:
    """Return stripes, or three sets of them laid over each other."""
    angles = [0.5] if name == "stripes" else [0.5, 1.6, 2.7]
    waves = [np.cos(0.3 * (x * np.cos(a) + y * np.sin(a)) + a) for a in angles]
    return 0.5 + 0.4 * np.mean(waves, axis=0)


def aperture() -> viz.Explorer:
    """A pattern that moves by one pixel, and the motions that twelve of its pixels allow."""
    x, y = cl.coordinates(61)
    ring = np.arange(12) * np.pi / 6
    rows, cols = (np.round(30 + 14 * part).astype(int) for part in (np.sin(ring), np.cos(ring)))

    def frame(angle: float, pattern: str) -> viz.Frame:
        dx, dy = np.cos(np.radians(angle)), np.sin(np.radians(angle))
        first, second = _pattern(pattern, x, y), _pattern(pattern, x - dx, y - dy)
        slopes = np.array(cl.gradient((first + second) / 2))[:, rows, cols].T
        changes = cl.smooth(second - first, 1)[rows, cols]
        lines = [
            [(-ft * g + side * np.hypot(*g) * g[::-1] * [1, -1]) / (g @ g) for side in (-3, 3)]
            for g, ft in zip(slopes, changes, strict=True)
        ]
        found = np.linalg.pinv(slopes.T @ slopes, 0.01) @ -(changes @ slopes)
        return viz.Frame(
            viz.picture(first, "Twelve pixels", viz.dots(cols, rows)),
            viz.plot(
                "The motions that each pixel allows",
                viz.dots(0, 0, label="no motion", color="blue", size=14, marker="+"),
                viz.paths(lines, color="gray", width=1),
                viz.dots(dx, dy, label="true motion", color="orange", size=17),
                viz.dots(*found, label="pseudoinverse", color="black", size=9, marker="s"),
                xlabel="dx (pixels)",
                ylabel="dy (pixels)",
                xlim=(-2.4, 2.4),
                ylim=(1.5, -1.5),
                aspect=3 / 4.8,
            ),
            widths=[1, 1.6],
            height=340,
            caption=f"The pattern moves by 1 pixel, and we measure {np.hypot(*found):.1f}",
        )

    return viz.Explorer(
        frame,
        alt="Slanting stripes, and a plane of motions in which the lines of all twelve pixels "
        "coincide. The true motion and the measured one lie at different places on that line.",
        angle=viz.Slider("direction (degrees)", range(0, 181, 15), 75),
        pattern=viz.Choice("pattern", ["stripes", "spots"]),
    )


def levels(pair: tuple[ArrayLike, ArrayLike] | None = None) -> viz.Explorer:
    """The flow of a pair, by default the motorcycle, from pyramids of one to five levels."""
    first, second = motorcycle()[:2] if pair is None else pair
    flows = {n: cl.optical_flow(first, second, levels=n) for n in range(1, 6)}
    left = {n: np.subtract(cl.warp_by_flow(second, flow), first) for n, flow in flows.items()}
    longest = viz.robust_limit(flows[5].magnitude)

    def frame(count: int) -> viz.Frame:
        return viz.Frame(
            viz.strength(flows[count].magnitude, "Distance moved", limit=longest, label="pixels"),
            viz.signed(left[count], "Second, warped, minus first", limit=0.5, label="grey levels"),
            height=300,
        )

    return viz.Explorer(
        frame,
        alt="With one level the map of distances is dark and blotchy, and the difference of the "
        "pictures shows the motorcycle twice, in red and in blue.",
        count=viz.Slider("levels", flows),
    )

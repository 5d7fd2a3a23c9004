"""Explorers of lesson 17."""

import numpy as np

import course_lib as cl
from course_lib import viz

from ..diagrams.keypoints_and_alignment import lines, side_by_side, two_views


def sliding_window() -> viz.Explorer:
    """How much a window changes under each small shift, on flat ground, an edge and a corner."""
    x, y = cl.coordinates((120, 240))
    inside = np.minimum(40 - (x + 0.5 * y), 75 + x - 0.4 * y)
    scene = 0.2 + 0.6 * cl.smooth(1.0 * (inside > 0) * (y > 0), 1.5)
    ticks = {shift + 6.0: str(shift) for shift in range(-6, 7, 3)}

    def frame(place: int) -> viz.Frame:
        around = scene[46:75, place - 14 : place + 15]
        moved = np.lib.stride_tricks.sliding_window_view(around, (17, 17))
        change = ((moved - moved[6, 6]) ** 2).mean(axis=(2, 3))
        return viz.Frame(
            viz.picture(scene, "A window", viz.box(place - 8.5, 51.5, 17, 17)),
            viz.strength(
                change,
                "Its change when shifted",
                limit=0.05,
                label="mean square",
                xlabel="shift in x",
                ylabel="shift in y",
                xticks=ticks,
                yticks=ticks,
            ),
            widths=[1.5, 1],
            height=280,
        )

    return viz.Explorer(
        frame,
        alt="A window on the straight top edge of a bright shape, and a map of its change under "
        "shifts, which has a dark horizontal valley.",
        place=viz.Slider("window at x", range(15, 226, 5), 100),
    )


def ratio_test() -> viz.Explorer:
    """The right and the wrong matches that pass the ratio test, on a pair cut from one photo."""
    first, second, truth = two_views(cl.sample("coffee", gray=True))
    a, b = cl.detect_keypoints(first, limit=400), cl.detect_keypoints(second, limit=400)
    both = side_by_side(first, second)

    def frame(ratio: float) -> viz.Frame:
        i, j = cl.match_descriptors(a, b, ratio=ratio).T
        p, q = a.positions[i], b.positions[j]
        right = np.linalg.norm(cl.apply_homography(truth, p) - q, axis=1) < 3
        marks = (
            lines(first, p[~right], q[~right], "orange"),
            lines(first, p[right], q[right], "sky"),
        )
        return viz.Frame(
            viz.picture(both, "Right matches are blue, and wrong ones orange", *marks),
            caption=f"{right.sum()} right and {(~right).sum()} wrong",
            height=340,
        )

    return viz.Explorer(
        frame,
        alt="Two views of a cup, joined by a tidy bundle of blue lines and a larger tangle of "
        "orange ones.",
        ratio=viz.Slider("ratio", np.arange(8, 21) / 20, 1.0, ".2f"),
    )

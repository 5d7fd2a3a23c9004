"""Optical flow against scikit-image and OpenCV, on a real pair whose motion was measured.

The pair is the motorcycle of the Middlebury 2014 stereo benchmark (Scharstein and others), as
scikit-image ships it. No method is told that the motion is horizontal.
"""

from collections.abc import Iterator
from functools import partial

import cv2
import numpy as np
from skimage.data import stereo_motorcycle
from skimage.registration import optical_flow_ilk

import course_lib as cl

from .measuring import figure, race, table, versus


def _rows(first: np.ndarray, second: np.ndarray, truth: np.ndarray) -> Iterator[list[str]]:
    as_bytes = [(255 * image).round().astype(np.uint8) for image in (first, second)]
    dis = cv2.DISOpticalFlow_create(cv2.DISOPTICAL_FLOW_PRESET_MEDIUM)
    methods = {
        "ours": lambda: np.array(cl.optical_flow(first, second)),
        "scikit-image `optical_flow_ilk`": lambda: optical_flow_ilk(first, second)[::-1],
        "OpenCV DIS, medium": lambda: dis.calc(*as_bytes, None).transpose(2, 0, 1),
    }

    flows = {}

    def agree(name: str, ours: np.ndarray, theirs: np.ndarray) -> bool:
        flows.update({"ours": ours, name: theirs})  # Kept, so that none is computed again to score.
        return bool(np.median(np.hypot(*(ours - theirs))) < 2)

    peers = {name: (work, partial(agree, name)) for name, work in methods.items() if name != "ours"}
    times = race(methods["ours"], peers, rounds=2)
    for name, (dx, dy) in flows.items():
        errors = np.hypot(dx - truth, dy)[np.isfinite(truth)]
        yield [
            " × ".join(map(str, first.shape)),
            "`optical_flow`" if name == "ours" else name,
            f"{errors.mean():.2f}",
            f"{np.median(errors):.2f}",
            figure(times[name]) if name == "ours" else versus(times["ours"], times[name]),
        ]


def flow() -> str:
    """Score and time each method, at the pair's own size and at half of it."""
    left, right, disparity = stereo_motorcycle()
    first, second = cl.to_gray(left) / 255, cl.to_gray(right) / 255
    rows = [
        *_rows(first, second, -disparity),
        *_rows(cl.pyramid_reduce(first), cl.pyramid_reduce(second), -disparity[::2, ::2] / 2),
    ]
    return table(["Size", "Method", "Mean error (pixels)", "Median error", "Time (ms)"], rows)

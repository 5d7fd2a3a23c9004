"""Drawings of lesson 00."""

from collections.abc import Sequence
from itertools import count

import numpy as np

from course_lib import viz

from ...filtering.arguments import Array

_PARTS = {
    ("Where does it change?", "blue"): [
        "Convolution",
        "Smoothing, frequency",
        "Finite differences",
        "Gaussian derivatives",
        "Hermite derivatives",
        "Laplacian and edges",
    ],
    ("Can we get it back?", "red"): ["Pseudoinverse", "Editing gradients", "Vision and Retinex"],
    ("How do we shrink it?", "green"): ["Gaussian pyramids", "Laplacian pyramids"],
    ("How large is it?", "purple"): [
        "Space and frequency",
        "Diffusion",
        "Scale selection",
        "Nonlinear diffusion",
    ],
}
_PART_FIVE = {
    ("What can we build?", "orange"): ["Oriented pyramids", "Keypoints, alignment", "Motion"]
}
_SITTINGS = {
    "02": ["02 Smoothing", "02b Waves, frequency"],
    "07": ["07 Pseudoinverse", "07b Poisson's equation"],
}


def lesson_lists(*, sittings: bool = False, part_five: bool = False) -> list[viz.Panel]:
    """For each part of the course, a column of numbered lessons under the part's question.

    With `sittings`, a number that has two notebooks gets a row for each. `part_five` adds
    a fifth column.
    """
    panels, numbers = [], (f"{number:02}" for number in count(1))
    split, bottom = (_SITTINGS, 6.9) if sittings else ({}, 5.9)
    for (question, color), lessons in (_PARTS | _PART_FIVE if part_five else _PARTS).items():
        names = []
        for lesson, number in zip(lessons, numbers, strict=False):
            names += split.get(number, [f"{number} {lesson}"])
        marks = []
        for row, name in enumerate(names):
            marks += [
                viz.box(0, row, 1, 0.8, color=color, fill=True),
                viz.text(0.04, row + 0.42, name, align="left", size=11 if part_five else 13),
            ]
        panels.append(viz.plot(question, *marks, xlim=(-0.01, 1.01), ylim=(bottom, -0.1)))
    return panels


def side_by_side(levels: Sequence[Array]) -> Array:
    """Lay colour images of falling size in a row on white, each at its true size."""
    rows = len(levels[0])
    margins = [((rows - len(level), 0), (0, 6), (0, 0)) for level in levels]
    return np.hstack(
        [np.pad(level, m, constant_values=1) for level, m in zip(levels, margins, strict=True)]
    )

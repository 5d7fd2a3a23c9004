"""A gradient at every pixel."""

import math
from typing import NamedTuple

import numpy as np

from ..filtering.arguments import Array, as_number
from ..filtering.strips import pointwise


class Gradient(NamedTuple):
    """The two partial derivatives of an image, in grey levels per pixel. Lessons 03 and 04.

    x runs to the right and y down, so positive angles turn clockwise on the screen.

    Attributes
    ----------
    dx, dy : ndarray
        The slopes to the right and downwards.

    Examples
    --------
    >>> g = Gradient(np.array([3.0]), np.array([4.0]))
    >>> g.magnitude, np.degrees(g.direction).round(1), g.along(0.0)
    (array([5.]), array([53.1]), array([3.]))
    """

    dx: Array
    dy: Array

    @property
    def magnitude(self) -> Array:
        """The steepest slope."""
        return np.hypot(self.dx, self.dy)

    @property
    def direction(self) -> Array:
        """The angle from the x axis to the steepest ascent, in radians from -π to π."""
        return np.arctan2(self.dy, self.dx)

    def along(self, angle: float) -> Array:
        """Return the slope in the direction `angle`, in radians."""
        angle = as_number(angle, "angle")
        return math.cos(angle) * self.dx + math.sin(angle) * self.dy


class Gradient3D(NamedTuple):
    """The three partial derivatives of a volume, per voxel or per unit of spacing. Lesson 04.

    Attributes
    ----------
    dx, dy, dz : ndarray
        The slopes along the last, the middle and the first of the three axes.

    Examples
    --------
    >>> g = Gradient3D(np.array([2.0]), np.array([-4.0]), np.array([4.0]))
    >>> g.magnitude, np.ravel(g.direction) * 3
    (array([6.]), array([ 1., -2.,  2.]))
    """

    dx: Array
    dy: Array
    dz: Array

    @property
    def magnitude(self) -> Array:
        """The steepest slope."""
        return pointwise(lambda dx, dy, dz: [np.hypot(np.hypot(dx, dy), dz)], *self)[0]

    @property
    def direction(self) -> tuple[Array, Array, Array]:
        """The (x, y, z) of the unit vector of steepest ascent; zero where the volume is flat."""
        length = self.magnitude
        length[length == 0] = 1
        return self.dx / length, self.dy / length, self.dz / length

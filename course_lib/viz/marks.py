"""What is drawn inside a panel: curves, points, arrows and labels.

Marks go in a `plot` or on top of an image, where x is the column and y the row. `color` is a name
from `style.COLORS` or any Matplotlib colour; left out, it is the next one of the palette. A mark
with a `label` appears in the legend.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from contourpy import contour_generator
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, PathPatch
from matplotlib.path import Path
from matplotlib.quiver import Quiver
from numpy.typing import ArrayLike

from ..filtering.arguments import Array


@dataclass(frozen=True)
class Mark:
    """`draw(axes, colour)` adds the artists; `x` and `y` are values that must be in view."""

    draw: Callable[[Axes, str], Sequence[Artist]]
    x: ArrayLike = ()
    y: ArrayLike = ()
    label: str = ""
    color: str | None = None
    key: dict[str, Any] = field(default_factory=dict)  # How the legend shows it, as a Line2D.


def _points(x: ArrayLike, y: ArrayLike | None) -> tuple[Array, Array]:
    first = np.atleast_1d(np.asarray(x, float))
    if y is None:
        return np.arange(len(first)), first
    second = np.atleast_1d(np.asarray(y, float))
    if first.shape != second.shape:
        raise ValueError(f"x has shape {first.shape} and y {second.shape}; pass one y for each x")
    return first, second


def _trace(x: ArrayLike, y: ArrayLike | None, label: str, color: str | None, **look: Any) -> Mark:
    xs, ys = _points(x, y)
    return Mark(
        lambda ax, c: [ax.add_artist(Line2D(xs, ys, color=c, **look))], xs, ys, label, color, look
    )


def line(
    x: ArrayLike,
    y: ArrayLike | None = None,
    *,
    label: str = "",
    color: str | None = None,
    style: str = "-",
    width: float = 2.4,
    marker: str = "",
) -> Mark:
    """A curve through the points. With one argument, that is y, and x is 0, 1, 2, ..."""
    return _trace(x, y, label, color, linestyle=style, linewidth=width, marker=marker)


def dots(
    x: ArrayLike,
    y: ArrayLike | None = None,
    *,
    label: str = "",
    color: str | None = None,
    size: float = 8,
    marker: str = "o",
) -> Mark:
    """Separate points."""
    return _trace(x, y, label, color, linestyle="", marker=marker, markersize=size)


def steps(
    x: ArrayLike, y: ArrayLike | None = None, *, label: str = "", color: str | None = None
) -> Mark:
    """A staircase, level around each sample."""
    return _trace(x, y, label, color, drawstyle="steps-mid")


def stems(
    x: ArrayLike, y: ArrayLike | None = None, *, label: str = "", color: str | None = None
) -> Mark:
    """Samples as points on stalks from zero."""
    xs, ys = _points(x, y)
    heads = dots(xs, ys, size=8 if len(xs) < 40 else 4)
    stalks = line(np.repeat(xs, 3), (ys[:, None] * [0, 1, np.nan]).ravel(), width=1.6)
    return Mark(
        lambda ax, c: [*stalks.draw(ax, c), *heads.draw(ax, c)],
        xs,
        [0, *ys],
        label,
        color,
        heads.key,
    )


def bars(
    x: ArrayLike, y: ArrayLike, *, label: str = "", color: str | None = None, width: float = 0.7
) -> Mark:
    """Bars from zero; name them with the panel's `xticks`."""
    xs, ys = _points(x, y)
    reach = [xs.min() - width / 2, xs.max() + width / 2]
    return Mark(
        lambda ax, c: ax.bar(xs, ys, width, color=c), reach, [0, *ys], label, color, {"lw": 8}
    )


def shade(
    x: ArrayLike, low: ArrayLike, high: ArrayLike, *, label: str = "", color: str | None = None
) -> Mark:
    """A tinted region between two curves or levels."""
    xs, lows, highs = np.broadcast_arrays(x, low, high)

    def draw(ax: Axes, c: str) -> list[Artist]:
        return [ax.fill_between(xs, lows, highs, color=c, alpha=0.2, linewidth=0)]

    return Mark(draw, xs, [*lows, *highs], label, color, {"linewidth": 8, "alpha": 0.2})


_GUIDE: dict[str, Any] = {"linestyle": "--", "linewidth": 1.6}


def hline(y: float, *, label: str = "", color: str = "gray") -> Mark:
    """A dashed guide across the panel."""
    return Mark(lambda ax, c: [ax.axhline(y, color=c, **_GUIDE)], (), [y], label, color, _GUIDE)


def vline(x: float, *, label: str = "", color: str = "gray") -> Mark:
    """A dashed guide down the panel."""
    return Mark(lambda ax, c: [ax.axvline(x, color=c, **_GUIDE)], [x], (), label, color, _GUIDE)


def text(
    x: float, y: float, words: str, *, color: str = "black", align: str = "center", size: float = 14
) -> Mark:
    """Words at a point."""
    return Mark(
        lambda ax, c: [ax.text(x, y, words, color=c, ha=align, va="center", size=size)], color=color
    )


def arrow(
    start: tuple[float, float], end: tuple[float, float], *, label: str = "", color: str = "black"
) -> Mark:
    """One arrow, from (x, y) to (x, y)."""
    look: dict[str, Any] = {"arrowstyle": "-|>", "mutation_scale": 20, "shrinkA": 0, "shrinkB": 0}

    def draw(ax: Axes, c: str) -> list[Artist]:
        return [ax.add_artist(FancyArrowPatch(start, end, color=c, linewidth=2, **look))]

    return Mark(draw, [start[0], end[0]], [start[1], end[1]], label, color)


def arrows(
    dx: ArrayLike, dy: ArrayLike, *, every: int = 1, length: float = 1.5, color: str = "orange"
) -> Mark:
    """A vector field on an image; the longest arrow spans `length` times the spacing `every`."""
    pick = (slice(every // 2, None, every),) * 2
    y, x = (index[pick] for index in np.indices(np.shape(dx)).astype(float))
    u, v = np.asarray(dx)[pick], np.asarray(dy)[pick]
    scale = (np.hypot(u, v).max() or 1) / (length * every)
    look: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": scale, "minlength": 0.5}
    return Mark(
        lambda ax, c: [ax.add_collection(Quiver(ax, x, y, u, v, color=c, **look), autolim=False)],
        color=color,
    )


def box(
    x: ArrayLike,
    y: float,
    width: float,
    height: float,
    *,
    color: str = "orange",
    fill: bool = False,
) -> Mark:
    """A rectangle that starts at (x, y), tinted if `fill` is set. Several x make a row of them."""
    xs = np.atleast_1d(np.asarray(x, float))
    first = np.array([(0, y), (width, y), (width, y + height), (0, y + height)])
    outline = Path.make_compound_path_from_polys(first + xs[:, None, None] * [1, 0])

    def draw(ax: Axes, c: str) -> list[Artist]:
        face = (c, 0.15 if fill else 0.0)
        return [ax.add_artist(PathPatch(outline, ec=c, fc=face, lw=2))]

    return Mark(draw, [*xs, *(xs + width)], [y, y + height], color=color)


def circles(
    x: ArrayLike, y: ArrayLike, radius: ArrayLike, *, label: str = "", color: str = "orange"
) -> Mark:
    """Rings, with radii in the units of the axes."""
    xs, ys = _points(x, y)
    across = 2 * np.broadcast_to(radius, xs.shape)

    def draw(ax: Axes, c: str) -> list[Artist]:
        place: dict[str, Any] = {"offsets": np.c_[xs, ys], "offset_transform": ax.transData}
        rings = EllipseCollection(across, across, 0, units="xy", ec=c, fc="none", lw=1.6, **place)
        return [ax.add_collection(rings, autolim=False)]

    return Mark(draw, xs, ys, label, color, {"linestyle": "", "marker": "o", "fillstyle": "none"})


def paths(
    curves: Sequence[Any], *, label: str = "", color: str | None = None, width: float = 1.6
) -> Mark:
    """Many curves in one colour, each an array of (x, y) rows."""
    x, y = np.concatenate([np.empty((0, 2)), *curves]).T

    def draw(ax: Axes, c: str) -> list[Artist]:
        return [ax.add_collection(LineCollection(curves, color=c, lw=width), autolim=False)]

    return Mark(draw, x, y, label, color, {"linewidth": width})


def contour(
    values: ArrayLike,
    levels: ArrayLike = 0.0,
    *,
    label: str = "",
    color: str = "orange",
    width: float = 1.6,
) -> Mark:
    """The curves along which an image takes the given levels."""
    grid = np.asarray(values, float)
    curves: list[Any] = []
    if min(grid.shape) > 1:
        tracer = contour_generator(z=grid)
        curves = [curve for level in np.atleast_1d(levels) for curve in tracer.lines(float(level))]
    return paths(curves, label=label, color=color, width=width)

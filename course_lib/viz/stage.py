"""Turning panels into pixels.

Matplotlib is slow at axes, ticks and legends and quick at lines, so a stage draws the former once.
Each picture then restores that background, writes the titles, pastes the images, and draws the
marks. Text and resizing are slow too, so a title or an image that has not changed is reused.
"""

from collections.abc import Hashable, Sequence
from functools import cache
from itertools import groupby

import numpy as np
from matplotlib import colormaps, ticker
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import IdentityTransform
from PIL import Image

from ..filtering.arguments import Array
from .layout import Layout, Place, below_axis, below_bar, title_lines
from .panels import Axis, Panel, Scale, angle_colors
from .style import DPI, styled

CAPTION = 38


def scenery(panels: Sequence[Panel | None], layout: Layout) -> Hashable:
    """Return all that a stage's background depends on: equal scenery can share a stage."""
    fixed = [
        (p.x, p.y, p.scale, tuple((m.label, m.color) for m in p.marks if m.label))
        for p in panels
        if p
    ]
    return layout, tuple(fixed)


class Stage:
    """The fixed parts of a figure, on which panels with the same scenery are drawn quickly."""

    def __init__(self, panels: Sequence[Panel | None], layout: Layout, *, caption: bool) -> None:
        self.width, self.height = layout.width, layout.height + CAPTION * caption
        self.places = [place for place in layout.places if place]
        with styled():
            self.figure = Figure((self.width / DPI + 1e-6, self.height / DPI + 1e-6), DPI)
            self.canvas = FigureCanvasAgg(self.figure)
            shown = [panel for panel in panels if panel]
            self.axes = [self._axes(*pair) for pair in zip(shown, self.places, strict=True)]
            self._color_bars(shown)
            self.canvas.draw()
        self.background = self.canvas.copy_from_bbox(self.figure.bbox)
        self._written: dict[tuple[float, float], tuple[str, object]] = {}
        self._painted: dict[Axes, tuple[Array, Array]] = {}

    def draw(self, panels: Sequence[Panel | None], caption: str = "") -> Image.Image:
        """Return the picture of these panels."""
        self.canvas.restore_region(self.background)
        pixels = np.asarray(self.canvas.buffer_rgba())
        shown = list(zip(filter(None, panels), self.places, self.axes, strict=True))
        with styled():
            for panel, at, _ in shown:
                title = "\n".join(title_lines(panel.title, at.room))
                self._write(title, at.left + at.width / 2, at.top - 9, at.room)
            self._write(caption, self.width / 2, self.height - 10, self.width - 20)
            for panel, at, ax in shown:
                if panel.values is not None and panel.scale is not None:
                    patch = self._patch(panel.values, panel.scale, at, ax)
                    pixels[at.top : at.top + at.height, at.left : at.left + at.width] = patch
                for mark in panel.marks:
                    for artist in mark.draw(ax, mark.color or "black"):
                        ax.draw_artist(artist)
                        artist.remove()
        return Image.fromarray(pixels).convert("RGB")

    def _patch(self, values: Array, scale: Scale, at: Place, ax: Axes) -> Array:
        levels = _levels(values, scale)
        if ax not in self._painted or not np.array_equal(levels, self._painted[ax][0]):
            self._painted[ax] = levels, _paint(levels, scale.colormap, at.width, at.height)
        return self._painted[ax][1]

    def _write(self, words: str, x: float, y: float, room: int) -> None:
        if not words:
            return
        before, region = self._written.get((x, y), ("", None))
        if words == before:
            self.canvas.restore_region(region)
            return
        label = self.figure.text(
            x, self.height - y, words, transform=IdentityTransform(), ha="center", va="baseline"
        )
        label.set_fontsize(14.5)
        if (excess := label.get_window_extent().width / room) > 1:
            label.set_fontsize(14.5 / excess)
        self.figure.draw_artist(label)
        self._written[x, y] = words, self.canvas.copy_from_bbox(label.get_window_extent().padded(2))
        label.remove()

    def _rectangle(self, left: float, top: float, width: float, height: float) -> Axes:
        w, h = self.width, self.height
        return self.figure.add_axes((left / w, 1 - (top + height) / h, width / w, height / h))

    def _axes(self, panel: Panel, at: Place) -> Axes:
        ax = self._rectangle(at.left, at.top, at.width, at.height)
        _set_axis(ax, "x", panel.x, at.width // 85)
        _set_axis(ax, "y", panel.y, at.height // 50)
        if panel.values is None:
            ax.grid(panel.x.shown and panel.y.shown)
            ax.spines[["top", "right"]].set_visible(False)
            ax.spines["left"].set_visible(panel.y.shown)
            ax.spines["bottom"].set_visible(panel.x.shown)
            if panel.y.shown and panel.y.limits[0] < 0 < panel.y.limits[1]:
                ax.axhline(0, color="#AAAAAA", linewidth=1)
        else:
            ax.spines[:].set(position=("outward", 0.7), color="#AAAAAA")
        keys = [
            Line2D([], [], color=m.color, label=m.label, **m.key) for m in panel.marks if m.label
        ]
        if keys:
            ax.legend(
                handles=keys,
                loc="upper center",
                bbox_to_anchor=(0.5, -below_bar(panel) / at.height),
                ncols=at.legend_columns,
                borderaxespad=0,
                labelspacing=0.35,
                columnspacing=1.0,
                handlelength=1.6,
                handletextpad=0.5,
            )
        return ax

    def _color_bars(self, panels: Sequence[Panel]) -> None:
        """Put one bar under each run of neighbours that share a scale."""
        pairs = zip(panels, self.places, strict=True)
        for (scale, _), group in groupby(pairs, lambda pair: (pair[0].scale, pair[1].top)):
            if scale is None or scale.limits is None or not scale.bar:
                continue
            run = list(group)
            left, right = run[0][1].left, run[-1][1].left + run[-1][1].width
            top = max(at.top + at.height + below_axis(panel) for panel, at in run) + 10
            width = min(max(0.74 * (right - left), 60), 420)
            ax = self._rectangle((left + right - width) / 2, top, width, 12)
            low, high = scale.limits
            ax.imshow(_palette(scale.colormap)[None], aspect="auto", extent=(low, high, 0, 1))
            ticks = np.linspace(low, high, 3 if width > 160 or low < 0 else 2)
            ax.set_xticks(ticks, [f"{tick:.3g}".replace("-", "−") for tick in ticks])
            ax.set_yticks([])
            ax.set_xlabel(scale.label, size=13, labelpad=2)


def _set_axis(ax: Axes, name: str, axis: Axis, most_ticks: int) -> None:
    ax.set(**{f"{name}scale": "log" if axis.log else "linear", f"{name}label": axis.label})
    side = ax.xaxis if name == "x" else ax.yaxis
    if axis.ticks is not None or not axis.shown:
        ticks = dict(axis.ticks or ())
        side.set_ticks(list(ticks), list(ticks.values()))
    elif not axis.log:
        whole = abs(axis.limits[1] - axis.limits[0]) >= 3
        side.set_major_locator(
            ticker.MaxNLocator(
                max(most_ticks, 3), steps=[1, 2, 5, 10], integer=whole, min_n_ticks=3
            )
        )
    side.set_minor_locator(ticker.NullLocator())
    ax.set(**{f"{name}lim": axis.limits})


@cache
def _palette(name: str) -> Array:
    """Return 255 colours: an odd number, so that zero has its own in a diverging map."""
    at = np.linspace(0, 1, 255)
    colors = angle_colors((2 * at - 1) * np.pi) if name == "angle" else colormaps[name](at)[:, :3]
    return np.rint(colors * 255).astype(np.uint8)


def _levels(values: Array, scale: Scale) -> Array:
    """Return bytes: indices into the palette, or else RGB."""
    low, high = (0, 1) if scale.colormap == "angle" or not scale.limits else scale.limits
    gain = (254 if values.ndim == 2 else 255) / (high - low)
    return (np.clip(values, low, high) * gain + (0.5 - low * gain)).astype(np.uint8)


def _paint(levels: Array, colormap: str, width: int, height: int) -> Array:
    """Return RGBA pixels. Large pixels stay square; shrinking filters, so it adds no moiré."""
    image = Image.fromarray(levels)
    zooms = width / image.width, height / image.height
    filters = [Image.Resampling.NEAREST if z >= 2.5 else Image.Resampling.BICUBIC for z in zooms]
    image = image.resize((width, image.height), filters[0]).resize((width, height), filters[1])
    if levels.ndim == 2:
        palette = _palette(colormap)
        image.putpalette(palette.tobytes() + palette[-1].tobytes())
    return np.asarray(image.convert("RGBA"))

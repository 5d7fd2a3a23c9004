"""Explorers of lesson 08. Positions and sizes are percentages, so that they suit any photo."""

import numpy as np
from numpy.typing import ArrayLike

import course_lib as cl
from course_lib import viz

from ...filtering.arguments import Array, as_plane
from ..explorer import working_copy

SIDE = 450
HALF_PERIMETER = 750  # The cost of a frame grows with the length of the rim.


def erase_region(image: ArrayLike | None = None) -> viz.Explorer:
    """Erase a box of the reader's choice. The caption gives its slices in the full-size photo."""
    original = cl.sample("rocket") if image is None else as_plane(image)
    photo = _in_color(original)

    def frame(x: int, y: int, width: int, height: int) -> viz.Frame:
        def box(shape: tuple[int, ...]) -> tuple[slice, slice]:
            return _span(y, height, shape[0]), _span(x, width, shape[1])

        mask = np.zeros(photo.shape[:2], bool)
        down, across = box(photo.shape)
        mask[down, across] = True
        extent = across.stop - across.start, down.stop - down.start
        outline = viz.box(across.start - 0.5, down.start - 0.5, *extent)
        rows, cols = box(original.shape)
        return viz.Frame(
            viz.picture(photo, "Your box", outline),
            viz.picture(cl.erase(photo, mask), "Erased"),
            caption=f"mask[{rows.start}:{rows.stop}, {cols.start}:{cols.stop}] = True",
        )

    return viz.Explorer(
        frame,
        alt="A launch pad with a box round the upper part of one mast, and the same picture with "
        "sky in the box.",
        x=_position("x", 70),
        y=_position("y", 42),
        width=_size("width", 8),
        height=_size("height", 32),
    )


def clone_region(image: ArrayLike | None = None, source: ArrayLike | None = None) -> viz.Explorer:
    """Copy an ellipse from `source` into `image`. Given one photo, copy within that photo."""
    target = _in_color(cl.sample("coffee") if image is None else image)
    if source is not None:
        donor = _in_color(source)
    else:
        donor = cl.resize(cl.sample("cat"), 0.75) if image is None else target
    rows, cols = target.shape[:2]

    def frame(
        x: int, y: int, from_x: int, from_y: int, width: int, height: int, method: str
    ) -> viz.Frame:
        radii = max(rows * height / 200, 0.5), max(cols * width / 200, 0.5)
        to, origin = _pixel(target, x, y), _pixel(donor, from_x, from_y)
        mask = _ellipse(target, to, radii)
        window = down, across = _window(mask)
        moved = donor.take(np.r_[down] + origin[0] - to[0], axis=0, mode="clip")
        moved = moved.take(np.r_[across] + origin[1] - to[1], axis=1, mode="clip")
        inside, result = mask[window], target.copy()
        if method == "paste":
            patch = moved[inside]
        else:
            patch = cl.clone(moved, target[window], inside, mixed=method == "mixed")[inside]
        result[mask] = patch
        red, green, blue = (patch - moved[inside]).mean(axis=0).round(2) + 0
        turn = np.linspace(0, 2 * np.pi, 65)
        oval = origin[1] + radii[1] * np.cos(turn), origin[0] + radii[0] * np.sin(turn)
        outline = viz.line(*oval, color="sky")
        return viz.Frame(
            viz.picture(donor, "From here", outline),
            viz.picture(result, "To here"),
            widths=[2, 3],
            caption=f"Tint: R {red:+.2f}, G {green:+.2f}, B {blue:+.2f}".replace("-", "−"),
        )

    return viz.Explorer(
        frame,
        alt="A cat with an ellipse round one eye, and a cup of coffee with that eye in it.",
        x=_position("to x", 48),
        y=_position("to y", 36),
        from_x=_position("from x", 38),
        from_y=_position("from y", 38),
        width=_size("width", 19),
        height=_size("height", 21),
        method=viz.Choice("method", ["clone", "mixed", "paste"]),
    )


def _window(mask: Array) -> tuple[slice, slice]:
    """Return the box that holds the mask and its rim."""
    rows, cols = (np.flatnonzero(mask.any(axis)) for axis in (1, 0))
    return (
        slice(max(rows[0] - 1, 0), min(rows[-1] + 2, mask.shape[0])),
        slice(max(cols[0] - 1, 0), min(cols[-1] + 2, mask.shape[1])),
    )


def _position(name: str, start: int) -> viz.Slider:
    return viz.Slider(f"{name} (%)", range(101), start)


def _size(name: str, start: int) -> viz.Slider:
    return viz.Slider(f"{name} (%)", range(1, 71), start)


def _in_color(image: ArrayLike) -> Array:
    whole = as_plane(image)
    side = min(SIDE, HALF_PERIMETER * max(whole.shape[:2]) // sum(whole.shape[:2]))
    photo = np.atleast_3d(working_copy(whole, "", gray=False, max_side=side))
    channels = [0, 1, 2] if photo.shape[2] >= 3 else [0, 0, 0]
    return np.ascontiguousarray(photo[..., channels], np.float32)  # Quicker to draw.


def _span(centre: int, size: int, length: int) -> slice:
    """Return the pixels that a box covers along one axis: at least one, and none outside."""
    start, stop = (round(length * (centre + half) / 100) for half in (-size / 2, size / 2))
    start = min(max(start, 0), length - 1)
    return slice(start, min(max(stop, start + 1), length))


def _pixel(image: Array, x: int, y: int) -> tuple[int, int]:
    return round((image.shape[0] - 1) * y / 100), round((image.shape[1] - 1) * x / 100)


def _ellipse(image: Array, centre: tuple[int, int], radii: tuple[float, float]) -> Array:
    row, col = np.ogrid[: image.shape[0], : image.shape[1]]
    return ((col - centre[1]) / radii[1]) ** 2 <= 1 - ((row - centre[0]) / radii[0]) ** 2

"""The own-photo cell for an experiment that needs two photos."""

import html
import io
import textwrap
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import ipywidgets as widgets
import numpy as np

from ..features import fit_homography, warp_homography
from ..filtering.arguments import Array
from ..images import add_noise
from ..images.loading import read_image
from .explorer import Screen
from .figures import Figure, figure
from .marks import text
from .panels import picture, plot

NAMES = "First", "Second"
ADVICE = (
    "Stand still and turn the camera, so that the photos share a third or more. The shared part "
    "needs sharp detail that stays put: buildings and trees do well; sky, water, blank walls and "
    "things within arm's reach do not."
)
# The corners of two views, clockwise from the top left, as shares of a photo's width and height.
CORNERS = np.array(
    [
        [[0.00, 0.02], [0.62, 0.06], [0.62, 0.94], [0.00, 0.98]],
        [[0.43, 0.07], [0.99, 0.15], [0.91, 0.98], [0.36, 0.81]],
    ]
)


def two_views(photo: Array) -> tuple[Array, Array, Array]:
    """Cut a demonstration pair from one photo, and return it with its true homography.

    The second view is turned, nearer and darker, and each has noise of its own.
    """
    rows, cols = round(0.9 * photo.shape[0]), round(0.62 * photo.shape[1])
    frame = np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * [cols, rows]
    one, other = (fit_homography(c * photo.shape[1::-1], frame) for c in CORNERS)
    first = add_noise(warp_homography(photo, one, (rows, cols)), 0.01, seed=1)
    second = add_noise(0.7 * warp_homography(photo, other, (rows, cols)), 0.01, seed=2)
    return first.clip(0, 1), second.clip(0, 1), other @ np.linalg.inv(one)


class PairPicker:
    """Two boxes for paths and two upload buttons, above the result of an experiment."""

    def __init__(
        self,
        experiment: Callable[[Array, Array], Figure],
        paths: Sequence[Any],
        demonstration: Sequence[Array],
        note: str,
        **loading: Any,
    ) -> None:
        self.experiment, self.note, self.loading = experiment, note, loading
        self.photos: list[Array | None] = [None, None]
        self.problems, self.notices = ["", ""], ["", ""]
        self.screen = Screen()
        self.paths = [
            widgets.Text(
                placeholder=f"{name} photo: type its path and press Enter",
                continuous_update=False,
                layout={"width": "410px"},
            )
            for name in NAMES
        ]
        self.uploads = [widgets.FileUpload(description=f"Upload {n.lower()}") for n in NAMES]
        for slot in 0, 1:
            self.paths[slot].observe(partial(self._typed, slot), "value")
            self.uploads[slot].observe(partial(self._uploaded, slot), "value")
        for slot, path in enumerate(paths):
            self._load(slot, path)
        self.result = self._outcome() if paths else experiment(*demonstration)
        if not paths:
            self.notices[0] = "This demonstration pair was cut from one photo."

    def _typed(self, slot: int, change: Any) -> None:
        if change.new.strip():
            self._open(slot, change.new)

    def _uploaded(self, slot: int, change: Any) -> None:
        if change.new:
            self._open(slot, uploaded_file(change.new))

    def _open(self, slot: int, source: Any) -> None:
        def draw() -> Figure:
            self._load(slot, source)
            self.result = self._outcome()
            return self.result

        self.screen.status.value = "Working…"
        if all(photo is None for photo in self.photos):
            self.notices = ["", ""]  # The demonstration is over.
        self.screen.update(draw)
        self._add_notices()

    def _load(self, slot: int, source: Any) -> None:
        self.photos[slot], self.problems[slot], self.notices[slot] = None, "", ""
        try:
            self.photos[slot], notices = read_image(source, **self.loading)
            self.notices[slot] = " ".join(notices)
        except (OSError, ValueError) as error:
            self.problems[slot] = str(error)

    def _outcome(self) -> Figure:
        first, second = self.photos
        if first is None or second is None:
            missing = "first" if first is None else "second"
            return self._explained(
                " ".join(self.problems).strip() or f"Choose the {missing} photo."
            )
        try:
            return self.experiment(first, second)
        except ValueError as error:
            return self._explained(f"No result: {str(error).partition(';')[0]}. {ADVICE}")

    def _explained(self, message: str) -> Figure:
        """Return the photos that there are, beside a message in place of the result."""
        panels = [
            picture(photo, f"{name} photo")
            for name, photo in zip(NAMES, self.photos, strict=True)
            if photo is not None
        ]
        lines = textwrap.fill(message, 42, max_lines=12).replace("$", r"\$")
        words = plot("", text(0, 0.5, lines, align="left", size=12), xlim=(0, 1), ylim=(0, 1))
        return figure(*panels, words, alt=message, widths=[1] * len(panels) + [1.6], height=320)

    def _add_notices(self) -> None:
        self.screen.status.value += html.escape(" ".join(self.notices).strip())

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        rows = [widgets.HBox(row) for row in zip(self.paths, self.uploads, strict=True)]
        note = widgets.HTML(f"<small>{self.note}</small>")
        bundle = self.screen.bundle([widgets.VBox(rows), note], self.result)
        self._add_notices()
        return bundle


def uploaded_file(value: Any) -> io.BytesIO:
    """Return the file that an upload button holds."""
    if isinstance(value, dict):  # ipywidgets 7 keeps the files by name.
        name, upload = next(iter(value.items()))
    else:
        name, upload = value[0]["name"], value[0]
    file = io.BytesIO(upload["content"])
    file.name = name
    return file

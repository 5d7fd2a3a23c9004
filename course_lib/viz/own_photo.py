"""The cell that ends each lesson: its experiment, on a photo of the reader's."""

import html
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Literal, overload

import ipywidgets as widgets

from ..filtering.arguments import Array, as_integer
from ..images.loading import load_image, read_image
from .explorer import Screen, working_copy
from .figures import Figure
from .photo_pair import PairPicker, two_views, uploaded_file

UPLOAD_HELP = (
    "Nothing happens after an upload? A Jupyter that <code>course start</code> did not launch "
    "drops files over 10 MB. Drag the photo into the file browser and type its name instead."
)


class PhotoPicker:
    """A box for a path and an upload button, above the result of an experiment."""

    def __init__(self, experiment: Callable[[Array], Figure], photo: Array, **loading: Any) -> None:
        self.experiment, self.loading = experiment, loading
        self.result = _run(experiment, photo)
        self.screen = Screen()
        self.path = widgets.Text(
            placeholder="Type the path of a photo and press Enter",
            continuous_update=False,
            layout={"width": "410px"},
        )
        self.upload = widgets.FileUpload(description="Upload")
        self.path.observe(self._typed, "value")
        self.upload.observe(self._uploaded, "value")

    def _typed(self, change: Any) -> None:
        if change.new.strip():
            self._open(change.new)

    def _uploaded(self, change: Any) -> None:
        if change.new:
            self._open(uploaded_file(change.new))

    def _open(self, source: Any) -> None:
        self.screen.status.value = "Working…"
        notices: list[str] = []

        def draw() -> Figure:
            photo, found = read_image(source, **self.loading)
            notices.extend(found)
            return _run(self.experiment, photo)

        self.screen.update(draw)
        self.screen.status.value += " ".join(map(html.escape, notices))

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        note = widgets.HTML(f"<small>{UPLOAD_HELP}</small>")
        return self.screen.bundle([self.path, self.upload, note], self.result)


def _run(experiment: Callable[[Array], Figure], photo: Array) -> Figure:
    result = experiment(photo)
    if not isinstance(result, Figure):
        raise ValueError(f"experiment returned {type(result).__name__}; return viz.figure(...)")
    return result


@overload
def your_photo(
    experiment: Callable[[Array], Figure],
    path: str | Path | None = ...,
    *,
    sample: str = ...,
    gray: bool = ...,
    max_side: int = ...,
    photos: Literal[1] = ...,
) -> PhotoPicker: ...
@overload
def your_photo(
    experiment: Callable[[Array, Array], Figure],
    path: Sequence[str | Path] | None = ...,
    *,
    sample: str = ...,
    gray: bool = ...,
    max_side: int = ...,
    photos: Literal[2],
    pair: Callable[[Array], Sequence[Array]] = ...,
) -> PairPicker: ...
def your_photo(
    experiment: Callable[..., Figure],
    path: str | Path | Sequence[str | Path] | None = None,
    *,
    sample: str = "cat",
    gray: bool = True,
    max_side: int = 640,
    photos: int = 1,
    pair: Callable[[Array], Sequence[Array]] = two_views,
) -> PhotoPicker | PairPicker:
    """Run an experiment on a photo that the reader names or uploads.

    The reader's photo is converted to sRGB, so that it looks as it does in a photo viewer.

    Parameters
    ----------
    experiment : callable
        Takes the photo, as floats in [0, 1], and returns a `figure`.
    path : str or Path, optional
        The photo to begin with. Without it, the experiment starts on `sample`.
    gray, max_side
        As for `load_image`. With ``gray=False`` a grey file still arrives as a 2-D array.
    photos : {1, 2}
        With 2, the experiment takes two photos, `path` is a list of two, and the pair to start on
        is cut from `sample`. A file or a pair that is refused gives advice and no traceback.
    pair : callable
        Makes that pair from the sample. By default it has two views that overlap by a third.
    """
    paths: list[Any] = (
        [] if path is None else list(path) if isinstance(path, list | tuple) else [path]
    )
    if len(paths) > as_integer(photos, "photos", 1, 2):
        raise ValueError(f"path names {len(paths)} photos; pass at most {photos}")
    loading: dict[str, Any] = {"gray": gray, "max_side": max_side, "srgb": True}
    if photos == 2:
        start = working_copy(None, sample, gray=gray, max_side=max_side)
        return PairPicker(experiment, paths, pair(start)[:2], UPLOAD_HELP, **loading)
    if not paths:
        photo = working_copy(None, sample, gray=gray, max_side=max_side)
    else:
        photo = load_image(paths[0], **loading)
    return PhotoPicker(experiment, photo, **loading)

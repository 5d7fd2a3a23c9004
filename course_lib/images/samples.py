"""The photographs that come with the course; data/README.md credits them."""

from pathlib import Path

from ..bundled import DATA
from ..filtering.arguments import Array, as_choice
from .loading import load_image


def sample(name: str, *, gray: bool = False) -> Array:
    """Load one of the course's photos as floats in [0, 1]. Lesson 00.

    Parameters
    ----------
    name : str
        One of `sample_names`.
    gray : bool
        Mix colour into grey, as `to_gray` does.

    Returns
    -------
    ndarray
        (rows, cols) if grey, and otherwise (rows, cols, 3).

    See Also
    --------
    load_image : Reads a photo of your own.

    Examples
    --------
    >>> sample("cat").shape, sample("cat", gray=True).shape
    ((300, 451, 3), (300, 451))
    """
    files = _files()
    return load_image(files[as_choice(name, "name", files)], gray=gray)


def sample_names() -> list[str]:
    """Return the names that `sample` accepts. Lesson 00.

    Returns
    -------
    list of str
        In alphabetical order.

    Examples
    --------
    >>> sample_names()[:3]
    ['astronaut', 'brick', 'camera']
    """
    return list(_files())


def _files() -> dict[str, Path]:
    visible = sorted(DATA.glob("[!.]*"))  # macOS leaves ._camera.png on a memory stick.
    return {path.stem: path for path in visible if path.suffix in (".png", ".jpg")}

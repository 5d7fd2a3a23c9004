"""Two waits that people feel: editing inside a large mask, and loading a phone's photo small."""

import io
from functools import partial

import cv2
import numpy as np
from PIL import Image

import course_lib as cl

from .measuring import figure, race, table, versus


def cloning() -> str:
    """Time `clone` and `erase` on a colour disc, beside `cv2.seamlessClone`."""
    rows = [row for radius in (280, 140) for row in _disc_rows(radius)]
    return table(["Work", "Ours, ms", "OpenCV, ms"], rows)


def loading() -> str:
    """Time `load_image` with `max_side=512`, beside Pillow's `open` and `thumbnail`."""
    rows = []
    for shape in (3024, 4032), (6000, 8000):
        content = _jpeg(*shape)
        ms = race(
            partial(cl.load_image, content, max_side=512),
            {"Pillow": (partial(_thumbnail, content), _but_sharper)},
        )
        size = f"{shape[0] * shape[1] / 1e6:.0f}-megapixel JPEG, {len(content) / 1e6:.1f} MB"
        rows.append([size, figure(ms["ours"]), versus(ms["ours"], ms["Pillow"])])
    return table(["Work", "Ours, ms", "Pillow, ms"], rows)


def _disc_rows(radius: int) -> list[list[str]]:
    side = 2 * radius + 41
    cat, coffee = (_bytes(cl.resize(cl.sample(n), shape=(side, side))) for n in ("cat", "coffee"))
    mask = cl.disc(side, radius, softness=0) > 0
    target, rows = coffee / 255, []

    def opencv(source: np.ndarray) -> np.ndarray:
        centre = side // 2, side // 2
        return cv2.seamlessClone(source, coffee, _bytes(mask), centre, cv2.NORMAL_CLONE)

    def roughly(ours: np.ndarray, theirs: np.ndarray) -> bool:
        """OpenCV holds the border of the mask's box fixed, not its rim, so its tint differs."""
        return abs(ours.clip(0, 1) - theirs / 255).mean() < 0.1

    for name, ours, source in (
        ("clone", partial(cl.clone, cat / 255, target, mask), cat),
        ("erase", partial(cl.erase, target, mask), 0 * cat),
    ):
        ms = race(ours, {"OpenCV": (partial(opencv, source), roughly)})
        work = f"`{name}`, a colour disc of radius {radius}"
        rows.append([work, figure(ms["ours"]), versus(ms["ours"], ms["OpenCV"])])
    return rows


def _bytes(image: np.ndarray) -> np.ndarray:
    return np.rint(255.0 * image).astype(np.uint8)


def _jpeg(rows: int, cols: int) -> bytes:
    """Tile a photo at twice its size: decoding time follows the amount of detail."""
    tile = _bytes(cl.resize(cl.sample("coffee"), 2))
    pixels = np.pad(tile, [(0, rows - len(tile)), (0, cols - tile.shape[1]), (0, 0)], "symmetric")
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, "JPEG", quality=92)
    return file.getvalue()


def _but_sharper(ours: np.ndarray, theirs: np.ndarray) -> bool:
    return ours.shape == theirs.shape and abs(ours - theirs / 255).mean() < 0.04


def _thumbnail(content: bytes) -> np.ndarray:
    with Image.open(io.BytesIO(content)) as image:
        image.thumbnail((512, 512))
        return np.asarray(image)

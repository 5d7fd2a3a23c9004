"""Filters on pictures of a camera's size, against OpenCV."""

import cv2

import course_lib as cl

from .measuring import Work, figure, noise, race, table, versus, within


def _row(work: str, shape: tuple[int, ...], ours: Work, peer: str, theirs: Work) -> list[str]:
    ms = race(ours, {peer: (theirs, within(1e-4))}, rounds=21)
    return [work, "×".join(map(str, shape)), figure(ms["ours"]), peer, versus(ms["ours"], ms[peer])]


def _sobel(shape: tuple[int, ...]) -> list[str]:
    image = noise(*shape, dtype="float32")

    def opencv() -> list[object]:
        return [
            cv2.Sobel(image, cv2.CV_32F, dx, 1 - dx, scale=1 / 8, borderType=cv2.BORDER_REFLECT)
            for dx in (1, 0)
        ]

    work = "`finite_gradient`, float32"
    return _row(work, shape, lambda: cl.finite_gradient(image), "two `cv2.Sobel`", opencv)


def _colour_blur(shape: tuple[int, ...]) -> list[str]:
    image = noise(*shape, dtype="float32")
    return _row(
        "`smooth`, σ = 2, float32",
        shape,
        lambda: cl.smooth(image, 2),
        "OpenCV",
        lambda: cv2.GaussianBlur(image, (17, 17), 2, borderType=cv2.BORDER_REFLECT),
    )


def photo_filters() -> str:
    """Time each filter on a round size and an odd one."""
    rows = [_sobel(shape) for shape in [(2048, 2048), (1900, 2300)]]
    rows += [_colour_blur(shape) for shape in [(3000, 4000, 3), (2111, 3163, 3)]]
    return table(["Work", "Pixels", "Ours, ms", "Peer", "Its ms"], rows)

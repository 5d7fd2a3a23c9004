"""notebooks/libraries.md: its tables are read and run, and its warnings are reproduced."""

import re

import cv2
import numpy as np
import pytest
import pywt
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage, signal
from skimage import feature, filters, measure, metrics, registration, restoration, transform

import course_lib as cl
from course_lib.bundled import NOTEBOOKS

F, H = cl.sample("camera")[100:260, 150:330].copy(), np.arange(15.0).reshape(3, 5) ** 2
MODULES = (cv2, ndimage, signal, feature, filters, metrics, restoration, transform)
MODULES += (measure, registration, pywt)
NAMES = {module.__name__.split(".")[-1]: module for module in MODULES}
NAMES |= {"cl": cl, "np": np, "f": F, "g": cl.add_noise(F, 0.1), "h": H}
NAMES["M"] = np.array([[1.05, 0.04, -3], [-0.03, 1.1, 2], [1e-4, 2e-4, 1]])
BX, BY = F[:6, :7], F[6:11, :8]  # Not the differences of any image.
NAMES |= {"bx": BX, "by": BY, "b": np.append(BX, BY), "D": cl.gradient_matrix(6, 8)}


def rows(heading):
    """The rows of every table with this heading; an empty first cell repeats the one above."""
    found = []
    for table in re.findall(r"(?:^\|.*\n)+", (NOTEBOOKS / "libraries.md").read_text("utf-8"), re.M):
        for line in table.splitlines()[2:] if heading in table.splitlines()[0] else []:
            first, *rest = (cell.strip().replace("`", "") for cell in line.split("|")[1:-1])
            found.append([first or found[-1][0], *rest])
    assert found
    return found


@pytest.mark.parametrize(("ours", "theirs", "within"), [row[:3] for row in rows("| Within |")])
def test_equivalent_calls(ours, theirs, within):
    expected = eval(ours, NAMES)
    difference = abs(eval(theirs, NAMES) - expected)
    if within.endswith("inside"):
        difference = difference[24:-24, 24:-24]
    assert np.max(difference) <= float(within.split()[0]) * np.max(abs(expected))


@pytest.mark.parametrize(("rule", "ours", "numpy", "opencv"), rows("| Rule |"))
def test_border_names(rule, ours, numpy, opencv):
    f, expected = np.array([1.0, 2, 3]), ["0abc".index(name) for name in rule.split()]
    assert_array_equal(cl.pad(f, 2, mode=ours)[:2], expected)
    assert_array_equal(ndimage.correlate(f, [1, 0, 0, 0, 0], mode=ours)[:2], expected)
    assert_array_equal(np.pad(f, 2, numpy)[:2], expected)
    assert_array_equal(
        cv2.copyMakeBorder(f[None], 0, 0, 2, 0, getattr(cv2, opencv))[0, :2], expected
    )
    shift = transform.AffineTransform(translation=(-2, 0))
    assert_allclose(transform.warp(f[None], shift, mode=numpy, clip=False)[0, :2], expected)


def test_relatives_exist():
    for ours, theirs, _ in rows("| Lesson |"):
        assert all(map(callable, eval(f"[{ours}, {theirs}]", NAMES)))


def test_default_borders():
    assert_allclose(filters.gaussian(F, 2), cl.smooth(F, 2, mode="nearest"))
    assert_allclose(cv2.GaussianBlur(F, (17, 17), 2), cl.smooth(F, 2, mode="mirror"))
    assert_allclose(signal.convolve2d(F, H)[1:-1, 2:-2], cl.convolve(F, H, mode="constant"))
    flat = feature.hessian_matrix(np.ones((40, 40)), 2, order="rc", use_gaussian_derivatives=True)
    assert abs(flat[2][20, :3]).max() > 0.01


def test_eight_bit_input():
    falling = np.tile(np.arange(50, 0, -10, dtype=np.uint8), (5, 1))
    assert cl.finite_gradient(falling).dx[2, 2] == -10
    assert ndimage.sobel(falling, axis=1)[2, 2] == 256 - 80
    assert filters.sobel(falling, axis=1)[2, 2] == pytest.approx(-20 / 255)
    assert cv2.Sobel(falling, -1, 1, 0)[2, 2] == 0


def test_scipy_puts_an_even_kernel_further_left():
    assert_allclose(ndimage.convolve(F, [[1, -1]])[:, :-1], cl.convolve(F, [1, -1])[:, 1:])


def test_colour():
    red = np.ones((9, 9, 1)) * [1, 0, 0]
    assert ndimage.gaussian_filter(red, 2)[..., 1].min() > 0.1
    assert_allclose(ndimage.gaussian_filter(red, 2, axes=(0, 1)), red)
    assert_allclose(filters.gaussian(red, 2, channel_axis=-1), red)


def test_scipys_default_cut_responds_to_a_constant():
    ones = np.ones((9, 9))
    assert abs(ndimage.gaussian_filter(ones, 2, order=(0, 4))).min() > 1e-4
    assert abs(ndimage.gaussian_laplace(ones, 2)).min() > 1e-4


def test_resizing_defaults():
    assert_allclose(transform.rescale(F, 0.5), cl.resize(F, 0.5, blur=0.25, mode="mirror"))
    assert_allclose(cv2.resize(F, None, fx=0.25, fy=0.25), cl.resize(F, 0.25, blur=0), atol=1e-6)
    assert_allclose(ndimage.zoom([0.0, 3], 2, order=1), [0, 1, 2, 3])
    assert_allclose(ndimage.zoom(F, 2), ndimage.zoom(F, 2, order=3))


def test_opencv_psnr_assumes_eight_bits():
    assert cv2.PSNR(F, NAMES["g"]) == pytest.approx(cl.psnr(F, NAMES["g"], peak=255))

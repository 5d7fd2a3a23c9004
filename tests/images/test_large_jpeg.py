"""A JPEG that the decoder shrinks in part, against the same file decoded in full."""

import io

import imagecodecs
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

import course_lib as cl
from course_lib.images import jpeg

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(autouse=True)
def small_counts_as_large(monkeypatch):
    monkeypatch.setattr(jpeg, "FEW_PIXELS", 10_000)


@pytest.fixture(scope="module")
def photo():
    return np.rint(255 * cl.sample("coffee")[:299, :403]).astype(np.uint8)


def encoded(pixels, mode=None, **options):
    image, file = Image.fromarray(pixels), io.BytesIO()
    image.convert(mode or image.mode).save(file, "JPEG", **{"quality": 95} | options)
    return file.getvalue()


def binning(content, max_side):
    return jpeg.read_jpeg(io.BytesIO(content), 0, True, max_side).binning


def check(content, max_side, **options):
    result, full = (
        cl.load_image(content, max_side=max_side, **options),
        cl.load_image(content, **options),
    )
    shape = cl.resize(full, max_side / max(full.shape)).shape
    error = abs(result - cl.resize(full, shape=shape))
    assert result.shape == shape and result.dtype == np.float64
    assert error.max() < (0.015 if options.get("srgb") else 0.01) and error.mean() < 0.0015


@pytest.mark.parametrize(
    ("max_side", "step"), [(68, 1), (67, 2), (34, 2), (33, 4), (16, 8), (1, 8)]
)
def test_sides_that_no_step_divides(photo, max_side, step):
    assert binning(encoded(photo), max_side) == step
    check(encoded(photo), max_side)


@pytest.mark.parametrize(
    "options",
    [
        {"progressive": True},
        {"subsampling": 0},
        {"subsampling": 1},
        {"mode": "CMYK"},
        {"mode": "L"},
    ],
)
def test_kinds_of_jpeg(photo, options):
    content = encoded(photo, **options)
    assert binning(content, 30) == 4
    check(content, 30)
    check(content, 60, gray=True)


@pytest.mark.parametrize("turn", range(2, 9))
def test_exif_orientations(photo, turn):
    exif = Image.Exif()
    exif[0x0112] = turn
    check(encoded(photo, exif=exif), 30)


def test_a_colour_profile_is_applied(photo):
    wide = imagecodecs.cms_profile("adobergb")
    content = encoded(photo, icc_profile=wide)
    check(content, 30, srgb=True)
    assert (
        abs(
            cl.load_image(content, max_side=30, srgb=True) - cl.load_image(content, max_side=30)
        ).max()
        > 0.03
    )


@pytest.mark.parametrize("max_side", [200, 100, 50])
def test_stripes_too_fine_for_the_result_fade(max_side):
    x = np.arange(1200)
    sweep = np.rint(127.5 + 127.5 * np.cos(np.pi * x**2 / 2400)).astype(np.uint8)
    content = encoded(np.tile(sweep, (24, 1)), quality=100)
    assert binning(content, max_side) == 400 // max_side
    beyond_nyquist = cl.load_image(content, max_side=max_side)[0, max_side**2 // 1200 + 2 :]
    assert abs(beyond_nyquist - 0.5).max() < 0.035


def test_a_lossless_frame_is_decoded_in_full(photo):
    content = imagecodecs.jpeg8_encode(photo[..., 0].copy(), lossless=True)
    assert binning(content, 16) == 1
    check(content, 16)


def test_small_thin_and_untidy_files_are_decoded_in_full(photo):
    content = encoded(photo)
    untidy = content[:20] + b"junk" + content[20:]
    for other in encoded(photo[:90, :100]), encoded(np.tile(photo[:5], (1, 6, 1))), untidy:
        assert binning(other, 16) == 1
    assert_allclose(
        cl.load_image(untidy, max_side=16), cl.load_image(content, max_side=16), atol=0.008
    )
    assert_array_equal(cl.load_image(content, max_side=403), cl.load_image(content))


def test_a_truncated_file_is_refused(photo):
    with pytest.raises(ValueError, match="truncated"):
        cl.load_image(encoded(photo)[:9000], max_side=16)

"""Every public function against the conventions, with arguments chosen by their names."""

import inspect
import os
import random
import threading
import warnings
from collections.abc import Iterator, Mapping
from numbers import Real
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image, ImageFile

import course_lib as cl

pytestmark = pytest.mark.filterwarnings("error")

# How to make each array argument from an image f.
ARRAYS = dict.fromkeys(
    ["image", "source", "first", "reference", "values", "level", "x"], lambda f: f
) | {
    "target": lambda f: f[::-1],
    "second": lambda f: f[::-1],
    **dict.fromkeys(["red", "green", "blue"], lambda f: f),
    "signal": lambda f: f.ravel(),
    "window": lambda f: f.ravel(),
    "omega": lambda f: f,
    "tau": lambda f: f,
    "bands": lambda f: np.stack([f, f[::-1]]),
    "dx": lambda f: f[:, 1:],
    "dy": lambda f: f[1:],
    "pyramid": lambda f: [f, f[::2, ::2]] if f.shape[:2] != (1, 1) else [f],
    "jet": lambda f: {(0, 0): f, (1, 0): f[::-1], (0, 1): np.roll(f, 1, 0)},
}
SETTINGS = {
    "kernel": [[1, 2], [0, -1]],
    "kernels": [[1, 2], [1, 0, -1]],
    "ts": [0.5, 2],
    "omegas": [0.5, 1],
    "shape": (5, 6),
    "size": 12,
    "name": "text",
    **dict.fromkeys(["n", "rows", "cols", "width", "radius", "side", "levels", "wavelength"], 3),
    **dict.fromkeys(["sigma", "t", "step", "std", "angle", "omega_x"], np.float64(1.5)),
    **dict.fromkeys(["row", "col"], 0),
    "order": 1,
    "matrix": [[1, 0.1, 0.3], [0, 1, -0.2], [0.01, 0, 1]],
    "flow": (0.5, -1.25),
    "epsilon": 0.2,
}
# Settings for one function. A name with a remark after a comma is a further way to call it.
SPECIAL = {
    "resize": {"factor": 0.6},
    "convolution_matrix": {"kernel": [1, -1]},
    "transfer_function": {"kernel": [1, -1]},
    "gabor_kernel": {"omega": 1.0},
    "gabor_filter": {"omega": 1.0},
    "resize, unchanged": {"factor": 1},
    "resize, enlarged": {"factor": 1.7},
    "gaussian_pyramid, any factor": {"factor": 0.7},
    "laplacian_pyramid, one level": {"levels": 1},
    "fit_kernel": {"size": 1, "steps": 5},
    "flatten_texture": {"threshold": 0.05},
    "psnr": {"peak": 1.0},
    "erase, global": {"solve": "global"},
    "clone, mixed": {"mixed": True},
    "denoise, Haar": {"transform": "haar"},
    "shrink": {"threshold": 0.3},
    "shrink, with neighbours": {"threshold": 0.3, "sigma": 1},
    "diffuse, no time": {"t": 0},
    "diffuse, wrapped": {"mode": "wrap"},
    "diffuse_explicit, binomial": {"stencil": "binomial"},
    "perona_malik": {"contrast": 0.05},
    "perona_malik, semi-implicit": {"sigma": 1, "method": "semi-implicit", "contrast": 0.05},
    "coherence_enhancing_diffusion": {"contrast": 0.004},
    "detect_blobs": {"threshold": 0.1},
    "stitch": {"matrix": np.eye(3)},
}
FILES = {"load_image", "save_image"}  # tests/images has these.
# These take lists of points, or need more of them than a small image has. tests/features has them.
NEED_POINTS = {"align", "apply_homography", "fit_homography", "ransac_homography"}
NEED_POINTS |= {"match_descriptors"}
GREY_ONLY = {"detect_blobs", "marr_hildreth", "zero_contours"}
# These return positions, counts or one score, and not images with the input's type and channels.
MEASUREMENTS = GREY_ONLY | {
    *["count_extrema", "entropy", "psnr", "pyramid_entropy", "uncertainty_widths"],
    "detect_keypoints",
    "estimate_noise",
    "zero_crossings",
}
# These draw on all channels for one result. tests/motion says how.
JOIN_CHANNELS = {"align_plates", "find_shift", "fit_kernel", "lucas_kanade", "optical_flow"}
JOIN_CHANNELS |= {"stitch"}  # It clips to the range of all channels together.

FUNCTIONS = [n for n in cl.__all__ if inspect.isfunction(getattr(cl, n)) and n not in FILES]
FUNCTIONS = [name for name in FUNCTIONS if name not in NEED_POINTS]
FUNCTIONS += [name for name in SPECIAL if "," in name]


def function(name):
    return getattr(cl, name.partition(",")[0])


def parameters(name):
    return inspect.signature(function(name)).parameters


def required(name):
    special = SPECIAL.get(name, {})
    return [k for k, p in parameters(name).items() if p.default is p.empty and k not in special]


def arguments(name, f):
    known = SETTINGS | {"mask": np.indices(f.shape[:2]).sum(axis=0) % 3 == 0}
    made = {key: ARRAYS[key](f) if key in ARRAYS else known[key] for key in required(name)}
    if name == "quincunx_collapse":  # Its first two levels have one shape.
        made["pyramid"] = [f, f]
    if name in ("haar_collapse", "steerable_collapse"):
        made["pyramid"] = getattr(cl, name.replace("collapse", "pyramid"))(f)
    return made | SPECIAL.get(name, {})


def arrays_in(result):
    if isinstance(result, Mapping):
        result = list(result.values())
    if isinstance(result, list | tuple | Iterator):
        return [array for part in result for array in arrays_in(part)]
    return [] if isinstance(result, str) else [np.asarray(result)]


def call(name, f, /, **changes):
    return arrays_in(function(name)(**arguments(name, f) | changes))


TAKE_ARRAYS = [name for name in FUNCTIONS if set(required(name)) & set(ARRAYS)]
TAKE_COLOUR = [n for n in TAKE_ARRAYS if not {"signal", "window"} & set(required(n))]


@pytest.mark.parametrize("name", cl.__all__)
def test_is_documented_with_its_lesson_and_an_example(name):
    text = inspect.getdoc(getattr(cl, name))
    assert "lesson" in text.lower()
    assert ">>>" in text


@pytest.mark.parametrize("name", TAKE_ARRAYS)
def test_any_type_and_size_of_read_only_input(rng, name):
    for shape in (1, 1), (1, 6), (7, 1), (12, 15):
        for dtype in np.uint8, bool, np.float32, np.float64:
            f = rng.integers(0, 256, shape).astype(dtype)[:, ::-1]
            f[0, 0], f.flags.writeable = 255, False
            for result, expected in zip(call(name, f), call(name, f.astype(float)), strict=True):
                assert result.flags.writeable and not np.shares_memory(result, f)
                assert not np.isnan(result).any()
                if name not in MEASUREMENTS:
                    assert result.real.dtype == (dtype if dtype is np.float32 else np.float64)
                if dtype is not np.float32:
                    assert_allclose(result, expected, rtol=1e-12, atol=1e-12)
                elif name not in MEASUREMENTS:
                    assert_allclose(result, expected, 0, 1e-3 * abs(expected).max(initial=1))


@pytest.mark.parametrize(
    "name", sorted(set(TAKE_COLOUR) - MEASUREMENTS - JOIN_CHANNELS - {"to_gray", "add_noise"})
)
@pytest.mark.parametrize("shape", [(1, 1, 3), (9, 11, 3), (6, 5, 4)])
def test_channels_stay_apart(rng, name, shape):
    f = np.asfortranarray(rng.random(shape))
    for result, expected in zip(call(name, f), call(name, f[..., 1]), strict=True):
        assert_allclose(result[..., 1], expected, rtol=0, atol=1e-9)


@pytest.mark.parametrize("name", sorted(GREY_ONLY))
def test_colour_is_refused_where_it_has_no_meaning(name):
    with pytest.raises(ValueError, match="to_gray"):
        call(name, np.ones((4, 4, 3)))


@pytest.mark.parametrize("name", TAKE_ARRAYS)
def test_nan_and_infinity_are_refused_by_name(name):
    good = np.ones((5, 6))
    for key in set(required(name)) & set(ARRAYS):
        for value in np.nan, np.inf:
            with pytest.raises(ValueError, match=rf"^{key}\b.*({value}|NaN)"):
                call(name, good, **{key: ARRAYS[key](value * good)})


@pytest.mark.parametrize(
    "name", [n for n in FUNCTIONS if "image" in required(n) and n != "add_noise"]
)
def test_empty_images_volumes_and_file_names_are_refused(name):
    for image in np.ones((0, 4)), np.ones((6, 6, 6)), "cat.jpg", None:
        with pytest.raises(ValueError, match=r"^image\b"):
            call(name, np.ones((4, 4)), image=image)


def settings(name):
    """Return the value of each argument that is not an array or a switch."""
    given = {key: p.default for key, p in parameters(name).items()} | arguments(name, np.eye(2))
    return {k: v for k, v in given.items() if isinstance(v, Real | str | None) and v is not True}


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if settings(name)])
def test_an_absurd_setting_is_refused_by_name_or_is_harmless(rng, name):
    f = rng.random((8, 9))
    for key in (key for key, value in settings(name).items() if value is not False):
        for value in np.nan, np.inf, "absurd", 1j:
            with pytest.raises(ValueError, match=rf"\b{key}\b"):
                call(name, f, **{key: value})
        for value in 10**12, 10**400, 1e300, -1e300, 1e-300, 0, -1:
            try:
                results = call(name, f, **{key: value})
            except ValueError as error:
                assert key in str(error), (key, value)
            else:
                assert not any(np.isnan(result).any() for result in results), (key, value)


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if "sigma" in parameters(name)])
def test_sigma_must_be_positive_and_sane(name):
    for sigma in 0, -1, 1e9:
        with pytest.raises(ValueError, match=r"^sigma\b"):
            call(name, np.eye(5), sigma=sigma)


# One score for the whole input, to which a no-data value belongs like any other.
SUMMARIES = {"entropy", "estimate_noise", "psnr", "pyramid_entropy", "uncertainty_widths"}
# How to find the x of each row, in a result that lists places.
PLACES = {
    "detect_blobs": lambda rows: rows[:, 1],
    "fingerprint": lambda rows: rows[:, 0] - 1024,
    "zero_crossings": lambda rows: rows - 1024,
    **dict.fromkeys(["marr_hildreth", "zero_contours"], lambda rows: rows[:, 0]),
}
NEARBY = {  # Settings under which the reach is less than 96 pixels, and there is something to find.
    "detect_blobs": {"max_sigma": 3, "threshold": 0.01},
    "interpolate_bilinear": {"row": np.full((2, 1), 4.3), "col": np.arange(256) + 0.4},
}


def far_from_the_fill(name, f):
    """Return the results for the columns 160 to 224 of 256."""
    changes = NEARBY.get(name, {})
    if "levels" in parameters(name) and "levels" not in arguments(name, np.eye(2)):
        changes = {"levels": 3}
    if name in ("zero_contours", "zero_crossings"):
        f = f - 0.5
    if name == "count_extrema":  # It may add or hide the few extrema beside it.
        return [call(name, f)[0] - call(name, f[4, 32:96])[0]]
    if name in ("haar_collapse", "steerable_collapse"):
        changes = {"pyramid": function(name.replace("collapse", "pyramid"))(f, 3)}
        results = arrays_in(function(name)(**changes))
    else:
        results = call(name, f, **changes)
    if name in PLACES:
        rows = np.concatenate(results)
        rows = rows[abs(PLACES[name](rows) - 192) < 32]
        assert len(rows)
        return [np.unique(rows.round(3), axis=0)]
    widths = [part.shape[-1] for part in results]
    return [part[..., n * 5 // 8 : n * 7 // 8] for part, n in zip(results, widths, strict=True)]


@pytest.mark.parametrize("name", sorted(set(TAKE_ARRAYS) - SUMMARIES))
def test_a_no_data_value_stays_local_or_is_named(rng, name):
    f, expected = rng.random((8, 256), np.float32), None
    for fill in -32768, 9.97e36, -3.4e38:
        spoilt = f.copy()
        spoilt[4, 64] = fill
        try:
            with np.errstate(all="ignore"):  # Within its reach, a result may overflow.
                results = far_from_the_fill(name, spoilt)
        except (UserWarning, ValueError) as error:
            assert "no-data" in str(error) or f"holds {fill:g}"[:9] in str(error)
            continue
        expected = expected or far_from_the_fill(name, f)
        for result, clean in zip(results, expected, strict=True):
            assert_allclose(result, clean, 0, 2e-3 * abs(clean).max(initial=0), err_msg=str(fill))


UNIT_SETTINGS = {  # Defaults that are meant for values from 0 to 1.
    "coherence_enhancing_diffusion": "contrast",
    "detect_blobs": "threshold",
    "flatten_texture": "threshold",
    "perona_malik": "contrast",
    "psnr": "peak",
}


@pytest.mark.parametrize("name", UNIT_SETTINGS)
def test_a_default_for_0_to_1_warns_of_other_scales_at_the_callers_line(rng, name):
    key, f = UNIT_SETTINGS[name], rng.integers(0, 256, (9, 10), np.uint8)

    def by_default(image):
        return function(name)(**{k: v for k, v in arguments(name, image).items() if k != key})

    for image in f, f.astype(float), f.astype(np.int16) - 300:
        with pytest.warns(UserWarning, match=rf"from 0 to 1.*{key}=") as caught:
            by_default(image)
        assert [warning.filename for warning in caught] == [__file__]
    for image in f / 255, f / 100 - 1, f > 99, (f > 99).astype(np.uint8):
        by_default(image)


# These are not linear in their array, and do not take it for a picture's brightness.
CURVES = {"early_vision_gain", "gaussian", "hermite", "scale_schedule"}


@pytest.mark.parametrize(
    "name", [n for n in TAKE_ARRAYS if n.partition(",")[0] not in {*UNIT_SETTINGS, *CURVES}]
)
def test_no_other_default_depends_on_the_scale(rng, name):
    """Eight-bit data give no warning, and the same result in their own units."""
    f = rng.integers(1, 256, (9, 10), np.uint8)
    units = {k: 256 * v for k, v in arguments(name, f).items() if k in ("std", "step", "threshold")}
    for large, small in zip(call(name, f, **units), call(name, f / 256), strict=True):
        assert any(np.allclose(large, small * 256**n, 1e-4, 1e-6 * 256**n) for n in (0, 1, 2))


def pillow_pictures(rng):
    """Yield pictures in each of Pillow's modes, with the arrays that they stand for."""
    colours = np.array([[204, 51, 102], [51, 153, 204], [153, 153, 51]], np.uint8)
    indices = rng.integers(0, 3, (6, 7), np.uint8)
    rgb, palette = Image.fromarray(colours[indices]), Image.fromarray(indices)
    palette.putpalette(colours.tobytes())
    yield palette, colours[indices]
    yield palette.convert("PA"), np.dstack([colours[indices], np.full((6, 7), 255)])
    for mode in "RGB", "CMYK", "YCbCr", "HSV", "LAB":
        yield rgb.convert(mode), colours[indices]
    rgba = np.dstack([colours[indices], indices * 100])
    for array in indices, rgba, indices * np.uint16(30000), indices * np.float32(-7.5):
        yield Image.fromarray(array), array


def test_a_pillow_image_is_read_as_the_colours_that_it_shows(rng):
    for picture, shown in pillow_pictures(rng):
        lossy = picture.mode in ("YCbCr", "HSV", "LAB")
        assert_allclose(cl.pad(picture, 0), shown, 0, 3 * lossy, err_msg=picture.mode)


PICTURES = {"image", "source", "first", "reference", "values", "level", "red"}


@pytest.mark.parametrize("name", [n for n in TAKE_ARRAYS if PICTURES & set(required(n))])
def test_no_function_reads_a_palette_as_indices(rng, name):
    picture, shown = next(pillow_pictures(rng))
    changes = {key: picture for key in required(name) if np.shape(ARRAYS.get(key, str)(shown))}
    if name in GREY_ONLY:
        with pytest.raises(ValueError, match="to_gray"):
            call(name, shown, **changes)
        return
    expected = call(name, shown, **dict.fromkeys(changes, shown))
    for result, right in zip(call(name, shown, **changes), expected, strict=True):
        assert_array_equal(result, right)


def process_state():
    return (
        list(warnings.filters),
        (np.geterr(), np.get_printoptions(), np.random.get_state()[1].tobytes()),  # noqa: NPY002
        (np.random.get_state()[2], random.getstate()),  # noqa: NPY002
        (Image.MAX_IMAGE_PIXELS, ImageFile.LOAD_TRUNCATED_IMAGES),
        (dict(os.environ), Path.cwd(), threading.active_count()),
    )


@pytest.mark.parametrize("name", [*FUNCTIONS, *sorted(FILES)])
def test_no_process_wide_state_is_changed(rng, monkeypatch, tmp_path, name):
    f, path = rng.random((8, 9)), tmp_path / "picture.png"

    def work():
        if name in FILES:
            cl.save_image(path, f)
            return cl.load_image(path)
        return call(name, f)

    with warnings.catch_warnings():  # Importing a library may add filters of its own.
        work()
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 123_456_789)
    with np.errstate(over="warn", invalid="warn", divide="warn"), monkeypatch.context() as patch:
        # Saving and restoring the filters is not safe either: threads restore each other's.
        patch.setattr(
            warnings.catch_warnings, "__enter__", lambda _: pytest.fail("not thread-safe")
        )
        before = process_state()
        work()
        assert process_state() == before

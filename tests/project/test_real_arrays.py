"""Arrays and numbers in the forms in which other libraries hand them over."""

import dask.array as da
import numpy as np
import pytest
from dask.callbacks import Callback
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

import course_lib as cl
from course_lib import lazy

pytestmark = pytest.mark.filterwarnings("error")
ZYX = {"axes": (0, 1, 2), "spacing": (2, 0.5, 0.5)}


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.longdouble, np.int8, np.array])
def test_numpy_numbers_are_numbers(rng, kind):
    image = rng.random((20, 20))
    got = cl.gaussian_derivative(image, kind(2), dx=np.array(1), spacing=(kind(1), kind(2)))
    assert_array_equal(got, cl.gaussian_derivative(image, 2, dx=1, spacing=(1, 2)))


@pytest.mark.parametrize("sigma", [np.float32("inf"), np.float16("nan"), 10**400])
def test_no_type_lets_infinity_in(sigma):
    with pytest.raises(ValueError, match="finite"):
        cl.smooth([1, 2], sigma)


def test_a_list_of_masked_planes_keeps_its_masks(rng):
    volume = np.ma.masked_equal(np.where(rng.random((4, 9, 9)) < 0.1, -9999, 1), -9999)
    assert_allclose(cl.smooth(list(volume), 1, **ZYX, nan="omit"), 1)
    assert len(cl.detect_blobs(list(volume), **ZYX, max_sigma=2, nan="omit")) == 0
    with pytest.raises(ValueError, match="masked entries"):
        cl.smooth(list(volume), 1, **ZYX)
    with pytest.raises(ValueError, match="ragged"):
        cl.smooth([volume[0], volume[1, :5]], 1, **ZYX)
    with pytest.raises(ValueError, match="ragged"):
        cl.erase([volume[0, 0], [1]], np.eye(2))


class Raster(np.ma.MaskedArray):
    pass


class Variable:
    """Like a variable of a netCDF file, it gives a masked array when it is read."""

    def __init__(self, values):
        self.values = values

    def __array__(self, dtype=None, copy=None):
        return self.values


@pytest.mark.parametrize(
    "wrap",
    [
        lambda masked: da.from_array(masked, 5, asarray=False),
        lambda masked: [da.from_array(row, asarray=False) for row in masked],
        lambda masked: [list(row) for row in masked],
        lambda masked: tuple(masked.view(Raster)),
        Variable,
        lambda masked: [Variable(row) for row in masked],
    ],
)
def test_no_container_loses_a_mask(wrap):
    heights = np.full((12, 12), 0.5)
    heights[4, 6:8] = -32768, 200
    image = wrap(np.ma.masked_outside(heights, 0, 1))
    assert_allclose(cl.smooth(image, 1, nan="omit"), 0.5)
    assert_allclose(cl.erase(image, heights != 0.5), 0.5)
    assert len(cl.detect_blobs(image, nan="omit")) == 0
    with pytest.raises(ValueError, match="masked entries"):
        cl.smooth(image, 1)


def test_a_container_that_only_could_be_lazy_is_read_as_it_is():
    class Quantity(Variable):  # As pint's are.
        def __dask_graph__(self):
            return None

    assert_allclose(cl.smooth(Quantity(np.ones((5, 5))), 1), 1)


@pytest.mark.parametrize(
    ("build", "collapse"),
    [
        (cl.laplacian_pyramid, cl.collapse),
        (cl.quincunx_laplacian_pyramid, cl.quincunx_collapse),
        (cl.haar_pyramid, cl.haar_collapse),
        (cl.directional_pyramid, lambda both: sum(map(cl.collapse, both))),
    ],
)
def test_a_pyramid_rebuilds_what_is_far_from_no_data_or_warns(rng, build, collapse):
    image = rng.random((40, 200))
    image[5, 5] = -32768
    assert_allclose(collapse(build(image)), image, 0, 1e-9)
    image[5, 5] = 9.97e36
    assert_allclose(collapse(build(image, 3))[:, 50:], image[:, 50:], 0, 1e-9)
    with pytest.warns(UserWarning, match=r"index \(5, 5\).*no-data.*levels"):
        build(image)


def test_an_error_in_a_lazy_input_keeps_its_cause():
    failing = lazy.smooth(da.full((9, 9), np.nan), 1)
    for image in failing, [failing, failing]:
        with pytest.raises(ValueError, match="holds nan at index"):
            cl.smooth(image, 1, axes=-1)


def test_masked_rows_of_unequal_length_are_ragged():
    with pytest.raises(ValueError, match="image is ragged"):
        cl.smooth([np.ma.masked_equal([1, 2, 3], 2), [1, 2]], 1, nan="omit")


@pytest.mark.parametrize("listed", [False, True])
@pytest.mark.parametrize(
    "function",
    [
        cl.detect_blobs,
        cl.flatten_texture,
        lambda image: cl.perona_malik(image, 1),
        lambda image: cl.psnr(image, np.zeros((9, 9))),
    ],
)
def test_a_lazy_input_is_computed_once_to_judge_its_scale(function, listed):
    image, runs = da.arange(81, dtype=np.uint8).reshape(9, 9), []
    with Callback(start=runs.append), pytest.warns(UserWarning, match="integers from 0 to 80"):
        function(list(image) if listed else image)
    assert len(runs) == (9 if listed else 1)


@pytest.mark.parametrize("mode", ["P", "CMYK"])
def test_listed_pictures_are_read_as_colours(rng, mode):
    picture = Image.fromarray(rng.integers(256, size=(9, 8, 3), dtype=np.uint8)).convert(mode)
    expected = cl.smooth(np.asarray(picture.convert("RGB")), 1)
    assert_allclose(cl.smooth([picture] * 2, 1, axes=(1, 2)), [expected] * 2)


@pytest.mark.parametrize("fill", [-999, -32768, 9.97e36])
@pytest.mark.parametrize("module", [cl, lazy])
def test_no_data_that_sets_a_relative_threshold_gets_a_warning(module, fill):
    y, x = np.indices((31, 91)) - 15
    image = np.exp(-(x**2 + y**2) / (2 * 2**2))
    image[13:18, 70:75], image[0, 45] = fill, np.nan
    options = {"max_sigma": 4, "threshold_rel": 0.2, "nan": "omit"}
    with pytest.warns(UserWarning, match=r"index \(13, 70\).*no-data.*threshold_rel.*NaN"):
        np.asarray(module.detect_blobs(image, **options))
    image[image == fill] = np.nan
    assert_allclose(module.detect_blobs(image, **options), [[15, 15, 2]], atol=0.05)


@pytest.mark.parametrize("function", [cl.smooth, cl.hessian, cl.ridge_strength, cl.diffuse])
def test_layout_and_byte_order_change_nothing(rng, function):
    volume = rng.integers(-32768, 32767, (5, 12, 14))
    expected = function(volume, 1, **ZYX)
    for same in volume.astype(">i2"), volume.astype(">f8", "F"), volume.repeat(2, 1)[:, ::2]:
        assert_allclose(function(same, 1, **ZYX), expected, atol=1e-8)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_margin_of_the_lowest_float_does_not_spread_through_an_implicit_step(rng, dtype):
    image = rng.random((20, 120)).astype(dtype)
    options = {"t": 4, "sigma": 1, "method": "semi-implicit"}
    expected = cl.perona_malik(image, **options)
    image[:, :20] = np.finfo(dtype).min
    with np.errstate(over="ignore"):
        got = cl.perona_malik(image, **options)
    assert_allclose(got[:, 80:], expected[:, 80:], atol=1e-6)


def test_a_palette_keeps_its_transparency_and_grey_stays_grey():
    picture = Image.fromarray(np.eye(3, dtype=np.uint8))
    assert_array_equal(cl.convolve(picture, [1]), np.eye(3))
    picture.putpalette([10, 20, 30, 40, 50, 60])
    picture.info["transparency"] = 0
    expected = np.where(np.eye(3)[..., None], [40, 50, 60, 255], [10, 20, 30, 0])
    assert_array_equal(cl.convolve(picture, [1]), expected)


@pytest.mark.parametrize("fill", [9.97e36, -9.97e36])
def test_no_data_of_either_sign_in_one_channel_makes_a_pyramid_warn(rng, fill):
    image = rng.random((8, 8, 3))
    image[5, 5, 1] = fill
    with pytest.warns(UserWarning, match=r"index \(5, 5, 1\).*no-data"):
        cl.laplacian_pyramid(image)

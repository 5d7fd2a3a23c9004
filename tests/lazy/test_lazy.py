"""Every lazy function against its eager namesake, with seams wherever they can do harm."""

import inspect
import subprocess
import sys

import dask
import dask.array as da
import numpy as np
import pytest
import zarr
from distributed import Client, LocalCluster
from numpy.testing import assert_allclose
from scipy import ndimage

import course_lib as cl
from course_lib import lazy
from course_lib.filtering.borders import EXTENSIONS, MODES
from course_lib.lazy.fields import parts_of

pytestmark = pytest.mark.filterwarnings("error")
WEIGHTS = np.random.default_rng(1).random((4, 7)) + 0.1
CALLS = {
    "convolve": {"kernel": WEIGHTS, "stride": 3},
    "correlate": {"kernel": WEIGHTS},
    "convolve_separable": {"kernels": [WEIGHTS[0], WEIGHTS[:, 0]], "stride": 2},
    "smooth": {"sigma": (1.2, 2)},
    "finite_gradient": {"operator": "roberts"},
    "laplacian": {"corner": 0.25},
    "sharpen": {"size": 5, "times": 2},
    "gaussian_derivative": {"sigma": 1.0, "dx": 3, "dy": 1, "method": "discrete"},
    "gradient": {"sigma": 0.9, "spacing": (1, 0.6)},
    "hessian": {"sigma": (0, 1.1)},
    "jet": {"sigma": 1.1, "order": 3},
    "laplacian_of_gaussian": {"sigma": 1.3},
    "difference_of_gaussians": {"sigma": 0.7, "ratio": 2},
    "ridge_strength": {"sigma": 1.2, "dark": True},
    "normalized_derivative": {"sigma": 1.2, "dy": 2},
    "normalized_laplacian": {"sigma": (1.4, 0.8)},
    "structure_tensor": {"sigma": 0.8, "rho": 1.1},
    "gabor_filter": {"sigma": 2, "omega": 1.0, "angle": 0.4},
    "diffuse_explicit": {"epsilon": 0.2, "steps": 4},
}
SEAMS = (1, 20, 17, 2), (19, 25, 3)
STACK = {"axes": (0, 1, 2), "spacing": (1.5, 0.5, 0.5)}


def takes(option):
    return [name for name in CALLS if option in inspect.signature(getattr(cl, name)).parameters]


@pytest.fixture(autouse=True)
def one_thread():
    with dask.config.set(scheduler="synchronous"):
        yield


def assert_same(got, expected, tolerance=1e-11):
    assert isinstance(got, da.Array if isinstance(expected, np.ndarray) else type(expected))
    for part, computed, right in zip(
        parts_of(got), dask.compute(*parts_of(got)), parts_of(expected), strict=True
    ):
        assert (part.shape, part.dtype, computed.dtype) == (right.shape, right.dtype, right.dtype)
        assert_allclose(computed, right, atol=tolerance, rtol=0)


def both(name, image, chunks, **options):
    lazily = getattr(lazy, name)(da.from_array(image, chunks, asarray=False), **options)
    return lazily, getattr(cl, name)(image, **options)


def test_all_are_tried_and_keep_their_signatures():
    assert {*CALLS, "detect_blobs"} == set(lazy.__all__)
    for name in lazy.__all__:
        assert inspect.signature(getattr(lazy, name)) == inspect.signature(getattr(cl, name))


@pytest.mark.parametrize("name", CALLS)
def test_every_border_mode(rng, name):
    image = rng.random((40, 47))
    for mode in [{"mode": mode} for mode in MODES] if name in takes("mode") else [{}]:
        options = CALLS[name] | mode
        try:
            getattr(cl, name)(image, **options)
        except ValueError:  # A derivative cannot be renormalised.
            with pytest.raises(ValueError, match="mode"):
                getattr(lazy, name)(da.from_array(image), **options)
        else:
            assert_same(*both(name, image, SEAMS, **options))


@pytest.mark.parametrize("name", takes("nan"))
def test_holes_on_seams_and_a_chunk_that_is_all_missing(rng, name):
    image = rng.random((70, 66))
    image[rng.random(image.shape) < 0.1] = image[18:50, 20:47] = image[-2:, :9] = np.nan
    for mode in "reflect", "wrap", "constant", "valid":
        assert_same(*both(name, image, (23, 22), **CALLS[name], mode=mode, nan="omit"), 1e-8)


def test_colour_signals_integers_masks_and_a_kernel_wider_than_the_image(rng):
    colour = rng.integers(0, 256, (30, 31, 3), np.uint8)
    assert_same(*both("convolve", colour, (7, 9, 1), kernel=[1, -1], mode="valid"))
    assert_same(*both("gradient", rng.random(90).astype("f4"), 20, sigma=2), 1e-6)
    assert_same(*both("smooth", np.ma.masked_less(colour, 40), 12, sigma=1, nan="omit"))
    for mode in EXTENSIONS:
        assert_same(*both("smooth", colour, 4, sigma=(20, 1), mode=mode))
    assert lazy.smooth(da.from_array(colour, 4), 2).chunks == da.from_array(colour, 4).chunks


@pytest.mark.parametrize("name", ["gradient", "hessian", "structure_tensor"])
@pytest.mark.parametrize("axes", [(2, 0), (0, 1, 2)])
def test_eigenvalues_and_directions_stay_lazy(rng, name, axes):
    got, expected = both(name, rng.random((14, 12, 16)), (7, 12, 8), sigma=0.6, axes=axes)
    members = [n for n, m in vars(type(expected)).items() if isinstance(m, property)]
    for member in members:
        assert_same(getattr(got, member), getattr(expected, member), 1e-8)
    (computed,) = dask.compute(got)
    assert_allclose(getattr(computed, members[0]), getattr(expected, members[0]), atol=1e-10)


def test_a_direction_for_all_pixels_or_for_each(rng):
    got, expected = both("hessian", rng.random((20, 30, 3)), 10, sigma=1)
    assert_same(got.along(angle=0.3), expected.along(0.3))
    assert_same(got.along(got.direction), expected.eigenvalues[1])


def test_nothing_is_read_until_it_is_asked_for_and_then_only_what_is_near():
    read = []

    def block(block_id):
        read.append(block_id)
        return np.ones((50, 50))

    image = da.map_blocks(block, chunks=((50,) * 9,) * 2, meta=np.empty((0, 0)))
    lazy.detect_blobs(image)
    low, _ = lazy.hessian(image, 2).eigenvalues
    assert read == []
    low[:50, :50].compute()
    assert sorted(read) == [(0, 0), (0, 1), (1, 0), (1, 1)]


def test_a_stored_array_is_cut_into_chunks_and_a_list_of_planes_is_not_computed(rng):
    stored = zarr.zeros(shape=(2000, 2000, 2000), chunks=(50, 50, 50), dtype="f4")
    assert np.prod(lazy.smooth(stored, 1, axes=(0, 1, 2)).chunksize) < 1e8
    image = rng.random((30, 40))
    assert_same(lazy.smooth(zarr.array(image, chunks=(9, 9)), 1), cl.smooth(image, 1))
    unread = da.from_delayed(dask.delayed(pytest.fail)("a plane was read"), (30, 40), float)
    assert lazy.smooth([unread] * 5, 1, axes=(0, 1, 2)).shape == (5, 30, 40)


def test_different_options_are_different_tasks(rng):
    image = da.from_array(rng.random((30, 30)), 15)
    pair = dask.compute(*(lazy.smooth(image, sigma) for sigma in (1.01, 1.02)))
    assert abs(pair[0] - pair[1]).max() > 1e-4


def test_errors_come_at_the_call_or_name_the_block():
    image = np.zeros((40, 40))
    image[35, 25] = np.nan
    chunked = da.from_array(image, 20)
    with pytest.raises(ValueError, match=r"begins at index \(16, 16\), .* at index \(19, 9\)"):
        lazy.smooth(chunked, 1).compute()
    for cause, call in {
        "sigma is -1": lambda: lazy.smooth(chunked, -1),
        r"shape \(9, 9, 9\).*axes=": lambda: lazy.smooth(da.ones((9, 9, 9)), 1),
        "fits nowhere": lambda: lazy.smooth(chunked, 6, mode="valid"),
        "unknown size": lambda: lazy.smooth(chunked[chunked > 0], 1),
        "load_image": lambda: lazy.smooth("stack.zarr", 1),
        "complex": lambda: lazy.smooth(chunked * 1j, 1),
    }.items():
        with pytest.raises(ValueError, match=cause):
            call()


def spots(rng, shape, count, sigma):
    image = np.zeros(shape)
    image[tuple(rng.integers(0, n, count) for n in shape)] = rng.uniform(0.5, 1, count)
    image = ndimage.gaussian_filter(image, sigma, mode="wrap")
    return image / image.max() + rng.normal(0, 0.01, shape)


@pytest.mark.parametrize("mode", EXTENSIONS)
@pytest.mark.parametrize("nan", ["raise", "omit"])
def test_blobs_on_seams_and_borders_are_found_once(rng, mode, nan):
    image = spots(rng, (300, 330), 300, 2) + spots(rng, (300, 330), 30, 4) / 2
    y, x = np.indices(image.shape)
    for row, col in (99.5, 109.5), (200, 30), (0, 220):
        image += np.exp(-((y - row) ** 2 + (x - col) ** 2) / 12)
    if nan == "omit":
        image[rng.random(image.shape) < 0.03] = image[190:215, 100:120] = np.nan
    options = {"max_sigma": 4.5, "threshold_rel": 0.15, "mode": mode, "nan": nan}
    got, expected = both("detect_blobs", image, (100, 110), **options)
    assert len(expected) > 100
    assert_allclose(got.compute(), expected, atol=2e-3)


def test_blobs_warn_of_8_bit_data_and_may_be_none():
    with pytest.warns(UserWarning, match="uint8") as caught:
        blobs = lazy.detect_blobs(da.zeros((30, 30), dtype="u1"))
    assert caught[0].filename == __file__ and blobs.compute().shape == (0, 3)


@pytest.mark.filterwarnings("ignore::ResourceWarning")
def test_a_volume_on_a_real_cluster(rng):
    volume = spots(rng, (40, 120, 130), 60, (1, 3, 3)).astype("f4")
    sizes = {"min_sigma": 0.9, "max_sigma": 1.6, **STACK}
    ridges, right_ridges = both("ridge_strength", volume, (20, 60, 65), sigma=1.5, **STACK)
    blobs, right_blobs = both("detect_blobs", volume, (20, 60, 65), **sizes)
    hessian, right_hessian = both("hessian", volume, (20, 60, 65), sigma=1.5, **STACK)
    cluster = LocalCluster(2, 1, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    with cluster, Client(cluster) as client:
        results = client.gather(client.compute([ridges, blobs, hessian.eigenvalues[0]]))
    assert len(right_blobs) > 30
    for got, right in zip(
        results, [right_ridges, right_blobs, right_hessian.eigenvalues[0]], strict=True
    ):
        assert_allclose(got, right, atol=2e-3 if right is right_blobs else 1e-5)


def test_without_dask_the_error_names_the_extra():
    code = "import sys; sys.modules['dask'] = None; import course_lib; from course_lib import lazy"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert 'pip install ".[dask]"' in done.stderr

import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl
from course_lib.images import illusions, scenes


def mask_for(image):
    return np.indices(image.shape[:2]).sum(axis=0) % 3 == 0


CALLS = {
    "divergence": lambda f: cl.divergence(*cl.differences(f)),
    "integrate": lambda f: cl.integrate(*cl.differences(f)),
    "periodic": lambda f: cl.integrate(*cl.differences(f, periodic=True), periodic=True),
    "path": lambda f: cl.integrate_path(*cl.differences(f)),
    "erase": lambda f: cl.erase(f, mask_for(f)),
    "global": lambda f: cl.erase(f, mask_for(f), solve="global"),
    "clone": lambda f: cl.clone(f[::-1], f, mask_for(f), mixed=True),
    "flatten": lambda f: cl.flatten_texture(f, 0.05),
    "compress": cl.compress_gradients,
    "reflectance": lambda f: cl.retinex(f)[0],
    "illumination": lambda f: cl.retinex(f)[1],
    "vision": cl.early_vision,
}


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize("dtype", [np.uint8, bool, np.float32, np.float64])
def test_dtypes_shapes_and_read_only_input(name, dtype, rng):
    for shape in [(1,), (7,), (1, 1), (1, 6), (6, 1), (5, 6), (1, 1, 3), (5, 6, 1), (5, 6, 4)]:
        image = (rng.integers(0, 4, shape) * 85).astype(dtype)
        image.flags.writeable = False
        result = CALLS[name](image)
        assert result.shape == shape and not np.shares_memory(result, image)
        assert result.dtype == (np.float32 if dtype is np.float32 else np.float64)
        assert_allclose(result, CALLS[name](image.astype(float)), rtol=1e-5, atol=1e-3)


@pytest.mark.parametrize("name", CALLS)
def test_channels_are_independent_in_any_memory_order(name, rng):
    image = np.asfortranarray(rng.random((6, 7, 3)))
    alone = np.dstack([CALLS[name](image[..., c]) for c in range(3)])
    assert_allclose(CALLS[name](image), alone, atol=1e-12)


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize("bad", [np.full((3, 3), np.nan), np.ones((0, 3)), np.ones((3, 3, 9))])
def test_bad_images_are_refused(name, bad):
    with pytest.raises(ValueError, match="^(image|source|target) "):
        CALLS[name](bad)


ONES = np.ones((3, 3))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cl.difference_matrix(0), "n is 0"),
        (lambda: cl.difference_pseudoinverse(10**6), "n=1000000"),
        (lambda: cl.gradient_matrix(512, 512), "rows=512"),
        (lambda: cl.integrate(ONES, ONES), "periodic=True"),
        (lambda: cl.integrate(*cl.differences(ONES)[::-1]), "dx has shape"),
        (lambda: cl.integrate([np.nan], []), "dx holds nan"),
        (lambda: cl.integrate(*cl.differences(ONES), mean=[1, 2, 3]), "mean has shape"),
        (lambda: cl.integrate_path([1], [], along="x"), "along is"),
        (lambda: cl.erase(ONES, ONES / 2), "mask > 0.5"),
        (lambda: cl.erase(ONES, ONES[:2]), "mask has shape"),
        (lambda: cl.erase(ONES, ONES, solve="fast"), "solve is"),
        (lambda: cl.clone(ONES[:2], ONES, ONES), "source has shape"),
        (lambda: cl.retinex(-ONES), "negative"),
        (lambda: cl.retinex(ONES, -1), "threshold is"),
        (lambda: cl.compress_gradients(ONES, 2), "exponent is"),
        (lambda: cl.early_vision(ONES, 0), "sigma is"),
        (lambda: cl.early_vision_kernel(9000), "sigma=9000"),
        (lambda: scenes.mondrian(10**6), "size="),
    ],
)
def test_errors_name_the_argument(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("size", [(1, 1), (1, 9), (31, 20)])
def test_patterns_fit_any_size(size):
    for image in (
        scenes.lettered_sign(size)[0],
        *scenes.mondrian(size, color=True),
        illusions.vasarely_squares(size),
        illusions.mach_bands(size),
        illusions.simultaneous_contrast(size),
        illusions.campbell_robson(size),
    ):
        assert image.shape[:2] == size and 0 <= image.min() <= image.max() <= 1

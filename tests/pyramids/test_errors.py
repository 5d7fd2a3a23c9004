import re

import numpy as np
import pytest

import course_lib as cl
from course_lib.filtering import arguments
from course_lib.pyramids.levels import count_levels

IMAGE = np.ones((8, 8))
BUILDERS = [
    cl.gaussian_pyramid,
    cl.laplacian_pyramid,
    cl.fsd_pyramid,
    cl.directional_pyramid,
    cl.quincunx_laplacian_pyramid,
    lambda f, levels: cl.pyramid_blend(f, f, f, levels),
]


@pytest.mark.parametrize("build", BUILDERS)
def test_impossible_level_counts_are_refused(build):
    for levels in 0, -1, 8, 10**30, 2.5, True, "3":
        with pytest.raises(ValueError, match=r"levels is .* from 1 to [47] "):
            build(IMAGE, levels)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cl.gaussian_pyramid(IMAGE, factor=2), "factor is 2"),
        (lambda: cl.gaussian_pyramid(IMAGE, factor=1 - 1e-12), "factor"),
        (lambda: cl.gaussian_pyramid(np.broadcast_to(1.0, 12_000_000), factor=0.99), "limit"),
        (lambda: cl.laplacian_pyramid(IMAGE, 1, blur=-1), "blur"),
        (lambda: cl.laplacian_pyramid(IMAGE, expand="nearest"), "expand is"),
        (lambda: cl.laplacian_pyramid(IMAGE, expand=lambda level, shape: level), "expand returned"),
        (lambda: cl.gaussian_stack(IMAGE, 1, 10**9), "levels"),
        (lambda: cl.gaussian_stack(np.ones((400, 400)), 1, 10_000), "limit"),
        (lambda: cl.iter_gaussian_stack(IMAGE, 0, 3), "sigma"),
        (lambda: cl.pyramid_expand(IMAGE, (4, 16)), "smaller"),
        (lambda: cl.pyramid_expand(IMAGE, (10**6, 10**6)), "limit"),
        (lambda: cl.pyramid_shapes(()), "shape"),
        (lambda: cl.collapse([]), "empty"),
        (lambda: cl.collapse(IMAGE), "list of levels"),
        (lambda: cl.collapse(cl.laplacian_pyramid(IMAGE)[::-1]), "finest first"),
        (lambda: cl.collapse([IMAGE, np.ones((4, 4, 3))]), r"pyramid\[1\]"),
        (lambda: cl.collapse([IMAGE, 0]), r"pyramid\[1\]"),
        (lambda: cl.directional_pyramid([1, 2, 3]), "rows and columns"),
        (lambda: cl.pyramid_blend(IMAGE, IMAGE[1:], IMAGE), "second has shape"),
        (lambda: cl.pyramid_blend(IMAGE, IMAGE, IMAGE[0]), "mask has shape"),
        (lambda: cl.pyramid_blend(IMAGE, IMAGE, 255 * IMAGE), "mask / 255"),
        (lambda: cl.quantize(IMAGE, 0), "step"),
        (lambda: cl.quantize_pyramid([IMAGE], [1, 2]), "step"),
        (lambda: cl.psnr(IMAGE, IMAGE[0]), "one shape"),
        (lambda: cl.psnr(IMAGE, IMAGE, peak=0), "peak"),
        (lambda: cl.psnr(IMAGE[:1], IMAGE), "one shape"),
        (lambda: cl.collapse([IMAGE[1:, 1:], IMAGE]), "cannot follow"),
        (lambda: cl.collapse([IMAGE[:1], IMAGE[:2, :4]]), "cannot follow"),
        (lambda: cl.collapse("levels.npz"), "pyramid is one str"),
        (lambda: cl.collapse(3), "pyramid is one int"),
        (lambda: cl.pyramid_blend(IMAGE[1:], IMAGE, IMAGE[1:]), "second has shape"),
        (lambda: cl.pyramid_blend([1, 1], [0, 0], [0, 1.005]), "mask runs"),
        (lambda: cl.pyramid_blend([1, 1], [0, 0], [-0.005, 1]), "mask runs"),
        (lambda: cl.pyramid_shapes((8, 8), min_side=0), "min_side is 0"),
        (lambda: cl.haar_pyramid(IMAGE, 0), "levels is 0"),
        (lambda: cl.haar_collapse(IMAGE), "pyramid is one ndarray"),
        (lambda: cl.haar_collapse("levels.npz"), "pyramid is one str"),
        (lambda: cl.haar_collapse([3, IMAGE]), "not three bands"),
        (lambda: cl.haar_collapse([[IMAGE[:2]] * 3, IMAGE]), "not three bands"),
        (lambda: cl.quincunx_collapse([[1, 2]]), r"pyramid\[0\].*rows and columns"),
        (lambda: cl.quincunx_collapse([IMAGE[1:], IMAGE]), r"pyramid\[1\] has shape"),
        (lambda: cl.steerable_pyramid(IMAGE, orientations=0), "orientations is 0"),
        (lambda: cl.steerable_collapse([IMAGE]), "has length 1"),
        (lambda: cl.steer_bands(np.ones((17, 2, 2)), 0), "bands has shape"),
        (lambda: cl.shrink(IMAGE, -0.5), "threshold is -0.5"),
        (lambda: cl.shrink(np.ones((2, 2, 2, 2)), 1, sigma=1), "one band at a time"),
        (lambda: cl.denoise(IMAGE, -0.5), "^std is -0.5"),
        (lambda: cl.interpolate_bilinear(IMAGE, [1, 2, 3], [1, 2]), "row has shape"),
        (lambda: cl.interpolate_bilinear(IMAGE, IMAGE[:2], IMAGE), "row has shape"),
        (lambda: cl.interpolate_bilinear(IMAGE, IMAGE[:, :2], IMAGE), "row has shape"),
        (lambda: cl.resize(IMAGE, shape=(4, 2.5)), "shape is 2.5"),
        (lambda: cl.resize(IMAGE, shape=(4, 4, 4)), "shape is"),
        (lambda: cl.resize(np.ones((8, 8, 3)), shape=(4, 4, 4)), "shape is"),
    ],
)
def test_bad_arguments_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize(
    "options", [{}, {"levels": 1}, {"levels": 2}, {"blur": 0}, {"factor": 0.2}, {"axes": 1}]
)
def test_one_bad_pixel_is_found_wherever_it_is(value, options):
    spots = [((5, 6), where) for where in np.ndindex(5, 6)]
    spots += [((1024, 1030), where) for where in [(0, 0), (511, 513), (1023, 1029)]]
    for shape, where in spots:
        image = np.ones(shape, np.float32)
        image[where] = value
        with pytest.raises(ValueError, match=re.escape(f"image holds {value} at index {where}")):
            cl.laplacian_pyramid(image, **options)


def test_the_limit_on_memory_counts_the_new_levels_in_all_their_channels():
    # Halving n samples again and again adds n - 1 of them.
    assert count_levels(None, (2**28, 4), (0,)) == 29
    assert count_levels(2, (2**29, 4), (0,)) == 2
    with pytest.raises(ValueError, match="limit"):
        count_levels(3, (2**29, 4), (0,))


@pytest.mark.parametrize(
    "work", [cl.steerable_pyramid, lambda f: cl.denoise(f, 1, transform="haar")]
)
def test_methods_that_spread_a_no_data_value_name_it(work):
    with pytest.warns(UserWarning, match=r"image holds -9999 at index \(0, 1\)"):
        work([[1, -9999], [2, 3]])


@pytest.mark.parametrize("large", [[0, 255], [-255, 0]])
def test_the_default_peak_warns_whichever_image_is_not_scaled(large):
    for pair in (large, [0.5, 0.5]), ([0.5, 0.5], large):
        with pytest.warns(UserWarning, match="peak=1"):
            cl.psnr(*pair)


def test_oriented_bands_count_together_against_the_limit_on_size(monkeypatch):
    monkeypatch.setattr(arguments, "MAX_ELEMENTS", 4 * IMAGE.size)
    assert cl.steerable_pyramid(IMAGE, 2, orientations=4)[1].shape == (4, 8, 8)
    with pytest.raises(ValueError, match=r"orientations=5 .* shape \(5, 8, 8\)"):
        cl.steerable_pyramid(IMAGE, 2, orientations=5)


def test_the_blur_before_shrinking_counts_against_the_limit_on_size(monkeypatch):
    taps = len(cl.gaussian_kernel(13 * 4))
    monkeypatch.setattr(arguments, "MAX_ELEMENTS", taps - 1)
    with pytest.raises(ValueError, match=rf"blur of sigma=52 .* shape \({taps},\)"):
        cl.resize(np.ones(12), 1 / 4, blur=13)

import re

import numpy as np
import pytest

import course_lib as cl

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

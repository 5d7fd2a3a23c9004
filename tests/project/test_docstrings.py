"""What a reader finds under ``cl.name??``."""

import ast
import inspect
import re
from pathlib import Path

import pytest

import course_lib as cl

FUNCTIONS = [name for name in cl.__all__ if not inspect.isclass(getattr(cl, name))]
CONFUSABLE = """
    convolve correlate convolve_separable gradient finite_gradient differences laplacian
    laplacian_of_gaussian difference_of_gaussians smooth diffuse diffuse_explicit gaussian_pyramid
    gaussian_stack laplacian_pyramid fsd_pyramid pyramid_reduce resize integrate integrate_path
    zero_crossings zero_contours detect_blobs detect_keypoints directional_pyramid
    steerable_pyramid
""".split()  # noqa: SIM905
NAMED = """
    marr_hildreth perona_malik coherence_enhancing_diffusion retinex clone laplacian_pyramid
    pyramid_blend gabor_filter detect_blobs finite_gradient steer steerable_pyramid
    detect_keypoints optical_flow
""".split()  # noqa: SIM905


def sections(name):
    _, *parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(getattr(cl, name)), flags=re.M)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def entries(section):
    heads = re.findall(r"^(\w[\w, ]*?)(?: :.*)?$", section, re.M)
    return [name for head in heads for name in head.split(", ")]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_parameter_and_the_result_are_described(name):
    found, signature = sections(name), inspect.signature(getattr(cl, name))
    assert sorted(entries(found.get("Parameters", ""))) == sorted(signature.parameters)
    assert {"Returns", "Yields"} & set(found) or signature.return_annotation is None
    assert set(entries(found.get("See Also", ""))) <= {*cl.__all__} - {name}


def test_confusable_names_point_to_each_other_and_named_methods_to_their_source():
    assert [name for name in CONFUSABLE if "See Also" not in sections(name)] == []
    assert [name for name in NAMED if "References" not in sections(name)] == []


def test_strips_and_threads_stay_in_the_engine():
    parts = {getattr(cl, name).__module__.split(".")[1] for name in cl.__all__} - {"filtering"}
    for path in (p for part in parts for p in (Path(cl.__file__).parent / part).glob("*.py")):
        imports = [n for n in ast.walk(ast.parse(path.read_bytes())) if isinstance(n, ast.alias)]
        leaks = {"STRIP", "thread_count", "ThreadPoolExecutor"} & {n.name for n in imports}
        assert not leaks, path.name

"""Strips and threads change neither the result nor, beyond a bound, the memory."""

import threading
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import fft, ndimage

import course_lib as cl
from course_lib.filtering import banded, blocks, sliding, strips, sweeps
from course_lib.filtering.borders import MODES

FILTERS = {
    "smooth": lambda f, mode: cl.smooth(f, 1.5, mode=mode),
    "along x": lambda f, mode: cl.convolve(f, [1, 2, 5], mode=mode),
    "small": lambda f, mode: cl.convolve(f, np.arange(1, 13).reshape(4, 3), mode=mode, stride=2),
    "large": lambda f, mode: cl.convolve(f, np.arange(1, 61).reshape(4, 15), mode=mode, stride=3),
    "jet": lambda f, mode: list(
        cl.jet(f, 9, 6, mode=mode if mode in MODES[:5] else "wrap").values()
    ),
    "resize": lambda f, mode: cl.resize(f, 1.3),
    "pyramid": lambda f, mode: cl.laplacian_pyramid(f, 2)[0],
}


@pytest.mark.parametrize("name", FILTERS)
@pytest.mark.parametrize("shape", [(301, 75), (150, 70, 3)])
def test_many_strips_equal_one(rng, monkeypatch, name, shape):
    image = rng.normal(size=shape)
    whole = [FILTERS[name](image, mode) for mode in MODES]
    monkeypatch.setattr(sweeps, "STRIP", 1)
    monkeypatch.setattr(blocks, "PRODUCT", 1)
    monkeypatch.setattr(sweeps, "FEWEST_ROWS", 1)
    monkeypatch.setattr(sliding, "STRIP", 1)
    monkeypatch.setattr(strips, "thread_count", lambda: 3)
    for mode, expected in zip(MODES, whole, strict=True):
        assert_allclose(FILTERS[name](image, mode), expected, 0, 1e-10)


@pytest.mark.parametrize("seed", range(40))
def test_every_way_to_cut_the_band_equals_scipy(monkeypatch, seed):
    rng = np.random.default_rng(seed)
    monkeypatch.setattr(sweeps, "STRIP", int(rng.choice([1, 2**18])))
    monkeypatch.setattr(sweeps, "FEWEST_ROWS", 1)
    monkeypatch.setattr(banded, "LONG_ROWS", int(rng.choice([1, 256])))
    image = rng.normal(size=(*rng.integers(1, 400, 2), *[3][: seed % 2]))
    kernels = [rng.normal(size=taps) for taps in rng.choice([1, 3, 5, 9, 17, 41], 2)]
    for mode in MODES[:5]:
        expected = image
        for axis, kernel in enumerate(kernels):
            expected = ndimage.convolve1d(expected, kernel, axis, mode=mode)
        for stride in (1, 2, 3, 7):
            result = cl.convolve_separable(image, kernels, mode=mode, stride=stride)
            assert_allclose(result, expected[::stride, ::stride], 0, 1e-11)


@pytest.mark.parametrize("seed", range(24))
def test_a_stack_cut_along_y_equals_scipy(monkeypatch, seed):
    rng = np.random.default_rng(seed)
    monkeypatch.setattr(sweeps, "STRIP", 1)
    monkeypatch.setattr(sweeps, "FEWEST_ROWS", 1)
    shape = (rng.integers(1, 70), rng.integers(70, 120), rng.integers(5, 30), *[2][: seed % 2])
    stack, mode, stride = rng.normal(size=shape), MODES[seed % 5], int(rng.integers(1, 4))
    axes = [(0, 1, 2), (0, 2), (1, 0), (0,)][seed // 6]
    kernels = [rng.normal(size=taps) for taps in rng.choice([1, 3, 9, 17], len(axes))]
    assert sweeps._is_flat_stack(stack, stack)
    expected = stack
    for axis, kernel in zip(axes, kernels, strict=True):
        expected = ndimage.convolve1d(expected, kernel, axis, mode=mode)
        expected = expected.take(range(0, shape[axis], stride), axis)
    result = cl.convolve_separable(stack, kernels, mode=mode, stride=stride, axes=axes)
    assert_allclose(result, expected, 0, 1e-11)
    assert result.flags.c_contiguous


@pytest.mark.parametrize("stencil", [[1, 2, 1], [1, 0, -1]])
@pytest.mark.parametrize("axes", [(0,), (0, 1), (0, 2), (0, 1, 2)])
def test_a_stencil_reads_and_writes_a_strip_within_its_stack(rng, monkeypatch, stencil, axes):
    monkeypatch.setattr(sweeps, "STRIP", 1)
    monkeypatch.setattr(sweeps, "FEWEST_ROWS", 200)
    expected = stack = rng.normal(size=(66, 70, 67))
    for axis in axes:
        expected = ndimage.convolve1d(expected, stencil, axis)
    result = cl.convolve_separable(stack, [stencil] * len(axes), axes=axes)
    assert_allclose(result, expected, 0, 1e-12)


def test_cutting_a_stack_along_y_changes_no_bank_formula_or_enlargement(rng, monkeypatch):
    stack, zyx = rng.normal(size=(7, 90, 20)).astype(np.float32), {"axes": (0, 1, 2)}
    holed, marked = stack.copy(), stack.copy()
    holed[2:4, 30:50, 5], marked[3, 40:45] = np.nan, np.finfo(np.float32).min

    def results():
        return [
            *cl.gradient(stack, (0.6, 1, 2), spacing=(2, 1, 0.5), **zyx),
            cl.ridge_strength(stack, 1, **zyx),
            *cl.hessian(holed, 1, nan="omit", **zyx),
            cl.pyramid_expand(stack, **zyx),
            cl.convolve_separable(marked, [[4], [0.125], [1]], **zyx),
        ]

    whole = results()
    monkeypatch.setattr(sweeps, "STRIP", 1)
    monkeypatch.setattr(sweeps, "FEWEST_ROWS", 1)
    for result, expected in zip(results(), whole, strict=True):
        assert_allclose(result, expected, 1e-6, 1e-5)


def test_a_stack_of_a_few_large_planes_needs_little_beyond_its_result(monkeypatch):
    monkeypatch.setattr(strips, "thread_count", lambda: 1)
    stack = np.ones((8, 1000, 400), np.float32)
    tracemalloc.start()
    cl.ridge_strength(stack, 1, axes=(0, 1, 2))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert stack.nbytes <= peak < 2.5 * stack.nbytes  # Its six derivatives would take 6.


@pytest.mark.parametrize("shape", [(1024, 1100), (1101, 1099), (333, 400, 3), (600_001,)])
def test_a_large_pyramid_equals_its_definition(rng, shape):
    level, taps = rng.normal(size=shape), np.array([1, 4, 6, 4, 1]) / 16
    even = (slice(None, None, 2),) * min(level.ndim, 2)

    def smoothed(array):
        for axis in range(len(even)):
            array = ndimage.convolve1d(array, taps, axis, mode="mirror")
        return array

    *bands, last = cl.laplacian_pyramid(level, 4)
    for band in bands:
        coarse, spread = smoothed(level)[even], np.zeros_like(level)
        spread[even] = 2 ** len(even) * coarse
        assert_allclose(band, level - smoothed(spread), 0, 1e-13)
        level = coarse
    assert_allclose(last, level, 0, 1e-13)


@pytest.mark.parametrize("mode", MODES[:5])
def test_a_gaussian_too_wide_for_a_band_equals_scipy(rng, mode):
    image = rng.normal(size=(90, 700))
    expected = ndimage.gaussian_filter(image, 70, mode=mode)
    assert_allclose(cl.smooth(image, 70, mode=mode), expected, 0, 1e-12)


@pytest.mark.parametrize(
    ("shape", "work"),
    [
        ((2048, 1024), lambda f: cl.smooth(f, 8)),
        ((2048, 1024), lambda f: cl.smooth(f, 80)),
        ((4096, 1024), lambda f: cl.smooth(f, 120)),
        ((2048, 1024), lambda f: cl.convolve(f, np.ones((9, 9)))),
        ((2048, 1024), lambda f: cl.convolve(f, np.ones((63, 63)))),
        ((2048, 1024), lambda f: cl.diffuse(f, 4)),
        (2**22, lambda f: cl.diffuse(f, 4)),
        (2**22, lambda f: cl.smooth(f, 2)),
        (2**22, lambda f: cl.smooth(f, 200)),
    ],
)
def test_a_filter_allocates_under_three_times_its_input(monkeypatch, shape, work):
    monkeypatch.setattr(strips, "thread_count", lambda: strips.MAX_THREADS)  # The worst machine.
    image = np.ones(shape)
    work(image)  # The first call imports and caches.
    tracemalloc.start()
    work(image)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert image.nbytes <= peak < 3 * image.nbytes


def test_an_error_in_a_strip_reaches_the_caller():
    def work(start, stop):
        if start == 90:
            raise MemoryError

    with pytest.raises(MemoryError):
        strips.in_strips(100, 10, work)


@pytest.mark.parametrize("threads", [1, 2, 8])
def test_each_strip_is_done_once_and_nested_work_shares_the_threads(monkeypatch, threads):
    monkeypatch.setattr(strips, "thread_count", lambda: threads)
    outer, inner, helpers = [], [], set()

    def nested(*rows):
        inner.append(rows)
        helpers.add(threading.get_ident())

    def work(start, stop):
        outer.append((start, stop))
        if start == 0:
            strips.in_strips(995, 10, nested)

    strips.in_strips(995, 10, work)
    expected = [(start, min(start + 10, 995)) for start in range(0, 995, 10)]
    assert sorted(outer) == sorted(inner) == expected
    assert len(helpers) <= max(1, threads // 3)


@pytest.mark.parametrize("threads", [1, 2])
def test_an_error_in_one_strip_reaches_the_caller(monkeypatch, threads):
    monkeypatch.setattr(strips, "thread_count", lambda: threads)
    with pytest.raises(ZeroDivisionError):
        strips.in_strips(100, 10, lambda start, stop: 1 / (start - 50))


def test_threads_follow_the_callers_rule_for_overflow(monkeypatch):
    monkeypatch.setattr(strips, "thread_count", lambda: 2)
    with np.errstate(over="raise"), pytest.raises(FloatingPointError):
        strips.in_strips(100, 10, lambda start, stop: np.full(3, 1e308) * 10)


@pytest.mark.parametrize("limit", ["1", "0"])
def test_the_usual_variable_limits_threads(monkeypatch, limit):
    monkeypatch.setenv("OMP_NUM_THREADS", limit)
    assert strips.thread_count() == 1


@pytest.mark.parametrize("kernel", [[1, 0, -1], [-3, 0, 3], [1, 3, 1], [1, -2, 1], [2, 0, 2]])
def test_three_taps_by_plain_sums_equal_scipy(rng, monkeypatch, kernel):
    monkeypatch.setattr(sweeps, "STRIP", 1)
    image = rng.integers(0, 3, (131, 70, 2)).astype(float)
    for mode in MODES[:6]:
        expected = ndimage.convolve(
            image, np.outer(kernel, kernel)[..., None], mode=mode.replace("valid", "wrap")
        )
        result = cl.convolve_separable(image, [kernel, kernel], mode=mode)
        assert np.array_equal(result, expected[1:-1, 1:-1] if mode == "valid" else expected)
        assert not np.signbit(result[result == 0]).any()


def test_formulas_and_transforms_on_threads(rng, monkeypatch):
    monkeypatch.setattr(strips, "STRIP", 100)
    monkeypatch.setattr(strips, "PIECE", 7)
    a, b = rng.random((2, 31, 29))
    total, larger = strips.pointwise(lambda a, b: (a + b, a > b), a, b.T.copy().T)
    assert np.array_equal(total, a + b) and np.array_equal(larger, a > b) and larger.dtype == bool
    assert_allclose(strips.on_threads(fft.dctn, a, norm="ortho"), fft.dctn(a, norm="ortho"))

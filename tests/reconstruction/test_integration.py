from unittest.mock import Mock

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import fft, ndimage

import course_lib as cl

PLANES = [(1, 1), (1, 7), (6, 1), (2, 2), (5, 7), (8, 6)]


def close(actual, expected, atol=1e-10):
    assert np.shape(actual) == np.shape(expected)
    assert_allclose(actual, expected, rtol=0, atol=atol)


def stacked(field):
    return np.concatenate([part.ravel() for part in field])


def test_five_samples_digit_for_digit():
    inverse = cl.difference_pseudoinverse(5)
    assert_array_equal(
        5 * inverse,
        [[-4, -3, -2, -1], [1, -3, -2, -1], [1, 2, -2, -1], [1, 2, 3, -1], [1, 2, 3, 4]],
    )
    steps = cl.difference_matrix(5) @ [1, 1, 2, 2, 0]
    assert_array_equal(steps, [0, 1, 0, -2])
    close(inverse @ steps, [-0.2, -0.2, 0.8, 0.8, -1.2], 1e-15)


@pytest.mark.parametrize("n", [1, 2, 3, 5, 64])
def test_closed_form_is_the_moore_penrose_inverse(n):
    d, p = cl.difference_matrix(n), cl.difference_pseudoinverse(n)
    close(p, np.linalg.pinv(d))
    close(d @ p @ d, d)
    close(p @ d @ p, p)
    close((d @ p).T, d @ p)
    close((p @ d).T, p @ d)
    close(np.linalg.inv(cl.difference_matrix(n, square=True)), np.tri(n))


@pytest.mark.parametrize("shape", PLANES)
def test_gradient_matrix_stacks_kronecker_products(shape):
    rows, cols = shape
    across = np.kron(np.eye(rows), cl.difference_matrix(cols))
    down = np.kron(cl.difference_matrix(rows), np.eye(cols))
    close(cl.gradient_matrix(rows, cols), np.vstack([across, down]))


@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize("shape", [*PLANES, (9,)])
def test_fields_with_curl_give_the_dense_pseudoinverse_solution(shape, periodic, rng):
    impulses = np.eye(np.prod(shape)).reshape(-1, *shape)
    matrix = np.array([stacked(cl.differences(e, periodic=periodic)) for e in impulses]).T
    field = [rng.normal(size=d.shape) for d in cl.differences(impulses[0], periodic=periodic)]
    expected = np.linalg.pinv(matrix, rcond=1e-10) @ stacked(field)
    close(cl.integrate(*field, periodic=periodic), expected.reshape(shape))
    close(cl.divergence(*field, periodic=periodic).ravel(), -matrix.T @ stacked(field))


@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize("shape", [*PLANES, (1,), (9,), (1, 5, 3), (7, 9, 4), (301, 457)])
def test_differences_lose_only_the_mean(shape, periodic, rng):
    image = rng.random(shape)
    axes = (0, 1)[: image.ndim]
    field, mean = cl.differences(image, periodic=periodic), image.mean(axis=axes)
    close(cl.integrate(*field, periodic=periodic), image - mean)
    close(cl.integrate(*field, periodic=periodic, mean=mean), image)
    assert np.abs(cl.curl(*field, periodic=periodic)).max(initial=0) < 1e-12
    laplacian = ndimage.laplace(image, mode="wrap" if periodic else "reflect", axes=axes)
    close(cl.divergence(*field, periodic=periodic), laplacian)
    if not periodic:
        close(cl.integrate_path(*field, mean=mean), image)
        close(cl.integrate_path(*field, mean=mean, along="columns"), image)


def test_a_rotation_has_curl_two():
    y, x = np.indices((4, 5))
    close(cl.curl(-y[:, 1:], x[1:]), np.full((3, 4), 2))


def test_least_squares_beats_a_path_on_noise(rng):
    field = rng.normal(size=(128, 127)), rng.normal(size=(127, 128))
    assert cl.integrate_path(*field).std() > 5 * cl.integrate(*field).std()


@pytest.mark.parametrize("shape", [(200_000,), (2, 50_000)])
def test_long_thin_float32_stays_accurate(shape, rng):
    image = rng.random(shape, dtype=np.float32)
    close(cl.integrate(*cl.differences(image)), image - image.mean(), 1e-4)


def test_a_colour_field_with_curl_gives_the_dense_solution(rng):
    dx, dy = rng.normal(size=(5, 6, 3)), rng.normal(size=(4, 7, 3))
    wanted = np.vstack([dx.reshape(-1, 3), dy.reshape(-1, 3)])
    expected = np.linalg.pinv(cl.gradient_matrix(5, 7), rcond=1e-10) @ wanted
    close(cl.integrate(dx, dy), expected.reshape(5, 7, 3))


def test_twelve_megapixels_take_one_cosine_pair_and_little_memory(monkeypatch, peak_bytes, rng):
    spies = {name: Mock(wraps=getattr(fft, name)) for name in ("dctn", "idctn")}
    for name, spy in spies.items():
        monkeypatch.setattr(fft, name, spy)
    image = rng.random((3000, 4000))
    field = cl.differences(image)
    result, peak = peak_bytes(lambda: cl.integrate(*field, mean=image.mean()))
    assert [spy.call_count for spy in spies.values()] == [1, 1]
    assert peak < 2 * image.nbytes  # With the image and its field, under 0.5 GB.
    assert np.abs(result - image).max() < 1e-10


def test_a_path_goes_first_down_or_first_across():
    dx, dy = [[1], [2]], [[4, 8]]
    for along, expected in ("rows", [[0, 1], [4, 6]]), ("columns", [[0, 1], [4, 9]]):
        assert_allclose(cl.integrate_path(dx, dy, along=along, mean=np.mean(expected)), expected)


def test_a_long_column_of_single_precision_is_summed_in_double():
    dy = np.full((100_000, 1), 0.1, np.float32)
    column = cl.integrate(np.zeros((100_001, 0), np.float32), dy)[:, 0]
    assert_allclose(column, float(dy[0, 0]) * np.arange(-50_000, 50_001), 1e-7, 1e-6)


def test_a_field_is_in_double_precision_if_either_part_is():
    for first, second in (np.float32, float), (float, np.float32):
        assert cl.integrate(np.ones((2, 1), first), np.ones((1, 2), second)).dtype == np.float64


def test_the_spectrum_may_be_divided_in_strips(rng, monkeypatch):
    monkeypatch.setattr("course_lib.filtering.strips.STRIP", 10)
    f = rng.random((6, 5))
    assert_allclose(cl.integrate(*cl.differences(f), mean=f.mean()), f)

import numpy as np
import pytest
import scipy

import course_lib as cl


def spots(shape, blobs):
    y, x = np.indices(shape)
    return sum(np.exp(-((y - r) ** 2 + (x - c) ** 2) / (2 * s**2)) for r, c, s in blobs)


def assert_found(found, blobs):
    assert len(found) == len(blobs)
    for row, col, sigma in blobs:
        distance = np.hypot(found[:, 0] - row, found[:, 1] - col)
        assert distance.min() < 0.1
        assert found[distance.argmin(), 2] == pytest.approx(sigma, rel=0.02)


@pytest.mark.parametrize("sigma", np.geomspace(1.5, 16, 13))
def test_one_blob_at_any_size_and_offset(rng, sigma):
    n = 2 * int(5 * sigma) + 8
    for dy, dx in [(0, 0), (0.5, 0.5), (0, 0.5), rng.random(2)]:
        blobs = [(n // 2 - dy, n // 2 - dx, sigma)]
        assert_found(cl.detect_blobs(spots((n, n), blobs)), blobs)


def test_a_field_of_blobs_on_a_slope(rng):
    for _ in range(5):
        grid = 40 + 80 * np.indices((3, 4)).reshape(2, -1).T + rng.uniform(-4, 4, (12, 2))
        blobs = np.column_stack([grid, rng.uniform(1.5, 9, 12)])
        assert_found(cl.detect_blobs(spots((240, 320), blobs) + np.linspace(5, 5.2, 320)), blobs)


@pytest.mark.parametrize(("sigma", "low", "high"), [(2, 0.5, 4), (3, 3, 3), (60, 30, 1000)])
def test_other_ranges(sigma, low, high):
    n = 10 * sigma + 10
    blobs = [(n / 2 + 0.3, n / 2 - 0.5, sigma)]
    assert_found(cl.detect_blobs(spots((n, n), blobs), min_sigma=low, max_sigma=high), blobs)


def test_blobs_outside_the_range_are_left_out():
    image = spots((80, 160), [(40, 30, 2.7), (40, 110, 6.6)])
    assert cl.detect_blobs(image, min_sigma=3, max_sigma=6).shape == (0, 3)


@pytest.mark.parametrize("sigma", [1.5, 2.1, 9])
@pytest.mark.parametrize("contrast", [1e-9, 0.3, 200])
def test_threshold_is_the_contrast(sigma, contrast):
    image = contrast * (7 + spots((90, 90), [(44.5, 44.5, sigma)]))
    assert [len(cl.detect_blobs(image, threshold=k * contrast)) for k in (0.98, 1.02)] == [1, 0]


def test_polarity_and_order():
    bright, faint, dark = (40, 40, 3), (40, 120, 5), (40, 200, 4)
    image = spots((80, 240), [bright]) + 0.4 * spots((80, 240), [faint]) - spots((80, 240), [dark])
    assert cl.detect_blobs(image) == pytest.approx(np.array([bright, faint]), abs=0.05)
    assert_found(cl.detect_blobs(image, polarity="dark"), [dark])


def test_flat_images_edges_and_lines_hold_no_blobs():
    y, x = np.indices((64, 64))
    for image in (np.full((64, 64), 0.3), x > 30, abs(y - 30) < 3, x / 64, [[0, 0, 1, 0, 0]]):
        assert cl.detect_blobs(image, threshold=0).shape == (0, 3)


@pytest.mark.parametrize("radius", [6, 11, 20])
def test_a_disc_peaks_at_its_radius_over_root_two(radius):
    disc = np.clip(radius + 0.5 - np.hypot(*(np.indices((141, 141)) - 70)), 0, 1)
    assert_found(cl.detect_blobs(disc), [(70, 70, radius / np.sqrt(2))])
    peak = cl.normalized_laplacian(disc, radius / np.sqrt(2))[70, 70]
    assert peak == pytest.approx(-2 / np.e, rel=0.01)


def test_every_coin_is_found_once():
    coins = cl.detect_blobs(cl.sample("coins", gray=True), min_sigma=8, max_sigma=30, threshold=0.2)
    cells = {(int((row - 15) // 72), int((col - 18) // 57)) for row, col, _ in coins}
    assert len(coins) == 24 and cells == {(i, j) for i in range(4) for j in range(6)}


def test_strong_galaxies_agree_with_scikit_image():
    from skimage.feature import blob_log

    image = cl.sample("galaxies", gray=True)[:300, :300]
    # Half our threshold, less a little: blob_log reads its peaks on the grid, where they are lower.
    ours, theirs = cl.detect_blobs(image, threshold=0.5), blob_log(image, 1.5, 16, threshold=0.22)
    ours = ours[abs(ours[:, :2] - 150).max(axis=1) < 135]  # Away from their mirror images.
    assert len(ours) >= 10
    assert scipy.spatial.distance.cdist(ours[:, :2], theirs[:, :2]).min(axis=1).max() < 1.5


def test_normalized_derivatives_are_unchanged_by_zooming():
    small, large = spots((81, 81), [(38, 43, 3)]), spots((161, 161), [(76, 86, 6)])
    for dx, dy in [(1, 0), (1, 1), (0, 3)]:
        zoomed = cl.normalized_derivative(large, 5, dx=dx, dy=dy)[::2, ::2]
        assert abs(cl.normalized_derivative(small, 2.5, dx=dx, dy=dy) - zoomed).max() < 1e-3


def test_gamma_one_half_measures_the_blur_of_an_edge():
    edge = scipy.special.ndtr(np.arange(-100, 101) / 5)
    assert (
        np.argmax([cl.normalized_derivative(edge, s, dx=1, gamma=0.5)[100] for s in (4, 5, 6)]) == 1
    )


def test_fingerprint_of_a_bump_follows_its_inflections():
    bump = np.exp(-((np.arange(201) - 100.3) ** 2) / 72)
    expected = [(100.3 + side * np.sqrt(36 + t), t, side) for t in (0, 64) for side in (-1, 1)]
    assert cl.fingerprint(bump, [0, 64]) == pytest.approx(np.array(expected), abs=0.05)
    assert cl.fingerprint(bump, 9, order=1) == pytest.approx(np.array([[100.3, 9, -1]]), abs=0.01)


@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_fingerprint_arches_never_open_upwards(rng, order):
    ts = np.geomspace(0.1, 1000, 60)
    for _ in range(10):
        points = cl.fingerprint(rng.normal(size=150).cumsum(), ts, order=order)
        counts = [np.sum(points[:, 1] == t) for t in ts]
        assert counts[0] > 30 and np.diff(counts).max() <= 0


def test_rounding_error_is_not_a_feature():
    for dtype in (np.float32, np.float64):
        step = np.repeat([3, 4], 250).astype(dtype)
        assert cl.count_extrema(cl.diffuse(step, 2)) == 0
        assert cl.fingerprint(step, [2]) == pytest.approx(np.array([[249.5, 2, -1]]))
    assert cl.count_extrema([0, 1, 0.99, 2, 0], tolerance=0.1) == 1


def test_a_normalized_derivative_takes_the_scale_and_spacing_of_its_own_axis():
    y, x = np.indices((9, 30))
    ramp, options = 5.0 * y + 3 * 0.5 * x, {"spacing": (4, 0.5), "mode": "valid"}
    for sigma, gamma in (1.5, 1), (1.5, 2), (0, 0):
        result = cl.normalized_derivative(ramp, (0, sigma), dx=1, gamma=gamma, **options)
        assert result == pytest.approx(3 * sigma**gamma)


@pytest.mark.parametrize("order", range(5))
def test_the_fingerprint_of_a_cosine_stays_at_its_zeros_or_its_extrema(order):
    wave = np.cos(np.pi * 3 * (np.arange(20) + 0.5) / 20)
    expected = (np.arange(1, 3) if order % 2 else np.arange(3) + 0.5) * 20 / 3 - 0.5
    found = cl.fingerprint(wave.astype(np.float32), [2], order=order)
    assert found.dtype == np.float32 and found[:, 0] == pytest.approx(expected, abs=0.01)


def test_a_fingerprint_bends_at_a_reflecting_end_and_mixes_flat_and_sharp_crossings():
    # The second differences are 1, 3 and -4, of which the first and the last reach past the ends.
    assert cl.fingerprint([0, 1, 5], [0])[:, 0] == pytest.approx([1 + 3 / 7])
    assert cl.fingerprint([1, 0, 0, -1, 3], [0], order=0)[:, 0].tolist() == [1.5, 3.25]


@pytest.mark.parametrize("mark", [-1e30, 1e30])
def test_the_last_digit_of_a_mark_is_no_extremum(mark):
    marks = mark * (1 + np.finfo(float).eps * np.array([0, 2, 0, 2, 0]))
    assert cl.count_extrema([*marks, 0.1, 0.2, 0.1, 0.2][:: int(np.sign(mark))]) == 2 + (mark > 0)

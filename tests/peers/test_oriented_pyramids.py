"""What lesson 16 says about other libraries. benchmarks/oriented.py compares with pyrtools."""

import numpy as np
import pywt
from numpy.testing import assert_allclose
from scipy import ndimage, signal
from skimage import restoration

import course_lib as cl


def test_pywavelets_has_another_order_and_other_signs(rng):
    f = rng.random((16, 24))
    along_x, along_y, diagonal = cl.haar_pyramid(f)[0]
    assert_allclose(pywt.wavedec2(f, "haar")[-1], (-along_y, -along_x, diagonal), atol=1e-12)
    assert_allclose(cl.haar_pyramid(f, 2)[-1], pywt.dwt2(f, "haar")[0], atol=1e-12)
    assert_allclose(cl.shrink(f, 0.3, rule="soft"), pywt.threshold(f, 0.3), atol=1e-12)


def test_scikit_image_thresholds_haars_bands_softly_and_can_spin(rng):
    def shrunk(f):
        bands, residual = cl.haar_pyramid(f, 2)
        tau = 0.05 * np.sqrt(2 * np.log(f.size))
        return cl.haar_collapse([[cl.shrink(b, tau, rule="soft") for b in bands], residual])

    f = rng.random((16, 24))
    options = {"sigma": 0.05, "method": "VisuShrink", "wavelet_levels": 1}
    assert_allclose(restoration.denoise_wavelet(f, **options), shrunk(f), atol=1e-12)
    spun = restoration.cycle_spin(f, shrunk, (1, 0))
    assert_allclose(spun, (shrunk(f) + np.roll(shrunk(np.roll(f, 1, 0)), -1, 0)) / 2, atol=1e-12)


def test_scipys_wiener_filter_applies_the_gain_to_pixels(rng):
    f = rng.random((12, 15))
    mean, square = (ndimage.uniform_filter(g, 3, mode="constant") for g in (f, f**2))
    gain = np.maximum(0, 1 - 0.06 / (square - mean**2))
    assert_allclose(signal.wiener(f, 3, 0.06), mean + gain * (f - mean), atol=1e-12)

import numpy as np
import pytest

import course_lib as cl

pytestmark = pytest.mark.filterwarnings("error")

F = np.eye(8)
REFUSED = [
    ("t", lambda: cl.diffuse(F, -1)),
    ("t", lambda: cl.diffuse(F, np.inf)),
    ("mode", lambda: cl.diffuse(F, 1, mode="valid")),
    ("velocity", lambda: cl.diffuse(F, 1, velocity=2)),
    ("velocity", lambda: cl.diffuse(F, 1, axes=(0, 1), velocity=0)),
    ("an entry of ts", lambda: cl.scale_space(F, [1, -1])),
    ("ts", lambda: cl.differential_scale_space(F, [])),
    ("ts has 1 after 4", lambda: cl.scale_bands(F, [4, 1])),
    ("an entry of ts", lambda: cl.differential_scale_space(F, [-0.5])),
    ("ts", lambda: cl.differential_scale_space(F, [[1, 2]])),
    ("spacing", lambda: cl.diffuse(F, 1, spacing=(1, 2, 3))),
    ("image", lambda: cl.structure_tensor(F[0])),
    ("axes", lambda: cl.coherence_enhancing_diffusion(F, 1, axes=0)),
    ("min_sigma", lambda: cl.detect_blobs(F, min_sigma=(0, 2))),
    ("min_sigma", lambda: cl.detect_blobs(F, spacing=100)),
    ("max_sigma", lambda: cl.detect_blobs(F, min_sigma=(1, 3), max_sigma=2)),
    ("epsilon", lambda: cl.diffuse_explicit(F, 0)),
    ("steps", lambda: cl.diffuse_explicit(F, 0.1, 10**12)),
    ("steps", lambda: cl.diffuse_explicit(F, 9, 500, allow_unstable=True)),
    ("tau", lambda: cl.scale_schedule([-1])),
    ("tau", lambda: cl.scale_schedule([1e4], "exponential")),
    ("growth", lambda: cl.scale_schedule([1], "cubic")),
    ("sigma", lambda: cl.gabor_kernel(9000, 1, angle=0)),
    ("omega", lambda: cl.gabor_filter(F, 2, 8)),
    ("angle", lambda: cl.gabor_filter(F[0], 2, 1, angle=1)),
    ("omegas", lambda: cl.windowed_fourier(F[0], 2, [4])),
    ("omegas", lambda: cl.windowed_fourier(np.ones(10**5), 2, np.ones(10**5))),
    ("window", lambda: cl.uncertainty_widths([0, 0])),
    ("window", lambda: cl.uncertainty_widths([1j, np.nan])),
    ("signal", lambda: cl.count_extrema(F)),
    ("order", lambda: cl.fingerprint(F[0], [1], order=99)),
    ("order", lambda: cl.fingerprint(F[0], [1], order=-1)),
    ("gamma", lambda: cl.normalized_derivative(F, 2, gamma=99)),
    ("image", lambda: cl.detect_blobs(np.ones((8, 8, 3)))),
    ("min_sigma", lambda: cl.detect_blobs(F, min_sigma=0)),
    ("max_sigma", lambda: cl.detect_blobs(F, max_sigma=1)),
    ("max_sigma", lambda: cl.detect_blobs(F, max_sigma=1e9)),
    ("threshold", lambda: cl.detect_blobs(F, threshold=-1)),
    ("polarity", lambda: cl.detect_blobs(F, polarity="light")),
    ("t", lambda: cl.perona_malik(F, 1e7)),
    ("step", lambda: cl.perona_malik(F, 1, step=0.51)),
    ("contrast", lambda: cl.perona_malik(F, 1, contrast=0)),
    ("rho", lambda: cl.structure_tensor(F, rho=0)),
    ("alpha", lambda: cl.coherence_enhancing_diffusion(F, 1, alpha=2)),
    ("t", lambda: cl.coherence_enhancing_diffusion(F, 1e7)),
    ("rho", lambda: cl.coherence_enhancing_diffusion(F, 0, rho=0)),
    ("alpha", lambda: cl.coherence_enhancing_diffusion(F, 1, alpha=-0.5)),
    ("contrast", lambda: cl.coherence_enhancing_diffusion(F, 1, contrast=0)),
    ("sigma", lambda: cl.perona_malik(F, 0, sigma=-1)),
    ("t", lambda: cl.perona_malik(F, -0.5)),
    ("tolerance", lambda: cl.count_extrema(F[0], tolerance=-0.5)),
    ("signal", lambda: cl.count_extrema(3)),
    ("gamma", lambda: cl.normalized_derivative(F, 2, gamma=-0.5)),
    ("steps", lambda: cl.diffuse_explicit(F, 0.1, -1)),
    ("tau", lambda: cl.scale_schedule([1, -1])),
    ("tau", lambda: cl.scale_schedule([1, 1e4], "exponential")),
    ("angle", lambda: cl.gabor_filter(F[0], 2, 1, angle=-1)),
    ("mode is 'renormalize', but a wave", lambda: cl.gabor_filter(F, 2, 1, mode="renormalize")),
    ("signal", lambda: cl.windowed_fourier(F, 2, [1])),
    ("signal", lambda: cl.windowed_fourier(3, 2, [1])),
    ("omegas", lambda: cl.windowed_fourier(F[0], 2, [[1]])),
    ("omegas", lambda: cl.windowed_fourier(F[0], 2, [1, -4])),
    ("omegas", lambda: cl.windowed_fourier(F[0], 9000, np.ones(10**4))),
    ("window", lambda: cl.uncertainty_widths(F)),
    ("window", lambda: cl.uncertainty_widths(3)),
    ("window is ragged", lambda: cl.uncertainty_widths([1, [2, 3]])),
    ("window", lambda: cl.uncertainty_widths(["a", "b"])),
]


@pytest.mark.parametrize(("argument", "call"), REFUSED)
def test_bad_arguments_are_named_at_the_call(argument, call):
    with pytest.raises(ValueError, match=rf"^{argument}\b"):
        call()

"""How fast coherence-enhancing diffusion runs along stripes and across them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl
from course_lib.scalespace.coherence import _diffusion_tensor


@pytest.mark.parametrize("angle", [0.4, -1.1])
def test_a_ripple_along_an_oblique_ramp_fades_at_weickerts_rate(angle):
    spacing, omega, t = (0.6, 0.5), 0.7, 0.6
    y, x = (np.indices((101, 121)).T * spacing).T - 30
    across, along = x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)
    ramp, ripple = 0.01 * across, 1e-5 * np.cos(omega * along)
    result = cl.coherence_enhancing_diffusion(
        ramp + ripple, t, sigma=0.5, rho=6, contrast=0.01, alpha=0, spacing=spacing
    )
    rate = -np.log((result - ramp)[50, 60] / ripple[50, 60]) / t
    assert rate == pytest.approx(np.exp(-1) * omega**2 / 2, rel=0.03)  # The slope is the contrast.


@pytest.mark.parametrize("normal", [(0, 1), (1, 0), (1, 1), (1, -1)])
def test_nothing_leaks_across_upright_or_diagonal_stripes_however_fine(rng, normal):
    phase = np.tensordot(normal, np.indices((25, 25)), 1)
    stripes = 0.5 * phase + 0.1 * rng.random(49)[phase]
    result = cl.coherence_enhancing_diffusion(stripes, 0.5, rho=1, contrast=0.01, alpha=0)
    assert_allclose(result[10:15, 10:15], stripes[10:15, 10:15], 0, 1e-12)


@pytest.mark.parametrize("spacing", [(0.1, 0.1), (3, 0.5), (4, 8)])
def test_steps_are_short_enough_for_the_finest_axis(rng, spacing):
    pixel = min(spacing)
    options = {"sigma": pixel, "rho": pixel, "alpha": 1, "spacing": spacing}
    f = np.tile([1.0, -1.0], (30, 15))
    f = f.T if spacing[0] < spacing[1] else f
    result = cl.coherence_enhancing_diffusion(f, pixel**2, **options)
    gain = (result / f)[10:20, 10:20]  # The finest wave neither changes its sign nor outlasts heat.
    assert gain.min() > -1e-12 and gain.max() < np.exp(-2)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("shape", [(3, 4), (3, 4, 5)])
def test_a_flat_image_stays_as_it_is(shape):
    flat = np.zeros(shape)
    assert not cl.coherence_enhancing_diffusion(flat, 1, axes=range(len(shape))).any()


def test_structure_that_is_alike_in_every_direction_does_not_change_the_conductance():
    for extra in 0.0, 7.0:  # A fibre along z, with μ₂ - μ₃ equal to the contrast squared.
        entries = np.array([[9 + extra], [0], [4 + extra], [0], [0], [extra]])
        assert _diffusion_tensor(list(entries), 2, 0)[2, 2] == pytest.approx([np.exp(-1)])

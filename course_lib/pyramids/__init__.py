"""Resampling, image pyramids and what they are used for."""

from .bandpass import collapse, directional_pyramid, fsd_pyramid, laplacian_pyramid
from .blending import pyramid_blend
from .compression import entropy, psnr, pyramid_entropy, quantize, quantize_pyramid
from .haar import haar_collapse, haar_pyramid
from .levels import pyramid_shapes
from .lowpass import gaussian_pyramid, gaussian_stack, iter_gaussian_stack
from .quincunx import (
    quincunx_collapse,
    quincunx_fill,
    quincunx_gaussian_pyramid,
    quincunx_laplacian_pyramid,
)
from .resampling import interpolate_bilinear, resize
from .shrinkage import denoise, estimate_noise, shrink, steerable_noise_gains
from .steerable import steer_bands, steerable_collapse, steerable_pyramid
from .steps import pyramid_expand, pyramid_reduce

__all__ = [
    "collapse",
    "denoise",
    "directional_pyramid",
    "entropy",
    "estimate_noise",
    "fsd_pyramid",
    "gaussian_pyramid",
    "gaussian_stack",
    "haar_collapse",
    "haar_pyramid",
    "interpolate_bilinear",
    "iter_gaussian_stack",
    "laplacian_pyramid",
    "psnr",
    "pyramid_blend",
    "pyramid_entropy",
    "pyramid_expand",
    "pyramid_reduce",
    "pyramid_shapes",
    "quantize",
    "quantize_pyramid",
    "quincunx_collapse",
    "quincunx_fill",
    "quincunx_gaussian_pyramid",
    "quincunx_laplacian_pyramid",
    "resize",
    "shrink",
    "steer_bands",
    "steerable_collapse",
    "steerable_noise_gains",
    "steerable_pyramid",
]

"""Scale space: windowed spectra, linear and nonlinear diffusion, and scale selection."""

from .blobs import detect_blobs
from .coherence import coherence_enhancing_diffusion
from .diffusion import differential_scale_space, diffuse, scale_bands, scale_space
from .fingerprints import count_extrema, fingerprint
from .nonlinear import perona_malik
from .normalized import normalized_derivative, normalized_laplacian
from .stepping import diffuse_explicit, scale_schedule
from .tensor import StructureTensor, StructureTensor3D, structure_tensor
from .windowed import gabor_filter, gabor_kernel, uncertainty_widths, windowed_fourier

__all__ = [
    "StructureTensor",
    "StructureTensor3D",
    "coherence_enhancing_diffusion",
    "count_extrema",
    "detect_blobs",
    "differential_scale_space",
    "diffuse",
    "diffuse_explicit",
    "fingerprint",
    "gabor_filter",
    "gabor_kernel",
    "normalized_derivative",
    "normalized_laplacian",
    "perona_malik",
    "scale_bands",
    "scale_schedule",
    "scale_space",
    "structure_tensor",
    "uncertainty_widths",
    "windowed_fourier",
]

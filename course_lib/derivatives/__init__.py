"""Image derivatives: finite differences and Gaussian derivatives of any order."""

from .curvature import Hessian, Hessian3D, hessian
from .edges import marr_hildreth, zero_contours, zero_crossings
from .field import Gradient, Gradient3D
from .finite import binomial_derivative_kernel, finite_gradient, finite_kernel
from .jets import jet, steer, taylor_patch
from .laplacians import difference_of_gaussians, laplacian, laplacian_kernel
from .ridges import ridge_strength
from .scaled import gaussian_derivative, gradient, laplacian_of_gaussian
from .sharpening import sharpen, sharpening_kernel

__all__ = [
    "Gradient",
    "Gradient3D",
    "Hessian",
    "Hessian3D",
    "binomial_derivative_kernel",
    "difference_of_gaussians",
    "finite_gradient",
    "finite_kernel",
    "gaussian_derivative",
    "gradient",
    "hessian",
    "jet",
    "laplacian",
    "laplacian_kernel",
    "laplacian_of_gaussian",
    "marr_hildreth",
    "ridge_strength",
    "sharpen",
    "sharpening_kernel",
    "steer",
    "taylor_patch",
    "zero_contours",
    "zero_crossings",
]

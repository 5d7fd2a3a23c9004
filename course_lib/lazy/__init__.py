"""The local filters and the blob detector, on Dask arrays: ``from course_lib import lazy``.

Each function takes the arguments of its namesake in `course_lib`, and returns Dask arrays where
that returns NumPy's. Chunks overlap by just what the filter needs, so the values are the same.

>>> import dask.array as da
>>> stack = da.ones((40, 300, 300), chunks=(20, 100, 100))
>>> blurred = smooth(stack, (1, 3, 3), axes=(0, 1, 2))
>>> blurred.chunksize, float(blurred[0, 0, 0].compute().round(9))
((20, 100, 100), 1.0)
"""

from importlib.util import find_spec

if not find_spec("dask"):
    raise ModuleNotFoundError(
        'course_lib.lazy needs Dask. In the clone, run `pip install ".[dask]"`, or put '
        "`python3 run.py --extra dask` before your command",
        name="dask",
    )

from .. import derivatives, filtering, scalespace
from . import footprints
from .blobs import detect_blobs
from .filters import on_chunks

convolve = on_chunks(filtering.convolve, footprints.kernel)
correlate = on_chunks(filtering.correlate, footprints.unflipped_kernel)
convolve_separable = on_chunks(filtering.convolve_separable, footprints.kernels)
smooth = on_chunks(filtering.smooth, footprints.gaussian)
finite_gradient = on_chunks(derivatives.finite_gradient, footprints.finite)
laplacian = on_chunks(derivatives.laplacian, footprints.neighbours)
sharpen = on_chunks(derivatives.sharpen, footprints.sharpening)
gaussian_derivative = on_chunks(derivatives.gaussian_derivative, footprints.gaussian)
gradient = on_chunks(derivatives.gradient, footprints.first_order)
hessian = on_chunks(derivatives.hessian, footprints.second_order)
jet = on_chunks(derivatives.jet, footprints.all_orders)
laplacian_of_gaussian = on_chunks(derivatives.laplacian_of_gaussian, footprints.second_order)
difference_of_gaussians = on_chunks(derivatives.difference_of_gaussians, footprints.wider_gaussian)
ridge_strength = on_chunks(derivatives.ridge_strength, footprints.second_order)
normalized_derivative = on_chunks(scalespace.normalized_derivative, footprints.gaussian)
normalized_laplacian = on_chunks(scalespace.normalized_laplacian, footprints.second_order)
structure_tensor = on_chunks(scalespace.structure_tensor, footprints.tensor)
gabor_filter = on_chunks(scalespace.gabor_filter, footprints.gabor)
diffuse_explicit = on_chunks(scalespace.diffuse_explicit, footprints.neighbours)

__all__ = [
    "convolve",
    "convolve_separable",
    "correlate",
    "detect_blobs",
    "difference_of_gaussians",
    "diffuse_explicit",
    "finite_gradient",
    "gabor_filter",
    "gaussian_derivative",
    "gradient",
    "hessian",
    "jet",
    "laplacian",
    "laplacian_of_gaussian",
    "normalized_derivative",
    "normalized_laplacian",
    "ridge_strength",
    "sharpen",
    "smooth",
    "structure_tensor",
]

"""Motion between two pictures, and a derivative kernel that is learned from examples."""

from .dense import optical_flow
from .flow import Flow, warp_by_flow
from .learning import fit_kernel
from .shifts import align_plates, find_shift
from .step import lucas_kanade

__all__ = [
    "Flow",
    "align_plates",
    "find_shift",
    "fit_kernel",
    "lucas_kanade",
    "optical_flow",
    "warp_by_flow",
]

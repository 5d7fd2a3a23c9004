"""Finding the same places in two photos, and joining the photos there."""

from .alignment import align
from .corners import corner_strength
from .homography import apply_homography, fit_homography, ransac_homography
from .keypoints import Keypoints, detect_keypoints
from .matching import match_descriptors
from .stitching import stitch
from .warping import warp_homography

__all__ = [
    "Keypoints",
    "align",
    "apply_homography",
    "corner_strength",
    "detect_keypoints",
    "fit_homography",
    "match_descriptors",
    "ransac_homography",
    "stitch",
    "warp_homography",
]

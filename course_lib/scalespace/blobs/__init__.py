"""Blobs as maxima of the normalised Laplacian over position and scale (lesson 14).

`detect_blobs` is ``select(candidates(array, search), search)``. `candidates` is local, within
`Search.reach`, so it can be run on overlapping chunks. `select` needs the whole list.
"""

from .detection import detect_blobs, select
from .local import candidates
from .search import Search

__all__ = ["Search", "candidates", "detect_blobs", "select"]

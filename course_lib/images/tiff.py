"""Finding a page in a TIFF file, as scanners and microscopes write it."""

import json
import math
import struct
from typing import IO, Any

import numpy as np

from ..filtering.arguments import MAX_CHANNELS, Array
from .raster import MAX_PIXELS, Raster, Refusal, check_page, check_pixels
from .tiff_holes import read_with_holes
from .tiff_samples import (
    COLOURS,
    alpha_of,
    as_stored,
    interpret,
    is_a_band,
    may_be_four_planes,
    model_of,
)

_TRUNCATED = "is truncated: the TIFF data stops early; copy or export it again"


def read_tiff(file: IO[bytes], page: int, scale: bool) -> Raster:
    """Decode one plane. Slices, frames and a microscope's channels all count as pages."""
    import tifffile

    # The vendor modes would open neighbouring files, or leave later pages without their tags.
    modes: dict[str, Any] = {"is_ome": False, "is_lsm": False, "is_scanimage": False}
    with tifffile.TiffFile(file, name="image", **modes) as tiff:
        directories = _directories(tiff)
        if _is_mislabelled_stack(tiff, directories[0]):
            for one in directories:
                if one.shaped == directories[0].shaped:
                    one.photometric, one.extrasamples = tifffile.PHOTOMETRIC.MINISBLACK, ()
        counts = [_repeats(tiff, one, len(directories)) * _planes(one) for one in directories]
        check_page(page, sum(counts))
        index = int(np.searchsorted(np.cumsum(counts), page, side="right"))
        directory, plane = directories[index], page - sum(counts[:index])
        _check_directory(directory, tiff.filehandle.size)
        samples, (hidden, notices) = _read_plane(directory, plane), _hidden(tiff, directory)
        raster = (interpret if scale else as_stored)(samples, directory, hidden)
        raster.notices += notices
        raster.orientation, raster.pages = directory.tags.valueof(274, 1), sum(counts)
        raster.profile = directory.tags.valueof(34675)
    return raster


def _directories(tiff: Any) -> list[Any]:
    """List the images, without thumbnails and masks."""
    every = list(tiff.pages)
    if not every:
        raise Refusal(_TRUNCATED)
    tiff.filehandle.seek(tiff.pages.next_page_offset)
    (following,) = struct.unpack(tiff.tiff.offsetformat, tiff.filehandle.read(tiff.tiff.offsetsize))
    if following:
        raise Refusal(_TRUNCATED)
    first, is_canon_raw = every[0], 50752 in every[-1].tags
    if first.is_dng or (first.is_reduced and first.subifds) or is_canon_raw:
        raise Refusal("is a camera's raw file; develop it and export a TIFF, PNG or JPEG")
    return [one for one in every if not (one.is_reduced or one.is_mask)] or every


def _hidden(tiff: Any, directory: Any) -> tuple[Array, tuple[str, ...]]:
    """Mark the pixels that a mask leaves out. It comes before the next image, among thumbnails."""
    nothing = np.zeros((), bool)
    for index in range(directory.index + 1, len(tiff.pages)):
        page = tiff.pages[index]
        if page.is_mask and page.shape == directory.shaped[2:4]:
            try:
                _check_size(page, tiff.filehandle.size)
                return page.asarray()[..., None] == 0, ()
            except (ValueError, RuntimeError, ImportError):  # From tifffile, or from a codec.
                return nothing, ("has a mask that cannot be read, so all pixels count as data",)
        if not (page.is_mask or page.is_reduced):
            break
    return nothing, ()


def _repeats(tiff: Any, directory: Any, directories: int) -> int:
    """Count the images that follow one another under one directory.

    ImageJ writes a large stack in this way, and so does `tifffile.imwrite` with ``truncate=True``.
    """
    if '"truncated": true' in (description := directory.shaped_description or ""):
        count = math.prod(json.loads(description)["shape"]) // directory.size
    elif directories == 1 and tiff.is_imagej:
        count = int(tiff.imagej_metadata.get("images", 1)) // _planes(directory)
    else:
        return 1
    if count <= 1 or not directory.is_contiguous:
        return 1
    if directory.dataoffsets[0] + count * directory.nbytes > tiff.filehandle.size:
        raise Refusal(_TRUNCATED)
    return count


def _is_mislabelled_stack(tiff: Any, first: Any) -> bool:
    """Recognise four grey planes by a last one that cannot be alpha."""
    if not may_be_four_planes(first):
        return False
    _check_directory(first, tiff.filehandle.size)
    return is_a_band(first.asarray()[3], first)


def _separate_channels(directory: Any) -> int:
    """Count the grey channels; a colour image, or grey with alpha, is one."""
    model, samples = model_of(directory), directory.samplesperpixel
    grey = model.startswith("MINIS") or (model == "RGB" and samples < 3)
    return samples if grey and not alpha_of(directory) else 1


def _planes(directory: Any) -> int:
    return directory.imagedepth * _separate_channels(directory)


def _check_directory(directory: Any, file_size: int) -> None:
    _check_size(directory, file_size)
    if model_of(directory) not in COLOURS:
        raise Refusal(f"has the colour model {model_of(directory)}; export it as grey or RGB")
    if directory.dtype is None or directory.dtype.kind not in "biuf":
        raise Refusal(f"has samples of type {directory.dtype}; export integers or real numbers")
    if not any(directory.dataoffsets):
        raise Refusal(_TRUNCATED)


def _check_size(directory: Any, file_size: int) -> None:
    check_pixels(directory.imagelength, directory.imagewidth)
    tile = directory.tilelength * directory.tilewidth * directory.tiledepth
    if max(math.prod(directory.shaped), tile) > MAX_CHANNELS * MAX_PIXELS:
        raise Refusal(
            f"stores more than the limit of {MAX_CHANNELS * MAX_PIXELS:,} samples in one piece; "
            "export a single plane"
        )
    offsets, lengths = directory.dataoffsets, directory.databytecounts
    if any(a + n > file_size for a, n in zip(offsets, lengths, strict=True)):
        raise Refusal(_TRUNCATED)


def _channels_last(samples: Array, directory: Any, depth: int) -> Array:
    planar = samples.reshape(directory.shaped)[:, depth]
    return planar[0] if len(planar) == 1 else np.moveaxis(planar[..., 0], 0, -1)


def _read_plane(directory: Any, plane: int) -> Array:
    repeat, plane = divmod(plane, _planes(directory))
    channels = _separate_channels(directory)
    depth, channel = divmod(plane, channels)
    samples = _channels_last(_read_image(directory, repeat), directory, depth)
    return samples[..., channel : channel + 1] if channels > 1 else samples


def _read_image(directory: Any, repeat: int) -> Array:
    if repeat == 0:
        return read_with_holes(directory)
    tiff = directory.parent
    tiff.filehandle.seek(directory.dataoffsets[0] + repeat * directory.nbytes)
    return tiff.filehandle.read_array(tiff.byteorder + directory.dtype.char, directory.size)

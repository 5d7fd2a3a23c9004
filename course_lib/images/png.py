"""Decoding PNG with libpng, because Pillow cuts 16-bit colour to 8 bits."""

import struct
import zlib
from collections import defaultdict
from typing import IO, Any

import numpy as np

from ..filtering.arguments import Array
from .exif import orientation
from .levels import UNSCALED, dimness
from .pillow_formats import from_pillow, open_header
from .raster import Raster, Refusal, check_page, check_pixels, from_array

SIGNATURE = b"\x89PNG\r\n\x1a\n"
_GREY, _PALETTE = 0, 3
_CHANNELS = {_GREY: 1, 2: 3, _PALETTE: 1, 4: 2, 6: 4}
_LARGEST_PROFILE = 2**24
# The first row and column, and the steps down and across, of each pass of an interlaced file.
_PASSES = (0, 0, 8, 8), (0, 4, 8, 8), (4, 0, 8, 4), (0, 2, 4, 4), (2, 0, 4, 2), (0, 1, 2, 2)
_LAST_PASS = (1, 0, 2, 1)

Chunks = defaultdict[bytes, bytearray]


def read_png(file: IO[bytes], page: int, scale: bool) -> Raster:
    """Decode a still, or hand an animation to Pillow."""
    chunks = _chunks(file)
    if len(chunks[b"acTL"]) == 8 and 0 < int.from_bytes(chunks[b"acTL"][:4]) < 2**31:
        return from_pillow(open_header("Png", file), page, scale)
    check_page(page, 1)
    raster = _interpreted(chunks) if scale else _as_stored(chunks)
    raster.orientation = orientation({"exif": bytes(chunks[b"eXIf"])})
    if packed := chunks[b"iCCP"].partition(b"\0")[2][1:]:
        try:
            raster.profile = zlib.decompressobj().decompress(packed, _LARGEST_PROFILE)
        except zlib.error:
            raster.profile = bytes(packed)  # Reported as damaged if it is ever applied.
    if len(code := chunks[b"cICP"]) == 4:
        raster.code_points = code[0], code[1]
    return raster


def _chunks(file: IO[bytes]) -> Chunks:
    """Collect the first chunk of each type; but all of IDAT, and of acTL, where two are a fault."""
    chunks: Chunks = defaultdict(bytearray)
    end, kind = file.seek(0, 2), b""
    file.seek(len(SIGNATURE))
    while kind != b"IEND":
        head = file.read(8)
        length, kind = int.from_bytes(head[:4]), head[4:]
        if file.tell() + length + 4 > end:
            raise Refusal("is truncated: the PNG data stops early; copy or export it again")
        data, checksum = file.read(length), int.from_bytes(file.read(4))
        if zlib.crc32(data, zlib.crc32(kind)) == checksum:
            if kind in (b"IDAT", b"acTL") or not chunks[kind]:
                chunks[kind] += data
        elif kind in (b"IHDR", b"PLTE", b"IDAT", b"acTL", b"fdAT"):
            raise ValueError(f"the checksum of {kind.decode()} is wrong")
        if kind == b"IHDR":
            cols, rows = struct.unpack_from(">II", data)
            check_pixels(rows, cols)
    return chunks


def _interpreted(chunks: Chunks) -> Raster:
    pixels = _pixels(chunks)
    raster = from_array(pixels, np.iinfo(pixels.dtype).max)
    if raster.alpha and (dimness(pixels[..., -1], raster.white) or not pixels[..., -1].any()):
        raster.notices = (f"is all but transparent, so it will look white; {UNSCALED}",)
    else:
        raster.notices = dimness(pixels[..., :-1] if raster.alpha else pixels, raster.white)
    return raster


def _as_stored(chunks: Chunks) -> Raster:
    """Keep libpng from looking colours up, and undo its widening of 1, 2 and 4 bits to 8."""
    header = chunks[b"IHDR"]
    header[9] = _GREY if header[9] == _PALETTE else header[9]
    chunks[b"PLTE"] = chunks[b"tRNS"] = bytearray()
    return from_array(_pixels(chunks) // max(1, 255 // (2 ** header[8] - 1)), 1)


def _pixels(chunks: Chunks) -> Array:
    """Decode the passes of an interlaced file one by one, as plain files.

    Given the whole, libpng logs a needless warning, which only a global filter could drop.
    """
    cols, rows, bits, model, _, _, interlaced = struct.unpack(">II5B", chunks[b"IHDR"])
    if not interlaced:
        return _decode(chunks, rows, cols, chunks[b"IDAT"])
    stream, rest, pixels = zlib.decompressobj(), bytes(chunks[b"IDAT"]), np.empty(0)
    for top, left, down, across in *_PASSES, _LAST_PASS:
        height, width = len(range(top, rows, down)), len(range(left, cols, across))
        if height and width:
            size = height * (1 + (width * bits * _CHANNELS[model] + 7) // 8)
            lines, rest = stream.decompress(rest, size), stream.unconsumed_tail
            part = _decode(chunks, height, width, zlib.compress(lines, 0))
            if not pixels.size:
                pixels = np.empty((rows, cols, *part.shape[2:]), part.dtype)
            pixels[top::down, left::across] = part
    return pixels


def _decode(chunks: Chunks, rows: int, cols: int, data: bytes | bytearray) -> Array:
    import imagecodecs

    header = struct.pack(">II", cols, rows) + chunks[b"IHDR"][8:12] + b"\0"
    tables = [(kind, chunks[kind]) for kind in (b"PLTE", b"tRNS") if chunks[kind]]
    view, step = memoryview(data), 2**20  # libpng limits the length of a chunk.
    pieces = [(b"IDAT", view[start : start + step]) for start in range(0, len(view), step)]
    content = bytearray(SIGNATURE)
    parts: list[tuple[bytes, Any]] = [(b"IHDR", header), *tables, *pieces, (b"IEND", b"")]
    for kind, body in parts:
        content += len(body).to_bytes(4) + kind + body
        content += zlib.crc32(body, zlib.crc32(kind)).to_bytes(4)
    return imagecodecs.png_decode(content)

"""Decoding JPEG, at a half, a quarter or an eighth of its size where that loses nothing."""

from dataclasses import replace
from typing import IO

from .pillow_formats import from_pillow, open_header
from .raster import Raster, Refusal, check_page

# The decoder shrinks by plain means, which alias. If our own smoothing then shrinks by at least
# this factor, they let little more through than it does itself.
LEFT_TO_SHRINK = 3
FEW_PIXELS = 2**21  # Up to here, decoding in full takes no time that anyone would notice.
_COSINE_FRAMES = (0xC0, 0xC1, 0xC2)
_TABLES_AND_NOTES = (0xC4, 0xDB, 0xDD, *range(0xE0, 0xF0), 0xFE)


def read_jpeg(file: IO[bytes], page: int, scale: bool, max_side: int | None = None) -> Raster:
    """Decode the first frame; a phone's second one is a preview, a depth map or a gain map."""
    from PIL import Image

    header = open_header("Jpeg", file)
    scan, _ = file.tell(), file.seek(0)
    content = file.read()
    if content.rfind(b"\xff\xd9", scan) < 0:  # A download cut short may be padded with zeros.
        raise Refusal("is truncated: the JPEG data has no end marker; copy or export it again")
    check_page(page, 1)
    cols, rows = header.size
    binning = _binning(rows, cols, max_side) if max_side and _can_shrink(content) else 1
    size, arguments = (-(-cols // binning), -(-rows // binning)), (*header.tile[0].args, binning)
    # Unlike `load`, this reports the decoder's errors whatever Pillow's settings are.
    image = Image.frombytes(header.mode, size, content, "jpeg", arguments)
    image.info = header.info
    return replace(from_pillow(image, page, scale), binning=binning, full_shape=(rows, cols))


def _binning(rows: int, cols: int, max_side: int) -> int:
    room = min(max(rows, cols) / max_side, rows, cols) / LEFT_TO_SHRINK
    return max(b for b in (1, 2, 4, 8) if b == 1 or (b <= room and rows * cols > FEW_PIXELS))


def _can_shrink(content: bytes) -> bool:
    """Find the frame's type. A lossless one has no cosines to drop, and comes at full size."""
    start = 2
    while len(head := content[start : start + 4]) == 4 and head[0] == 0xFF:
        if head[1] not in _TABLES_AND_NOTES:
            return head[1] in _COSINE_FRAMES
        start += 2 + int.from_bytes(head[2:])
    return False

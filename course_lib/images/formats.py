"""Recognising a file by its first bytes, and handing it to its reader."""

from collections.abc import Callable
from typing import IO

from .heif import read_avif, read_heic
from .jpeg import read_jpeg
from .pillow_formats import pillow_reader
from .png import SIGNATURE, read_png
from .raster import Raster, Refusal
from .tiff import read_tiff

_READERS: dict[str, Callable[[IO[bytes], int, bool], Raster]] = {
    "JPEG": read_jpeg,
    "PNG": read_png,
    "TIFF": read_tiff,
    "HEIC": read_heic,
    "WebP": pillow_reader("WebP"),
    "AVIF": read_avif,
    "BMP": pillow_reader("Bmp"),
    "GIF": pillow_reader("Gif"),
}
_SIGNATURES = {
    "JPEG": (b"\xff\xd8\xff",),
    "PNG": (SIGNATURE,),
    "TIFF": (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"),
    "GIF": (b"GIF87a", b"GIF89a"),
    "BMP": (b"BM",),
}
_BRANDS = {"AVIF": (b"avif", b"avis"), "HEIC": (b"hei", b"hev", b"mif1", b"msf1")}
_LOOKALIKES = {b"%PDF": "a PDF", b"PK\3\4": "a ZIP archive", b"<": "a web page or an SVG drawing"}


def decode(file: IO[bytes], page: int, scale: bool, max_side: int | None = None) -> Raster:
    """Decode one page of a file of any known format, or raise `Refusal`.

    Without `scale`, the raster holds every stored channel, uninterpreted. With `max_side`, a JPEG
    may come partly shrunk.
    """
    kind = _identify(file.read(256))
    file.seek(0)
    try:
        if kind == "JPEG":
            return read_jpeg(file, page, scale, max_side)
        return _READERS[kind](file, page, scale)
    except (Refusal, MemoryError, ImportError):
        raise
    except Exception as error:  # The decoders report damage with a dozen unrelated types.
        raise Refusal(
            f"is truncated, damaged or an unsupported kind of {kind} ({str(error).strip()}); "
            "copy or export it again"
        ) from error


def _identify(head: bytes) -> str:
    if not head:
        raise Refusal("is empty (0 bytes); copy or download it again")
    for kind, signatures in _SIGNATURES.items():
        if head.startswith(signatures):
            return kind
    if head[:4] == b"RIFF" and head[8:12] == b"WEBP":
        return "WebP"
    if head[4:8] == b"ftyp":
        for kind, brands in _BRANDS.items():
            if any(brand in head[8 : int.from_bytes(head[:4])] for brand in brands):
                return kind
    guesses = [what for start, what in _LOOKALIKES.items() if head.lstrip().startswith(start)]
    clue = f"it looks like {guesses[0]}" if guesses else f"it starts with {head[:12]!r}"
    raise Refusal(f"is not an image in a known format ({clue}); use one of {', '.join(_READERS)}")

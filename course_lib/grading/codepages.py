"""From the bytes of a saved table to its text. The students' names tell its code page."""

import codecs
import json
import locale
import re
import unicodedata
from collections.abc import Collection
from contextlib import suppress

WINDOWS = [f"cp{number}" for number in (1252, 1250, 1251, *range(1253, 1259), 874, 932, 949, 950)]
WINDOWS += ["gbk"]
PAGES = [*WINDOWS, "mac-roman", "mac-latin2", "mac-cyrillic", "cp850", "cp437", "cp852", "cp866"]
PAGES += ["iso8859-2", "iso8859-15", "koi8-r"]
SIGNS = "‘’“”„–—…€°±×·²½\xa0"
# German, French, Spanish, Portuguese, Italian, Swedish and Finnish, Danish and Norwegian.
WESTERN = [
    "äöüßé",
    "àâçéèêëîïôùûœ«»",
    "áéíóúñü¿¡«»ºª",
    "áàâãçéêíóôõúºª",
    "àèéìòù«»",
    "åäöé",
    "æøåé",
]
REMEDY = 'save it again as "CSV UTF-8"'


def decode_table(content: bytes, names: Collection[str]) -> tuple[str, str]:
    """Return the text, and a remark if the code page is only the likeliest. Or raise ValueError."""
    if content.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise ValueError(f"it is a workbook under the name of a CSV file; {REMEDY}")
    encoding = json.detect_encoding(content)
    try:
        return content.decode(encoding), ""
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        if encoding != "utf-8":
            name = encoding.upper().removesuffix("-SIG")
            raise ValueError(f"line {line} is damaged {name}; {REMEDY}") from None
    readings = _best_readings(content, [name for name in names if not name.isascii()])
    if len(set(readings.values())) == 1:
        return readings.popitem()[1], ""
    if page := _likeliest(readings):
        unusual = re.findall(r"\w*[^\0-\x7f]\w*", readings[page])
        shown = ", ".join([word for word in dict.fromkeys(unusual) if word.isprintable()][:6])
        return readings[page], f"is not UTF-8, and was read as {page}: check {shown}"
    raise ValueError(
        f"it is not UTF-8, and its code page cannot be told from line {line} or from the "
        f"students' names; open it in the program that saved it, and {REMEDY}"
    )


def _best_readings(content: bytes, names: list[str]) -> dict[str, str]:
    """Return the readings in which most names stand as that code page would have saved them."""
    readings, scores = {}, {}
    for page in PAGES:
        with suppress(UnicodeDecodeError):
            text = readings[page] = unicodedata.normalize("NFC", content.decode(page))
            scores[page] = sum(
                saved in text and not saved.isascii()
                for saved in (name.encode(page, "replace").decode(page) for name in names)
            )
    return {page: text for page, text in readings.items() if scores[page] == max(scores.values())}


def _likeliest(readings: dict[str, str]) -> str | None:
    """Choose among code pages that the names do not tell apart, if there is good reason to."""
    windows = [page for page in readings if page in WINDOWS]
    with suppress(LookupError):
        if (own := codecs.lookup(locale.getencoding()).name) in windows and own != "cp1252":
            return own
    if "cp1252" in readings and _is_western(readings["cp1252"], readings):
        return "cp1252"
    if "cp1252" not in readings and len({readings[page] for page in windows}) == 1:
        return windows[0]
    return None


def _is_western(text: str, readings: dict[str, str]) -> bool:
    """Whether the cells that depend on the code page read as one Western European language."""
    cells = [{*re.split(r"[,;\t\r\n]", reading)} for reading in (text, *readings.values())]
    doubtful = " ".join(cells[0] - set.intersection(*cells))
    letters = {letter for letter in doubtful.lower() if not letter.isascii()} - set(SIGNS)
    odd = r"[À-ÿ]{3}|[a-z][À-Þ]|[A-Za-z][“”„…€°±×·½]\w|[ìò]\w|\w[¿¡]|\b[À-ÿ]{2}\b"
    return not re.search(odd, doubtful) and any(letters <= set(own) for own in WESTERN)

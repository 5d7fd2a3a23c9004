"""A CSV file in which some cells can be replaced, while every other byte stays as it is."""

import codecs
import json
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from ..grading.codepages import decode_table
from ..grading.tables import tidy

Place = tuple[int, int]  # A row and a column.
Span = tuple[int, int]
MARKS = {
    "\ufeff".encode(name): name for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
}


@dataclass(frozen=True)
class Cells:
    """`rows` has the cells' text. `spans` has their places in `raw`, which encodes as the file."""

    rows: list[list[str]]
    delimiter: str
    is_utf8: bool
    raw: str
    codec: str
    spans: list[list[Span]]

    def at(self, row: int, column: int) -> str:
        """Return a cell without what cannot be seen. A row may end before its empty cells."""
        return tidy(self.rows[row][column]) if 0 <= column < len(self.rows[row]) else ""

    def headings(self, row: int) -> list[str]:
        return [tidy(cell) for cell in self.rows[row]]

    def replaced(self, numbers: Mapping[Place, str]) -> bytes:
        """Return the file with a number in each of these places, of which a row has one at most."""
        parts, done = [], 0
        for (row, column), number in sorted(numbers.items()):
            spans = self.spans[row]
            lacking = max(0, column + 1 - len(spans))
            start, end = (spans[-1][1],) * 2 if lacking else spans[column]
            quoted = self.delimiter in number or self.raw[start:end].startswith('"')
            parts += [self.raw[done:start], self.delimiter * lacking]
            parts.append(f'"{number}"' if quoted else number)
            done = end
        return "".join([*parts, self.raw[done:]]).encode(self.codec)


def readings(content: bytes, names: Collection[str]) -> Iterator[Cells]:
    """Yield the table as each delimiter splits it, if its quotation marks allow that delimiter."""
    text, _ = decode_table(content, names)
    found = json.detect_encoding(content)
    codec = next((name for mark, name in MARKS.items() if content.startswith(mark)), found)
    is_utf8 = found.startswith("utf-8") and text.encode() == content.removeprefix(codecs.BOM_UTF8)
    if found.startswith("utf-8"):  # Latin-1 carries the bytes of any code page there and back.
        codec = "utf-8" if is_utf8 else "latin-1"
    raw = content.decode(codec)
    for delimiter in ",;\t":
        if (spans := _spans(raw, delimiter)) and (own := _spans(text, delimiter)):
            rows = [[_unquoted(text[start:end]) for start, end in row] for row in own]
            yield Cells(rows, delimiter, is_utf8, raw, codec, spans)


def _spans(text: str, delimiter: str) -> list[list[Span]]:
    """Return where each cell stands, or nothing if a quotation mark is out of place."""
    cell = re.compile(rf'( *"(?:[^"]|"")*+" *|(?! *")[^{delimiter}\r\n]*)({delimiter}|\r*\n|\r|\Z)')
    position, end = len(text) - len(text.lstrip("\ufeff")), len(text.rstrip("\x1a\0"))
    rows: list[list[Span]] = [[]]
    while match := cell.match(text, position, end):
        rows[-1].append(match.span(1))
        if not match[2]:
            return rows
        if match[2] != delimiter:
            rows.append([])
        position = match.end()
    return []


def _unquoted(cell: str) -> str:
    return cell.strip()[1:-1].replace('""', '"') if cell.lstrip(" ").startswith('"') else cell

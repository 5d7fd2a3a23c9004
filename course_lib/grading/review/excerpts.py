"""A part of a lesson as one page, with its figures and formulas, which needs nothing else."""

import re
from collections.abc import Iterator
from functools import cache
from html import escape
from typing import Any

import mistune

from ..pages import page
from ..parts import Part, cells_of
from . import formulas

FOLDER = "lesson-parts"
MATHS = re.compile(r"```.*?```|`[^`\n]*`|(?<!\\)(\$\$?)(.+?)\1", re.DOTALL)  # Not inside code.
LINK = re.compile(r"<a [^>]*>(.*?)</a>", re.DOTALL)
STYLE = """
body { font-size: clamp(17px, 1.6vw, 30px); max-width: 46em }
h1 { font-size: 1.1em; font-weight: normal } h2 { font-size: 1.6em; margin: .3em 0 }
p { margin: .8em 0 } p img, td img, th img, li img { margin: 0 }
.display { display: block; text-align: center; margin: .6em 0 }
figure { margin: 1em 0 } figure img { width: 100% }
pre { background: #f6f6f6; padding: .6em; font-size: .8em; white-space: pre-wrap }
.printed { background: none; border-left: 3px solid #999 }
table { border-collapse: collapse } td, th { border-bottom: 1px solid #ccc; padding: .3em .7em }
summary { color: #0060a0; cursor: pointer }
"""


def file_name(part: Part) -> str:
    """Return the place of a part's page, from the folder of the grades."""
    return f"{FOLDER}/{part.number}-{'-'.join(re.findall('[a-z0-9]+', part.heading.lower()))}.html"


def label(part: Part) -> str:
    """Return the lesson and the heading, as HTML."""
    return f"Lesson {part.number}: {_markdown(part.heading).strip()[3:-4]}"


@cache
def excerpt(part: Part) -> str:
    """Return the page of a part."""
    cells = cells_of(part.path)[part.start : part.stop]
    body = ['<p><a href="../overview.html">Back to the overview</a></p>']
    body.append(f"<h1>From lesson {part.number}, {escape(part.title)}</h1>")
    body += [html for cell in cells for html in _cell(cell)]
    body.append(f"<p><i>The sliders and the exercises run in {escape(part.path.name)}.</i></p>")
    return "".join(page(f"Lesson {part.number}: {part.heading}", body, STYLE + formulas.STYLE))


def _cell(cell: dict[str, Any]) -> Iterator[str]:
    if cell["cell_type"] == "markdown":
        yield _markdown(cell["source"])
        return
    if not cell["metadata"].get("jupyter", {}).get("source_hidden"):
        yield f"<pre>{escape(cell['source'])}</pre>"
    if "your-turn" in cell["metadata"].get("tags", []):
        return  # It only says that it is not attempted.
    for output in cell.get("outputs", []):
        if "text" in output:
            yield f'<pre class="printed">{escape("".join(output["text"]))}</pre>'
        for kind in output.get("data", {}).keys() & {"image/png", "image/jpeg"}:
            alt = escape(output["metadata"].get(kind, {}).get("alt", ""))
            data = "".join(output["data"][kind]).strip()
            yield f'<figure><img alt="{alt}" src="data:{kind};base64,{data}"></figure>'


def _markdown(text: str) -> str:
    """Convert our own text. Formulas are kept from the converter, and links become plain words."""
    held: list[str] = []

    def hold(match: re.Match[str]) -> str:
        if not match[1]:
            return match[0]
        drawn = formulas.formula(match[2], display=match[1] == "$$")
        held.append(f'<span class="display">{drawn}</span>' if match[1] == "$$" else drawn)
        return f"⦃{len(held) - 1}⦄"

    html = LINK.sub(r"\1", str(mistune.html(MATHS.sub(hold, text))))
    return re.sub(r"⦃(\d+)⦄", lambda match: held[int(match[1])], html)

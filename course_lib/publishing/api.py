"""The book's API reference: a page for each subpackage, filled from the docstrings."""

import re
import sys
from collections.abc import Iterator
from typing import Any

from .resources import render

TOPICS = {
    "filtering": "Filtering",
    "derivatives": "Derivatives",
    "reconstruction": "Reconstruction",
    "pyramids": "Pyramids",
    "scalespace": "Scale space",
    "features": "Keypoints and alignment",
    "motion": "Motion",
    "images": "Images",
}


def api_pages() -> Iterator[tuple[str, str]]:
    """Yield the name and the text of each page."""
    yield "api/index.md", render("api.md", topics=TOPICS)
    for topic, title in TOPICS.items():
        module = sys.modules[f"course_lib.{topic}"]
        kinds = {
            name: "class" if isinstance(getattr(module, name), type) else "function"
            for name in sorted(module.__all__, key=str.lower)
        }
        yield f"api/{topic}.rst", render("topic.rst", title=f"{title} API", kinds=kinds)


def adapt_docstring(
    app: Any, what: str, name: str, obj: Any, options: Any, lines: list[str]
) -> None:
    """Make each "lesson 03" a link, and let |x| be a size. This handles an event of autodoc."""
    pages = {page.partition("_")[0]: page for page in app.env.found_docs}

    def linked(mention: re.Match[str]) -> str:
        page = pages.get(mention[1])
        return f":doc:`{mention[0]} </{page}>`" if page else mention[0]

    example = False
    for index, line in enumerate(lines):
        example = line.lstrip().startswith(">>>") or (example and bool(line.strip()))
        if not example:
            line = re.sub(r"(`+).*?\1|\|", lambda piece: piece[0] if piece[1] else r"\|", line)
            lines[index] = re.sub(r"\b[Ll]essons? (\d\d[a-z]?)\b", linked, line)

"""A lesson's TeX as a picture, drawn by Matplotlib's mathtext, so that a page needs no script."""

import base64
import io
import re
from functools import cache
from html import escape
from typing import Any

import numpy as np
from PIL import Image

EM = 48  # Pixels, which is enough for a projector.
GROUP = r"\{((?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*)\}"
TOKEN = r"(\\[a-zA-Z]+|\w|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})"
ARRAY = re.compile(r"\\begin\{(\w+)\}(.*?)\\end\{\1\}")
FENCES = {"bmatrix": "[]", "pmatrix": "()", "vmatrix": "||", "cases": (r"\{", ".")}
SPELLINGS = {  # What mathtext lacks, in terms of what it has.
    r"\\(?:[bB]igg?[lr]?|textstyle|displaystyle|boxed|limits)(?![a-zA-Z])": "",
    r"\\([lg]e|ne)(?![a-zA-Z])": r"\\\1q",
    r"\\bmod(?![a-zA-Z])": r"\\;\\mathrm{mod}\\;",
    r"\\[lr]vert(?![a-zA-Z])": "|",
    r"\\\|": r"\\Vert ",
    r"\\tfrac": r"\\frac",
    r"\\(sqrt|mathbf|mathcal|mathrm) *(\\[a-zA-Z]+|\w)": r"\\\1{\2}",
    rf"\\underbrace{GROUP}_{TOKEN}": r"\\underset{\2}{\\underline{\1}}",
    r"\\underline": "",
}
FRACTION = re.compile(rf"\\(d?frac|binom) *{TOKEN} *{TOKEN}")


@cache
def formula(tex: str, *, display: bool = False) -> str:
    """Return a formula as HTML. One that cannot be drawn is shown as it was typed."""
    tex = " ".join(tex.split())
    pieces = re.split(r"\\qquad", tex) if display and r"\begin{aligned}" not in tex else [tex]
    try:
        return " ".join(_picture(piece, display) for piece in pieces if piece.strip())
    except ValueError:
        return f'<code class="tex">{escape(tex)}</code>'


def _picture(tex: str, display: bool) -> str:
    from matplotlib.font_manager import FontProperties

    font = FontProperties(size=EM, math_fontfamily="stix", family="STIXGeneral")
    drawn = _parser().parse(f"${_mathtext(tex, display)}$", dpi=72, prop=font, antialiased=True)
    ink, file = np.asarray(drawn.image), io.BytesIO()
    Image.fromarray(np.dstack([np.zeros_like(ink), ink])).save(file, "png")
    size = EM / 1.15  # The letters of this font are small.
    style = f"width:{ink.shape[1] / size:.2f}em;vertical-align:{-(drawn.depth + 1) / size:.2f}em"
    data = base64.b64encode(file.getvalue()).decode()
    return f'<img alt="{escape(tex)}" style="{style}" src="data:image/png;base64,{data}">'


@cache
def _parser() -> Any:
    from matplotlib.mathtext import MathTextParser

    return MathTextParser("agg")


def _mathtext(tex: str, display: bool) -> str:
    tex = ARRAY.sub(_array, tex.replace(r"\frac", r"\dfrac") if display else tex)
    for pattern, spelling in SPELLINGS.items():
        tex = re.sub(pattern, spelling, tex)
    return _braced(tex).strip().removesuffix("\\")


def _braced(tex: str) -> str:
    r"""Write ``\frac12`` as ``\frac{1}{2}``."""

    def fraction(match: re.Match[str]) -> str:
        parts = (_braced(part[1:-1] if part[0] == "{" else part) for part in match.group(2, 3))
        return "\\{}{{{}}}{{{}}}".format(match[1], *parts)

    return FRACTION.sub(fraction, tex)


def _array(match: re.Match[str]) -> str:
    """Write a matrix as stacks side by side, one a column."""
    rows = [row.split("&") for row in re.split(r"\\\\(?:\[\w+\])?", match[2]) if row.strip()]
    if match[1] not in FENCES:
        return _stack(["".join(row) for row in rows])
    left, right = FENCES[match[1]]
    columns = [[(row + [""] * n)[n] for row in rows] for n in range(max(map(len, rows)))]
    return rf"\left{left}\," + r"\quad ".join(map(_stack, columns)) + rf"\,\right{right}"


def _stack(cells: list[str]) -> str:
    return r"\substack{" + r" \\ ".join(rf"\,{cell.strip()}\," for cell in cells) + "}"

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
# Mathtext lacks these, so HTML lays them out: an array, a labelled brace, a place to wrap.
LAYOUT = re.compile(rf"\\begin\{{(\w+)\}}(.*?)\\end\{{\1\}}|\\underbrace{GROUP}_{TOKEN}|\\qquad")
STYLE = """
.array { display: inline-grid; gap: .2em .8em; padding: .1em .4em; margin: .1em .2em;
         vertical-align: middle; justify-items: center; align-items: baseline; line-height: 1.1 }
.bmatrix, .pmatrix, .vmatrix { border: solid; border-width: 0 2px; border-radius: .3em }
.cases { border-left: 2px solid; border-radius: .6em; justify-items: start }
.brace { display: inline-grid; text-align: center; margin: 0 .15em }
.brace > span { border-bottom: 1px solid; border-radius: .4em; padding: 0 .15em .2em }
.gap { display: inline-block; width: 1.5em }
"""
SPELLINGS = {  # What mathtext lacks, in terms of what it has.
    r"\\(?:[bB]igg?[lr]?|textstyle|displaystyle|boxed|limits)(?![a-zA-Z])": "",
    r"\\([lg]e|ne)(?![a-zA-Z])": r"\\\1q",
    r"\\bmod(?![a-zA-Z])": r"\\;\\mathrm{mod}\\;",
    r"\\[lr]vert(?![a-zA-Z])": "|",
    r"\\\|": r"\\Vert ",
    r"\\tfrac": r"\\frac",
    r"\\(sqrt|mathbf|mathcal|mathrm) *(\\[a-zA-Z]+|\w)": r"\\\1{\2}",
}
FRACTION = re.compile(rf"\\(d?frac|binom) *{TOKEN} *{TOKEN}")


def formula(tex: str, *, display: bool = False) -> str:
    """Return a formula as HTML. One that cannot be drawn is shown as it was typed."""
    tex = " ".join(tex.split())
    try:
        return _laid_out(tex, display)
    except ValueError:
        return f'<code class="tex">{escape(tex)}</code>'


def _laid_out(tex: str, display: bool) -> str:
    if not (match := LAYOUT.search(tex)):
        return _picture(tex, display) if re.sub(r"\\[ ,;!]|\s", "", tex) else ""
    if match[1]:
        middle = _array(match[1], match[2])
    elif match[3]:
        above, below = _laid_out(match[3], display), _laid_out(match[4], False)
        middle = f'<span class="brace"><span>{above}</span><small>{below}</small></span>'
    else:
        middle = '<span class="gap"></span>'
    before, after = tex[: match.start()], tex[match.end() :]
    return " ".join([_laid_out(before, display), middle, _laid_out(after, display)]).strip()


def _array(kind: str, body: str) -> str:
    rows = [row.split("&") for row in re.split(r"\\\\(?:\[\w+\])?", body) if row.strip()]
    cells = "".join(
        f'<span style="grid-area:{row}/{column}">{_laid_out(cell.strip(), False)}</span>'
        for row, line in enumerate(rows, 1)
        for column, cell in enumerate(line, 1)
    )
    return f'<span class="array {kind}">{cells}</span>'


@cache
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
    tex = tex.replace(r"\frac", r"\dfrac") if display else tex
    for pattern, spelling in SPELLINGS.items():
        tex = re.sub(pattern, spelling, tex)
    return _braced(tex).strip().removesuffix("\\")


def _braced(tex: str) -> str:
    r"""Write ``\frac12`` as ``\frac{1}{2}``."""

    def fraction(match: re.Match[str]) -> str:
        parts = (_braced(part[1:-1] if part[0] == "{" else part) for part in match.group(2, 3))
        return "\\{}{{{}}}{{{}}}".format(match[1], *parts)

    return FRACTION.sub(fraction, tex)

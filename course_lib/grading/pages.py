"""The feedback page of a student, and the page of written answers. Both work offline."""

import re
from collections.abc import Iterable, Iterator
from html import escape

from ..exercises.pictures import ALT
from .assignment import Assignment
from .gradebook import Row, as_mark
from .records import Record, file_stem

Entry = tuple[str, Record, Row]  # A student, their result, and their row of the table.
POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
WRAPPED = re.compile(
    r"(?<=[^\n]{70})\n(?=[^\W\d]|\d+[^.)\d]|\d+\.\d|\$[^$])"
)  # Inside a paragraph.
STYLE = """
body { font: 17px/1.5 system-ui, sans-serif; color: #1c1c1c; max-width: 50rem; margin: 2rem auto;
       padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.6rem; margin-bottom: 0 }
h2 { font-size: 1.1rem; margin: 0; display: flex; justify-content: space-between; gap: 1rem }
h2 span + span, h2 a { white-space: nowrap }
section { border-left: 5px solid #999; background: #f6f6f6; padding: .7rem 1rem; margin: 1rem 0 }
.full { border-color: #007a5a } .part { border-color: #e69f00 } .none { border-color: #c44400 }
p { margin: .4rem 0 } .text { white-space: pre-wrap } .total { font-size: 1.25rem }
img { max-width: 100%; margin-top: .4rem } a { font-weight: normal; color: #0060a0 }
@media print { section { break-inside: avoid } }
"""


def feedback_page(student: str, record: Record, row: Row, assignment: Assignment) -> str:
    """Return a student's page, with the marks and the comment that stand in their row."""
    score = f"{row['score']} of {assignment.points:g} points for the code"
    body = [f"<h1>{escape(assignment.title)}</h1><p>Feedback for <b>{escape(student)}</b></p>"]
    total = score if row["score"] else f"Not marked: {record['status']}"
    body.append(f'<p class="total"><b>{escape(total)}</b></p>')
    if row.get("comment"):
        body.append(_section("From your teacher", "", _text(row["comment"])))
    for name, result in record["tasks"].items():
        points, mark = assignment.tasks[name].points, as_mark(row[name]) or 0
        content = "".join(map(sentence, result["messages"] or ["Correct."]))
        if mark != result["score"]:
            content += sentence(f"Your teacher changed this mark from {result['score']:g}.")
        if result["picture"]:
            content += f'<img alt="{ALT}" src="data:image/jpeg;base64,{escape(result["picture"])}">'
        kind = "full" if mark >= points else "part" if mark else "none"
        body.append(_section(name, escape(f"{row[name]} / {points:g}"), content, kind))
    if record["tasks"]:
        mark_text = _written_mark(row, assignment) or "not marked yet"
        body.append(_section("Written question", mark_text, _answer(record)))
    if record["notes"]:
        body.append(_section("About your notebook", "", "".join(map(sentence, record["notes"]))))
    return "".join(page(f"{assignment.title}: {student}", body))


def marking_page(entries: Iterable[Entry], assignment: Assignment) -> str:
    """Return the question, its rubric and all the answers, in the order of grades.csv."""
    return "".join(marking_parts(entries, assignment))


def marking_parts(entries: Iterable[Entry], assignment: Assignment) -> Iterator[str]:
    """Yield `marking_page` an answer at a time, so that memory need not hold a class's pictures."""

    def body() -> Iterator[str]:
        yield f"<h1>{escape(assignment.title)}</h1>"
        yield sentence(
            "Type each mark into the column `written` of grades.csv. Then run `course grade` "
            "again, to put the marks on the feedback pages."
        )
        heading, _, question = assignment.question.partition("\n")
        paragraphs = re.split(r"\n\n+|\n(?=[-*] |\d\. )", question.replace("**", "").strip())
        yield _section(heading.lstrip("# "), "", "".join(map(sentence, paragraphs)))
        yield _section("Model answer", "", _text(assignment.model_answer))
        for student, record, row in entries:
            link = f'<a href="feedback/{file_stem(student)}.html">feedback</a>'
            mark = _written_mark(row, assignment)
            content = _answer(record) if record["tasks"] else sentence(f"({record['status']})")
            kind = "full" if mark else "part" if record["written"] else ""
            yield _section(student, f"{mark} {link}", content, kind)

    return page(f"{assignment.title}: written answers", body())


def _written_mark(row: Row, assignment: Assignment) -> str:
    return escape(f"{row['written']} / {assignment.written_points}") if row.get("written") else ""


def _answer(record: Record) -> str:
    if not record["written"]:
        return "<p><i>No answer.</i></p>"
    text, html = record["written"], ""
    for number, data in enumerate(record.get("pictures", []), 1):
        before, _, text = text.partition(f"[picture {number}]")
        kind = "jpeg" if data.startswith("/9j/") else "png"
        html += _text(before.strip("\n")) if before.strip() else ""
        html += f'<img alt="Picture {number}" src="data:image/{kind};base64,{escape(data)}">'
    return html + (_text(text.strip("\n")) if text.strip() else "")


def _text(text: str) -> str:
    text = WRAPPED.sub(" ", text)
    return f'<p class="text">{escape(text)}</p>'


def counted(number: int, noun: str) -> str:
    """Return "1 task" or "2 tasks"."""
    return f"{number:,} {noun}{'s' * (number != 1)}"


def sentence(text: str) -> str:
    """Return text as a paragraph, with what stands between backticks as code."""
    return "<p>" + re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(text)) + "</p>"


def _section(title: str, aside: str, content: str, kind: str = "") -> str:
    heading = f"<h2><span>{escape(title)}</span><span>{aside}</span></h2>"
    return f'<section class="{kind}">{heading}{content}</section>\n'


def page(title: str, body: Iterable[str], style: str = "") -> Iterator[str]:
    """Yield a page that can run no script and fetch nothing. `style` adds to the common one."""
    yield '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
    yield f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
    yield f"<title>{escape(title)}</title><style>{STYLE}{style}</style></head><body>\n"
    yield from body
    yield "</body></html>\n"

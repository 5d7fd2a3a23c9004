"""Record the sheets as released: ``python -m tools.editions``. Run it for every release.

The grader needs them to tell a student's writing from that of a sheet which was edited since,
and a student's work from a copy of our own.
"""

import json

from course_lib.bundled import NOTEBOOKS, lessons
from course_lib.files import write_atomically
from course_lib.grading.assignment import load_assignment
from course_lib.grading.choosing import fingerprint_of
from course_lib.grading.editions import RELEASED, WORKED, released_cells, released_fingerprints
from course_lib.grading.reading import read_notebook
from course_lib.grading.review import published


def main() -> None:
    record = {}
    for path in lessons(NOTEBOOKS / "exercises"):
        cells = [*released_cells(path.name[:2]), *read_notebook(path.read_bytes()).cells]
        record[path.name[:2]] = list(dict.fromkeys((cell.kind, cell.source) for cell in cells))
    write_atomically(RELEASED, (json.dumps(record, indent=0) + "\n").encode())
    worked = {*released_fingerprints(), *map(fingerprint_of, lessons(NOTEBOOKS / "solutions"))}
    write_atomically(WORKED, ("\n".join(sorted(worked)) + "\n").encode())
    record_answers({path.name[:2]: path.read_bytes() for path in lessons(NOTEBOOKS / "solutions")})


def record_answers(sheets: dict[str, bytes]) -> None:
    """Add the answers of some worked sheets to those that similar.html compares with."""
    record = json.loads(published.RELEASED.read_bytes())
    for number, content in sheets.items():
        for name, code in published.answers_in(content, load_assignment(number)).items():
            editions = record.setdefault(number, {}).setdefault(name, [])
            editions += [code] * (code not in editions)
    write_atomically(published.RELEASED, (json.dumps(record, indent=0) + "\n").encode())


if __name__ == "__main__":
    main()

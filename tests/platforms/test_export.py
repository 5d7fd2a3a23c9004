import csv
import io
import json
import re
import zipfile
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from course_lib.cli import main
from course_lib.platforms import totals
from course_lib.platforms.cells import readings
from tests.platforms.importers import canvas_comments, canvas_grades, moodle_files, moodle_grades

CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Notes,Quiz 3 (76),Sheet 03 (77),"
    "Final Score (2026)\n"
    ",,,,,,,Manual Posting,\n"
    "    Points Possible,,,,,,5.00,18.00,(read only)\n"
    '"Doe, Jo",1001,007,jd1,A,"said ""hi"",\r\ntwice",4.50,,90.00\n'
    '"Doe, Jo",1002,008,jd2,A,=1+1,EX,,\n'
    '"Vallée, Zoë",1003,009,zv,B,,,,\n'
    '"Roe, Al",1004,010,ar,B,,1.00,,20.00\n'
    '"Student, Test",1999,,f00,A,,,,\n'
)
FILES = {"1001": "901", "1002": "902", "1003": "903"}
ENGLISH = {"id": "Identifier", "grade": "Grade", "modified": "Last modified (grade)"}
ENGLISH |= {"participant": "Participant ", "point": ".", "yes": "Yes", "group": "Group"}
GERMAN = {"id": "ID", "grade": "Bewertung", "modified": "Zuletzt geändert (Bewertung)"}
GERMAN |= {"participant": "Teilnehmer/in", "point": ",", "yes": "Ja", "group": "Gruppe"}
RUSSIAN = {"id": "Идентификатор", "grade": "Оценка", "modified": "Последнее изменение (оценка)"}
RUSSIAN |= {"participant": "Участник", "point": ",", "yes": "Да", "group": "Группа"}
PEOPLE = {11: "Jo Doe", 12: "Jo Doe", 13: "Zoë de_la Vallée", 14: "Al Roe"}


def encoded(rows, **dialect):
    buffer = io.StringIO()
    csv.writer(buffer, **dialect).writerows(rows)
    return buffer.getvalue()


def worksheet(words=ENGLISH, people=PEOPLE, *, maximum="18.00", teams=None, blind=False):
    maximum = maximum.replace(".", words["point"])
    named = slice(0 if blind else 3)
    rows = [[words["id"], *["Name", "Number", "Department"][named], "Status"]]
    rows[0] += [words["group"]] * bool(teams) + [words["grade"], "Max", "?", words["modified"], "!"]
    for number, name in people.items():
        rows.append([f"{words['participant']}{number}", *[name, f"5{number}", "40"][named], "ok"])
        rows[-1] += [teams[number]] if teams else []
        rows[-1] += ["", maximum, words["yes"], "-", "a,\nb"]
    return "\ufeff" + encoded(rows, lineterminator="\n")


@pytest.fixture
def type_in(tmp_path, table):
    def edit(changes):
        rows = table(tmp_path / "out")
        columns = [*next(iter(rows.values())), "comment"]
        for student, cells in changes.items():
            rows[student] = rows.get(student, {"student": student}) | cells
        lines = [columns, *([row.get(c, "") for c in columns] for row in rows.values())]
        (tmp_path / "out/grades.csv").write_bytes(encoded(lines).encode())

    return edit


@pytest.fixture
def export(tmp_path, capsys, monkeypatch):
    """Run the command, and return the table that it wrote, or None after an error."""

    def run(table, *options, source="out", out="upload"):
        (tmp_path / "t.csv").write_bytes(table if isinstance(table, bytes) else table.encode())
        paths = tmp_path / source, "--into", tmp_path / "t.csv", "--out", tmp_path / out
        status = main(["export", *map(str, paths), *options])
        run.said = "".join(capsys.readouterr())
        return None if status else (tmp_path / out / "t.csv").read_bytes()

    monkeypatch.setattr(totals, "load_assignment", _assignment)
    run.zip = tmp_path / "upload/feedback.zip"
    return run


_assignment = cache(totals.load_assignment)


@pytest.fixture
def canvas(grade, work, type_in):
    """Totals of 18 and 14.5, and one with no written mark."""
    names = "doejo_1001_901_7_a.ipynb", "doejo_LATE_1002_902_a.ipynb", "valléezoë_1003_903_a.ipynb"
    grade({name: work(points) for name, points in zip(names, (4, 2, 1), strict=True)})
    type_in({"doejo (1001)": {"written": "3"}, "doejo (1002)": {"written": "1,5"}})


@pytest.fixture
def moodle(grade, work, type_in):
    """Totals of 18, 14.5 and 12."""

    def graded(names=PEOPLE):
        marks = dict(zip(names.items(), [(4, "3"), (2, "1.5"), (1, "0")], strict=False))
        marks = {(i, name.replace("_", " ")): mark for (i, name), mark in marks.items()}
        grade({f"{n}_{i}_assignsubmission_file/a.ipynb": work(m[0]) for (i, n), m in marks.items()})
        type_in({f"{n} ({i})": {"written": m[1]} for (i, n), m in marks.items()})

    return graded


def test_canvas_takes_the_marks_and_attaches_each_page_to_its_student(canvas, export, tmp_path):
    before = {path: path.read_bytes() for path in (tmp_path / "out").rglob("*.*")}
    result = export(CANVAS, source="out/grades.csv")
    assert canvas_grades(result, 77) == {1001: 18, 1002: 14.5, 1003: "", 1004: "", 1999: ""}
    assert result.decode() == CANVAS.replace("4.50,", "4.50,18.00").replace("EX,", "EX,14.50")
    assert re.search(r"not marked yet.*\n  Vallée, Zoë \(1003\)", export.said)
    assert re.search(r"No submission.*\(1\):\n  Roe, Al \(1004\)", export.said)
    assert re.search(r"Late.*\n  Doe, Jo \(1002\)", export.said) and "WARNING" not in export.said
    assert "save it as feedback.html" in export.said
    pages = canvas_comments(export.zip, FILES)
    assert "1,5 / 3" in pages["1002"]  # It was typed after the last `course grade`.
    for user in FILES:
        assert set(re.findall(r"\b100\d\b", pages[user])) == {user}
        assert not re.search(r'(src|href)="(?!data:)|<script', pages[user])
    assert before == {path: path.read_bytes() for path in (tmp_path / "out").rglob("*.*")}


def test_canvas_with_semicolons_a_byte_order_mark_and_split_names(canvas, export):
    table = (
        "\ufeffLastName;FirstName;ID;SIS Login ID;Section;Blatt (2026) (77)\r\n"
        "    Points Possible;;;;;1.000,00\r\nDoe;Jo;1002;x;A;\r\nDoe;Jo;1001;y;A;"
    )
    result = export(table, "--scale")
    assert result.decode() == table.replace("x;A;", "x;A;805,56") + "1000,00"
    assert canvas_grades(result, 77) == {1001: 1000, 1002: 805.56}


@pytest.mark.parametrize("encoding", ["cp1252", "mac-roman", "utf-16", "utf-16-be", "utf-32"])
def test_other_encodings_come_back_byte_for_byte(canvas, export, encoding):
    filled = CANVAS.replace("4.50,", "4.50,18.00").replace("EX,", "EX,14.50")
    filled, table = (text.replace("Vallée, Zoë", "valléezoë") for text in (filled, CANVAS))
    assert export(table.encode(encoding)) == filled.encode(encoding)
    assert "WARNING: the table's encoding" in export.said


@given(
    st.lists(st.lists(st.text('a,;"\r\n é1'), min_size=3, max_size=3), min_size=1, max_size=4),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
    st.integers(0, 2),
)
def test_replacing_a_cell_is_writing_the_table_with_that_cell(rows, delimiter, quoting, column):
    dialect = {"delimiter": delimiter, "quoting": quoting}
    rows[-1][column] = ""
    tables = readings(encoded(rows, **dialect).encode(), [])
    (cells,) = [cells for cells in tables if cells.delimiter == delimiter]
    assert cells.rows[:-1] == rows
    rows[-1][column] = "2,5"
    assert cells.replaced({(len(rows) - 1, column): "2,5"}) == encoded(rows, **dialect).encode()


def test_the_column_is_named_by_heading_title_or_id_and_never_guessed(canvas, export):
    table = CANVAS.replace("Sheet 03", "Homework")
    assert export(table) is None and '"Quiz 3 (76)", "Homework (77)"' in export.said
    for name in "Homework (77)", "homework", "77":
        assert canvas_grades(export(table, "--column", name), 77)[1001] == 18
    assert export("Student,ID,Section,Sheet 04 (78)\nJo Doe,1001,A,\n") is None
    for name in "Home", "Final Score (2026)", "ID":
        assert export(table, "--column", name) is None and "no assignment" in export.said


def test_another_maximum_is_pointed_out_and_scaled_on_request(canvas, export):
    table = CANVAS.replace("18.00", "4.50")
    assert canvas_grades(export(table), 77)[1002] == 14.5
    assert "maximum is 4.5, and ours is 18" in export.said
    assert canvas_grades(export(table, "--scale"), 77)[1002] == 3.63  # From 3.625.
    assert canvas_grades(export(table, "--scale", "--code-only"), 77)[1003] == 3.6
    table = re.sub(".*Points Possible.*\n", "", CANVAS)
    assert export(table, "--scale") is None and "no maximum" in export.said
    assert canvas_grades(export(table), 77)[1001] == 18


def test_a_mark_in_the_table_is_kept_and_an_excuse_is_never_replaced(canvas, export):
    table = CANVAS.replace("4.50,", "4.50,0.00").replace("EX,", "EX,EX").replace("1.00,", "1.00,7")
    assert export(table) == table.encode() and "0.00 there, 18 here" in export.said
    assert export(table, "--replace") == table.replace("4.50,0.00", "4.50,18.00").encode()
    assert "(1002): is excused" in export.said


def test_typed_marks_count_and_a_cell_that_is_no_mark_holds_its_student_back(
    canvas, export, type_in
):
    changes = {
        "doejo (1001)": {"slope": "0.5", "comment": "<b>"},
        "doejo (1002)": {"written": "30"},
    }
    on_paper = {"Al Roe (1004)": {"score": "9", "written": "1"}, "Roe, Al": {"score": "2"}}
    type_in(changes | on_paper)
    assert canvas_grades(export(CANVAS), 77) == {1001: 16.5, 1002: "", 1003: "", 1004: 10, 1999: ""}
    assert "'30' for written is no mark" in export.said and "Roe, Al: has no id" in export.said
    pages = canvas_comments(export.zip, FILES)
    assert pages.keys() == {"1001", "1003"}
    assert "13.5 of 15" in pages["1001"] and "&lt;b&gt;" in pages["1001"]


def test_two_rows_of_one_id_get_no_mark_and_no_page(canvas, export, type_in):
    type_in({"Jo Doe (1001)": {"score": "3", "written": "3"}})
    table = CANVAS + '"Doe, Jo",1002,008,jd2,B,,,,\n'
    assert export(table) == table.encode() and "Ambiguous (2)" in export.said
    assert canvas_comments(export.zip, FILES).keys() == {"1003"}


def test_a_resubmission_is_exported_with_its_new_file(canvas, grade, work, export):
    grade({"doejo_LATE_1002_950_a.ipynb": work(3), "roeal_1004_951_a.ipynb": b"{"})
    assert canvas_grades(export(CANVAS), 77) == {1001: 18, 1002: 15.5, 1003: "", 1004: "", 1999: ""}
    pages = canvas_comments(export.zip, FILES | {"1002": ["950"], "1004": ["951"]})
    assert "unreadable" in pages["1004"] and "(1004): has no score (unreadable)" in export.said


def test_late_work_is_listed_though_its_cell_is_not_filled(canvas, export, type_in):
    late = r"Late.*\(1\):\n  Doe, Jo \(1002\)"
    export(CANVAS.replace("EX,", "EX,9.00"))
    assert "9.00 there" in export.said and re.search(late, export.said)
    type_in({"doejo (1002)": {"written": ""}})
    export(CANVAS)
    assert re.search(late, export.said)


def test_an_empty_or_damaged_gradebook_is_called_so(canvas, export):
    assert export(CANVAS.partition('"Doe')[0]) is None and "but no students" in export.said
    assert export(CANVAS.encode("utf-8-sig").replace("ë".encode(), b"\xeb")) is None
    assert "line 7 is damaged UTF-8;" in export.said


def test_results_newer_than_the_table_are_not_exported(canvas, export, tmp_path):
    for path in (tmp_path / "out/results").glob("doejo_1002*"):
        record = json.loads(path.read_bytes())
        record["tasks"]["stencil"]["score"] = 4
        path.write_text(json.dumps(record), "ascii")
    assert canvas_grades(export(CANVAS), 77)[1002] == "" and "out of date" in export.said


def test_private_tasks_count_without_their_file(grade, work, type_in, export, tmp_path):
    code = "from course_lib.exercises import task\n@task(points=2.5)\ndef secret():\n    return 1"
    (tmp_path / "private.py").write_text(code, "ascii")
    grade({"doejo_1001_901_a.ipynb": work()}, private=tmp_path / "private.py")
    type_in({"doejo (1001)": {"written": "2"}})
    assert canvas_grades(export(CANVAS), 77)[1001] == 19.5 and "ours is 20.5" in export.said
    assert "2.5 / 2.5" in canvas_comments(export.zip, FILES)["1001"]


def test_canvas_groups_and_anonymous_students(grade, work, export):
    grade({"teama_1001_901_a.ipynb": work(), "teamb_1003_903_a.ipynb": work(1)})
    assert export(CANVAS, "--code-only") is None and "--groups" in export.said
    marks = canvas_grades(export(CANVAS, "--code-only", "--groups"), 77)
    assert (marks[1001], marks[1002], marks[1003]) == (15, "", 12)
    assert canvas_comments(export.zip, FILES).keys() == {"1001", "1003"}
    grade({"anon_aB3x9_907_a.ipynb": work()})
    assert export(CANVAS, "--groups") == CANVAS.encode() and "aB3x9: is anonymous" in export.said
    assert "aB3x9" in canvas_comments(export.zip, FILES | {"aB3x9": ["907"]})


def test_names_alone_match_nobody_but_another_id_can_be_chosen(grade, work, export):
    grade({"Doe, Jo.ipynb": work(), "ZV.ipynb": work(1), "ar.ipynb": work(2)})
    assert export(CANVAS, "--code-only") is None and "--id-column" in export.said
    marks = canvas_grades(export(CANVAS, "--code-only", "--id-column", "sis login id"), 77)
    assert marks == {1001: "", 1002: "", 1003: 12, 1004: 13, 1999: ""}
    assert not export.zip.exists() and "Canvas has no file" in export.said


def test_a_table_of_another_course_is_refused_and_a_section_is_not(canvas, export, tmp_path):
    for table in (
        re.sub(",100([234])", r",200\1", CANVAS),
        worksheet(),
        "a,b\n1,2",
        "",
        CANVAS[:213],
    ):
        assert export(table) is None and not (tmp_path / "upload").exists()
    section = "Student,ID,Section,Sheet 3 (77)\nJo Doe,1002,A\n"
    assert canvas_grades(export(section), 77) == {1002: 14.5} and "Unmatched (2)" in export.said


def test_a_second_run_replaces_only_its_own_files(canvas, export, type_in, tmp_path):
    assert export(CANVAS, out=".") is None and (tmp_path / "t.csv").read_bytes() == CANVAS.encode()
    export(CANVAS)
    type_in({"valléezoë (1003)": {"written": "0"}})
    assert canvas_grades(export(CANVAS), 77)[1003] == 12
    for path in export.zip, tmp_path / "upload/t.csv":
        ours = path.read_bytes()
        path.write_bytes(ours + b"mine")
        assert export(CANVAS) is None and path.read_bytes() == ours + b"mine"
        path.write_bytes(ours)


@pytest.mark.parametrize("words", [ENGLISH, GERMAN, RUSSIAN], ids=["en", "de", "ru"])
def test_moodle_takes_the_marks_and_the_pages_in_any_language(moodle, export, words):
    moodle()
    result = export(worksheet(words))
    assert moodle_grades(result, words, 18) == {11: 18, 12: 14.5, 13: 12}
    assert re.sub(r'ok,("\d+,\d+"|[\d.]+),', "ok,,", result.decode()) == worksheet(words)
    pages = moodle_files(export.zip)
    assert pages.keys() == {11, 12, 13} and all(f"({i})" in pages[i] for i in pages)
    assert export(result) == result and "same mark for 3" in export.said


def test_what_moodle_would_ignore_is_said(moodle, export):
    moodle()
    table = worksheet(maximum="15.00")
    assert moodle_grades(export(table), ENGLISH, 99) == {12: 14.5, 13: 12}
    assert "Moodle ignores 18" in export.said
    assert moodle_grades(export(table, "--scale"), ENGLISH, 15) == {11: 15, 12: 12.08, 13: 10}
    assert 11 not in moodle_grades(export(worksheet().replace("Yes", "No", 1)), ENGLISH, 18)
    assert "locked" in export.said
    for words in ENGLISH, GERMAN:
        assert export(worksheet(words, maximum="bad\ngood")) is None and "scale" in export.said
    assert export(worksheet().replace("Last modified", "x")) is None and "requires" in export.said
    assert export(worksheet(GERMAN), "--column", "Max") is None and "Bewertung" in export.said


@pytest.mark.parametrize("words", [ENGLISH, GERMAN], ids=["en", "de"])
def test_a_moodle_groups_id_is_not_taken_for_a_participants(moodle, export, words):
    moodle({13: "Team A", 11: "Team B"})
    table = worksheet(words, teams={11: "Team_A", 12: "Team_A", 13: "Team B", 14: "Team C"})
    assert export(table) == table.encode() and "--groups" in export.said
    assert moodle_grades(export(table, "--groups"), words, 18) == {11: 18, 12: 18, 13: 14.5}
    assert "Team A" in moodle_files(export.zip)[12]
    result = export(table.replace("Team B", "Renamed"), "--groups")
    assert moodle_grades(result, words, 18) == {11: 18, 12: 18}


@pytest.mark.parametrize("blind", [True, False])
def test_blind_marking_in_moodle(moodle, export, blind):
    moodle(dict.fromkeys([11, 12], "Teilnehmerin"))
    assert moodle_grades(export(worksheet(GERMAN, blind=blind)), GERMAN, 18) == {11: 18, 12: 14.5}
    assert moodle_files(export.zip).keys() == {11, 12} and "another name" not in export.said


def test_a_user_name_is_no_group_and_a_changed_name_is_only_pointed_out(moodle, export):
    moodle()
    assert len(moodle_grades(export(worksheet().replace(",40,", ",jodoe,")), ENGLISH, 18)) == 3
    assert moodle_grades(export(worksheet(people=PEOPLE | {11: "Kim Li"})), ENGLISH, 18)[11] == 18
    assert "Jo Doe (11) is Kim Li in the table" in export.said


def test_the_same_ids_under_other_names_are_another_course(moodle, export):
    moodle({11: "Ada Ng", 12: "Bo Li", 13: "Cy Wu"})
    assert export(worksheet()) is None and "another course" in export.said


def test_a_folder_of_the_first_release(export, grade, tmp_path):
    with zipfile.ZipFile(Path(__file__).parents[1] / "grading/released-0.1.0.zip") as archive:
        archive.extractall(tmp_path / "out")
    table = "Student,ID,Section,Sheet 03 (77)\nJo Doe,1001,A,\nAl Roe,13,A,\n"
    assert canvas_grades(export(table), 77) == {1001: 16.5, 13: ""}
    assert "No page until you run `course grade` again" in export.said
    assert moodle_grades(export(worksheet(people={13: "Łucja"})), ENGLISH, 18) == {13: 17}
    grade((tmp_path / "out/download.zip").read_bytes())
    export(table)
    assert "Très bien" in canvas_comments(export.zip, {"1001": ["902"], "aB3x9": ["901"]})["1001"]

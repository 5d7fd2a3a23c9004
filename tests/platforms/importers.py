"""What Canvas and Moodle make of an upload, written from their rules and without our code."""

import csv
import io
import re
import zipfile


def canvas_grades(content, assignment):
    """Return each user's grade for the assignment of that id."""
    text = content.decode("utf-8-sig")
    first = text.splitlines()[0]
    delimiter = ";" if first.count(";") > first.count(",") else ","
    header, *rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
    ids = 2 if header[:2] == ["LastName", "FirstName"] else 1
    assert "ID" in header[ids] and "Section" in header
    (column,) = [i for i, title in enumerate(header) if title.endswith(f" ({assignment})")]
    grades = {}
    for row in rows:
        policy = all(re.fullmatch(r"\s*(Muted|Manual Posting.*)?", cell) for cell in row)
        if not policy and "Points Possible" not in row[0]:
            number = re.fullmatch(r"[\d.,]+", row[column])
            grades[int(row[ids])] = float(row[column].replace(",", ".")) if number else row[column]
    return grades


def canvas_comments(path, attachments):
    """Return the page that each user gets. `attachments` has the ids of each user's files."""
    comments = {}
    with zipfile.ZipFile(path) as archive:
        for name in archive.namelist():
            parts = [part for part in name.rpartition("/")[2].split("_") if part != "LATE"]
            ids = parts[1:3] if parts[0] == "anon" else [p for p in parts if p.isdecimal()][:2]
            assert ids[1] in attachments[ids[0]] and not parts[-1].startswith("link")
            assert ids[0] not in comments
            comments[ids[0]] = archive.read(name).decode()
    return comments


def moodle_grades(content, words, maximum):
    """Return the grades that Moodle takes, in the language of `words`."""
    header, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""), strict=True)
    ids, grade, _ = (header.index(words[key]) for key in ("id", "grade", "modified"))
    grades = {}
    for row in rows:
        if row[grade] and 0 <= (mark := float(row[grade].replace(words["point"], "."))) <= maximum:
            grades[int(row[ids][len(words["participant"]) :])] = mark
    return grades


def moodle_files(path):
    """Return the page that each participant gets."""
    files = {}
    with zipfile.ZipFile(path) as archive:
        for name in archive.namelist():
            folder, file = name.split("/")
            _, participant, *plugin = folder.split("_", 4)
            assert plugin[:2] == ["assignsubmission", "file"] and file[0] not in ".~"
            assert int(participant) not in files
            files[int(participant)] = archive.read(name).decode()
    return files

"""The `course` command. Each subcommand imports what it needs only when it runs."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path


def _start(args: argparse.Namespace) -> None:
    from .workspace import launch, lay_out

    print(lay_out(args.folder, solutions=args.solutions).summary(), flush=True)
    if not args.no_launch:
        launch(args.folder)


def _slides(args: argparse.Namespace) -> None:
    from .extras import fetch
    from .publishing import build_slides

    fetch("extra", "publish")
    build_slides(args.out, source=args.source, only=args.only, pdf=args.pdf, report=print)


def _book(args: argparse.Namespace) -> None:
    from .extras import fetch
    from .publishing import build_book

    fetch("extra", "publish")
    build_book(args.out, source=args.source, report=print)


def _check(args: argparse.Namespace) -> int:
    from .grading.single import check_notebook, matching

    paths = list(dict.fromkeys(path for name in args.notebook for path in matching(name)))
    status = 0
    for path in paths:
        if len(paths) > 1:
            print(f"== {path}" if path == paths[0] else f"\n== {path}", flush=True)
        try:
            check_notebook(path)
        except ValueError as error:
            status = _complain(error)
    return status


def _grade(args: argparse.Namespace) -> None:
    from .grading.batch import grade_class

    grade_class(
        args.sheet,
        args.submissions,
        args.out,
        private=args.tasks,
        jobs=args.jobs,
        seconds=args.timeout,
        megabytes=args.memory,
        seed=args.seed,
        name_level=args.name_level,
        report=lambda line: print(line, flush=True),
    )


def _export(args: argparse.Namespace) -> None:
    from .platforms.export import export_grades

    options = "column", "scale", "replace", "code_only", "groups", "id_column"
    export_grades(args.grades, args.into, args.out, **{o: getattr(args, o) for o in options})


def _gradescope(args: argparse.Namespace) -> None:
    from .platforms.gradescope import build_autograder

    build_autograder(
        args.sheet,
        args.out,
        private=args.tasks,
        seconds=args.timeout,
        megabytes=args.memory,
        seed=args.seed,
    )


def _add_platforms(commands: argparse._SubParsersAction) -> None:
    export = commands.add_parser("export", help="put marks and feedback into Canvas or Moodle")
    add = export.add_argument
    add("grades", type=Path, metavar="GRADES", help="the folder that `course grade` wrote")
    add("--into", type=Path, required=True, metavar="TABLE.csv", help="the platform's table")
    add("--out", type=Path, required=True, metavar="DIR", help="for its copy and feedback.zip")
    add("--column", metavar="NAME", help="the heading of the column to fill")
    add("--scale", action="store_true", help="scale the marks to the platform's maximum")
    add("--replace", action="store_true", help="replace marks that the table already has")
    add("--code-only", action="store_true", help="leave the written question out of the mark")
    add("--groups", action="store_true", help="the work was handed in by groups")
    add("--id-column", metavar="NAME", help="match on this column, for work collected elsewhere")
    export.set_defaults(run=_export)

    gradescope = commands.add_parser("gradescope", help="build a sheet's autograder for Gradescope")
    add = gradescope.add_argument
    add("sheet", metavar="SHEET", help="a lesson number, such as 03")
    add("--out", type=Path, required=True, metavar="FILE.zip", help="the zip to upload")
    add("--tasks", type=Path, metavar="FILE", help="a Python file of your own private tasks")
    add("--timeout", type=float, default=10, metavar="S", help="seconds a task; default: 10")
    add("--memory", type=int, default=1024, metavar="MB", help="for a notebook; default: 1024")
    add("--seed", type=int, metavar="N", help="of the inputs; default: random, kept in the zip")
    gradescope.set_defaults(run=_gradescope)


def _collect(args: argparse.Namespace) -> None:
    from .hub.collecting import collect

    collect(args.sheet, args.homes, args.out)


def _add_marking(commands: argparse._SubParsersAction) -> None:
    check = commands.add_parser("check", help="score an exercise sheet before handing it in")
    check.add_argument(
        "notebook",
        nargs="+",
        type=Path,
        metavar="NOTEBOOK",
        help="your saved sheet; * and ? are wildcards",
    )
    check.set_defaults(run=_check)

    collect = commands.add_parser("collect", help="copy a sheet out of every home on a JupyterHub")
    collect.add_argument("sheet", metavar="SHEET", help="a lesson number, such as 03")
    collect.add_argument("homes", type=Path, metavar="HOMES", help="such as /home")
    collect.add_argument("--out", type=Path, required=True, metavar="DIR", help="a new folder")
    collect.set_defaults(run=_collect)

    grade = commands.add_parser("grade", help="mark a class: grades, feedback, written answers")
    add = grade.add_argument
    add("sheet", metavar="SHEET", help="a lesson number, such as 03")
    add("submissions", type=Path, metavar="SUBMISSIONS", help="a folder, or a platform's zip")
    add("--out", type=Path, required=True, metavar="DIR", help="where to write, or to resume")
    add("--tasks", type=Path, metavar="FILE", help="a Python file of your own private tasks")
    add("--jobs", type=int, metavar="N", help="notebooks run at once; default: one a core")
    add("--timeout", type=float, default=10, metavar="S", help="seconds a task; default: 10")
    add("--memory", type=int, default=1024, metavar="MB", help="for a notebook; default: 1024")
    add("--seed", type=int, metavar="N", help="of the inputs; default: random, kept in DIR")
    add("--name-level", type=int, metavar="N", help="which part of each path names the student")
    grade.set_defaults(run=_grade)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="course", description="Derivatives and Scale.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    start = commands.add_parser("start", help="copy the lessons to a folder and open JupyterLab")
    start.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default="my-course",
        metavar="DIR",
        help="default: my-course",
    )
    start.add_argument("--no-launch", action="store_true", help="only copy the files")
    start.add_argument("--solutions", action="store_true", help="add the worked solutions")
    start.set_defaults(run=_start)
    _add_marking(commands)
    _add_platforms(commands)

    slides = commands.add_parser("slides", help="write one offline slide deck a lesson")
    book = commands.add_parser("book", help="write the offline reading edition")
    for command, run in (slides, _slides), (book, _book):
        command.add_argument(
            "--out", type=Path, required=True, metavar="DIR", help="where to write"
        )
        command.add_argument(
            "--source", type=Path, metavar="DIR", help="a folder of your own edited lessons"
        )
        command.set_defaults(run=run)
    slides.add_argument("--only", nargs="+", metavar="NN", help="just these lessons, such as 03")
    slides.add_argument("--pdf", action="store_true", help="add PDF handouts; needs Chrome or Edge")
    return parser


def _complain(error: Exception) -> int:
    print(f"course: {error}", file=sys.stderr)
    return 1


def _escape_unprintable() -> None:
    """Print a character that the output's encoding lacks as its code, rather than stop at it."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a subcommand and return the exit status."""
    _escape_unprintable()
    args = _parser().parse_args(argv)
    try:
        return args.run(args) or 0
    except (ValueError, OSError, ImportError) as error:
        return _complain(error)
    except KeyboardInterrupt:
        return 130

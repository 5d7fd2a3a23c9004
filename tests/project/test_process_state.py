"""Importing the package, checking an answer and parsing a notebook leave the process as it was."""

import re
import runpy
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import course_lib
from course_lib.exercises import calling
from course_lib.grading import parsing, program
from course_lib.grading.reading import Cell

NOISY = 'def f(x):\n    return "\\d" if x is 1 else 1if x else f"\\d{x}"\n'


def state():
    return list(warnings.filters), sys.stdout, sys.stderr, threading.getprofile(), np.geterr()


def test_no_module_changes_the_filters_at_its_top_level():
    for path in Path(course_lib.__file__).parent.rglob("*.py"):
        found = re.findall(
            r"^(?:warnings\.)?(?:filterwarnings|simplefilter)\(", path.read_text("utf-8"), re.M
        )
        assert not found, path
    before = state()
    for module in calling, parsing:
        runpy.run_path(module.__file__, run_name=module.__name__)
    assert state() == before


def test_parsing_on_threads_is_silent_and_restores_the_filters():
    def read(_):
        found, errors = program.statements([Cell("code", NOISY)], ["f"])
        return parsing.compiles(NOISY), len(errors), len(found)

    with warnings.catch_warnings(record=True, action="always") as caught:
        before = state()
        with ThreadPoolExecutor(4) as pool:
            assert set(pool.map(read, range(40))) == {(True, 0, 1)}
        assert state() == before and not caught
        compile(NOISY, "<cell>", "exec")
        assert caught


def test_answers_called_on_two_threads_restore_filters_and_streams():
    first_in, second_in, first_out = (threading.Event() for _ in range(3))

    def first():
        first_in.set()
        warnings.simplefilter("error")
        second_in.wait(0.2)  # Were they to overlap, the first would leave before the second.
        return 1

    def second():
        second_in.set()
        first_out.wait(5)
        warnings.warn("dropped", stacklevel=1)
        return 2

    before = state()
    with ThreadPoolExecutor(2) as pool:
        one = pool.submit(calling.call, first, (), ())
        one.add_done_callback(lambda _: first_out.set())
        first_in.wait(5)
        two = pool.submit(calling.call, second, (), ())
    assert (one.result().value, two.result().value) == (1, 2)
    assert state() == before

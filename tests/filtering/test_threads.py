"""How strips are shared among threads."""

import threading
import time

import numpy as np
import pytest

from course_lib.filtering import strips


@pytest.mark.parametrize(
    ("cores", "limit", "expected"), [(4, "", 4), (4, "3", 3), (4, "6", 4), (64, "many", 8)]
)
def test_threads_are_limited_by_the_cores_and_by_the_variable(monkeypatch, cores, limit, expected):
    monkeypatch.delattr("os.sched_getaffinity", raising=False)
    monkeypatch.setattr("os.cpu_count", lambda: cores)
    monkeypatch.setenv("OMP_NUM_THREADS", limit)
    assert strips.thread_count() == expected


def test_cores_are_those_that_the_process_may_use(monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", {0: {2, 5, 7}}.get, raising=False)
    monkeypatch.setattr("os.cpu_count", lambda: None)
    assert strips.core_count() == 3
    monkeypatch.delattr("os.sched_getaffinity")
    assert strips.core_count() == 1


def test_strips_run_side_by_side_and_their_transforms_start_no_more_threads(monkeypatch):
    def workers():
        return strips.on_threads(lambda array, workers: workers, None)

    def work(start, stop):
        if start < 3:
            together.wait(timeout=30)
            nested.append(workers())

    monkeypatch.setattr(strips, "thread_count", lambda: 3)
    together, nested = threading.Barrier(3), []
    strips.in_strips(100, 1, work)
    assert nested == [1, 1, 1] and workers() == 3


def test_an_error_drops_the_strips_that_are_still_waiting(monkeypatch):
    def work(start, stop):
        done.append(1 / start)
        time.sleep(0.01)

    monkeypatch.setattr(strips, "thread_count", lambda: 2)
    done = []
    with pytest.raises(ZeroDivisionError):
        strips.in_strips(1000, 1, work)
    assert len(done) < 999


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("shape", [(60,), (12, 5), (2, 30)])
def test_the_scan_in_strips_finds_nan_in_any_of_them(monkeypatch, shape, order):
    monkeypatch.setattr(strips, "STRIP", 20)
    assert strips.all_finite(np.ones(shape, order=order))
    for place in 0, 31, 59:
        array = np.ones(shape, order=order)
        array.flat[place] = np.nan
        assert not strips.all_finite(array)

import pytest

from course_lib.exercises.catalog import sheet_numbers, tasks_of
from course_lib.grading.assignment import load_assignment
from course_lib.grading.parts import cells_of, find_part


@pytest.mark.parametrize("number", sheet_numbers(), ids="sheet{}".format)
def test_every_task_names_a_heading_of_its_lesson(number):
    for task in tasks_of(number).values():
        assert task.lesson.startswith(number), f"give {task.name} a lesson="
        for place in [task.lesson, *task.lesson_for.values()]:
            part = find_part(place)
            assert f"# {place.partition(' ')[2]}" in cells_of(part.path)[part.start]["source"]
        for words in task.lesson_for if task.reference else ():
            assert any(words in diagnosis for diagnosis in [*task.mistakes, *task.idle]), words


def test_a_part_ends_at_the_next_heading_of_its_rank():
    assert find_part("03 Noise").stop == find_part("03 Two dimensions").start
    assert find_part("03 Going deeper").stop == find_part("03 Why 3, 10, 3 works").stop
    assert find_part("07b Loops").title == "Poisson's equation"


@pytest.mark.parametrize(
    ("place", "advice"),
    [("03 Nose", "choose from .*'Noise'"), ("Noise", "such as"), (("03", "Noise"), "such as")],
)
def test_a_private_task_with_an_unknown_heading_is_refused(tmp_path, place, advice):
    path = tmp_path / "private.py"
    path.write_text(
        f"from course_lib.exercises import task\n@task(points=1, lesson={place!r})\ndef one(): ..."
    )
    with pytest.raises(ValueError, match=f"task one: .*{advice}"):
        load_assignment("03", path)

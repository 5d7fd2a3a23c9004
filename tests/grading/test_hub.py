"""A week on a real JupyterHub: our configuration, two students in a browser, and their teacher."""

import importlib.util
import json
import os
import shutil
import socket
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

from course_lib.bundled import NOTEBOOKS
from course_lib.cli import main
from course_lib.files import digest, read_digests, write_digests

PATIENCE = 180_000
SHEET = "exercises/03_finite_differences.ipynb"
LESSON = "00_start_here.ipynb"

# A test must not create accounts, so the passwords and the change of user are all that it replaces.
WITHOUT_ACCOUNTS = """
load_subconfig("jupyterhub_config.py")
c.JupyterHub.authenticator_class = "dummy"
c.Authenticator.allow_all = False
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r}
c.JupyterHub.bind_url = "http://127.0.0.1:{0}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{1}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{2}"
"""


def free_ports(count):
    listeners = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [listener.getsockname()[1] for listener in listeners]
    for listener in listeners:
        listener.close()
    return ports


@pytest.fixture
def hub(tmp_path, require, running):
    if not os.environ.get("CI") and not importlib.util.find_spec("jupyterhub"):
        pytest.skip("JupyterHub is not installed; add `--extra hub` after run.py")
    require("configurable-http-proxy")
    shutil.copy(Path(__file__).parents[2] / "hub/jupyterhub_config.py", tmp_path)
    (tmp_path / "students.txt").write_bytes(b"\xef\xbb\xbfana\r\nben\r\n")
    ports, log = free_ports(3), tmp_path / "hub.log"
    homes = str(tmp_path / "home/{username}")
    (tmp_path / "trial.py").write_text(WITHOUT_ACCOUNTS.format(*ports, homes=homes))
    command = [sys.executable, "-m", "jupyterhub", "-f", "trial.py"]
    with log.open("wb") as out, running(command, cwd=tmp_path, stdout=out, stderr=out) as server:
        while b"JupyterHub is now running" not in log.read_bytes():
            assert server.poll() is None, log.read_text("utf-8")
            time.sleep(0.2)
        yield f"http://127.0.0.1:{ports[0]}"


def log_in(page, hub, name):
    page.goto("about:blank")
    page.context.clear_cookies()
    page.goto(hub)
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill("unchecked")
    page.keyboard.press("Enter")


def call(page, method, path, prefix, **body):
    """Ask the hub or the server as its own pages do, and return the status."""
    cookies = page.context.cookies()
    token = next(c["value"] for c in cookies if c["name"] == "_xsrf" and c["path"] == prefix)
    options = {"method": method, "headers": {"X-XSRFToken": token}}
    options |= {"body": json.dumps(body)} if body else {}
    ask = "async ([url, options]) => (await fetch(url, options)).status"
    return page.evaluate(ask, [prefix + path, options])


def run_the_lesson_and_move_a_slider(page):
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
    page.locator(".widget-upload").wait_for()
    picture, handle = page.locator("img.widget-image").first, page.locator(".noUi-handle").first
    before = picture.get_attribute("src")
    handle.hover()
    box = handle.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] - 80, box["y"] + 5, steps=5)
    page.mouse.up()
    expect(picture).not_to_have_attribute("src", before, timeout=PATIENCE)
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0


def test_two_students_work_and_the_teacher_collects_and_grades(hub, page, tmp_path, sheet, table):
    page.set_default_timeout(PATIENCE)
    log_in(page, hub, "stranger")
    page.get_by_text("Invalid username or password").wait_for()

    answers = {"ana": sheet(), "ben": sheet().begin("stencil", "return 0")}
    for name, answer in answers.items():
        settings = tmp_path / "home" / name / ".jupyter/lab/user-settings/@jupyterlab"
        (settings / "notebook-extension").mkdir(parents=True)
        (settings / "notebook-extension/tracker.jupyterlab-settings").write_text(
            '{"windowingMode": "none"}'
        )
        (tmp_path / "home" / name / "random.py").write_text("raise SystemExit")
        log_in(page, hub, name)
        page.wait_for_url(f"**/user/{name}/lab/tree/{LESSON}*")
        run_the_lesson_and_move_a_slider(page)
        saving = {"type": "notebook", "content": answer.data}
        assert call(page, "PUT", f"api/contents/{SHEET}", f"/user/{name}/", **saving) == 200
        assert (tmp_path / "home" / name / "my-course").stat().st_mode & 0o077 == 0
    assert page.goto(f"{hub}/user/ana/api/contents/{SHEET}").status == 403

    # To ben's folder, the installed course looks like an update of two files.
    course, untouched = tmp_path / "home/ben/my-course", "glossary.md"
    work, record = (course / SHEET).read_bytes(), course / ".course-files.json"
    (course / untouched).write_bytes(b"older")
    write_digests(
        record, read_digests(record) | dict.fromkeys([SHEET, untouched], digest(b"older"))
    )
    page.goto(f"{hub}/hub/home")
    page.get_by_role("button", name="Stop My Server").click()
    page.get_by_text("Start My Server").click()
    page.wait_for_url("**/user/ben/lab**")
    assert (course / SHEET).read_bytes() == work
    assert (course / untouched).read_bytes() == (NOTEBOOKS / untouched).read_bytes()
    assert len(list(course.glob("exercises/03_finite_differences.new-*.ipynb"))) == 1

    collected, grades = tmp_path / "collected", tmp_path / "grades"
    assert main(["collect", "03", str(tmp_path / "home"), "--out", str(collected)]) == 0
    assert main(["grade", "03", str(collected), "--out", str(grades)]) == 0
    rows = {name: (row["status"], float(row["score"])) for name, row in table(grades).items()}
    assert rows == {"ana": ("ok", 15), "ben": ("ok", 11)}

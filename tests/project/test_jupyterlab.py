"""`course start`, as a learner meets it in a browser."""

import json
import re
import urllib.error
import urllib.request

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

PATIENCE = 120_000


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("learner")


@pytest.fixture(scope="module")
def address(home, course_start):
    with course_start(home, "c.IdentityProvider.token = ''") as url:
        yield url


def test_listens_on_loopback_and_wants_a_token_whatever_the_settings_say(address):
    base = re.fullmatch(
        r"(http://127\.0\.0\.1:\d+)/lab/tree/00_start_here.ipynb\?token=\w+", address
    )
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(f"{base[1]}/api/contents")


def test_run_a_lesson_move_a_slider_and_upload_a_large_photo(address, page, tmp_path, rng):
    page.set_default_timeout(PATIENCE)
    page.goto(address)
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
    assert page.locator(".jp-RenderedImage img").count() >= 8  # Before anything has run.
    assert page.get_by_text("model not found").count() == 0
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
    page.locator(".widget-upload").wait_for()

    def changes(picture, action):
        before = picture.element_handle(), picture.get_attribute("src")
        action()
        expect(picture).not_to_have_attribute("src", before[1], timeout=PATIENCE)
        assert before[0].evaluate("image => image.isConnected")  # Updated in place.

    explorer = page.locator("img.widget-image").first
    handle = page.locator(".noUi-handle").first
    handle.hover()
    start, box = explorer.screenshot(), handle.bounding_box()
    page.mouse.move(box["x"] + 5, box["y"] + 5)
    page.mouse.down()
    changes(explorer, lambda: page.mouse.move(box["x"] - 80, box["y"] + 5, steps=5))
    page.mouse.up()
    assert explorer.screenshot() != start

    photo = tmp_path / "large.png"
    Image.fromarray(rng.integers(0, 256, (2000, 2000, 3), np.uint8)).save(photo, compress_level=0)
    assert photo.stat().st_size > 11e6
    with page.expect_file_chooser() as chooser:
        page.locator(".widget-upload").click()
    changes(page.locator("img.widget-image").last, lambda: chooser.value.set_files(photo))

    page.get_by_placeholder("Type the path").fill("<i>nowhere.jpg")
    page.keyboard.press("Enter")
    expect(page.locator(".widget-html [role=alert]")).to_contain_text("<i>nowhere.jpg")
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    assert page.get_by_text("Jupyter news").count() == 0
    assert page.problems == []


def test_reference_pages_open_rendered_unless_the_learner_chose_otherwise(address, home, page):
    def visit(workspace, name):
        page.goto(re.sub(r"tree/[^?]*", f"workspaces/{workspace}/tree/{name}", address))

    def double_click(name):
        page.locator(".jp-DirListing-item", has_text=name).dblclick()

    def rendered(heading):
        page.locator(".jp-MarkdownViewer h1", has_text=heading).wait_for()

    link = {"cell_type": "markdown", "metadata": {}, "source": "[look it up](formulas.md)"}
    lesson = {"cells": [link], "metadata": {}, "nbformat": 4, "nbformat_minor": 4}
    lesson["metadata"]["kernelspec"] = {"name": "python3", "display_name": "Python 3"}
    (home / "my-course/links.ipynb").write_text(json.dumps(lesson))
    page.set_default_timeout(PATIENCE)
    visit("default-viewer", "links.ipynb")
    page.get_by_role("link", name="look it up").click()
    rendered(re.compile("formulas", re.I))
    double_click("glossary.md")
    rendered("Glossary")
    assert page.locator(".jp-FileEditor").count() == 0

    choice = home / "config/lab/user-settings/@jupyterlab/docmanager-extension"
    assert not choice.exists()
    choice.mkdir()
    (choice / "plugin.jupyterlab-settings").write_text('{"defaultViewers": {"markdown": "Editor"}}')
    visit("own-viewer", "LICENSE.md")
    double_click("glossary.md")
    page.locator(".jp-FileEditor", has_text="# Glossary").wait_for()

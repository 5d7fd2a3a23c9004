"""Lesson 08's mask and clone under a real mouse, finger and keyboard, in JupyterLab."""

import nbformat
import pytest
from playwright.sync_api import expect

from course_lib.viz.explorers import editing_by_hand as explore

PATIENCE = 120_000
CELLS = [
    "from course_lib.viz.explorers import editing_by_hand as explore\n"
    "eraser = explore.paint_and_erase()\neraser",
    "cloner = explore.paint_and_clone()\ncloner",
    "import numpy as np\n"
    "def ends(editor):\n"
    "    return [np.round(s.points, 1)[[0, -1]].tolist() for s in editor.strokes]\n"
    "print('strokes', ends(eraser), ends(cloner))",
]


@pytest.fixture
def address(tmp_path, course_start):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in CELLS])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    with course_start(tmp_path) as url:
        nbformat.write(notebook, tmp_path / "my-course/paint.ipynb")
        yield url.replace("00_start_here", "paint")


def test_paint_and_drag_with_mouse_finger_and_keyboard(address, page, tmp_path):
    page.set_default_timeout(PATIENCE)
    page.set_viewport_size({"width": 1100, "height": 1500})  # Narrow: the pictures are shrunk.
    page.goto(address)
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
    page.get_by_text("strokes [] []").wait_for()
    eraser, cloner, report = page.locator(".jp-CodeCell").all()[:3]
    editors = {eraser: explore.paint_and_erase(), cloner: explore.paint_and_clone()}
    for cell in editors:
        expect(cell.locator(".course-pad img")).to_have_js_property(
            "naturalWidth", editors[cell].frame_at().layout.width, timeout=PATIENCE
        )

    def point(cell, panel, x, y):
        layout, box = editors[cell].frame_at().layout, cell.locator("img").bounding_box()
        at, zoom = layout.places[panel], box["width"] / layout.width
        x, y = at.left + x * at.width, at.top + y * at.height
        return {"x": box["x"] + zoom * x, "y": box["y"] + zoom * y}

    def redraws(cell, action, *arguments):
        before = cell.locator("img").get_attribute("src")
        action(*arguments)
        expect(cell.locator("img")).not_to_have_attribute("src", before, timeout=PATIENCE)
        expect(cell.locator("polyline")).to_have_attribute("points", "", timeout=PATIENCE)

    def mouse(start, end):
        page.mouse.move(**start)
        page.mouse.down()
        page.mouse.move(**end, steps=4)
        page.mouse.up()

    def finger(start, end):
        touch = page.context.new_cdp_session(page)
        for kind, points in ("touchStart", [start]), ("touchMove", [end]), ("touchEnd", []):
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    def button(cell, name):
        return cell.get_by_role("button", name=name, exact=True)

    redraws(eraser, mouse, point(eraser, 0, 0.7, 0.3), point(eraser, 0, 0.7, 0.6))
    redraws(eraser, mouse, point(eraser, 0, 0.1, 0.1), point(eraser, 0, 0.2, 0.1))
    redraws(eraser, button(eraser, "Undo").press, "Enter")
    redraws(eraser, finger, point(eraser, 0, 0.5, 0.3), point(eraser, 0, 0.5, 0.8))

    redraws(cloner, mouse, point(cloner, 1, 0.5, 0.4), point(cloner, 1, 0.3, 0.7))
    readouts = cloner.locator(".widget-readout")
    expect(readouts).to_have_text(["28", "66", "38", "38", "10"], timeout=PATIENCE)
    redraws(cloner, cloner.locator(".noUi-handle").first.press, "ArrowRight")
    expect(readouts.first).to_have_text("29")
    button(cloner, "Paint here").press("Space")

    report.locator(".cm-content").press("Control+Enter")
    painted = "[[[0.7, 0.3], [0.7, 0.6]], [[0.5, 0.3], [0.5, 0.8]]] [[[0.4, 0.4], [0.4, 0.4]]]"
    expect(report.locator(".jp-OutputArea")).to_contain_text(painted, timeout=PATIENCE)
    page.screenshot(path=tmp_path / "painted.png")
    assert page.locator(".widget-html [role=alert]").count() == 0
    assert page.problems == []

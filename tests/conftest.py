import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager, suppress

import numpy as np
import psutil
import pytest
from hypothesis import settings

from course_lib.publishing.handouts import find_chromium

settings.register_profile("quick", max_examples=60, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture(scope="session")
def require():
    """Return the path of a system program. Without it, skip the test; in CI, fail."""

    def find(*names):
        if names == ("bwrap",) and sys.platform != "linux":
            pytest.skip("bubblewrap exists only for Linux")
        for name in filter(None, names):
            if path := shutil.which(name):
                return path
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[-1]} is not installed")

    return find


@pytest.fixture(scope="session")
def chromium(require):
    try:
        return find_chromium()
    except FileNotFoundError:
        return require("chromium")


@pytest.fixture(scope="module")
def browser(chromium):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update"]
        yield playwright.chromium.launch(executable_path=chromium, args=flags)


@pytest.fixture
def page(browser):
    """A 1280×720 page that aborts outside requests, and lists them and errors in `problems`."""
    context = browser.new_context(viewport={"width": 1280, "height": 720})
    page = context.new_page()
    page.problems = []

    def refuse(route):
        page.problems.append(f"outside request: {route.request.url}")
        route.abort()

    local = ("file:", "data:", "blob:", "http://127.0.0.1:", "http://localhost:")
    context.route(lambda url: not url.startswith(local), refuse)
    page.on("pageerror", lambda error: page.problems.append(f"page error: {error}"))
    page.on("console", lambda m: m.type == "error" and page.problems.append(f"console: {m.text}"))
    yield page
    context.close()


@pytest.fixture(scope="session")
def running():
    """Return a context in which a server runs. It ends with all that the server has started."""

    @contextmanager
    def run(command, **options):
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, **options) as server:
            try:
                yield server
            finally:
                with suppress(psutil.Error):
                    family = psutil.Process(server.pid).children(recursive=True)
                    server.terminate()
                    for process in family:  # On Windows a server cannot end its kernels.
                        with suppress(psutil.Error):
                            process.kill()

    return run


@pytest.fixture(scope="session")
def course_start(running, chromium):
    """Return a context in which `course start` runs in a folder. It gives the printed address."""

    @contextmanager
    def start(home, configuration=""):
        settings = home / "config/lab/user-settings/@jupyterlab/notebook-extension"
        settings.mkdir(parents=True)
        (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
        (home / "config/jupyter_server_config.py").write_text(
            f"{configuration}\nc.LabApp.open_browser = c.ServerApp.open_browser = False"
        )
        folders = {"JUPYTER_CONFIG_DIR": home / "config", "JUPYTER_DATA_DIR": home / "data"}
        with running(
            [sys.executable, "-c", "from course_lib.cli import main; main(['start'])"],
            cwd=home,
            env=os.environ | {name: str(folder) for name, folder in folders.items()},
            stdout=subprocess.PIPE,
            errors="replace",
        ) as server:
            yield next(found[0] for line in server.stdout if (found := re.search(r"http\S+", line)))

    return start

"""A learner's own copy of the course, and JupyterLab opened on it."""

import secrets
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from .bundled import NOTEBOOKS, lessons
from .files import digest, read_digests, write_atomically, write_digests
from .predictions import without_results

RECORD = ".course-files.json"  # The digest of each file as it was handed out.
DOCUMENTS = "@jupyterlab/docmanager-extension:plugin"
UPLOAD_BYTES = 256 * 2**20  # Tornado's own limit of 10 MB would drop a large photo unannounced.


@dataclass
class Changes:
    """What `lay_out` did. `newer` maps each edited file to the new version placed beside it."""

    folder: Path
    added: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    newer: dict[str, str] = field(default_factory=dict)

    def summary(self) -> str:
        lines = [f"Your course is in {self.folder}: {len(self.added)} files added."]
        lines += [f"Updated {name}, which you had not changed." for name in self.updated]
        lines += [
            f"Kept your {name}. A newer version is beside it: {copy}"
            for name, copy in self.newer.items()
        ]
        return "\n".join(lines)


def lay_out(folder: Path, *, solutions: bool = False, source: Path = NOTEBOOKS) -> Changes:
    """Copy the lessons and sheets into a folder, never over a file that someone has changed."""
    folder = folder.expanduser()
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the course")
    record, changes = read_digests(folder / RECORD), Changes(folder)
    parts = ["", "exercises", *["solutions"] * solutions]
    originals = [path for part in parts for path in lessons(source / part)]
    for original in [*originals, *sorted(source.glob("*.md"))]:
        name, content = (
            original.relative_to(source).as_posix(),
            without_results(original.read_bytes()),
        )
        target, latest = folder / name, digest(content)
        present = digest(target.read_bytes()) if target.exists() else None
        if present in (None, latest, record.get(name)):
            if present != latest:
                target.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(target, content)
                (changes.updated if present else changes.added).append(name)
            record[name] = latest
        elif record.get(name) != latest:
            copy = target.with_suffix(f".new-{latest[:6]}{target.suffix}")
            if not copy.exists():
                write_atomically(copy, content)
            changes.newer[name] = copy.name
            record[name] = latest
    write_digests(folder / RECORD, record)
    return changes


def launch(folder: Path) -> None:
    """Serve JupyterLab on the first lesson until interrupted: on loopback, and with a token."""
    from jupyterlab.labapp import LabApp

    token, first = secrets.token_hex(24), first_page()
    server = LabApp.initialize_server(
        [
            *lab_options(),
            "--ServerApp.ip=127.0.0.1",
            "--ServerApp.log_level=ERROR",
            f"--ServerApp.root_dir={folder.expanduser().resolve()}",
            f"--IdentityProvider.token={token}",
            f"--LabApp.default_url={first}",
            "--LabApp.log_level=ERROR",
        ]
    )
    prepare_lab(server)
    address = f"http://127.0.0.1:{server.port}{server.base_url.rstrip('/')}{first}?token={token}"
    notice = f"If no browser opens, go to {address}\nPress Ctrl+C twice to stop."
    server.io_loop.add_callback(print, notice, flush=True)  # By then the server listens.
    server.start()


def first_page() -> str:
    """Return the path of lesson 00 on a server."""
    return f"/lab/tree/{lessons()[0].name}"


def lab_options() -> list[str]:
    """Return the options that JupyterLab needs for the course, on a laptop or a hub."""
    import zmq

    encryption = "auto" if zmq.has("curve") else "disabled"
    return [
        "--ServerApp.allow_root=True",
        f"--ServerApp.tornado_settings={ {'websocket_max_message_size': UPLOAD_BYTES} }",
        f"--MappingKernelManager.transport_encryption={encryption}",
        "--LabApp.extension_manager=readonly",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]


def prepare_lab(server: Any) -> None:
    """Make the settings for which JupyterLab has no options, in a server that is about to start."""
    settings = server.web_app.settings
    earlier = settings.get("page_config_hook") or (lambda _, page: page)
    settings["page_config_hook"] = lambda *request: _without_idle_extensions(earlier(*request))
    _render_markdown(server)


def _render_markdown(server: Any) -> None:
    """Make the preview the default viewer of Markdown, in this server's memory alone.

    JupyterLab lays the user's settings over these defaults. It has no option to pass them in.
    """
    for app in server.extension_manager.extension_apps["jupyterlab"]:
        for _, _, *options in app.handlers:
            if options and "overrides" in options[0]:
                plugin = options[0]["overrides"].setdefault(DOCUMENTS, {})
                plugin.setdefault("defaultViewers", {}).setdefault("markdown", "Markdown Preview")


def _without_idle_extensions(page: dict[str, Any]) -> dict[str, Any]:
    """Ask no question about the news, which is off, and offer no debugger that cannot work."""
    idle = ["@jupyterlab/apputils-extension:announcements"]
    if not find_spec("debugpy"):
        idle.append("@jupyterlab/debugger-extension")
    return page | {"disabledExtensions": [*page.get("disabledExtensions", []), *idle]}

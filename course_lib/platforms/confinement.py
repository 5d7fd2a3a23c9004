"""Confining student code in a container: as a user with no rights, or else in bubblewrap.

Root in a container usually cannot make namespaces, but it can become another user. An ordinary
user cannot, and needs bubblewrap. Either way is tried out before any student code runs.
"""

import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from ..bundled import NOTEBOOKS
from ..exercises.catalog import TASKS
from ..grading.sandbox import PACKAGE, Sandbox, find_sandbox
from . import demoted

# Prints what its user could do and must not. Whoever may write to a folder may replace what is in
# it, unless the folder is sticky, like /tmp.
PROBE = """
import os, pathlib, sys
cut = sys.argv.index("--")
secrets, trusted = sys.argv[1:cut], [*map(pathlib.Path, sys.argv[cut + 1:])]
for path in secrets:
    if os.access(path, os.R_OK) and os.path.getsize(path):
        print("read", path)
above = {p for t in trusted for p in (*t.parents, *t.resolve().parents) if os.access(p, os.W_OK)}
within = [os.path.join(top, n) for t in trusted for top, a, b in os.walk(t) for n in a + b]
for path in [*trusted, *within, *(p for p in above if not p.stat().st_mode & 0o1000)]:
    if os.access(path, os.W_OK):
        print("change", path)
"""


@dataclass(frozen=True)
class OwnUser(Sandbox):
    """Starts each kernel as `user`, in a new home, once all that the last one started has ended."""

    user: int = -1

    def command(self, folder: Path, *arguments: str) -> list[str]:
        from matplotlib import font_manager, get_cachedir  # noqa: F401  # Fills the font cache.

        end_descendants()
        home = _home(folder)
        for old in folder.parent.glob("*-home"):
            shutil.rmtree(old, ignore_errors=True)
        home.mkdir(0o700)
        for cache in Path(get_cachedir()).glob("fontlist*.json"):  # Or every plot would rebuild it.
            shutil.copyfile(cache, home / cache.name)
        for path in *home.iterdir(), *folder.iterdir(), home, folder:
            os.chown(path, self.user, self.user)
        return [*self.wrapper, str(self.user), str(home), sys.executable, *arguments]

    def environment(self, folder: Path) -> dict[str, str]:
        places = ["HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP", "MPLCONFIGDIR", "PYTHONUSERBASE"]
        return super().environment(folder) | dict.fromkeys(places, str(_home(folder)))


def _home(folder: Path) -> Path:
    return folder.with_name(f"{folder.name}-home")


@contextmanager
def confined(root: Path, unreadable: Sequence[Path]) -> Iterator[Sandbox]:
    """Yield a sandbox that keeps student code out of `root`, or raise PermissionError.

    This takes over the process: at the end, every process that descends from it is killed.
    """
    demoted.switch_on(demoted.ADOPT_ORPHANS)
    with tempfile.TemporaryDirectory(prefix="c", ignore_cleanup_errors=True) as scratch:
        Path(scratch).chmod(0o711)  # So that nobody can put anything where a kernel's sockets were.
        usual, tempfile.tempdir = tempfile.tempdir, scratch
        try:
            sandbox = _own_user(root) if os.geteuid() == 0 else find_sandbox([root])
            if breach := sandbox.reason or _breach(sandbox, root, unreadable):
                raise PermissionError(f"student code is not run, as it is not confined: {breach}")
            yield sandbox
        finally:
            end_descendants()
            tempfile.tempdir = usual


def _own_user(root: Path) -> OwnUser:
    """Close the autograder and the reference answers, and find a user number that is nobody's."""
    import grp
    import pwd

    installed = [path for path in (TASKS, NOTEBOOKS) if path.is_relative_to(sys.prefix)]
    for folder in root, *installed:
        folder.chmod(0o700)
    taken = {user.pw_uid for user in pwd.getpwall()} | {group.gr_gid for group in grp.getgrall()}
    taken |= {p.info["uids"].real for p in psutil.process_iter(["uids"]) if p.info["uids"]}
    # At random, because containers on one host share a user's limit of processes.
    user = secrets.choice([number for number in range(20_000, 60_000) if number not in taken])
    return OwnUser((sys.executable, "-I", "-S", demoted.__file__), user=user)


def _breach(sandbox: Sandbox, root: Path, unreadable: Sequence[Path]) -> str:
    """Try the sandbox, and say what it allows that it must not."""
    results = root / "results"
    trusted = {root, results, results / "results.json", PACKAGE, sys.prefix, sys.executable}
    unused = "site-packages", "test"  # The first is not on a virtual environment's path.
    trusted |= {path for path in Path(os.__file__).parent.iterdir() if path.name not in unused}
    with tempfile.TemporaryDirectory() as name:
        folder, paths = Path(name), map(str, [*unreadable, "--", *trusted])
        done = subprocess.run(
            sandbox.command(folder, "-I", "-c", PROBE, *paths),
            env=sandbox.environment(folder),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
        )
    if done.returncode:
        return f"Python does not start there ({done.stderr.strip()[-300:]})"
    return f"it could {', '.join(done.stdout.splitlines()[:3])}" * bool(done.stdout)


def end_descendants() -> None:
    """Kill all that this process has started or adopted, and return when Linux says none is left.

    The dead are collected last. Until then they count towards their user's limit of processes, so
    one that keeps forking to get away runs out of room.
    """
    while True:
        seen: set[psutil.Process] = set()
        while fresh := set(psutil.Process().children(recursive=True)) - seen:
            for process in fresh:
                with suppress(psutil.NoSuchProcess):
                    process.kill()
            seen |= fresh
        try:
            while os.waitpid(-1, os.WNOHANG)[0]:
                pass
        except ChildProcessError:
            return
        time.sleep(0.01)

"""The command and the environment of a submission's kernel, confined by bubblewrap if possible."""

import importlib.util
import os
import shutil
import site
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..bundled import DATA, NOTEBOOKS
from ..exercises.catalog import TASKS

PACKAGE = Path(__file__).resolve().parents[1]
SCRATCH, SCRATCH_BYTES = "/scratch", 256 * 2**20
SYSTEM = ["/usr", "/bin", "/lib", "/lib64", "/etc/alternatives", "/etc/fonts", "/etc/ld.so.cache"]
INHERITED = ["PATH", "LD_LIBRARY_PATH"]
INHERITED += ["SYSTEMROOT", "SYSTEMDRIVE", "WINDIR", "COMSPEC", "PATHEXT", "PROCESSOR_ARCHITECTURE"]
COMMON = "ipykernel.kernelapp, matplotlib.pyplot, scipy.ndimage, scipy.signal, course_lib.viz"
LATE = (  # What a kernel imports only as it starts. In the sandbox it cannot save the bytecode.
    "IPython.core.completerlib, IPython.core.debugger, IPython.core.logger, IPython.core.oinspect, "
    "IPython.extensions.storemagic, tornado.platform.asyncio, ipykernel.debugger"
)


@dataclass(frozen=True)
class Sandbox:
    """How kernels are started. With no `wrapper` they are not confined, and `reason` says why."""

    wrapper: tuple[str, ...] = ()
    reason: str = ""

    def command(self, folder: Path, *arguments: str) -> list[str]:
        """Return the command that runs Python, with `folder` shared for the kernel's sockets."""
        shared = ["--bind", str(folder), str(folder), "--remount-ro", "/", "--"]
        return [*self.wrapper, *(shared if self.wrapper else []), sys.executable, *arguments]

    def environment(self, folder: Path) -> dict[str, str]:
        """Return the kernel's variables. None of the teacher's settings or keys is among them."""
        home = SCRATCH if self.wrapper else str(folder)
        variables = {name: os.environ[name] for name in INHERITED if name in os.environ}
        variables |= dict.fromkeys(["HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP"], home)
        variables |= dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "PYTHONUTF8"], "1")
        variables |= {"MPLBACKEND": "agg", "PYTHONBREAKPOINT": "0", "MALLOC_ARENA_MAX": "2"}
        variables |= {"PYTHONUSERBASE": site.getuserbase(), "PYTHONPATH": str(PACKAGE.parent)}
        if self.wrapper:
            return variables | {"MPLCONFIGDIR": f"{SCRATCH}/.matplotlib"}
        return variables | {"MPLCONFIGDIR": str(_font_cache()), "JPY_PARENT_PID": _parent()}


def find_sandbox(private: Iterable[Path] = ()) -> Sandbox:
    """Return bubblewrap if it works here. `private` paths stay hidden wherever they lie."""
    if _caches_are_cold():
        warm_up()
    if sys.platform != "linux":
        return Sandbox(reason="bubblewrap, the sandbox, exists only for Linux")
    program = shutil.which("bwrap")
    if program is None:
        return Sandbox(reason="bubblewrap is not installed")
    mounts = _mounts([*private, TASKS, NOTEBOOKS])
    isolation = ["--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL"]
    for size in ["--size", str(SCRATCH_BYTES)], []:  # Older releases cannot limit a folder.
        scratch = [*size, "--tmpfs", SCRATCH, "--chdir", SCRATCH]
        for cache in _font_cache().glob("fontlist*.json"):  # Or every plot would rebuild it.
            scratch += ["--ro-bind-try", str(cache), f"{SCRATCH}/.matplotlib/{cache.name}"]
        wrapper = (program, *isolation, *mounts, *scratch)
        trial = [*wrapper, "--", sys.executable, "-c", ""]
        result = subprocess.run(trial, capture_output=True, text=True, errors="replace")
        if result.returncode == 0:
            return Sandbox(wrapper)
    return Sandbox(reason=f"bubblewrap does not work here ({result.stderr.strip()})")


def warm_up() -> None:
    """Fill Python's and Matplotlib's caches, so that this is not done on a student's time."""
    variables = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    command = [sys.executable, "-P", "-c", f"import course_lib.grading.inside, {COMMON}, {LATE}"]
    subprocess.run(command, env=variables, capture_output=True)


def _caches_are_cold() -> bool:
    spec = importlib.util.find_spec("ipykernel")
    uncompiled = spec is not None and not Path(spec.cached or "").exists()
    return uncompiled or not any(_font_cache().glob("fontlist*.json"))


def _mounts(private: list[Path]) -> list[str]:
    interpreter = Path(sys.executable)
    linked = (
        interpreter.parent / interpreter.readlink() if interpreter.is_symlink() else interpreter
    )
    python = [sys.prefix, sys.base_prefix, *site.getsitepackages()]
    python += [site.getusersitepackages()] if site.ENABLE_USER_SITE else []
    needed = [*map(Path, python), PACKAGE, DATA]
    visible: list[Path] = list(map(Path, SYSTEM))
    for path in [*sorted({*needed, *(path.resolve() for path in needed)}), interpreter, linked]:
        if not any(path.is_relative_to(folder) for folder in visible):
            visible.append(path)
    options = [word for path in visible for word in ("--ro-bind-try", str(path), str(path))]
    secrets = {path.resolve() for path in private if path.exists()}
    for secret in secrets - {s for s in secrets if not secrets.isdisjoint(s.parents)}:
        for folder in visible:
            if secret.is_relative_to(folder.resolve()):
                place = str(folder / secret.relative_to(folder.resolve()))
                empty = ["--tmpfs", place, "--remount-ro", place]
                options += empty if secret.is_dir() else ["--ro-bind", os.devnull, place]
    return [*options, "--proc", "/proc", "--dev", "/dev", "--remount-ro", "/dev"]


def _font_cache() -> Path:
    import matplotlib

    return Path(matplotlib.get_cachedir())


def _parent() -> str:
    """Return the process whose end an unconfined kernel should follow; 0 for none."""
    return str(os.getpid() if os.name == "posix" else 0)

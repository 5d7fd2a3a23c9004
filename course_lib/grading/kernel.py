"""One submission's kernel, driven through nbclient and held to limits of time and memory."""

import asyncio
import os
import secrets
import shutil
import signal
import subprocess
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

import nbformat
import psutil
import zmq
import zmq.asyncio
from jupyter_client.asynchronous import AsyncKernelClient
from jupyter_client.connect import write_connection_file
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionComplete

from . import wire
from .sandbox import Sandbox

LAUNCH = "import gc; gc.disable(); from course_lib.grading.inside import main; main()"
HUSH = "(lambda os: os.dup2(os.open(os.devnull, os.O_WRONLY), 2))(__import__('os'))"
OWN_GROUP = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)  # On Windows: out of Ctrl+C's reach.
MAX_MESSAGES = 5000
MAX_PROCESSES = 32
PATIENCE = 4  # Limits count processor time, so a busy machine is fair; waiting may last this much.


@dataclass(frozen=True)
class Conditions:
    """How submissions run. `seconds` is the limit for one task or one top-level statement."""

    sandbox: Sandbox
    seconds: float = 10
    megabytes: int = 1024
    cancelled: threading.Event = field(default_factory=threading.Event)


class Stopped(Exception):
    """Student code broke a limit, and its kernel is unusable. The text completes "Your code"."""


class _Channels(AsyncKernelClient):
    async def is_alive(self) -> bool:
        return True  # `Kernel` watches the process itself.


class _Client(NotebookClient):
    """Keeps a report and an error, and none of a notebook's output."""

    report, error, count = "", "", 0

    def process_message(self, msg: dict, cell: Any, cell_index: int) -> None:
        self.count += 1
        content = msg["content"]
        if msg["msg_type"] == "display_data":
            self.report = str(content["data"].get(wire.MIME, self.report))
        elif msg["msg_type"] == "error":
            self.error = f"{content['ename']}: {content['evalue']}"[:300]
        if self.count > MAX_MESSAGES or content.get("execution_state") == "idle":
            raise CellExecutionComplete()


def _scratch_folder() -> Path:
    """Make a folder that can hold sockets, whose paths macOS limits to 103 bytes."""
    too_deep = os.name == "posix" and len(bytes(Path(tempfile.gettempdir()).resolve())) > 80
    return Path(tempfile.mkdtemp(prefix="course-", dir="/tmp" if too_deep else None)).resolve()


def _last_words(log: IO[bytes]) -> str:
    """Return the end of what a kernel wrote to stderr: of a traceback, only the error."""
    log.seek(0)
    text = log.read().decode(errors="replace").rpartition("Traceback (most recent call last):")[2]
    lines = [line for line in text.splitlines() if line[:1].strip()]
    return f" and said: {' '.join(lines)[-250:]}" if lines else ""


class Kernel:
    """A fresh Python, in a scratch folder of its own. Call `close` when done."""

    def __init__(self, conditions: Conditions) -> None:
        self.conditions = conditions
        self._folder = _scratch_folder()
        # ZeroMQ cannot wait on the kind of loop that is the default on Windows.
        self._loop = asyncio.Runner(loop_factory=asyncio.SelectorEventLoop)
        self._context = zmq.asyncio.Context()
        self._context.setsockopt(zmq.MAXMSGSIZE, 2 * wire.MAX_REPORT)
        self._context.setsockopt(zmq.RCVHWM, 16)
        self._client = _Client(nbformat.v4.new_notebook(), allow_errors=True, record_timing=False)
        self._client.reset_execution_trackers()
        self._client.nb.cells = [None]
        self._process: subprocess.Popen | None = None
        try:
            with tempfile.TemporaryFile() as log:
                self._loop.run(self._start(log))
        except BaseException:
            self.close()
            raise

    def run(self, code: str) -> tuple[str, str]:
        """Run code, and return its report and its error, either of which may be empty."""
        client = self._client
        client.report, client.error, client.count = "", "", 0
        cell = nbformat.NotebookNode(
            cell_type="code", source=code, metadata=nbformat.NotebookNode()
        )
        work = client.async_execute_cell(cell, 0, store_history=False)
        self._loop.run(self._watch(work, self.conditions.seconds))
        if client.error.startswith("MemoryError"):
            raise Stopped(self._memory_text())
        return client.report, client.error

    def close(self) -> None:
        """End the kernel and whatever it started, and remove its folder."""
        if self._process:
            family = self._family()
            for process in family:
                with suppress(psutil.Error):
                    process.kill()
            if os.name == "posix":
                with suppress(OSError):
                    os.killpg(self._process.pid, signal.SIGKILL)
            else:  # Windows removes no folder that a process is still in.
                with suppress(psutil.Error):
                    psutil.wait_procs(family, timeout=5)
            self._process.wait()
        self._loop.close()
        if channels := self._client.kc:
            channels.shell_channel.stop()
            channels.iopub_channel.stop()
        self._context.destroy(linger=0)
        shutil.rmtree(self._folder, ignore_errors=True)

    async def _start(self, log: IO[bytes]) -> None:
        sandbox, folder = self.conditions.sandbox, self._folder
        transport, address = ("ipc", str(folder / "k")) if os.name == "posix" else ("tcp", "")
        file, connection = write_connection_file(
            str(folder / "k.json"),
            ip=address,
            transport=transport,
            key=secrets.token_hex().encode(),
        )
        self._process = subprocess.Popen(
            sandbox.command(folder, "-c", LAUNCH, file, str(self.conditions.megabytes)),
            env=sandbox.environment(folder),
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=log,
            start_new_session=True,
            creationflags=OWN_GROUP,
        )
        self._client.kc = channels = _Channels(context=self._context)
        channels.load_connection_info(connection)
        channels.start_channels(stdin=False, hb=False, control=False)
        try:
            await self._watch(self._greet(channels), 60)
        except Stopped as stop:
            status = self._process.poll()
            fate = stop if status is None else f"ended with status {status}"
            message = f"a Python kernel could not be started: it {fate}{_last_words(log)}"
            raise OSError(message) from None
        if sandbox.wrapper:  # The sockets stay connected, and no folder is shared any more.
            shutil.rmtree(folder)

    @staticmethod
    async def _greet(channels: _Channels) -> None:
        """Wait until both channels carry messages, and take the start-up log from the kernel."""
        while True:
            await channels.execute(HUSH, silent=True, reply=True)
            if await channels.iopub_channel.socket.poll(50):
                return

    async def _watch(self, work: Any, seconds: float) -> None:
        task = asyncio.ensure_future(work)
        try:
            await self._enforce_limits(task, seconds)
        finally:  # nbclient answers a cancellation with an error, which must be collected.
            task.cancel()
            await asyncio.gather(task, return_exceptions=True)

    async def _enforce_limits(self, task: asyncio.Future, seconds: float) -> None:
        assert self._process is not None
        began, idle = time.monotonic(), None
        while not (await asyncio.wait([task], timeout=0.1))[0]:
            if self.conditions.cancelled.is_set():
                raise InterruptedError("grading was interrupted")
            if self._process.poll() is not None:
                raise Stopped("made the kernel die")
            used, memory, processes = self._usage()
            idle = used if idle is None else idle
            if used - idle > seconds or time.monotonic() - began > PATIENCE * seconds:
                raise Stopped(f"ran past the time limit of {seconds:g} s")
            if memory > self.conditions.megabytes * 2**20:
                raise Stopped(self._memory_text())
            if processes > MAX_PROCESSES:
                raise Stopped(f"started more than {MAX_PROCESSES} processes")
            if self._client.count > MAX_MESSAGES:
                break
        if self._client.count > MAX_MESSAGES:
            raise Stopped("produced too much output")
        if task.exception():
            raise Stopped("broke the connection to the kernel")

    def _memory_text(self) -> str:
        return f"needed more than the memory limit of {self.conditions.megabytes} MB"

    def _family(self) -> list[psutil.Process]:
        assert self._process is not None
        if self._process.returncode is None:
            with suppress(psutil.Error):
                parent = psutil.Process(self._process.pid)
                return [parent, *parent.children(recursive=True)]
        return []

    def _usage(self) -> tuple[float, int, int]:
        seconds, memory, family = 0.0, 0, self._family()
        for process in family:
            with suppress(psutil.Error):
                seconds += sum(process.cpu_times()[:4])
                memory += process.memory_info().rss
        return seconds, memory, len(family)

"""Run a command as a user with no rights: ``python -I -S demoted.py USER HOME COMMAND...``

This process stays root's, so the command cannot end it. It adopts the command's orphans, which
keeps them under the grader's limits. It is a script for Linux, and imports nothing of the course.
"""

import ctypes
import os
import subprocess
import sys

ADOPT_ORPHANS, NO_NEW_PRIVILEGES = 36, 38  # PR_SET_CHILD_SUBREAPER and PR_SET_NO_NEW_PRIVS.
MAX_THREADS = 256


def switch_on(option: int) -> None:
    """Set one of Linux's flags for this process."""
    arguments = map(ctypes.c_ulong, (1, 0, 0, 0))
    if ctypes.CDLL(None, use_errno=True).prctl(option, *arguments):
        raise OSError(ctypes.get_errno(), f"prctl({option}): {os.strerror(ctypes.get_errno())}")


def main(user: int, home: str, command: list[str]) -> int:
    import resource

    switch_on(ADOPT_ORPHANS)
    switch_on(NO_NEW_PRIVILEGES)  # Not through su or any other setuid program either.
    resource.setrlimit(resource.RLIMIT_NPROC, (MAX_THREADS, MAX_THREADS))
    return subprocess.call(command, cwd=home, user=user, group=user, extra_groups=[], umask=0o077)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), sys.argv[2], sys.argv[3:]))

"""JupyterHub for one class on one Linux server. docs/hub.md says how to install it.

Students log in with their accounts on the server. students.txt, beside this file, lists them.
"""

import os
import sys
from pathlib import Path

c = get_config()  # noqa: F821

students = Path(__file__).with_name("students.txt").read_text("utf-8-sig")
c.Authenticator.allowed_users = set(students.split())
c.Authenticator.allow_existing_users = False  # Whoever leaves the list can no longer log in.

# Passwords pass through here, so the outside world comes in through your HTTPS proxy.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# course_lib.hub runs as the student: it updates ~/my-course, and then serves JupyterLab.
# The limit holds for each process, and turns one runaway cell into a MemoryError.
c.Spawner.cmd = ["prlimit", f"--data={3 * 2**30}", sys.executable, "-P", "-m", "course_lib.hub"]
c.Spawner.args = [
    "--MappingKernelManager.cull_idle_timeout=3600",  # Seconds, after which memory is given back.
    "--MappingKernelManager.cull_connected=True",
    "--ServerApp.shutdown_no_activity_timeout=3600",
]
c.Spawner.environment = {
    "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
    "OMP_NUM_THREADS": "1",  # The class fills the cores.
    "OPENBLAS_NUM_THREADS": "1",
}
c.Spawner.http_timeout = 180  # At the start of a class, everyone logs in at once.

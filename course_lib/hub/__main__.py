"""A student's server. The hub starts it under the student's account, never as root."""

import os
import sys
from pathlib import Path

from jupyterhub.singleuser.extension import JupyterHubSingleUser

from ..workspace import first_page, lab_options, lay_out, prepare_lab
from . import FOLDER


def main() -> None:
    os.umask(0o077)  # Classmates share the machine.
    folder = Path.home() / FOLDER
    try:
        print(lay_out(folder).summary(), flush=True)
    except (ValueError, OSError) as error:  # With a full disk, say, the student must still get in.
        print(f"course: {error}", file=sys.stderr, flush=True)
    os.environ.setdefault("JUPYTERHUB_ROOT_DIR", str(folder if folder.is_dir() else Path.home()))
    if (folder / Path(first_page()).name).is_file():
        os.environ.setdefault("JUPYTERHUB_DEFAULT_URL", first_page())
    server = JupyterHubSingleUser.initialize_server([*lab_options(), *sys.argv[1:]])
    prepare_lab(server)
    server.start()


if __name__ == "__main__":
    main()

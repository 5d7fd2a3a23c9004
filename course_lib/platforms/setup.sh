#!/usr/bin/env bash
# Gradescope runs this once, as root, to build the autograder's image. It installs the course in
# /opt/course, where students' code can read it but not change it.
set -euo pipefail
umask 022
root=$(cd "$(dirname "$0")/.." && pwd)
[ -f "$root/source/settings.json" ] || root=/autograder  # It may be run from a copy.
source=$root/source
top=$(dirname "$root")
home=${top%/}/opt/course

from_apt() {
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

python3 -m pip --version >/dev/null 2>&1 || from_apt python3-pip
python3 -m pip install --quiet --no-cache-dir --upgrade --target "$home/uv" "uv>=0.8"
export UV_PYTHON_INSTALL_DIR=$home/python UV_NO_CACHE=1
uv=$home/uv/bin/uv

# Ubuntu 22.04 has Python 3.10, which is too old. uv fetches the teacher's version; failing that,
# any that the course supports will do.
environment() { "$uv" venv --quiet --clear --no-project --python "$1" "$home/env"; }
environment "$(cat "$source/python.txt")" || environment ">=3.11,<3.15" || {
  from_apt python3.11
  environment /usr/bin/python3.11
}

python=$home/env/bin/python
course() { "$uv" pip install --quiet --compile-bytecode --python "$python" "$source"/*.whl "$@"; }
course --constraint "$source/versions.txt" || {
  echo "The teacher's versions of the packages cannot be had here; taking the latest."
  course
}
chmod -R go-w "$home"  # uv leaves lock files that anyone can write to.

# A copy of the zip that is left in the image holds the private tasks.
find "$top" -maxdepth 3 -xdev -type f -name autograder.zip -exec chmod go= {} + || true

# Let the build fail, rather than every submission.
"$python" -I -m course_lib.platforms.autograder "$root" --trial

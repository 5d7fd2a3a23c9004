"""Settings for the whole test run, which the kernels and commands that it starts inherit."""

import os

import pytest

# Test workers already fill the cores, so BLAS threads would only wait for each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Containers often set this, and each kernel would then compile all that it imports anew.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "chromium" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.system)

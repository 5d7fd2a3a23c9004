"""Print the tables of docs/performance.md, or with --update write them into it."""

import argparse
import os
import platform
import re
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from . import (
    accuracy,
    blobs,
    course,
    editing,
    grading,
    keypoints,
    larger,
    motion,
    oriented,
    photos,
    scaling,
    speed,
    volumes,
)

PAGE = Path(__file__).parents[1] / "docs" / "performance.md"
PACKAGES = "numpy scipy scikit-image opencv-python-headless diplib pyrtools pyscsp pywavelets dask"


def machine() -> str:
    """Describe the hardware and the versions."""
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = model[1] if model else platform.processor()
    versions = ", ".join(f"{name} {version(name)}" for name in PACKAGES.split())
    return (
        f"Measured on {os.cpu_count()} cores of an {processor}, with {platform.system()}, "
        f"Python {platform.python_version()}, {versions}."
    )


def main() -> None:
    sections: dict[str, Callable[[], str]] = {
        "machine": machine,
        "sizes": speed.sizes,
        "gaussians": lambda: speed.gaussians(PAGE.with_suffix(".png") if args.update else None),
        "photos": photos.photo_filters,
        "cloning": editing.cloning,
        "loading": editing.loading,
        "others": speed.others,
        "oriented": oriented.oriented_pyramids,
        "volumes": volumes.volume_filters,
        "blobs": blobs.blobs,
        "larger": larger.larger_than_memory,
        "keypoints": keypoints.keypoints,
        "flow": motion.flow,
        "alignment": keypoints.alignment,
        "growth": scaling.growth,
        "derivatives": accuracy.derivatives,
        "errors": accuracy.pyramids_and_blobs,
        "waiting": course.waiting,
        "grading": grading.classes,
        "pages": grading.pages,
    }
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=sections, default=list(sections))
    parser.add_argument("--update", action="store_true", help="rewrite the page and its plot")
    args = parser.parse_args()
    for name in args.only:
        text = sections[name]()
        print(f"## {name}\n\n{text}\n", flush=True)
        if args.update:
            start, end = f"<!-- {name} -->", f"<!-- /{name} -->"
            page = PAGE.read_text(encoding="utf-8")
            before, after = page[: page.index(start)], page[page.index(end) :]
            PAGE.write_text(f"{before}{start}\n\n{text}\n\n{after}", encoding="utf-8")


if __name__ == "__main__":  # Dask's workers import this module.
    main()

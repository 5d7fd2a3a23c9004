"""Run the code of docs/research.md, and draw its figure: ``python -m tools.research``."""

import re
import tempfile
from contextlib import chdir
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

import course_lib as cl

PAGE = Path(__file__).parents[1] / "docs" / "research.md"
MARK = "#ffb000"


def run_page(folder: Path | str) -> dict[str, Any]:
    """Run the page's blocks in `folder`, and return the names that they define."""
    names: dict[str, Any] = {}
    with chdir(folder):
        for block in re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.S):
            exec(block, names)
    return names


def draw(names: dict[str, Any]) -> Figure:
    """Show the stack and its ridge strength from two sides, with the measurements on the stack."""
    stack, spacing = names["stack"], names["spacing"]
    starts = np.array([point for point, _ in names["fibres"]])
    voxels = tuple(np.rint(starts / spacing).astype(int).T)
    hessian = cl.hessian(stack, 0.6, axes=(0, 1, 2), spacing=spacing)
    steps = 4 * np.transpose(cl.Hessian3D(*(part[voxels] for part in hessian)).direction[::-1])
    figure = Figure(figsize=(8, 5.8), layout="constrained")
    grid = figure.subplots(2, 2)
    for column, (hidden, up, view) in enumerate([(0, 1, "from above"), (1, 0, "from the side")]):
        edges = (np.array([(0, n) for n in stack.shape]) - 0.5) * spacing[:, None]
        volumes = {"Stack": stack, "Ridge strength": names["ridges"]}
        for axes, (title, volume) in zip(grid[:, column], volumes.items(), strict=True):
            extent = (*edges[2], *edges[up, ::-1])
            axes.imshow(volume.max(hidden), cmap="gray", extent=extent, interpolation="nearest")
            axes.set(title=f"{title}, {view}", xlabel="x, µm", ylabel=f"{'zy'[up]}, µm")
        for bead in names["found"]:
            grid[0, column].add_patch(Circle(bead[[2, up]], 2 * bead[3], fill=False, color=MARK))
        for start, step in zip(starts[:, [2, up]], steps[:, [2, up]], strict=True):
            grid[0, column].arrow(*start, *step, width=0.25, color="#d1300a")
    return figure


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        draw(run_page(scratch)).savefig(PAGE.with_suffix(".png"), dpi=100)

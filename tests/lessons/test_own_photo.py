"""Each lesson's cell for the reader's own photo, on the kinds of file that readers bring."""

import nbformat
import numpy as np
import pytest
from PIL import Image

import course_lib as cl
from course_lib import viz
from course_lib.bundled import DATA, lessons

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(scope="module")
def photos(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mes photos")
    sideways = Image.Exif()
    sideways[0x0112] = 6
    with Image.open(DATA / "coffee.png") as coffee:
        coffee.resize((4000, 3000)).save(folder / "portrait.jpg", exif=sideways)
        coffee.resize((20, 20)).convert("RGBA").save(folder / "icon.png")
    Image.fromarray((cl.sample("text") * 65535).astype(np.uint16)).save(folder / "scan.tif")
    Image.new("RGB", (300, 200)).save(folder / "black.png")
    return sorted(folder.iterdir())


@pytest.mark.parametrize("lesson", lessons(), ids=lambda path: path.stem)
def test_the_cell_works_on_any_photo(lesson, photos):
    (cell,) = (c for c in nbformat.read(lesson, 4).cells if "\nviz.your_photo(" in c.source)
    setup, call, options = cell.source.rpartition("viz.your_photo(")
    assert "path=None" in options
    names = {"np": np, "cl": cl, "viz": viz}  # The cell must not need the rest of the lesson.
    exec(setup, names)
    pictures = set()
    for photo in photos:
        path = [str(photo)] * 2 if "photos=2" in options else str(photo)
        picker = eval(call + options.replace("path=None", f"path={path!r}"), names)
        pictures.add(picker.result.image.tobytes())
    assert len(pictures) == len(photos)

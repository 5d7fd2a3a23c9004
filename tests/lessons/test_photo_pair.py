"""The own-photo cell for two photos: paths, uploads, and pairs that fail."""

import datetime

import numpy as np
import pytest
from PIL import Image

import course_lib as cl
from course_lib import viz

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("deux photos")
    photo = np.uint8(255 * cl.sample("cat")[60:180, 100:340])
    sideways = Image.Exif()
    sideways[0x0112] = 6
    Image.fromarray(np.rot90(photo[:, :150])).save(folder / "left.jpg", exif=sideways)
    Image.fromarray(photo[:, 90:, 1] // 2).save(folder / "right.png")
    Image.new("RGB", (60, 40)).save(folder / "black.png")
    return folder


def picker(path):
    def join(first, second):
        panorama = cl.stitch(first, second)
        return viz.figure(viz.picture(panorama, "Joined"), alt=f"{panorama.shape}")

    return viz.your_photo(join, path, photos=2, sample="text", gray=False)


def test_two_paths_in_either_order_give_the_whole_picture(folder):
    paths = [folder / "left.jpg", str(folder / "right.png")]
    assert picker(paths).result.alt == picker(paths[::-1]).result.alt == "(120, 240, 3)"


def test_the_demonstration_gives_way_to_a_typed_and_an_uploaded_photo(folder):
    cell = picker(None)
    cell._repr_mimebundle_()
    assert "cut from one photo" in cell.screen.status.value
    cell.paths[1].value = str(folder / "right.png")
    assert (cell.result.alt, cell.screen.status.value) == ("Choose the first photo.", "")
    when = datetime.datetime.now()
    content = memoryview((folder / "left.jpg").read_bytes())
    cell.uploads[0].value = [
        {"name": "left.jpg", "type": "", "size": 1, "content": content, "last_modified": when}
    ]
    assert cell.result.alt == "(120, 240, 3)"


@pytest.mark.parametrize(
    ("name", "words"), [("black.png", "turn the camera"), ("lost $1$.jpg", "lost $1$.jpg")]
)
def test_a_failure_gives_advice_and_no_traceback(folder, name, words):
    assert words in picker([folder / "left.jpg", folder / name]).result.alt


def test_three_photos_are_refused():
    with pytest.raises(ValueError, match="^path names 3"):
        picker(["a", "b", "c"])

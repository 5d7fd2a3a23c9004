"""The pictures say what the data say."""

import base64
import io

import matplotlib as mpl
import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image

import course_lib as cl
from course_lib import viz
from course_lib.viz.explorer import Screen
from course_lib.viz.layout import arrange


def areas(*panels, **options):
    pixels = np.asarray(viz.figure(*panels, alt="", **options).image).astype(int)
    places = arrange(panels, options.get("columns")).places
    return [pixels[at.top : at.top + at.height, at.left : at.left + at.width] for at in places]


def test_grey_levels_and_orientation():
    (area,) = areas(viz.picture([[0, 0.5], [1, 2]], "Corners"))
    assert_allclose(area[[9, 9, -9, -9], [9, -9, 9, -9], 0], [0, 128, 255, 255], atol=1)


def test_signed_panels_centre_on_zero_and_share_a_scale():
    panels = viz.signed([[0, 1, 4]], "Large"), viz.signed([[-1, 0, 1]], "Small")
    large, small = (area[20, area.shape[1] // 6 :: area.shape[1] // 3] for area in areas(*panels))
    assert_allclose([large[0], small[1]], 247, atol=1)
    assert_allclose(large[1], small[2])
    assert small[0, 2] > small[0, 0] and small[2, 0] > small[2, 2]
    assert_allclose(areas(*panels, share=False)[1][20, -20], large[2])


def test_shrinking_adds_no_moire():
    (area,) = areas(viz.picture(0.5 + 0.5 * cl.grating(2000, 2.1), "Fine stripes"))
    assert np.ptp(area[5:-5, 5:-5]) <= 4


def test_a_profile_lines_up_under_its_image():
    image = np.zeros((8, 41))
    image[:, 30] = 1
    curve = viz.plot("Row", viz.vline(30, color="#FF0000"), xlim=(-0.5, 40.5), ylabel="f")
    above, below = areas(viz.picture(image, "Line"), curve, columns=1)
    red = (below[..., 0] - below[..., 1]).sum(axis=0)
    assert np.flatnonzero(above[9, :, 0] > 200).mean() == pytest.approx(red.argmax(), abs=1.5)


def test_the_readers_style_is_neither_used_nor_changed():
    panel = viz.plot("Curve", viz.line([1, 2], label="f"), xlabel="x")
    plain = viz.figure(panel, alt="").image
    with mpl.rc_context({"axes.facecolor": "black", "font.size": 5}):
        assert viz.figure(panel, alt="").image == plain
        assert mpl.rcParams["font.size"] == 5


@pytest.fixture
def explorer():
    def frame(level):
        curve = viz.plot("Level", viz.line([level, level]), ylim=(0, 1))
        return viz.Frame(viz.picture([[level]], f"{level:.2f}"), curve, caption=f"{level}")

    return viz.Explorer(
        frame, alt="A grey square.", level=viz.Slider("a", np.arange(21) / 20, 0.12)
    )


def test_a_frame_keeps_nothing_of_the_one_before(explorer):
    first = explorer.figure(level=0.2).image
    assert explorer.figure(level=0.9).image != first == explorer.figure(level=0.2).image


def test_stored_frames_include_both_ends_and_the_start(explorer):
    frames = explorer._repr_mimebundle_()[1]["course_frames"]
    assert [frames["values"][i] for i in (0, frames["start"], -1)] == ["0", "0.1", "1"]
    for value, data in zip(frames["values"], frames["webp"], strict=True):
        shade = Image.open(io.BytesIO(base64.b64decode(data))).getpixel((200, 200))[0]
        assert shade == pytest.approx(255 * float(value), abs=3)


def test_an_error_in_a_callback_is_shown_as_text():
    screen = Screen()
    screen.update(lambda: cl.sample("<b>"))
    assert "ValueError: name is &#x27;&lt;b&gt;" in screen.status.value


def test_a_frame_does_not_depend_on_those_before_it():
    titles = ["A long title, with $f_{xy}$ in it", "Short", "Short", "", "Short"]

    def frame(k):
        return viz.Frame(
            viz.picture([[k / 4]], titles[k]),
            viz.picture([[1 - k / 4]], "Always the same, with $g_y$"),
            caption=f"Caption {k // 2}",
        )

    def explorer():
        return viz.Explorer(frame, alt="", k=viz.Slider("k", range(5), 0))

    used = explorer()
    for k in [0, 1, 2, 3, 4, 0]:
        assert used.figure(k=k).image.tobytes() == explorer().figure(k=k).image.tobytes()


def test_an_image_that_is_changed_in_place_is_painted_again():
    image = np.zeros((4, 4))

    def frame(level):
        image[:] = level
        return viz.Frame(viz.picture(image, "Flat"))

    explorer = viz.Explorer(frame, alt="", level=viz.Slider("level", [0, 1]))
    for level in [0, 0, 1, 1, 0]:
        picture = explorer.figure(level=level).image
        assert picture.getpixel((picture.width // 2, picture.height // 2)) == (255 * level,) * 3


@pytest.mark.parametrize("fill", [False, True])
@pytest.mark.parametrize("xs", [[], [0.3], [0.3, 2, 4.7]])
def test_a_row_of_boxes_looks_like_its_boxes_drawn_one_by_one(xs, fill):
    def pixels(*marks):
        panel = viz.plot("Boxes", *marks, xlim=(0, 6), ylim=(-1, 2))
        return viz.figure(panel, alt="Boxes").image.tobytes()

    row = pixels(viz.box(xs, 0, 0.9, 1, fill=fill))
    assert row == pixels(*(viz.box(x, 0, 0.9, 1, fill=fill) for x in xs))
    assert (row != pixels()) == bool(xs)

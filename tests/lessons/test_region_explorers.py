"""The explorers of lesson 08 edit the region that their controls name."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import course_lib as cl
from course_lib.viz.explorers import gradient_domain_editing as explore


def test_erasing_changes_the_box_in_the_caption(rng):
    photo = rng.random((100, 200, 3), np.float32)
    frame = explore.erase_region(photo).frame_at(x=25, y=60, width=10, height=20)
    box = np.zeros((100, 200), bool)
    box[50:70, 40:60] = True
    assert frame.caption == "mask[50:70, 40:60] = True"
    assert_array_equal((frame.panels[1].values != photo).any(axis=2), box)


@pytest.mark.parametrize(("x", "y"), [(50, 50), (0, 40), (100, 100), (36, 64)])
@pytest.mark.parametrize("method", ["erase", "clone", "mixed"])
def test_a_large_edit_equals_the_library_on_the_whole_photo(rng, method, x, y):
    target, source = rng.random((2, 120, 141, 3), np.float32)
    place = {"x": x, "y": y, "width": 70, "height": 69}
    if method == "erase":
        result = explore.erase_region(target).frame_at(**place).panels[1].values
        mask = (result != target).any(axis=2)
        expected = cl.erase(target, mask)
    else:
        explorer = explore.clone_region(target, source)
        result = explorer.frame_at(**place, from_x=x, from_y=y, method=method).panels[1].values
        mask = (result != target).any(axis=2)
        expected = cl.clone(source, target, mask, mixed=method == "mixed")
    assert mask.sum() > 1500
    assert_allclose(result, expected, atol=1e-5)


def test_the_caption_counts_pixels_of_the_full_photo():
    frame = explore.erase_region(np.zeros((600, 1000))).frame_at(x=100, y=0, width=10, height=20)
    assert frame.caption == "mask[0:60, 950:1000] = True"


@pytest.mark.parametrize("channels", [(), (1,), (4,)])
def test_pasting_carries_the_chosen_point_of_a_second_photo(channels):
    source = np.zeros((51, 21, *channels))
    source[10, 15] = 1
    explorer = explore.clone_region(np.full((101, 101, 3), 0.5), source)
    frame = explorer.frame_at(x=30, y=80, from_x=75, from_y=20, method="paste")
    assert np.argwhere(frame.panels[1].values[..., 0] == 1).tolist() == [[80, 30]]

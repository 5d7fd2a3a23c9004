"""Telling from its values alone that an image is not on a scale of 0 to 1."""

import warnings

import numpy as np
import pytest

from course_lib.filtering.arguments import UnitDefault, as_array, warn_if_unscaled


@pytest.mark.parametrize(
    ("image", "found"),
    [
        ([0, 1], None),
        ([0, 2], "integers from 0 to 2"),
        ([-1, 1], "integers from -1 to 1"),
        ([0, 0], None),
        ([[0, 2], [0.5, 1]], None),
        ([np.uint8([0, 2]), [True, False]], "integers from 0 to 2"),
        ([1, 1], None),
        ([20.0, 30.0, 40.0], "values from 20 to 40"),
        ([0.5, -3.4e38, -1e30], None),
        ([True, False], None),
        ([-10.0, -9.0, 9.0, 10.0], None),
        ([0.0, 255.0, 255.0], "values from 0 to 255"),
        ([[0.5, np.nan], [11.0, 12.0]], "values from 0.5 to 12"),
        ([-12.0, -11.0, 0.5], "values from -12 to 0.5"),
        ([-50.0, 0.0, 50.0], "values from -50 to 50"),
        ([0.5, 10.0, 255.0], None),  # One hot pixel.
        ([0.5, -9999.0, -9999.0], None),
        (np.float32([0.5, 9.97e36, 9.97e36]), None),
        (np.ma.masked_greater([0, 1, 200, 255], 1), None),
        (np.ma.masked_all(3, int), None),
    ],
)
def test_a_default_for_0_to_1_warns_of_data_but_not_of_marks(image, found):
    array = as_array(image, "image", nan="omit")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        warn_if_unscaled(image, array, contrast=0.1)
        warn_if_unscaled(image, array, contrast=UnitDefault(0.1))
    assert [w.filename for w in caught] == [__file__] * bool(found)
    assert all(f"holds {found};" in str(w.message) for w in caught)

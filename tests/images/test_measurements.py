"""Files from instruments: no-data, rounding, further bands, dim data, and the stored numbers."""

import io

import imagecodecs
import numpy as np
import png
import pytest
import tifffile
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

import course_lib as cl

pytestmark = pytest.mark.filterwarnings("error")

COUNTS = np.random.default_rng(0).integers(4096, size=(20, 24, 6), dtype=np.uint16)
BYTES = (COUNTS >> 4).astype(np.uint8)


def tiff(samples, nodata=None, **options):
    buffer = io.BytesIO()
    if nodata is not None:
        options["extratags"] = [(42113, "s", 0, nodata)]
    tifffile.imwrite(buffer, samples, **options)
    return buffer.getvalue()


def stored(content, **options):
    image = cl.load_image(content, scale=False, **options)
    assert image.dtype == np.float64 and image.flags.writeable
    return image


@pytest.mark.parametrize(
    "dtype, fill, text",
    [
        ("i2", -32768, "-32768"),
        ("u4", 2**32 - 1, "4294967295"),
        ("f4", -9999.9, "-9999.9"),
        ("f4", 9.96921e36, "9.96921e+36"),
        ("f4", np.finfo("f4").min, "-3.4028234663852886e+38"),
        ("f4", np.finfo("f4").min, "-3.40282e+38"),
        ("f8", np.finfo("f8").min, "-1.7976931348623157e+308"),
        ("f8", np.finfo("f8").min, "-1.79769313486232e+308"),  # As text, beyond every float.
        ("f8", np.finfo("f4").min, "-3.40282346639e+38"),
        ("f8", np.float32(9.96921e36), "9.96921e+36"),
        ("f4", 9.96921e36, "9.9692e+36"),
        ("f8", np.float32(-9999.9), "-9999.9"),
        ("f4", -np.inf, "-inf"),
        ("f2", -65504, "-65504"),
    ],
)
def test_no_data_takes_no_part_in_the_range(dtype, fill, text):
    content = tiff(np.array([[100, 150, fill, 300]], dtype), text)
    with pytest.warns(UserWarning) as notices:
        assert_allclose(cl.load_image(content), [[0, 0.25, 0, 1]])
    stretch, holes = (str(notice.message) for notice in notices)
    assert "100 became 0 and 300 became 1" in stretch and "1 values as no-data" in holes
    assert_array_equal(stored(content), [[100, 150, np.nan, 300]])


def test_no_data_beside_values_that_need_no_stretch():
    with pytest.warns(UserWarning, match="no-data, and they became 0"):
        assert_array_equal(cl.load_image(tiff(np.array([[0.5, -9999]]), "-9999")), [[0.5, 0]])
    with pytest.warns(UserWarning, match="no-data, and they were scaled"):
        assert_array_equal(cl.load_image(tiff(np.uint8([[51, 255]]), "255")), [[0.2, 1]])
    assert_array_equal(cl.load_image(tiff(np.array([[0.5, 0]]), "nan")), [[0.5, 0]])
    assert_array_equal(stored(tiff(np.array([[1e-300, 0]]), "1e-300")), [[np.nan, 0]])


def tiled(tiles, dtype, nodata, **options):
    """Write 20 × 24 pixels as four tiles of 16 × 16, which may be encoded already, or None."""
    return tiff(iter(tiles), nodata, shape=(20, 24), dtype=dtype, tile=(16, 16), **options)


@pytest.mark.parametrize(
    ("dtype", "text"),
    [("f4", "-3.4028234663852886e+38"), ("i2", "-32768.0"), ("u2", "65535"), ("f8", "nan")],
)
def test_a_tile_that_is_left_out_is_no_data(dtype, text):
    tile, expected = np.full((16, 16), 7, dtype), np.full((20, 24), 7.0)
    expected[:16, 16:] = np.nan
    content = tiled([tile, None, tile, tile], dtype, text, compression="zlib")
    assert_array_equal(stored(content), expected)


@pytest.mark.parametrize(("dtype", "text"), [("f4", "nan"), ("f4", None), ("i2", "-1")])
def test_what_lerc_masks_is_no_data(dtype, text):
    values = np.arange(32 * 32, dtype=dtype).reshape(32, 32)
    valid, halves = values % 7 > 0, (slice(16), slice(16, 32))
    tiles = [
        imagecodecs.lerc_encode(values[y, x].copy(), masks=valid[y, x].copy())
        for y in halves
        for x in halves
    ]
    content = tiled(tiles, dtype, text, compression="lerc")
    assert_array_equal(stored(content), np.where(valid, values, np.nan)[:20, :24])


def test_lerc_bands_with_unequal_masks_stay_apart():
    bands = np.arange(3 * 16 * 16, dtype="f4").reshape(3, 16, 16)
    tile = imagecodecs.lerc_encode(bands, masks=bands % 7 > 0, planar=True)
    layout = {"shape": (16, 16, 3), "tile": (16, 16), "photometric": "rgb"}
    content = tiff(iter([tile]), dtype="f4", compression="lerc", **layout)
    assert_array_equal(stored(content), np.dstack(np.where(bands % 7 > 0, bands, np.nan)))


@pytest.mark.parametrize("samples", [BYTES[..., :3], COUNTS[..., 0].astype("f4")])
def test_a_mask_page_hides_pixels_of_its_own_image(samples):
    buffer, valid = io.BytesIO(), COUNTS[..., 5] % 3 > 0
    with tifffile.TiffWriter(buffer, shaped=False) as writer:
        writer.write(samples)
        writer.write(samples)
        writer.write(samples[::2, ::2], subfiletype=1)
        writer.write(valid[::2, ::2], subfiletype=5, photometric="mask")
        writer.write(valid, subfiletype=4, photometric="mask")
    with pytest.warns(UserWarning, match="has 2 pages"):
        assert_array_equal(stored(buffer.getvalue()), samples)
    expected = np.where(valid.T, samples.T, np.nan).T
    assert_array_equal(stored(buffer.getvalue(), page=1), expected)
    with pytest.warns(UserWarning) as notices:
        cl.load_image(buffer.getvalue(), page=1)
    assert f"marks {np.isnan(expected).sum()} values as no-data" in str(notices[-1].message)
    with pytest.warns(UserWarning, match="mask that cannot be read"):
        assert_array_equal(stored(buffer.getvalue()[:-20], page=1), samples)


def test_a_page_of_no_data_has_only_stored_numbers():
    content = tiff(np.full((2, 2), -1.0), "-1")
    with pytest.raises(ValueError, match="nothing but.*no-data"):
        cl.load_image(content)
    assert np.isnan(stored(content)).all()


@pytest.mark.parametrize("row", [[-1e-7, 0.1, 0.25], [0.5, 0.75, 1 + 2e-7], [0, -1e-7, 0]])
def test_rounding_beyond_the_range_stretches_nothing(row):
    samples = np.float32([row])
    assert_array_equal(cl.load_image(tiff(samples)), samples.clip(0, 1))


def test_tiny_signed_measurements_are_not_rounding():
    with pytest.warns(UserWarning, match="-2e-08 became 0"):
        assert_allclose(cl.load_image(tiff(np.array([[-2e-8, 1e-8, 2e-8]]))), [[0, 0.75, 1]])


@pytest.mark.parametrize("planar", [False, True])
def test_further_bands_are_announced_and_can_be_read(planar):
    content = tiff(
        np.moveaxis(BYTES, -1, 0) if planar else BYTES,
        photometric="rgb",
        planarconfig="separate" if planar else "contig",
        extrasamples=[0, 0, 0],
    )
    with pytest.warns(UserWarning, match="has 6 bands and only the first 3.*scale=False"):
        assert_array_equal(cl.load_image(content), BYTES[..., :3] / 255)
    assert_array_equal(stored(content), BYTES)


@pytest.mark.parametrize("write", [tiff, imagecodecs.png_encode])
@pytest.mark.parametrize("gain, hot", [(2, 0), (4, 0), (1, 5000), (1, 65535)])
def test_dim_data_are_announced(write, gain, hot):
    samples = COUNTS[..., 0] * gain
    samples[3, 3] = hot
    with pytest.warns(UserWarning, match=f"above {samples[samples < 65535].max()}, .* dark"):
        assert_array_equal(cl.load_image(write(samples)), samples / 65535)


@pytest.mark.parametrize("write", [tiff, imagecodecs.png_encode])
@pytest.mark.parametrize(
    ("gain", "column"),
    [(1, 20_000), (1, np.linspace(10_000, 65_535, 20)), (4, [20_000] + [65_535] * 19)],
)
def test_a_hot_column_is_told_from_lights_that_fade_into_the_dark(write, gain, column):
    samples = np.tile(COUNTS[..., 0], 5) * gain
    peak, samples[:, 7] = samples.max(), column
    with pytest.warns(UserWarning, match=f"apart from 20, no value above {peak}, .* dark"):
        cl.load_image(write(samples))
    samples[:, 7] = np.geomspace(peak, 65_535, 20)
    assert_array_equal(cl.load_image(write(samples)), samples / 65535)


def test_a_sparse_mask_and_a_night_scene_are_not_dim():
    mask, night = np.zeros((20, 24), np.uint16), COUNTS[..., 0].copy()
    mask[3, 3] = night[:3, :3] = 65535
    for samples in mask, night:
        assert_array_equal(cl.load_image(tiff(samples)), samples / 65535)


@pytest.mark.parametrize("shape", [(4, 20, 24), (2, 4, 20, 12)])
def test_four_planes_marked_as_rgba_are_pages(shape):
    stack = COUNTS[..., :4].reshape(shape)
    content = tiff(stack, photometric="rgb", planarconfig="separate")  # tifffile's default.
    planes = stack.reshape(-1, *shape[-2:])
    with pytest.warns(UserWarning, match=f"has {len(planes)} pages|look dark"):
        pages = [cl.load_image(content, page=page) for page in range(len(planes))]
    assert_array_equal(pages, planes / 65535)


def test_true_planar_alpha_stays_alpha():
    rgba = np.zeros((4, 5, 6), np.uint8)
    rgba[3, 0] = 255
    content = tiff(rgba, photometric="rgb", planarconfig="separate")
    with pytest.warns(UserWarning, match="four grey planes.*scale=False"):
        assert_array_equal(cl.load_image(content), np.dstack([1 - rgba[3] / 255] * 3))
    content = tiff(rgba, photometric="rgb", planarconfig="separate", metadata=None)
    assert_array_equal(cl.load_image(content), np.dstack([1 - rgba[3] / 255] * 3))


@pytest.mark.parametrize("saturated", [0, 2, 12, 23])
def test_four_planes_never_load_white_unannounced_or_as_dark(saturated):
    stack = np.moveaxis(COUNTS[..., :4], -1, 0).copy()
    stack[3] = 0
    stack[3, :, :saturated] = 65535
    content = tiff(stack, photometric="rgb", planarconfig="separate")
    with pytest.warns(UserWarning) as notices:
        image = cl.load_image(content)
    if saturated:
        assert len(notices) == 1 and "fades to white" in str(notices[0].message)
        assert_array_equal(stored(content), np.moveaxis(stack, 0, -1))
    else:
        assert_array_equal(image, stack[0] / 65535)


@pytest.mark.parametrize("write", [tiff, imagecodecs.png_encode])
def test_a_wholly_transparent_image_is_said_to_look_white(write):
    with pytest.warns(UserWarning, match="transparen.* white"):
        assert cl.load_image(write(BYTES[..., :4] * np.uint8([1, 1, 1, 0]))).min() == 1


@pytest.mark.parametrize("byteorder", "<>")
@pytest.mark.parametrize("shape", [(6, 20, 24), (2, 3, 20, 24), (2, 20, 24, 3), (3, 4, 10, 24)])
def test_a_stack_under_one_directory_has_all_its_pages(shape, byteorder):
    colour, stack = shape[-1] == 3, COUNTS.reshape(shape)
    layout = {"photometric": "rgb" if colour or shape[1] == 4 else "minisblack"}
    layout |= {"planarconfig": "separate"} if shape[1] == 4 else {}
    content = tiff(stack, truncate=True, byteorder=byteorder, **layout)
    pages = stack.reshape(-1, *shape[-2 - colour :])
    with pytest.warns(UserWarning, match=f"has {len(pages)} pages"):
        assert_array_equal([stored(content, page=k) for k in range(len(pages))], pages)
    with pytest.raises(ValueError, match="truncated"):
        stored(content[: len(content) * 3 // 4], page=1)


@pytest.mark.parametrize("write", [tiff, imagecodecs.png_encode])
def test_a_band_marked_as_alpha_is_said_to_look_white(write):
    samples = COUNTS[..., :4].copy()
    with pytest.warns(UserWarning, match="transparen.* white.*scale=False") as notices:
        assert cl.load_image(write(samples)).min() > 0.9
    assert len(notices) == 1
    assert_array_equal(stored(write(samples)), samples)


@pytest.mark.parametrize("dtype", ["u1", "u2", "i2", "i4", "f4", "f8"])
def test_stored_numbers_are_upright_and_unscaled(dtype):
    stack = (COUNTS.T - 1000.5).astype("i4").astype(dtype)
    content = tiff(stack, photometric="minisblack", extratags=[(274, "H", 1, 6)])
    assert_array_equal(stored(content, page=5), np.rot90(stack[5], -1))


@pytest.mark.parametrize("bits", [1, 2, 4, 8])
@pytest.mark.parametrize("palette", [False, True])
def test_stored_numbers_of_a_shallow_png(bits, palette):
    labels, buffer = COUNTS[..., 0] % 2**bits, io.BytesIO()
    colours = [(255 - n, 0, n, n) for n in range(2**bits)] if palette else None
    writer = png.Writer(24, 20, greyscale=not palette, bitdepth=bits, palette=colours)
    writer.write(buffer, labels.tolist())
    assert_array_equal(stored(buffer), labels)


@pytest.mark.parametrize(
    "kind, mode", [("JPEG", "CMYK"), ("WEBP", "RGBA"), ("BMP", "P"), ("GIF", "P"), ("TIFF", "P")]
)
def test_stored_numbers_agree_with_pillow(kind, mode):
    buffer = io.BytesIO()
    Image.fromarray(BYTES[..., :4]).convert("RGB").convert(mode).save(buffer, kind)
    assert_array_equal(stored(buffer), np.asarray(Image.open(buffer)))


@pytest.mark.parametrize("option", [{"gray": True}, {"srgb": True}, {"max_side": 9}])
def test_stored_numbers_exclude_what_would_change_them(option):
    with pytest.raises(ValueError, match="scale is False"):
        stored(tiff(BYTES[..., 0]), **option)


def test_the_manuals_way_to_resize_rgba_leaves_no_fringe():
    rgba = np.zeros((20, 24, 4), np.uint8)
    rgba[5:14, 7:18] = 255, 204, 0, 255
    content = imagecodecs.png_encode(rgba)
    rgba = stored(content) / 255
    alpha = cl.resize(rgba[..., 3:], 0.5)
    colour = cl.resize(rgba[..., :3] * rgba[..., 3:], 0.5) / np.maximum(alpha, 1e-12)
    seen = alpha[..., 0] > 1e-6
    assert abs(colour[seen] - (1, 0.8, 0)).max() < 1e-12
    assert cl.resize(rgba, 0.5)[seen, 0].min() < 0.1
    assert_allclose(cl.load_image(content, max_side=12), colour * alpha + 1 - alpha, atol=1e-6)


@pytest.mark.parametrize(
    ("dtype", "text"), [("u1", "256"), ("u1", "-1"), ("i2", "0.5"), ("i2", "nan")]
)
def test_a_no_data_value_that_no_sample_can_hold_marks_none(dtype, text):
    samples = np.array([[0, 1, 255]], dtype)
    assert_array_equal(stored(tiff(samples, text)), samples)


@pytest.mark.parametrize(
    ("dtype", "fill", "near"), [("f4", -9999, -9999.01), ("f8", 9.96921e36, 9.97e36)]
)
def test_a_measurement_close_to_the_no_data_value_is_kept(dtype, fill, near):
    samples = np.array([[fill, near, 0]], dtype)
    assert_array_equal(stored(tiff(samples, str(fill))), [[np.nan, samples[0, 1], 0]])


def test_no_data_is_matched_in_double_precision_and_in_a_bitmap():
    assert_array_equal(stored(tiff(np.array([[-9999.9, 1]]), "-9999.9")), [[np.nan, 1]])
    assert_array_equal(stored(tiff(np.array([[False, True]]), "0")), [[np.nan, 1]])


@pytest.mark.parametrize("tile", [(16, 32), (32, 16)])
def test_lerc_tiles_may_be_oblong_whole_or_left_out(tile):
    values = np.arange(16 * 32, dtype="f4").reshape(tile)
    valid = values % 7 > 0
    tiles = [imagecodecs.lerc_encode(values, masks=valid), imagecodecs.lerc_encode(values), b""]
    layout = {"shape": (2 * tile[0], 2 * tile[1]), "tile": tile, "compression": "lerc"}
    content = tiff(iter([*tiles, tiles[0]]), "nan", dtype="f4", **layout)
    holed = np.where(valid, values, np.nan)
    assert_array_equal(stored(content), np.block([[holed, values], [values * np.nan, holed]]))


def test_each_separate_lerc_band_has_its_own_mask():
    bands = np.arange(3 * 16 * 16, dtype="f4").reshape(3, 16, 16)
    tiles = (imagecodecs.lerc_encode(band, masks=band % 7 > 0) for band in bands)
    layout = {"shape": bands.shape, "tile": (16, 16), "planarconfig": "separate"}
    content = tiff(tiles, dtype="f4", compression="lerc", photometric="rgb", **layout)
    assert_array_equal(stored(content), np.dstack(np.where(bands % 7 > 0, bands, np.nan)))


def test_masked_lerc_integers_without_a_no_data_value_keep_the_valid_samples():
    values = np.arange(16 * 16, dtype="i2").reshape(16, 16)
    valid = values % 7 > 0
    tile = imagecodecs.lerc_encode(values, masks=valid)
    content = tiff(iter([tile]), shape=(16, 16), tile=(16, 16), dtype="i2", compression="lerc")
    assert_array_equal(stored(content)[valid], values[valid])


def test_a_tile_that_is_left_out_is_zero_if_no_sample_can_hold_the_no_data_value():
    tile = np.zeros((16, 16), np.uint8)
    assert not stored(tiled([tile, None, tile, tile], "u1", "300", compression="zlib")).any()

"""Kinds of picture file, their scales, and what is refused."""

import numpy as np
import pytest
from painting import area, floor_m2, hall, house, load, load_files
from PIL import Image, ImageOps
from pytest import approx
from shapely import box
from sketches import says, widths

from evacsim.drawings.reading.pictures import loading
from evacsim.files.errors import InputError

HALL = hall(box(1, -1, 2, 0)).image
HALL_M2 = approx(60.1, abs=0.25)  # with or without the doorway


def on_nothing(colour):
    image = Image.new("RGBA", HALL.size, colour)
    image.putalpha(ImageOps.invert(HALL.convert("L")))
    return image


KINDS = {
    "one_bit.tif": HALL.convert("1"),
    "palette.gif": HALL.convert("P"),
    "deep.png": Image.fromarray(np.asarray(HALL.convert("L")).astype(np.uint16) * 200 + 3000),
    "print.jpg": HALL.convert("CMYK"),
    "black_on_nothing.png": on_nothing("black"),
    "white_on_nothing.png": on_nothing("white"),
    "plan.bmp": HALL,
}


@pytest.mark.parametrize("name", KINDS)
def test_each_kind_of_file(tmp_path, name):
    layout, _ = load(KINDS[name], tmp_path, name=name, scale=0.05)
    assert area(layout) == HALL_M2
    assert widths(layout, "exit") == approx([1], abs=0.03)


def test_a_photograph_is_turned_upright(tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 6
    layout, _ = load(HALL.rotate(90, expand=True), tmp_path, name="a.jpg", saving={"exif": exif}, scale=0.05)
    x0, _, x1, _ = layout.spaces[0].polygon.bounds
    assert x1 - x0 == approx(10, abs=0.03)


@pytest.mark.parametrize(
    ("mapping", "options"),
    [
        (None, {"length": 10.4}),
        ({"scale": {"line": [[40, 40], [240, 40]], "length": 10}}, {}),
        (None, {"scale": "1:500", "saving": {"dpi": (254, 254)}}),
    ],
)
def test_each_way_to_give_the_scale(tmp_path, mapping, options):
    assert area(load(HALL, tmp_path, mapping, **options)[0]) == HALL_M2


def test_a_length_is_that_of_the_plan_and_not_of_the_sheet(tmp_path):
    page = house(step_m=0.04, size_m=(26, 16), margin_m=4).stroke(box(-3.5, -3.5, 21.5, 11.5).exterior)
    layout, report = load(page.image, tmp_path, length=16.2)
    assert area(layout) == approx(floor_m2(), rel=0.01)
    assert not report.problems


def test_pixels_that_are_not_square(tmp_path):
    fax = HALL.resize((HALL.width, HALL.height // 2), Image.Resampling.NEAREST)
    assert area(load(fax, tmp_path, saving={"dpi": (200, 100)}, scale=0.05)[0]) == HALL_M2


@pytest.mark.parametrize(
    ("image", "options", "message"),
    [
        (HALL, {}, "--scale"),
        (HALL, {"scale": "1:100", "saving": {"dpi": (96, 96)}}, "no size on paper"),
        (HALL, {"scale": 2}, "metres to one pixel"),
        (Image.new("RGB", (200, 100), "white"), {"scale": 0.05}, "no walls enclose a room"),
        (Image.new("RGB", (200, 100), "black"), {"scale": 0.05}, "no walls enclose a room"),
        (Image.new("RGB", (1, 1), "white"), {"length": 20}, "metres to one pixel"),
        (Image.fromarray(np.indices((2400, 2400)).prod(axis=0) % 3 > 0), {"scale": 0.05}, "halftone"),
    ],
)
def test_refusals(tmp_path, image, options, message):
    with pytest.raises(InputError, match=message):
        load(image, tmp_path, **options)


def test_a_file_that_is_cut_short(tmp_path):
    HALL.save(path := tmp_path / "plan.png")
    path.write_bytes(path.read_bytes()[:-200])
    with pytest.raises(InputError, match="cut short"):
        load_files(path, tmp_path, scale=0.05)


def test_an_oversized_picture_is_refused_by_its_header(tmp_path):
    Image.new("1", (10_000, loading.MOST_PIXELS // 10_000 + 1)).save(path := tmp_path / "plan.png")
    path.write_bytes(path.read_bytes()[:100])
    with pytest.raises(InputError, match="over the limit of 80,000,000"):
        load_files(path, tmp_path, scale=0.05)


def test_further_pages_are_a_problem(tmp_path):
    saving = {"save_all": True, "append_images": [HALL]}
    assert says(load(HALL, tmp_path, name="a.tif", saving=saving, scale=0.05)[1].problems, "holds 2 pictures")


def test_a_coarse_picture_and_a_wrong_scale_are_problems(tmp_path):
    assert says(load(hall(box(1, -1, 2, 0), step_m=0.25), tmp_path)[1].problems, "too coarse")
    assert says(load(house(step_m=0.05), tmp_path, scale=0.03)[1].problems, "check the scale")
    assert says(load(house(step_m=0.05), tmp_path, scale=0.15)[1].problems, "check the scale")

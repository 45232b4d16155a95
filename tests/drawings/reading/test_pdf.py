"""A PDF is read as a viewer shows it."""

import numpy as np
import pypdf
import pytest
from printing import boxes, labels, pdf, stream
from pytest import approx
from sketches import areas, load, read, says, widths

import evacsim
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.reading.formats import read_drawings

LINE = "60 40 m 160 90 l S "
FORM = "/Type /XObject /Subtype /Form /BBox [-50 0 400 300]"


@pytest.mark.parametrize(
    ("turn", "box"),
    [
        (0, (10, 20, 110, 70)),
        (90, (20, 190, 70, 290)),
        (180, (190, 130, 290, 180)),
        (270, (130, 10, 180, 110)),
    ],
)
def test_a_page_is_cropped_and_turned(tmp_path, turn, box):
    content = LINE + "0 5 m 400 5 l S BT /F 4 Tf 108 64 Td (Bar) Tj ET"
    drawing = read(pdf(tmp_path, content, page=f"/CropBox [50 20 350 220] /Rotate {turn}"))
    assert boxes(drawing) == [box]
    assert labels(drawing) == {"Bar": approx(((box[0] + box[2]) / 2, (box[1] + box[3]) / 2), abs=2)}


def test_forms_are_placed_and_clipped(tmp_path):
    inner = stream(
        "0 0 m 50 0 l S BT /F 5 Tf 0 2 Td (Bar) Tj ET",
        "/Type /XObject /Subtype /Form /BBox [-1 -1 20 20] /Matrix [0 1 -1 0 0 0]",
    )
    outer = stream("2 0 0 2 0 0 cm /A Do", f"{FORM} /Matrix [1 0 0 1 30 10]")
    content = "q 1 0 0 1 100 50 cm /B Do Q q 0 0 100 300 re W n 50 9 m 300 9 l S Q"
    path = pdf(tmp_path, content, resources="/XObject << /A 3 0 R /B 4 0 R >>", objects=[inner, outer])
    drawing = read(path)
    assert boxes(drawing) == [(130, 60, 130, 100), (50, 9, 100, 9)]
    assert labels(drawing) == {"Bar": approx((122.4, 68), abs=1)}
    assert drawing.items[-1].size == approx(7.2)


def test_optional_content_gives_the_layers_and_hides_those_that_are_off(tmp_path):
    groups = ["<< /Type /OCG /Name (Walls) >>", "<< /Type /OCG /Name <FEFF041E041B0414> >>"]
    path = pdf(
        tmp_path,
        f"/OC /W BDC {LINE} EMC /OC /O BDC 1 1 m 9 9 l S EMC /X Do 1 0 0 RG 0.992 w 5 5 m 9 5 l S",
        resources="/Properties << /W 3 0 R /O 4 0 R >> /XObject << /X 5 0 R >>",
        catalog="/OCProperties << /OCGs [3 0 R 4 0 R] /D << /OFF [4 0 R] >> >>",
        objects=[*groups, stream("2 1 m 9 9 l S", f"{FORM} /OC 4 0 R")],
    )
    found = [(item.layer, item.is_hidden) for item in read(path).items]
    assert found == [("Walls", False), ("ОЛД", True), ("ОЛД", True), ("#ff0000 0.35mm", False)]


@pytest.mark.parametrize(
    ("state", "paint", "lines"),
    [("", "90 0 9 99 re f", 2), ("/BM /Multiply", "90 0 9 99 re f", 1), ("/ca 0.5", "/X Do", 1)],
)
def test_a_highlight_hides_no_wall(tmp_path, state, paint, lines):
    form = stream("1 1 0 rg 90 0 9 99 re f", f"{FORM} /Group << /S /Transparency >>")
    resources = f"/ExtGState << /G << {state} >> >> /XObject << /X 3 0 R >>"
    items = read(pdf(tmp_path, f"{LINE} /G gs 1 1 0 rg {paint}", resources=resources, objects=[form])).items
    assert sum(item.layer.startswith("#000000") for item in items) == lines


def test_characters_are_joined_into_labels(tmp_path):
    one_string = "BT /F 10 Tf 20 100 Td [(Cabin) -300 (101) -4000 (Cabin 102)] TJ ET "
    one_by_one = "BT /F 10 Tf 0.7071 0.7071 -0.7071 0.7071 200 200 Tm (W) Tj 9.4 0 Td (C) Tj ET"
    assert list(labels(read(pdf(tmp_path, LINE + one_string + one_by_one)))) == [
        "Cabin 101",
        "Cabin 102",
        "WC",
    ]


def test_autocads_own_fonts_are_read_from_its_comments(tmp_path):
    notes, text = Notes(), "/Subtype /Square /T (AutoCAD SHX Text) /Contents (Mess) /Rect [200 200 240 210]"
    page = f"/Annots [<< {text} >> << /Subtype /Line /Rect [0 0 9 9] >>]"
    drawing = read(pdf(tmp_path, LINE + "200 200 m 203 210 l 206 200 l S", page=page), notes)
    assert (boxes(drawing), labels(drawing)) == ([(60, 40, 160, 90)], {"Mess": (220, 205)})
    assert says(notes.lines("problems"), "mark-ups", ": 1")


def test_each_page_with_lines_is_a_drawing(tmp_path):
    path, notes = pdf(tmp_path, "BT /F 9 Tf 9 9 Td (Cover) Tj ET", LINE, LINE, page="/UserUnit 2"), Notes()
    drawings = read_drawings(path, MappingSpec(format=1), notes)
    assert [(each.page, each.paper_m) for each in drawings] == [(n, approx(0.0254 / 36)) for n in (2, 3)]
    assert says(notes.lines("left_out"), "page 1")
    mapping = MappingSpec(format=1, decks=[{"id": "a", "z": 0, "page": 3}])
    assert [each.page for each in read_drawings(path, mapping, notes)] == [3]


def test_a_large_picture_among_lines_is_a_problem(tmp_path):
    picture = stream(
        b"\x80", "/Subtype /Image /Width 1 /Height 1 /ColorSpace /DeviceGray /BitsPerComponent 8"
    )
    content = "q 300 0 0 200 50 30 cm /I Do Q " + 9 * LINE
    read(pdf(tmp_path, content, resources="/XObject << /I 3 0 R >>", objects=[picture]), notes := Notes())
    assert says(notes.lines("problems"), "pictures")


@pytest.mark.parametrize(("scale", "turn"), [(0.02, 0), ("1:100", 90)])
def test_a_scanned_page_is_traced_in_its_own_pixels(tmp_path, scale, turn):
    """A room of 8 by 5 m, in pixels of 0.2 mm."""
    pixels = np.full((350, 500), 255, np.uint8)
    pixels[40:310, 40:460], pixels[50:300, 50:450], pixels[150:200, 450:460] = 0, 255, 255
    keys = "/Subtype /Image /Width 500 /Height 350 /ColorSpace /DeviceGray /BitsPerComponent 8"
    content = f"{100 / 25.4 * 72} 0 0 {70 / 25.4 * 72} 70 30 cm /I Do"
    scan = {"resources": "/XObject << /I 3 0 R >>", "objects": [stream(pixels.tobytes(), keys)]}
    layout, _ = load(pdf(tmp_path, content, page=f"/Rotate {turn}", **scan), tmp_path, scale=scale)
    assert areas(layout) + widths(layout, "exit") == approx([40, 1], rel=0.03)


def encrypted(folder, password):
    writer = pypdf.PdfWriter(clone_from=pdf(folder, LINE))
    writer.encrypt(password, "owner", algorithm="RC4-128")
    writer.write(folder / "plan.pdf")
    return folder / "plan.pdf"


def cut_short(folder):
    path = pdf(folder, LINE, LINE)
    path.write_bytes(path.read_bytes()[:-300])
    return path


def forms_in_forms(folder, calls):
    keys = FORM + " /Resources << /XObject << /X {} 0 R >> >>"
    forms = [stream("/X Do " * calls, keys.format(4 + at)) for at in range(9)]
    last = stream("/X Do", keys.format(3)) if calls == 1 else stream(LINE, FORM)
    return pdf(folder, "/X Do", resources="/XObject << /X 3 0 R >>", objects=[*forms, last])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda folder: encrypted(folder, "secret"), "encrypted"),
        (cut_short, "cut short"),
        (lambda folder: pdf(folder), "no pages"),
        (lambda folder: pdf(folder, ""), "no lines"),
        (lambda folder: pdf(folder, *[""] * 201), "201 pages"),
        (lambda folder: pdf(folder, LINE, page="/MediaBox [0 0 900000 900000]"), "over the limit"),
        (lambda folder: pdf(folder, LINE * 2_000_000), "expand to more"),
        (lambda folder: forms_in_forms(folder, 10), "expand to more"),
        (lambda folder: forms_in_forms(folder, 1), "nested too deeply"),
    ],
)
def test_a_pdf_that_cannot_be_used_is_explained(tmp_path, make, message):
    with pytest.raises(evacsim.InputError, match=f"plan.pdf.*{message}"):
        read(make(tmp_path))


def test_a_pdf_that_opens_without_a_password_is_read(tmp_path):
    assert boxes(read(encrypted(tmp_path, ""))) == [(60, 40, 160, 90)]

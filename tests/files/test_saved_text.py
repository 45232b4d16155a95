import pytest

from evacsim.files.atomic import replacing, write_text
from evacsim.files.errors import InputError, Place
from evacsim.files.text import read_text

TEXT = "name: Färja\nz: 3\n"


@pytest.fixture
def text_of(tmp_path):
    def read(data):
        path = tmp_path / "saved.yaml"
        path.write_bytes(data)
        return read_text(path, limit_mb=1)

    return read


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(text_of, encoding, line_end):
    assert text_of(TEXT.replace("\n", line_end).encode(encoding)) == TEXT


@pytest.mark.parametrize(
    "data",
    [
        "z: 3\nname: Паром".encode("cp1251"),
        "z: 3\nname: 渡轮".encode("gbk"),
        "a: Färja\n".encode() + b"b: \xe4",
    ],
)
def test_an_encoding_that_would_be_garbled_is_refused(text_of, data):
    with pytest.raises(InputError, match=r"saved\.yaml, line 2: the text encoding is not recognised"):
        text_of(data)


@pytest.mark.parametrize("data", [b"PK\x03\x04\x14\x00\x06\x00", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00\x00"])
def test_a_workbook_is_not_text(text_of, data):
    with pytest.raises(InputError, match="not a text file"):
        text_of(data)


def test_the_size_limit(text_of):
    assert len(text_of(b"a" * 10**6)) == 10**6
    with pytest.raises(InputError, match="limit of 1 MB"):
        text_of(b"a" * (10**6 + 1))


def test_a_missing_file_is_blamed_on_the_line_that_names_it(tmp_path):
    with pytest.raises(InputError, match=r"night\.yaml, line 4: cannot read .*gone\.csv"):
        read_text(tmp_path / "gone.csv", limit_mb=1, named_at=Place("night.yaml", 4))


def test_a_failed_write_leaves_the_old_content(tmp_path):
    path = tmp_path / "out" / "summary.json"
    write_text(path, "old")
    with pytest.raises(OSError, match="disk full"), replacing(path) as partial:
        partial.write_text("half")
        raise OSError("disk full")
    assert [(file.name, file.read_text()) for file in path.parent.iterdir()] == [("summary.json", "old")]

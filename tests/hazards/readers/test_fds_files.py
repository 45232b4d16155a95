import os
import pickle
import sys
from functools import partial

import numpy as np
import pytest
from fds_writer import Mesh, Plane, write_case
from fire_ships import air_at, read_source, saved, says
from support import SHARED_DATA, needs_shared_data

from evacsim.files.errors import InputError, Place
from evacsim.hazards.readers.fds.case import read_case
from evacsim.hazards.readers.fds.slice import name_of
from evacsim.hazards.readers.fds.source import FdsSpec, read_fds

pytest.importorskip("fdsreader")
read = partial(read_source, read_fds, FdsSpec)
CASE = {"file": "fds"}
HALVES = [Mesh((0, 4, 0, 4, 0, 3)), Mesh((4, 8, 0, 4, 0, 3))]
FRAME_BYTES = 12 + 8 + 4 * 9 * 9


class MakesAFolder:
    """Leaves a trace if it is ever unpickled."""

    def __init__(self, path):
        self.path = str(path)

    def __reduce__(self):
        return os.mkdir, (self.path,)


def contents(folder):
    return {path.name: (path.read_bytes(), path.stat().st_mtime_ns) for path in folder.iterdir()}


@pytest.mark.parametrize("caching", [True, False])
@pytest.mark.parametrize("read_only", [True, False])
def test_the_folder_is_untouched_and_its_pickle_never_loaded(tmp_path, monkeypatch, caching, read_only):
    monkeypatch.setattr("fdsreader.settings.ENABLE_CACHING", caching)
    folder = write_case(tmp_path / "fds", [Plane()]).parent
    (folder / "case.pickle").write_bytes(pickle.dumps(MakesAFolder(tmp_path / "trace")))
    for path in [*folder.iterdir(), folder] if read_only else []:
        path.chmod(0o555)
    before = contents(folder), folder.stat().st_mtime_ns
    assert air_at(read(tmp_path, CASE), 0) == {"temperature_c": 50}
    assert (contents(folder), folder.stat().st_mtime_ns) == before
    assert not (tmp_path / "trace").exists()


def test_a_pickle_inside_an_npz_file_is_never_loaded(tmp_path):
    np.savez(tmp_path / "slices.npz", index=np.array([MakesAFolder(tmp_path / "trace")]))
    with pytest.raises(InputError, match=r"slices\.npz: this is not a whole file of FDS slices"):
        read(tmp_path, {"file": "slices.npz"})
    assert not (tmp_path / "trace").exists()


def test_only_the_case_needs_the_extra(tmp_path, monkeypatch):
    write_case(tmp_path / "fds", [Plane()])
    fire = read(tmp_path, CASE)
    monkeypatch.setitem(sys.modules, "fdsreader", None)
    with pytest.raises(InputError, match="extra `fds`"):
        read(tmp_path, CASE)
    assert air_at(read(saved(fire, tmp_path / "out"), fire.settings), 0) == {"temperature_c": 50}


@pytest.mark.parametrize("name", ["case_1_1.sf", "case_2_1.sf"])
@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: data[:-10], "cut short after 2 whole frames"),
        (lambda data: data[:-FRAME_BYTES], "cut short: it ends at 30 s"),
        (lambda data: data[:146], "cut short after 0"),
        (lambda data: b"", "cut short after 0"),
        (lambda data: data[:-FRAME_BYTES] + bytes(FRAME_BYTES), "frame 3 is damaged"),
        (lambda data: data.replace(b"TEMPERATURE", b"PRESSURE   "), "not the slice of TEMPERATURE"),
        (lambda data: data[:-8] + np.float32("nan").tobytes() + data[-4:], "is nan C at 100 s"),
        (lambda data: data[:-8] + np.float32(1e6).tobytes() + data[-4:], "from -60 to 2000"),
    ],
)
def test_a_damaged_slice_is_refused_by_name_even_when_held(tmp_path, name, change, message):
    path = write_case(tmp_path / "fds", [Plane()], HALVES).with_name(name)
    path.write_bytes(change(path.read_bytes()))
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        read(tmp_path, CASE, hold=True)


def test_a_missing_slice_is_not_replaced_by_another_height(tmp_path):
    write_case(tmp_path / "fds", [Plane(), Plane(z=1)], HALVES).with_name("case_2_1.sf").unlink()
    with pytest.raises(InputError, match=r"case_2_1\.sf: cannot read this slice of TEMPERATURE"):
        read(tmp_path, CASE)


def test_an_smv_file_cut_anywhere_is_refused_or_shows_in_the_coverage(tmp_path):
    path = write_case(tmp_path / "fds", [Plane()], HALVES)
    text = path.read_text()
    for length in [*range(0, len(text), 37), len(text) - 3]:
        path.write_text(text[:length])
        with pytest.raises(InputError, match=r"case\.smv"):
            read(tmp_path, CASE)
    path.write_text(text[: text.rindex("SLCF")])
    assert says(read(tmp_path, CASE).warnings, "cover 50 %")


def test_saved_slices_that_are_cut_short_are_refused(tmp_path):
    write_case(tmp_path / "fds", [Plane()])
    (tmp_path / "cut.npz").write_bytes(read(tmp_path, CASE).files["fire_slices.npz"][:-500])
    with pytest.raises(InputError, match=r"cut\.npz: this is not a whole file"):
        read(tmp_path, {"file": "cut.npz"})


@pytest.mark.parametrize(
    ("plane", "settings", "message"),
    [
        (Plane(), {"file": "lost.smv"}, r"cannot read .*lost\.smv"),
        (Plane(), {"file": "lost.npz"}, r"cannot read .*lost\.npz"),
        (Plane(), {"file": "."}, r"holds no \.smv file"),
        (Plane(), {"file": "fds/case_1_1.sf"}, r"is not an \.smv file"),
        (Plane(), {"offset": [0, 0, 14]}, "at z 2, .* decks at z -14. Set `offset`"),
        (Plane(), {"offset": [50, 0, 0]}, "x 0 to 8, .* ship x -50 to -42"),
        (Plane("VELOCITY", "m/s"), {}, r"case\.smv: no slice is a level plane .*VELOCITY"),
        (Plane(unit="F"), {}, r"case_1_1\.sf: TEMPERATURE is in 'F'"),
    ],
)
def test_a_case_that_cannot_serve_is_refused(tmp_path, plane, settings, message):
    write_case(tmp_path / "fds", [plane])
    with pytest.raises(InputError, match=message):
        read(tmp_path, CASE | settings)


def test_slices_that_end_early_are_refused_unless_held(tmp_path):
    write_case(tmp_path / "fds", [Plane(value=lambda t, x, y: 20 + t)])
    with pytest.raises(InputError, match=r"end at 100 s .*case_1_1\.sf.*after_end: hold"):
        read(tmp_path, CASE, end_s=101)
    fire = read(tmp_path, CASE, end_s=900, hold=True)
    assert air_at(fire, 900) == {"temperature_c": 120}
    assert says(fire.facts, "end at 100 s", "held")


def test_slices_may_start_late_only_in_harmless_air(tmp_path):
    write_case(tmp_path / "fds", [Plane(value=lambda t, x, y: t)], times_s=(25, 100))
    assert air_at(read(tmp_path, CASE), 0) == {"temperature_c": 25}
    write_case(tmp_path / "fds", [Plane(value=lambda t, x, y: t)], times_s=(60, 100))
    with pytest.raises(InputError, match=r"case_1_1\.sf: the results start at 60 s"):
        read(tmp_path, CASE)


@needs_shared_data
@pytest.mark.parametrize(
    ("name", "gases"),
    [
        ("INNO_QRA", {"co_ppm", "co2_pct", "o2_pct"}),
        ("jpsfire_demo", {"co_ppm", "co2_pct", "hcn_ppm", "hcl_ppm"}),
    ],
)
def test_the_gases_of_older_real_cases_are_found_and_their_files_missed(tmp_path, name, gases):
    path = SHARED_DATA / "fire" / "fds_smv_only_species" / f"{name}.smv"
    found = {name_of(each.quantity) for each in read_case(path, Place(path)).slices}
    assert found == gases | {"temperature_c", "extinction_1_m"}
    with pytest.raises(InputError, match=rf"{name}_.*\.sf: cannot read"):
        read(tmp_path, {"file": path})

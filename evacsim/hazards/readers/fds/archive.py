"""Keep the slices that a scenario uses in one .npz file, so that it replays without FDS's folder."""

import io
import json
import zipfile
import zlib
from pathlib import Path

import numpy as np

from evacsim.files.errors import Place
from evacsim.hazards.readers.fds.slice import Case, Slice

_FORMAT = 1
_PARTS = ("x_edges_m", "y_edges_m", "is_solid", "values")


def pack(slices: list[Slice], times_s: np.ndarray, passed_over: list[str]) -> bytes:
    """The same slices always give the same bytes, which numpy's own writer does not promise."""
    headings = [[each.quantity, each.unit, each.z_m] for each in slices]
    index = json.dumps({"format": _FORMAT, "slices": headings, "passed_over": passed_over})
    arrays = {"index": np.array(index), "times_s": times_s}
    for number, each in enumerate(slices):
        parts = each.x_edges_m, each.y_edges_m, each.is_solid, each.load()[1]
        arrays |= {f"{part}_{number}": array for part, array in zip(_PARTS, parts, strict=True)}
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, array in arrays.items():
            # Left uncompressed, since builds of zlib differ in their output.
            member = zipfile.ZipInfo(f"{name}.npy")
            member.create_system = 3
            with archive.open(member, "w", force_zip64=True) as stream:
                np.lib.format.write_array(stream, np.asarray(array, order="C"), allow_pickle=False)
    return packed.getvalue()


def unpack(path: Path, named_at: Place) -> Case:
    try:
        with path.open("rb") as stream, np.lib.npyio.NpzFile(stream, allow_pickle=False) as archive:
            index, times_s = json.loads(str(archive["index"])), archive["times_s"].astype(float)
            if index["format"] != _FORMAT or not (np.diff(times_s, prepend=-np.inf) > 0).all():
                raise ValueError(index["format"])
            slices = [
                _slice(path, heading, times_s, *(archive[f"{part}_{number}"] for part in _PARTS))
                for number, heading in enumerate(index["slices"])
            ]
            return Case(path, slices, list(index["passed_over"]))
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        raise named_at.error(f"cannot read {path}: {reason}", "Check the path.") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, LookupError, TypeError, ValueError):
        raise Place(path).error(
            "this is not a whole file of FDS slices as this release saves them",
            "Copy it again from the results folder, or give the case's .smv file.",
        ) from None


def _slice(path: Path, heading: list, times_s: np.ndarray, *parts: np.ndarray) -> Slice:
    (quantity, unit, z_m), (x, y, is_solid, values) = heading, parts
    if not values.size or values.shape != (len(times_s), len(x) - 1, len(y) - 1):
        raise ValueError(quantity)
    is_solid = is_solid.astype(bool).reshape(values.shape[1:])
    return Slice(path, str(quantity), str(unit), float(z_m), x, y, is_solid, lambda: (times_s, values))

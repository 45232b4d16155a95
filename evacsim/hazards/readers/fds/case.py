"""Read the level slices of an FDS case through fdsreader, leaving the case's folder as it is.

fdsreader loads, replaces or deletes a pickle beside any .smv file that it opens. So it is given a short
.smv file of our own, in a temporary folder, and is pointed at each .sf file afterwards.
"""

import tempfile
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from evacsim.files.errors import Place
from evacsim.hazards.readers.fds.slice import GEOM_SOLIDS, RERUN, Case, Slice, name_of
from evacsim.hazards.readers.fds.smv import Listing, MeshEntry, SliceEntry, read_smv

# An .sf file is Fortran records, each between two copies of its length: three labels, bounds, then frames.
_HEADER = np.dtype([("labels", "V114"), ("open", "<i4"), ("bounds", "<i4", 6), ("close", "<i4")])
# Coordinates are single precision; rounding lets neighbouring meshes share their edges.
_DECIMALS = 4


def read_case(path: Path, named_at: Place) -> Case:
    listing = read_smv(path, named_at)
    entries = [entry for entry in listing.slices if entry.is_level and name_of(entry.quantity)]
    entries.sort(key=lambda entry: entry.mesh)
    passed_over = {
        f"{entry.quantity} (not a level plane)" if name_of(entry.quantity) else entry.quantity
        for entry in listing.slices
        if not (entry.is_level and name_of(entry.quantity))
    }
    if listing.has_geom:
        passed_over.add(GEOM_SOLIDS)
    parts = _open(path, named_at, listing, entries)
    slices = [
        _slice(entry, listing.meshes[entry.mesh], part) for entry, part in zip(entries, parts, strict=True)
    ]
    return Case(path, slices, sorted(passed_over))


def _open(path: Path, named_at: Place, listing: Listing, entries: list[SliceEntry]) -> list[Any]:
    """fdsreader's SubSlice for each entry."""
    try:
        import fdsreader
    except ImportError:
        raise named_at.error(
            "reading FDS slices needs the package fdsreader",
            "Install evacsim's extra `fds`, or: pip install fdsreader.",
        ) from None
    lines = ["CHID", " case", ""]
    for number, mesh in enumerate(listing.meshes):
        lines += [f"GRID m{number}m", *mesh.grid, "OBST", "0", "", "VENT", "0 0", "", "CVENT", "0", ""]
    for number, entry in enumerate(entries):
        # FDS 6.6 and earlier do not number their slices, and fdsreader then drops them.
        keyword, bounds = "SLCC" if entry.is_cell_centred else "SLCF", " ".join(map(str, entry.bounds))
        lines += [f"{keyword} {entry.mesh + 1} %{number} & {bounds} ! {number}", "case.sf", "Q", "q", "-"]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        stand_in = Path(folder, "case.smv")
        stand_in.write_text("\n".join(lines) + "\n", encoding="ascii", errors="replace")
        try:
            simulation = fdsreader.Simulation(str(stand_in))
            parts = {each.id: each.subslices[0] for each in simulation.slices}
            return [parts[str(number)] for number in range(len(entries))]
        except (AssertionError, ValueError, LookupError):
            raise Place(path).error("the coordinates of a mesh are cut short or damaged", RERUN) from None


def _slice(entry: SliceEntry, mesh: MeshEntry, part: Any) -> Slice:
    i1, i2, j1, j2, k, _ = entry.bounds
    x, y, z = (part.mesh.coordinates[axis].astype(float) for axis in "xyz")
    x, y = x[i1 : i2 + 1], y[j1 : j2 + 1]
    if entry.is_cell_centred:
        k = max(k, 1)
        z_m, is_solid = (z[k - 1] + z[k]) / 2, _solid_cells(mesh, k - 1)[i1:i2, j1:j2]
    else:
        x, y = (np.concatenate([nodes[:1], (nodes[:-1] + nodes[1:]) / 2, nodes[-1:]]) for nodes in (x, y))
        z_m, is_solid = z[k], _solid_nodes(mesh, k)[i1 : i2 + 1, j1 : j2 + 1]
    x, y, load = x.round(_DECIMALS), y.round(_DECIMALS), cache(partial(_load, entry, part))
    return Slice(entry.file, entry.quantity, entry.unit, round(float(z_m), _DECIMALS), x, y, is_solid, load)


def _solid_cells(mesh: MeshEntry, layer: int) -> np.ndarray:
    is_solid = np.zeros(mesh.cells[:2], dtype=bool)
    is_cut = (mesh.obstructions[:, 4] <= layer) & (layer < mesh.obstructions[:, 5])
    for i1, i2, j1, j2 in mesh.obstructions[is_cut, :4]:
        is_solid[i1:i2, j1:j2] = True
    return is_solid


def _solid_nodes(mesh: MeshEntry, k: int) -> np.ndarray:
    """A node has the mean of the gas cells around it, so it lacks a value only if all of them are solid."""
    cells = _solid_cells(mesh, max(k - 1, 0)) & _solid_cells(mesh, min(k, mesh.cells[2] - 1))
    cells = np.pad(cells, 1, mode="edge")
    return cells[:-1, :-1] & cells[1:, :-1] & cells[:-1, 1:] & cells[1:, 1:]


def _load(entry: SliceEntry, part: Any) -> tuple[np.ndarray, np.ndarray]:
    try:
        _check_records(entry)
        part.filename = str(entry.file.absolute())
        times_s, values = part.times.astype(float), part.data
    except OSError as error:
        raise Place(entry.file).error(
            f"cannot read this slice of {entry.quantity}: {(error.strerror or str(error)).lower()}",
            "Put every .sf file of the case beside its .smv file.",
        ) from None
    # After a restart FDS may write a stretch of time again, and the later frames stand.
    is_final = np.append(times_s[:-1] < np.minimum.accumulate(times_s[::-1])[::-1][1:], True)
    return (times_s, values) if is_final.all() else (times_s[is_final], values[is_final])


def _check_records(entry: SliceEntry) -> None:
    """fdsreader would drop half a frame, or misread another case's file, without a word."""
    i1, i2, j1, j2, _, _ = entry.bounds
    length = 4 * (i2 - i1 + 1) * (j2 - j1 + 1)
    frame = np.dtype([("", "<i4"), ("time", "<f4"), ("", "V8"), ("", f"V{length}"), ("close", "<i4")])
    place = Place(entry.file)
    count, left_over = divmod(entry.file.stat().st_size - _HEADER.itemsize, frame.itemsize)
    for header in np.fromfile(entry.file, _HEADER, count=1):
        label = header["labels"].tobytes()[4:34].decode("latin-1").strip().upper()
        if tuple(header["bounds"]) != entry.bounds or label != entry.quantity[:30].strip():
            raise place.error(
                f"this is not the slice of {entry.quantity} that the .smv file lists",
                "Keep the files of one FDS run together.",
            )
    if count < 1 or left_over:
        raise place.error(f"the file is cut short after {max(count, 0)} whole frames", RERUN)
    frames = np.memmap(entry.file, frame, mode="r", offset=_HEADER.itemsize)
    for index in np.flatnonzero((frames["close"] != length) | ~np.isfinite(frames["time"])):
        raise place.error(f"frame {index + 1} is damaged", RERUN)

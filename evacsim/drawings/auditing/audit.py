"""The audit of an import, once every space and door is named."""

from collections.abc import Iterable
from dataclasses import dataclass

from evacsim.drawings.auditing import reach
from evacsim.drawings.auditing.floor import FloorAccount, account_for
from evacsim.drawings.items import GAP
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.deck_plan import DeckPlan
from evacsim.drawings.recognising.rooms.room import Room


@dataclass(frozen=True)
class Audit:
    """What became of the floor, and how much of it has no way out."""

    accounts: list[FloorAccount]
    cut_off_m2: dict[str, float]  # by the id of each space that has no way out

    def total_m2(self, part: str) -> float:
        return sum(account.parts_m2[part] for account in self.accounts)


def audit(plans: list[DeckPlan], contents: reach.Contents, mapping: MappingSpec, notes: Notes) -> Audit:
    """Adds its doubts to the notes. Takes the unreachable spaces out of `contents` if the mapping says so."""
    cut_off = reach.cut_off_rooms(plans, contents)
    if cut_off != set():
        _note_lack_of_doors(plans, notes, are_placed=cut_off is not None)
    if reach.musters_at_craft(contents):
        notes.add("assumed", "there is no station or exit, so people muster in the spaces that have craft")
    if cut_off is None:
        notes.add("problems", "the drawing has no exits or assembly stations; add one before running it")
        return Audit(list(map(account_for, plans)), _areas(room for plan in plans for room in plan.rooms))
    area = sum(room.floor.area for room in cut_off)
    for plan in plans:
        for room in (room for room in plan.rooms if room in cut_off):
            if mapping.unreachable == "omit":
                plan.notes.add("left_out", f"spaces with no way out, {area:,.1f} m2 in all", room.floor)
            else:
                text = f"spaces with no way out, {area:,.1f} m2 in all; add doors, or `unreachable: omit`"
                plan.notes.add("problems", text, room.floor)
    if mapping.unreachable == "omit":
        reach.omit(cut_off, plans, contents)
    return Audit(list(map(account_for, plans)), _areas(cut_off))


def _areas(rooms: Iterable[Room]) -> dict[str, float]:
    """A tower's landings have no entries of their own."""
    return {room.entry.get("id", f"landing {n}"): room.floor.area for n, room in enumerate(rooms)}


def _note_lack_of_doors(plans: list[DeckPlan], notes: Notes, *, are_placed: bool) -> None:
    """If the rooms with no way out `are_placed` on the picture, those with no door are among them."""
    rooms = [(plan, room) for plan in plans for room in plan.rooms]
    shut = [(plan, room) for plan, room in rooms if not (room.is_entered or room.is_landing)]
    doors = [item for plan in plans for item in plan.fittings if item.role == "doors"]
    are_only_gaps = all(door.symbol == GAP for door in doors) and len(shut) > len(rooms) / 2
    if (are_only_gaps or not doors) and any(len(plan.rooms) > 1 for plan in plans):
        but = ", but for a few gaps" if doors else ""
        notes.add(
            "problems", f"the drawing has no doors between its rooms{but}; add them with `evacsim edit`"
        )
    elif doors and not are_placed:
        for plan, room in shut:
            plan.notes.add("problems", "spaces that have no door", room.floor)

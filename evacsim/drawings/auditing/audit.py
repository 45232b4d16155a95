"""The audit of an import, once every space and door is named."""

from dataclasses import dataclass

from evacsim.drawings.auditing import reach
from evacsim.drawings.auditing.floor import FloorAccount, account_for
from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.deck_plan import DeckPlan


@dataclass(frozen=True)
class Audit:
    """What became of the floor, and how much of it has no way out."""

    accounts: list[FloorAccount]
    unreachable_m2: float

    def total_m2(self, part: str) -> float:
        return sum(account.parts_m2[part] for account in self.accounts)


def audit(plans: list[DeckPlan], contents: reach.Contents, mapping: MappingSpec, notes: Notes) -> Audit:
    """Adds its doubts to the notes. Takes the unreachable spaces out of `contents` if the mapping says so."""
    cut_off = reach.cut_off_rooms(plans, contents)
    has_doors = any(entry.get("kind") != "exit" for entry in contents["doors"])
    if not has_doors and cut_off != set() and any(len(plan.rooms) > 1 for plan in plans):
        notes.add("problems", "the drawing has no doors between its rooms; add them with `evacsim edit`")
    if reach.musters_at_craft(contents):
        notes.add("assumed", "there is no station or exit, so people muster in the spaces that have craft")
    if cut_off is None:
        notes.add("problems", "the drawing has no exits or assembly stations; add one before running it")
        area = sum(room.floor.area for plan in plans for room in plan.rooms)
        return Audit(list(map(account_for, plans)), area)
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
    return Audit(list(map(account_for, plans)), area)

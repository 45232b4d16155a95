"""Plans that stand side by side on one sheet."""

from evacsim.drawings.mapping import MappingSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.decks.sheets import Sheet


def separate_plans(sheets: list[Sheet], mapping: MappingSpec, notes: Notes) -> list[Sheet]:
    return sheets

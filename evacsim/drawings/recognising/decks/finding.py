"""Find the decks that no mapping points out, and name them."""

import math
import re
from collections import Counter
from dataclasses import dataclass, replace

from evacsim.drawings.items import MOST_DECKS, Item, with_role
from evacsim.drawings.mapping import DrawnDeckSpec
from evacsim.drawings.notes import Notes
from evacsim.drawings.recognising.decks import layers
from evacsim.drawings.recognising.decks.heights import are_storeys, decks_by_height
from evacsim.drawings.recognising.decks.sharing import deck_named_by, name_of, share
from evacsim.drawings.recognising.decks.side_by_side import in_order, separate_plans
from evacsim.drawings.recognising.decks.sources import Source
from evacsim.drawings.recognising.decks.views.captions import Caption, read_caption
from evacsim.drawings.recognising.layers.roles import FLOOR_ROLES, UNKNOWN_ROLE
from evacsim.drawings.vocabulary import DECK_NAMES

BY_NAME, BY_HEIGHT, ON_A_SHEET, BY_PAGE, BY_FILE = "names", "heights", "sheet", "pages", "files"


@dataclass(eq=False)
class FoundDeck:
    """A deck: `how` it is told from the others, its items in each drawing, and its `z` if they give one."""

    id: str
    how: str
    shares: list[tuple[Source, list[Item]]]
    caption: Caption | None = None
    z: float | None = None


def find_decks(sources: list[Source], notes: Notes) -> list[FoundDeck]:
    """In the order of the drawings, and in each from the lowest as far as names, heights or places tell."""
    found: list[FoundDeck] = []
    for source in _with_plans(sources, notes):
        own = _by_name(source, len(sources) == 1, notes) or _by_height(source, notes)
        if not own:
            layers.note_numbered_layers(source.items, notes)
        for deck in own or _side_by_side(source, len(sources) > 1) or [_whole(source, len(sources) == 1)]:
            if same := next(
                (each for each in found if each.id == deck.id and each.how == deck.how == BY_NAME), None
            ):
                same.shares += deck.shares
            else:
                found.append(deck)
    if len(found) > MOST_DECKS:
        raise sources[0].drawing.place.error(
            f"there are over {MOST_DECKS} decks", "List the real ones in a mapping."
        )
    seen = Counter[str]()
    for number, deck in enumerate(found, 1):
        seen[deck.id] += 1
        if deck.id and seen[deck.id] > 1:
            if deck.how != BY_FILE:
                text = f"several plans are called '{deck.id}', and are taken as different decks"
                notes.add("problems", f"{text}; if they are not, list the decks in a mapping")
            deck.id = f"{deck.id}_{number}"
    return found


def _with_plans(sources: list[Source], notes: Notes) -> list[Source]:
    """A set of pages has covers, profiles and sections among its plans."""
    plans = {source: source.sorting.plans for source in sources if source.drawing.page}
    has_doors = {source: any(plan.has_doors for plan in own) for source, own in plans.items()}
    is_named = {
        source: any(plan.caption and plan.caption.id for plan in own) for source, own in plans.items()
    }
    kept = []
    for source in sources:
        is_other = source in plans and not (has_doors[source] or is_named[source])
        if is_other and any(
            has_doors[each] and (is_named[each] or plans[source][0].caption) for each in plans
        ):
            text = f"{name_of(source.drawing)} has no doors and no deck's name, and is left out"
            notes.add("problems", f"{text}; if it is a deck, give each deck its `page` in a mapping")
        else:
            kept.append(source)
    return kept


def _by_name(source: Source, is_alone: bool, notes: Notes) -> list[FoundDeck]:
    """By the names of layers, or by a level property."""
    items, drawing = layers.with_prefixes_as_decks(layers.with_numbers_as_decks(source.items)), source.drawing
    lines = [item for item in items if not item.is_point]
    floors = {
        role: {deck_named_by(item) for item in lines if item.role == role}
        for role in (*FLOOR_ROLES, UNKNOWN_ROLE)
    }
    known = set[str]().union(*(floors[role] for role in FLOOR_ROLES))
    names = known if len(known) > 1 else known | floors[UNKNOWN_ROLE]
    if "" in names:  # Then a layer such as CAR_DECK is likelier a room than a deck.
        names -= set(DECK_NAMES)
    if len(names - {""}) < 2 and not (is_alone and all(item.deck for item in items)):
        return []
    if len(known) < 2 and not any(item.deck for item in items):
        # A numbered layer that holds only doors shows that the numbers are no decks.
        are_codes = any(deck_named_by(item) not in {"", *names} for item in with_role(lines, "doors"))
        drawn = [[item for item in lines if deck_named_by(item) == name] for name in names - {""}]
        if are_codes or not layers.are_plans(drawn):
            return []
    order = {name: place for place, name in enumerate(drawing.deck_order)}
    ids = sorted(
        names - {""}, key=lambda name: (order.get(name, 0), layers.storey_rank(name), _by_number(name))
    )
    if len(ids) > MOST_DECKS:
        return [FoundDeck(name, BY_NAME, []) for name in ids]
    named = [item if item.deck else replace(item, deck=deck_named_by(item)) for item in items]
    shares = share(named, [DrawnDeckSpec(id=name, z=0) for name in ids], notes)
    decks = [
        FoundDeck(name, BY_NAME, [(source, own)], z=drawing.deck_heights_m.get(name))
        for name, own in zip(ids, shares, strict=True)
    ]
    heights = [
        min((item.z for item in own if item.role in FLOOR_ROLES), default=0.0)
        * (1 if drawing.is_gis else source.scale)
        for own in shares
    ]
    if are_storeys(heights) and not drawing.deck_heights_m:
        for deck, z in zip(decks, heights, strict=True):
            deck.z = round(z, 3)
    return decks


def _by_number(name: str) -> tuple[float, str]:
    number = re.search(r"(^-)?\d+", name)
    return int(number[0]) if number else DECK_NAMES.index(name) if name in DECK_NAMES else math.inf, name


def _by_height(source: Source, notes: Notes) -> list[FoundDeck]:
    decks = decks_by_height(source.items, source.scale, name_of(source.drawing), notes)
    return [
        FoundDeck(f"d{number}", BY_HEIGHT, [(source, items)], z=z)
        for number, (z, items) in enumerate(decks.items(), 1)
    ]


def _side_by_side(source: Source, has_others: bool) -> list[FoundDeck]:
    """One of several files is one deck, unless its captions say otherwise."""
    plans = separate_plans(source.sorting, source.scale, needs_captions=has_others)
    prefix = "plan_" if any(plan.caption for plan in plans) else "d"
    return [
        FoundDeck(
            plan.caption.id if plan.caption else f"{prefix}{number}",
            ON_A_SHEET,
            [(source, plan.items)],
            plan.caption,
            plan.caption.z if plan.caption else None,
        )
        for number, plan in enumerate(in_order(plans, is_y_down=source.drawing.is_y_down), 1)
    ]


def _whole(source: Source, is_alone: bool) -> FoundDeck:
    drawing, shares = source.drawing, [(source, source.items)]
    if is_alone:
        return FoundDeck("main", BY_FILE, shares)
    caption = next((plan.caption for plan in source.sorting.plans if plan.caption and plan.caption.id), None)
    z = caption.z if caption else None
    if drawing.page:
        return FoundDeck(caption.id if caption else f"page_{drawing.page}", BY_PAGE, shares, caption, z)
    stem = re.sub(r"\W+", "_", drawing.path.stem.lower())[:60]
    named = read_caption(re.sub(r"[-_]", " ", drawing.path.stem))
    return FoundDeck(stem, BY_FILE, shares, replace(named, text="") if named and named.rank else caption, z)

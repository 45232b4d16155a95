"""Say which slices of an FDS case are used, at what heights, and over how much of the floor."""

from collections import defaultdict

from evacsim.hazards.readers.fds.field import SliceField
from evacsim.hazards.readers.fds.slice import Slice
from evacsim.hazards.readers.gaps import area_warnings, floor_area_m2, percent, quantity_warnings
from evacsim.ship.ship import Ship

_SOURCE = "FDS slices"
# Engineering judgement: a smoke layer's edge is about this thick, so a slice farther off may be in other air.
FAR_M = 0.5


def describe(field: SliceField, slices: dict[str, list[Slice]], ship: Ship) -> tuple[list[str], list[str]]:
    """Facts and warnings, for head height."""
    head_m, maps = next(iter(field.maps.items()))
    covered_m2 = {name: sum(each.areas_m2.values()) for name, each in maps.items()}
    names = [name for name in maps if covered_m2[name]]
    share = max(covered_m2.values()) / floor_area_m2(ship)
    sources = [f"{name} ({', '.join(sorted({each.quantity for each in slices[name]}))})" for name in names]
    facts = [
        f"The {_SOURCE} give {', '.join(sources)} up to {field.times_s[-1]:g} s, over {percent(share)} of "
        "the floor area."
    ]
    warnings = quantity_warnings(_SOURCE, names) + area_warnings(_SOURCE, share)
    for name in names:
        if covered_m2[name] < 0.999 * max(covered_m2.values()):
            warnings.append(
                f"The {_SOURCE} give {name} over only {percent(covered_m2[name] / floor_area_m2(ship))} of "
                "the floor area; elsewhere it is taken as in clean air."
            )
    for deck in ship.layout.decks:
        spaces = {index for index, space in enumerate(ship.layout.spaces) if space.deck.id == deck}
        alike: dict[tuple[str, str], list[str]] = defaultdict(list)
        far: dict[float, list[str]] = defaultdict(list)
        for name in names:
            by_height_m: dict[float, float] = defaultdict(float)
            for (space, index), area_m2 in maps[name].areas_m2.items():
                if space in spaces:
                    by_height_m[round(slices[name][index].z_m - field.placement.floor_m[space], 2)] += area_m2
            if by_height_m:
                heights = " and ".join(f"{height_m:g}" for height_m in sorted(by_height_m))
                alike[heights, percent(sum(by_height_m.values()) / floor_area_m2(ship, spaces))].append(name)
            for height_m in by_height_m:
                if abs(height_m - head_m) > FAR_M + 1e-6:
                    far[height_m].append(name)
        if not alike:
            facts.append(f"Deck '{deck}': no slice.")
        facts += [
            f"Deck '{deck}': {', '.join(group)} at {heights} m above the deck, over {covered} of its floor."
            for (heights, covered), group in alike.items()
        ]
        warnings += [
            f"On deck '{deck}' the nearest slice of {', '.join(group)} is {height_m:g} m above the deck, far "
            f"from head height ({head_m:g} m). The hazard is likely "
            f"{'overstated' if height_m > head_m else 'understated'}."
            for height_m, group in far.items()
        ]
    return facts, warnings

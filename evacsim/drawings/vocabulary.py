"""The words that draughtsmen usually give to layers and rooms."""

import re
import unicodedata
from functools import lru_cache

# Each pattern matches whole words of a name. The first that matches counts.
_ROLES = {
    "ignore": "defpoints|dims?|dimensions?|bemassung|grids?|axes|title|titleblock|border|viewports?"
    "|background|distributions?|journeys?|parameters?|waypoints?|sources?|routes?|signs?|ceiling|clng"
    "|lighting|centre ?line",
    "zones": "mvz|(fire|vertical) zones?|^zones?$",
    "exits": "exits?(?! (stair|ladder))|ausgang|ausgaenge|ausgange|sorties?|gangways?",
    "doors": "(wt)?doors?|doorways?|openings?|tue?r(en)?|portes?|trans(itions?)?|crossings?",
    "walls": "walls?|bulkheads?|bhds?|partitions?|wand|wae?nde|murs?|cloisons?|glaz|windows?",
    "towers": "(stair ?)?towers?",
    "stairs": "stairs?|stair(way|case|well)s?|strs|treppen?|escaliers?|ladders?",
    "craft": "craft|(life ?)?(boat|raft)s?(?! decks?)|lsa|chutes?|slides?|mes",
    "labels": "te?xts?|labels?|names?|iden|anno|annotations?|tags?|beschriftung",
    "obstacles": "obstacles?|obstructions?|furn|furniture|columns?|cols|pillars?|holes?|hindernis(se)?"
    "|moe?bel|equipment|eqpm",
    "hull": "hull|shell|rumpf",
    "rooms": "rooms?|spaces?|areas?|walkable(area)?|raum|rae?ume|subrooms?|floors?$|outlines?|geometry"
    "|boundary|compartments?|units?",
}
_SPACE_KINDS = {
    "assembly": "assembly|muster|sammelplatz",
    "corridor": "corridors?|passage(way)?s?|alleyways?|hallways?|lobby|lobbies|flur",
    "stair": "stairs?|stair(way|case|well)s?|landing",
    "cabin": "cabins?|staterooms?|suites?|kabinen?",
    "machinery": "machinery|engine|pump|generator",
    "vehicle": "vehicles?|car deck|garage",
    "service": "service|galley|pantry|stores?|laundry|bridge|wheelhouse|office|workshop",
    "open": "^open$|embarkation|promenade|(open|sun|weather|mooring) deck",
    "public": "public|lounges?|restaurants?|saloon|bar|cafe|cafeteria|shop|mess|theatre",
}
_CRAFT_KINDS = {"liferaft": "(life)?rafts?", "chute": "chutes?|mes", "slide": "slides?"}
_DECK = re.compile(r"\b(?:deck|dk|d|level|lvl|l|floor|storey) (\d{1,3})\b")
# From the keel up.
DECK_NAMES = ("lower", "tween", "car", "main", "upper", "promenade", "boat", "bridge", "sun", "top")
_NAMED_DECK = re.compile(rf"\b({'|'.join(DECK_NAMES)}) ?deck\b|^(lower|main|upper) |\bdeck ([a-z])\b")


def words(name: str) -> str:
    """In lower case and without accents, split at punctuation, at digits and in camelCase."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[a-z]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).casefold()))


def _meaning(name: str, patterns: dict[str, str]) -> str | None:
    text = words(name)
    return next((key for key, pattern in patterns.items() if re.search(rf"\b({pattern})\b", text)), None)


@lru_cache(maxsize=4096)
def role_of(layer: str) -> str | None:
    name = _DECK.sub("", words(layer)).strip()
    # Bulkheads and compartments are watertight too, so that word counts only when it stands alone.
    role = _meaning(name, _ROLES) or _meaning(name, {"doors": "watertight|wtd"})
    return role or ("rooms" if space_kind_of(name) else None)


@lru_cache(maxsize=4096)
def is_annotation(layer: str) -> bool:
    """The lines on DOOR-TAGS are frames round texts, and not doors."""
    return has_word(layer, f"{_ROLES['labels']}|numbers?")


def space_kind_of(name: str) -> str | None:
    return _meaning(name, _SPACE_KINDS)


def craft_kind_of(name: str) -> str:
    return _meaning(name, _CRAFT_KINDS) or "lifeboat"


def has_word(name: str, pattern: str) -> bool:
    return _meaning(name, {"": pattern}) is not None


@lru_cache(maxsize=4096)
def deck_of(layer: str) -> str:
    """d5 for 'Deck 5 walls' or 'D5-DOORS', and upper for 'UPPER_DECK_WALLS'."""
    if numbered := _DECK.search(words(layer)):
        return f"d{numbered[1]}"
    named = _NAMED_DECK.search(words(layer))
    return "".join(named.groups("")) if named else ""

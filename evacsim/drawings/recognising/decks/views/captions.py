"""What the texts on a sheet say of the view that they stand by."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

# Patterns match whole words, in lower case and without accents.
_DECK = "decks?|dk|dek|dekk|daek|dack|kansi|pont|ponte|cubierta|conves|poklad|guverte|палуба"
_FLOOR = (
    "floor|level|lvl|storey|story|og|obergeschoss|geschoss|stock|stockwerk|etage|etasje|ebene|niveau|planta"
    "|piso|pis|nivel|nivell|andar|pavimento|piano|livello|verdieping|vaning|kerros|pietro|kat|этаж"
)
_ORDINALS = (
    "first|erstes?|premier|primer[ao]?|primo|primeiro|eerste|первыи",
    "second|zweites?|deuxieme|segund[ao]|segona|secondo|tweede|второи",
    "third|drittes?|troisieme|tercer[ao]?|terzo|terceiro|derde|третии",
    "fourth|viertes?|quatrieme|cuart[ao]|quart[ao]|vierde",
    "fifth|funftes?|cinquieme|quint[ao]|vijfde",
    "sixth|sext[ao]",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
)
_BASEMENT = (
    "basement|cellar|ug|^kg$|untergeschoss|keller(geschoss)?|sous sol|sotano|soterrani|(semin|in)terrato"
    "|kelder|subsolo|подвал"
)
_FLOORS = {
    "lower_ground": ("lower ground", -0.5),
    "ground": (
        "ground (floor|level)|eg|erdgeschoss|rdc|rez de chaussee|planta bai?[jx]a|piano terra|terreo"
        "|res do chao|begane grond|parter",
        0.0,
    ),
    "mezzanine": ("mezzanine|entresol|entresuelo", 0.5),
    "upper": ("upper (floor|level)|^(og|obergeschoss)$|planta alta", 900.0),
    "top": ("top (floor|level)|attic|penthouse|dg|dachgeschoss|combles|atico|zolder", 901.0),
    "roof": ("roof( level| floor)?$", 902.0),
}
# From the keel up. Ships differ in the order of those that are only hundredths apart.
_SHIP_DECKS = {
    "tank_top": ("tank ?top|double bottom|tankdecke", 0),
    "lower": ("lower ?deck|unterdeck|pont inferieur|cubierta inferior|ponte inferiore", 1),
    "tween": ("tween ?deck|zwischendeck|entrepont|entrepuente", 2),
    "main": ("main ?deck|hauptdeck|hoofddek|hoveddekk|(pont|cubierta|ponte|conves) principale?", 3),
    "upper": ("upper ?deck|oberdeck|bovendek|pont superieur|cubierta superior|ponte superiore", 4),
    "promenade": ("promenaden? ?deck|pont promenade", 5),
    "boat": ("boats? ?deck|bootsdeck|pont des embarcations|cubierta de botes", 5.01),
    "bridge": ("(bridge|wheelhouse|navigation) ?deck|bruckendeck|brodekk", 5.02),
    "sun": ("sun ?deck|sonnendeck|pont soleil", 5.03),
    "top": ("(top|compass) ?deck|peildeck|wheelhouse top", 6),
}
_VIEWS = {
    "a legend": "legende?|leyenda|legenda|llegenda|^key$|^symbols$|^notes$|schedule|zeichenerklarung",
    "a detail": "details?|^typ(ical)? (?!.*(deck|floor|level))\\w+"
    "|detalle|dettaglio|detall|key plan|site plan|location plan|lageplan|узел",
    "a profile": "profile?|perfil|profilo|elevation|(side|front|bow|stern|aft) view|(seiten)?ansicht|facade"
    "|fachada|alzado|prospetto|фасад",
    "a section": "section|(quer|langs)?schnitt|coupe|seccion?|sezione|corte|doorsnede|разрез",
}
_TITLE_WORDS = re.compile(
    r"^(scale|drawn|checked|approved|date|rev|revision|sheet|dwg|drawing|project|title|client|yard no"
    r"|general arrangement|massstab|datum|gezeichnet|blatt|projekt|echelle|dessine|projet|escala|fecha"
    r"|proyecto|scala|data|progetto|schaal|масштаб|лист)\b(?!.*\b(room|office|lounge|cent(re|er)))"
    r"|\b1 ?: ?\d{2,4}\b",
    re.MULTILINE,
)
_FILLERS = r"\b(plans?|view|layout|grundriss|arrangement|of|the|no|nr|n|scale|\d+ \d{2,4}$)\b"
_WAYS = re.compile(r"\b(to|from|up|dn|down|see|above|below|over|under|zum|vers|drain|finish|area)\b")
_HEIGHT = re.compile(
    r"(?:(?<![\w.])(?=[+±])|\b(?:el|elev|ffl|okff|z|h)\b\.? ?[=:]? ?|(?<![\w.])(?=-\d+[.,]\d))"
    r"±?([+-]? ?\d+(?:[.,]\d+)?) ?(?:mm|m)?(?: ?a[./]?b\.?l?\b\.?)?"
    r"|(\d+(?:[.,]\d+)?) ?(?:mm|m)? ?(?:a[./]?b[./]?l?\b\.?"
    r"|(?:above|ab\.?) (?:base ?(?:line)?|b\.?l\.?|keel))"
)
_MOST_WORDS = 6
# A larger height is in millimetres.
_HIGHEST_M = 400


@dataclass(frozen=True)
class Caption:
    """A text that names a deck, or else says what other sort of `view` something is."""

    text: str
    id: str = ""
    rank: tuple[str, float] | None = None  # a series of names, and the deck's place in it
    z: float | None = None
    view: str = ""


def plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.replace("º", " ").replace("ª", " ").casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def title_words(texts: list[str]) -> int:
    """How many different things of those that a title block states are among the texts."""
    return len({match[0] for text in texts for match in _TITLE_WORDS.finditer(plain(text))})


def height_in(text: str) -> float | None:
    """In metres, from such as '+3.20' or '14000 ABL'."""
    if not (match := _HEIGHT.search(plain(text))):
        return None
    number = float((match[1] or match[2]).replace(",", ".").replace(" ", ""))
    metres = number / 1000 if abs(number) > _HIGHEST_M or "mm" in match[0] else number
    return metres if abs(metres) <= _HIGHEST_M else None


@lru_cache(maxsize=4096)
def read_caption(text: str) -> Caption | None:
    shown, z = " ".join(text.split())[:80], height_in(text)
    rest = re.sub(r"(scale |m )?\b1 ?: ?\d+", " ", _HEIGHT.sub(" ", plain(text)))
    rest = re.sub(r"(?<!\S)-(?=\d)", " minus ", rest)
    full = " ".join(re.findall(r"[^\W\d_]+|\d+", rest))
    name = " ".join(re.sub(_FILLERS, " ", full).split())
    if not name or len(name.split()) > _MOST_WORDS or _WAYS.search(name):
        return None
    if view := next((view for view, pattern in _VIEWS.items() if _has(full, pattern)), None):
        return Caption(shown, view=view)
    if found := _numbered(name) or _named(name):
        return Caption(shown, found[0], found[1], z)
    if re.search(rf"^({_DECK}|{_FLOOR})\b|\b({_DECK}|{_FLOOR})$", name):
        own = "_".join(re.sub(rf"\b({_DECK}|{_FLOOR})\b", " ", name).split())[:60]
        if own or z is not None:
            return Caption(shown, own or f"at_{z:g}".replace(".", "_"), None, z)
    return None


def _has(name: str, pattern: str) -> bool:
    return bool(re.search(rf"\b({pattern})\b", name))


def _numbered(name: str) -> tuple[str, tuple[str, float] | None] | None:
    for number, pattern in enumerate(_ORDINALS, 1):
        name = re.sub(rf"\b({pattern})\b", f"{number} th", name)
    if _has(name, _BASEMENT):
        depth = int(match[0]) if (match := re.search(r"\b\d\b", name)) else 1
        return "basement" + (f"_{depth}" if match else ""), ("numbers", -depth)
    # A cargo ship's second and third decks are counted downwards, so they give no order.
    if match := re.search(r"\b(\d{1,2}) (st|nd|rd|th) deck\b", name):
        return f"d{match[1]}", None
    before = rf"\b(minus )?(\d{{1,2}}) (?:(?:st|nd|rd|th|er|e|eme|a|o|и) )?(?:{_DECK}|{_FLOOR}|f$|层|楼|階)\b"
    if match := re.search(rf"\b(?:{_DECK}|{_FLOOR}) (minus |b )?(\d{{1,2}})\b", name) or re.search(
        before, name
    ):
        number = int(match[2])
        return (
            (f"basement_{number}", ("numbers", -number)) if match[1] else (f"d{number}", ("numbers", number))
        )
    return None


def _named(name: str) -> tuple[str, tuple[str, float]] | None:
    for series, known in (("numbers", _FLOORS), ("names", _SHIP_DECKS)):
        for key, (pattern, place) in known.items():
            if _has(name, pattern):
                return key, (series, place)
    return None

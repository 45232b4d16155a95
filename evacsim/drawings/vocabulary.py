"""The words that draughtsmen usually give to layers and rooms."""

# ruff: noqa: RUF001

import re
import unicodedata
from functools import lru_cache

# Each pattern matches whole words of a name: English first, then other languages of shipyards.
# Chinese, Japanese and Korean run words together, so theirs match anywhere. The first role counts most.
_ROLES = {
    "ignore": "defpoints|dims?|dimensions?|grids?|axes|axis|title|titleblock|border|viewports?"
    "|background|distributions?|journeys?|parameters?|waypoints?|sources?|routes?|signs?|ceiling|clng"
    "|lighting|(centre|center) ?lines?|roof|beams?|footers?|footings?|foundations?|legend"
    "|site|property|plot|sanitary|plumbing|planking"
    "|bemassung|achsen?|raster|schriftfeld|cotes?|cotations?|cartouche|cotas?|ejes?|cajetin|quote"
    "|maatvoering|wymiary|размеры?|оси|штамп|标注|轴线|图框|寸法|치수",
    "zones": "mvz|(fire|vertical) zones?|^zones?$|brandabschnitte?",
    "exits": "exits?(?! (stair|ladder))|gangways?|(not)?ausgae?nge?|sorties?|salidas?|sortida|uscit[ae]"
    "|saidas?|(nood)?uitgang(en)?|(nød)?utgang(er|ar)?|udgange?|wyjsci[ae]|выходы?|出口|출구",
    "doors": "(wt)?doors?|doorways?|openings?|trans(itions?)?|crossings?|\\w*tueren|tue?r(en|e)?|portes?"
    "|puertas?|portas?|deur(en)?|dør(er|e)?|dorr(ar)?|ovi|ovet|drzwi|dvere|vrata|kapı(lar)?|πορτ\\w+"
    "|двер[ьи]|门|門|ドア|扉|문",
    "windows": "windows?|glaz(ing)?|portholes?|sidescuttles?|fenster|fenetres?|ventanas?|finestr[ae]s?"
    "|janelas?|ramen|vindu(er)?|fonster|ikkunat?|okn[oa]|окн[оа]|窗|窓|창",
    "walls": "walls?|bulkheads?|bhds?|partitions?|enclosures?"
    "|(trenn|innen|aussen|binnen|buiten)?(wand(en)?|wae?nde)"
    "|mauern?|schott(e|en)?|mur[sio]?|muros|cloisons?|pared(es)?|tabiques?|mamparos?|paret[eis]|parati[ae]"
    "|anteparas?|muur|muren|vegg(er)?|vagg(ar)?|væg(ge)?|skott?|seinat?|laipiot?|scian[ay]|grodz(ie)?"
    "|steny|zid(ovi)?|duvar(lar)?|τοιχ\\w+|стен[аы]?|перегородк[аи]|переборк[аи]|墙|牆|壁|벽",
    "towers": "(stair ?)?towers?",
    "stairs": "stairs?|stair(way|case|well)s?|strs|ladders?|treppen?|escaliers?|escaleras?|scal[ae]s"
    "|escadas?|trap|trapp(en|er|or|a|e)?|portaat|schody|merdiven|лестниц[аы]|трапы?|楼梯|階段|계단",
    "craft": "craft|(life ?)?(boat|raft)s?(?! decks?)|lsa|chutes?|slides?|mes|rettungsboote?|canots?"
    "|botes?|livbat(er|ar)?|redningsbade?|imbarcazion[ei]|scialupp[ae]|reddings?bo(ot|ten)|pelastusvene(et)?"
    "|шлюпк[аи]|救生艇|救命艇",
    "labels": "te?xts?|labels?|names?|iden|anno|annotations?|tags?|notes?|beschriftung|textes?|textos?"
    "|test[oi]|tekst|текст|文字",
    "obstacles": "obstacles?|obstructions?|furn|furnitures?|columns?|cols|pillars?|holes?|equipment|eqpm"
    "|hindernis(se)?|moe?bel|stue?tzen?|mobili(er|ario)|meubles?|muebles?|poteaux?|pilares|arred[oi]"
    "|meubels?|мебель|колонны|家具|柱|가구",
    "voids": "voids?|shafts?|lifts?|elevators?|open to below|schae?chte?|aufzu(g|ge|ege)|luftraum|vides?"
    "|ascenseurs?|ascensor(es|e|i)?|huecos?|лифты?|шахт[аы]|电梯",
    "hull": "hull|shell|deck (edge|outline)|bulwarks?|rumpf|aussenhaut|coque"
    "|casco|scafo|romp|skrog|runko|корпус|船体|선체",
    "rooms": "rooms?|spaces?|areas?|walkable(area)?|subrooms?|floors?$|outlines?|geometry|boundary"
    "|compartments?|units?|raum|rae?ume|locaux|pieces|salles?|salas?|espacios?|local[ei]s?|stanze"
    "|ruimtes?|ruimten|rom|rum|huoneet|pomieszczenia|помещени[ея]|комнат[аы]|房间|部屋",
}
_SPACE_KINDS = {
    "assembly": "assembly|muster|sammelplatz|rassemblement|m[øo]nstrings?\\w*|samlings\\w+"
    "|verzamelplaats|punto d[ei] r[ie]union?e?|kokoontumis\\w+",
    "corridor": "corridors?|passage(way)?s?|alleyways?|hallways?|lobby|lobbies|flur|korridor|couloir"
    "|coursive|pasillo|corridoio|corredor|коридор|走廊|廊下",
    "stair": "stairs?|stair(way|case|well)s?|landing|treppenhaus",
    "cabin": "cabins?|staterooms?|suites?|kabinen?|cabines?|camarotes?|cabina|lugar|hytti|каюта",
    "machinery": "machinery|engine|pump|generator|maschinenraum",
    "vehicle": "vehicles?|car deck|garage",
    "service": "service|galley|pantry|stores?|storage|laundry|bridge|wheelhouse|office|workshop",
    "open": "^open$|embarkation|promenade|terrace|(open|sun|weather|mooring) deck",
    "public": "public|lounges?|restaurants?|saloon|bar|cafe|cafeteria|shop|mess|theatre",
}
_ATTACHED = re.compile(r"^.*(\$\d+\$|\|)")
_CRAFT_KINDS = {"liferaft": "(life)?rafts?", "chute": "chutes?|mes", "slide": "slides?"}
_DECK = re.compile(r"\b(?:deck|dk|d|level|lvl|l|floor|storey) (\d{1,3})\b")
# From the keel up.
DECK_NAMES = ("lower", "tween", "car", "main", "upper", "promenade", "boat", "bridge", "sun", "top")
_NAMED_DECK = re.compile(rf"\b({'|'.join(DECK_NAMES)}) ?deck\b|^(lower|main|upper) |\bdeck ([a-z])\b")


def _plain(text: str) -> str:
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return unicodedata.normalize("NFC", bare)


def words(name: str) -> str:
    """In lower case and without accents, split at punctuation, at digits and in camelCase."""
    return " ".join(
        re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _plain(name)).casefold())
    )


@lru_cache(maxsize=256)
def _whole_words(pattern: str) -> re.Pattern[str]:
    run_together = [part for part in _plain(pattern).split("|") if part[:1] >= "\u3000"]
    return re.compile("|".join([rf"\b({_plain(pattern)})\b", *run_together]))


def _meanings(name: str, patterns: dict[str, str]) -> tuple[str, ...]:
    text = words(name)
    return tuple(key for key, pattern in patterns.items() if _whole_words(pattern).search(text))


def _meaning(name: str, patterns: dict[str, str]) -> str | None:
    return next(iter(_meanings(name, patterns)), None)


@lru_cache(maxsize=4096)
def roles_of(layer: str) -> tuple[str, ...]:
    """All that the words in a layer's name hint at. The name of an attached drawing says nothing."""
    name = re.sub(
        r"\b(deck|dk|d|level|lvl|l|floor|storey) \d+\b", "", words(_ATTACHED.sub("", layer))
    ).strip()
    # Doors, bulkheads and compartments are all watertight, so that word counts only when it stands alone.
    roles = _meanings(name, _ROLES) or _meanings(name, {"doors": "watertight|wtd", "walls": "watertight"})
    return roles or (("rooms",) if space_kind_of(name) else ())


def role_of(layer: str) -> str | None:
    return next(iter(roles_of(layer)), None)


@lru_cache(maxsize=4096)
def is_annotation(layer: str) -> bool:
    """The lines on DOOR-TAGS are frames round texts, and not doors."""
    return "labels" in roles_of(layer) or has_word(layer, "numbers?")


def space_kind_of(name: str) -> str | None:
    return _meaning(name, _SPACE_KINDS)


def names_a_void(name: str) -> bool:
    return has_word(name, f"{_ROLES['voids']}|casing|trunk|duct") and not space_kind_of(name)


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

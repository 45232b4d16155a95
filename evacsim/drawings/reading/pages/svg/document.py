"""Load the XML of an SVG file, and its styles. Nothing outside the file is opened."""

import re
from collections import defaultdict
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

import cssselect2
import tinycss2

from evacsim.drawings.items import require_few_enough
from evacsim.drawings.notes import Notes
from evacsim.files.errors import InputError, Place

# Engineering judgement: more would take over a minute, or 1 GB.
LIMIT_MB = 30
DEEPEST_GROUPS = 100
_LONGEST_ENTITY = 300
_SVG = "http://www.w3.org/2000/svg}"
SAVE_PLAIN = "Save it as plain SVG from your drawing program."


class Document:
    """An SVG file's elements, with their styles as attributes. Names in SVG's own namespace are plain."""

    def __init__(self, path: Path, notes: Notes) -> None:
        self.path = path
        self._lines: dict[Element, int] = {}
        self.root = self._parse()
        if self.root.tag != "svg":
            raise Place(path).error("this is XML, but not SVG", SAVE_PLAIN)
        self.by_id = {
            each.attrib["id"]: each for each in reversed(list(self.root.iter())) if "id" in each.attrib
        }
        self._counts: dict[Element, tuple[int, int]] = {}
        require_few_enough(path, self._count(self.root, 0)[0])
        _apply_styles(self.root, notes)

    def used_by(self, use: Element) -> Element | None:
        if not (link := use.get("href", "#").strip()).startswith("#"):
            cause = f"it refers to another file, {link[:60]!r}, which is never opened"
            raise self.error(use, cause, "Embed that drawing in this one.")
        return self.by_id.get(link[1:])

    def error(self, element: Element, cause: str, remedy: str = SAVE_PLAIN) -> InputError:
        return Place(self.path, self._lines.get(element)).error(cause, remedy)

    def _count(self, element: Element, depth: int) -> tuple[int, int]:
        """How many elements it expands to, and how deep they go, found without expanding them."""
        if element not in self._counts and depth <= DEEPEST_GROUPS:
            inner = [self.used_by(element)] if element.tag == "use" else list(element)
            counts = [self._count(each, depth + 1) for each in inner if each is not None]
            self._counts[element] = 1 + sum(c[0] for c in counts), 1 + max((c[1] for c in counts), default=0)
        if depth + self._counts.get(element, (0, 0))[1] > DEEPEST_GROUPS:
            raise self.error(
                element, "a group contains itself, or copies are nested too deeply", "Unlink the clones."
            )
        return self._counts[element]

    def _parse(self) -> Element:
        data = self.path.read_bytes().lstrip(b" \t\r\n")
        if len(data) > LIMIT_MB * 10**6:
            raise Place(self.path).error(
                f"the SVG is larger than the limit of {LIMIT_MB} MB", "Remove its pictures and hatching."
            )
        if declared := re.match(rb"<\?xml[^>]*encoding=[\"']([\w-]+)", data):
            with suppress(LookupError, ValueError):  # Expat does not know the encodings of East Asia.
                data = data.decode(declared[1].decode()).encode().replace(declared[1], b"utf-8", 1)
        parser, builder, depth = expat.ParserCreate(namespace_separator="}"), TreeBuilder(), 0
        references = data.count(b"&")

        def refusal(cause: str, remedy: str) -> InputError:
            return Place(self.path, parser.CurrentLineNumber).error(cause, remedy)

        def start(tag: str, attributes: dict[str, str]) -> None:
            nonlocal depth
            if (depth := depth + 1) > DEEPEST_GROUPS:
                raise refusal(f"groups are nested more than {DEEPEST_GROUPS} deep", "Ungroup them.")
            plain = {key.rpartition("}")[2]: value for key, value in attributes.items() if "}" in key}
            own = {key: value for key, value in attributes.items() if "}" not in key}
            kept = {key: plain[key] for key in ("href", "label", "groupmode") if key in plain}
            self._lines[builder.start(tag.removeprefix(_SVG), kept | own)] = parser.CurrentLineNumber
            require_few_enough(self.path, len(self._lines))

        def end(tag: str) -> None:
            nonlocal depth
            depth -= 1
            builder.end(tag.removeprefix(_SVG))

        def entity(name: str, is_parameter: int, value: str | None, *_: Any) -> None:
            """Illustrator abbreviates namespaces and styles in this way."""
            if value is None:
                raise refusal(
                    f"the entity '{name}' refers to another file, which is never opened", SAVE_PLAIN
                )
            is_long = len(value) > _LONGEST_ENTITY or len(value) * references > LIMIT_MB * 10**6
            if is_parameter or "&" in value or is_long:
                raise refusal(f"the entity '{name}' could expand without bound", SAVE_PLAIN)

        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.EntityDeclHandler = builder.data, entity
        try:
            parser.Parse(data, True)
        except InputError:
            raise
        except (expat.ExpatError, LookupError, ValueError) as error:
            cause = expat.ErrorString(error.code) if isinstance(error, expat.ExpatError) else error
            raise refusal(
                f"the SVG is damaged or cut short ({cause})", f"Copy it again. {SAVE_PLAIN}"
            ) from None
        return builder.close()


def _apply_styles(root: Element, notes: Notes) -> None:
    """A rule outranks an attribute, and `style` outranks both."""
    matcher, has_rules = cssselect2.Matcher(), False
    for sheet in root.iter("style"):
        for rule in tinycss2.parse_stylesheet(sheet.text or "", skip_comments=True, skip_whitespace=True):
            if rule.type == "qualified-rule":
                with suppress(cssselect2.SelectorError):  # As a browser does.
                    for selector in cssselect2.compile_selector_list(rule.prelude):
                        matcher.add_selector(selector, _declarations(tinycss2.serialize(rule.content)))
                        has_rules = True
            elif rule.type == "at-rule" and rule.lower_at_keyword == "import":
                notes.add("problems", "a style sheet in another file is not opened, so lines may be missed")
    styles: dict[Element, dict[str, str]] = defaultdict(dict)
    for each in cssselect2.ElementWrapper.from_xml_root(root).iter_subtree() if has_rules else ():
        for _, _, pseudo, declarations in matcher.match(each):
            styles[each.etree_element] |= {} if pseudo else declarations
    for element in root.iter():
        given = styles.get(element, {}) | _declarations(element.get("style", ""))
        element.attrib |= {key.removeprefix("!"): given[key] for key in sorted(given, reverse=True)}


@lru_cache(maxsize=4096)
def _declarations(text: str) -> dict[str, str]:
    """The name of an important one starts with an exclamation mark."""
    found = (each for each in tinycss2.parse_blocks_contents(text) if each.type == "declaration")
    return {"!" * each.important + each.lower_name: tinycss2.serialize(each.value).strip() for each in found}

"""What a mapping may say about the colours of a picture."""

from typing import Annotated, Self

from PIL import ImageColor
from pydantic import AfterValidator, Field, model_validator

from evacsim.files.errors import suggest
from evacsim.files.schema import AS_LIST, DISTINCT_WORDS, Name, Schema, one_of, refusal
from evacsim.ship.reading.schema import SPACE_KINDS

Rgb = tuple[int, ...]


def rgb_of(colour: str) -> Rgb:
    return ImageColor.getrgb(colour)[:3]


def _check_colour(colour: str) -> str:
    try:
        rgb_of(colour)
    except ValueError:
        remedy = f'{suggest(colour, ImageColor.colormap)} Or give its code in quotes, as in "#ff8800".'
        raise refusal(f"'{colour}' is no colour", remedy) from None
    return colour


Colours = Annotated[
    list[Annotated[Name, AfterValidator(_check_colour)]], Field(min_length=1, max_length=30), AS_LIST
]


class ColoursSpec(Schema):
    """The colours that have each meaning, by their names in CSS or their codes."""

    walls: Colours | None = None
    floor: Colours | None = None
    outside: Colours | None = None
    doors: Colours | None = None
    exits: Colours | None = None
    stairs_up: Colours | None = None
    stairs_down: Colours | None = None
    craft: Colours | None = None
    kinds: Annotated[dict[Annotated[str, one_of(SPACE_KINDS)], Colours], DISTINCT_WORDS] = Field(
        default_factory=dict
    )

    @property
    def meanings(self) -> dict[str, list[str]]:
        """By key, or by kind of space."""
        return {key: names for key, names in self if names and key != "kinds"} | self.kinds

    @model_validator(mode="after")
    def _has_one_meaning_for_a_colour(self) -> Self:
        seen: dict[Rgb, str] = {}
        for meaning, names in self.meanings.items():
            for name in names:
                if (first := seen.setdefault(rgb_of(name), meaning)) != meaning:
                    raise refusal(f"'{name}' stands for both {first} and {meaning}", "Keep one of the two.")
        return self

"""Generate a JSON Schema from the model that the reader itself checks a file against."""

import json
import math
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from evacsim.analyses.batch.schema import BatchSpec
from evacsim.analyses.risk_study.schema import StudySpec
from evacsim.drawings.mapping import MappingSpec
from evacsim.files.errors import Place, suggest
from evacsim.files.schema import Choice, Schema
from evacsim.projects.json_schemas import shorthands
from evacsim.projects.json_schemas.descriptions import describe
from evacsim.projects.json_schemas.shorthands import Json
from evacsim.scenario.schema import ScenarioSpec
from evacsim.ship.reading.schema import LayoutSpec

KINDS: dict[str, type[Schema]] = {
    "layout": LayoutSpec,
    "mapping": MappingSpec,
    "scenario": ScenarioSpec,
    "study": StudySpec,
    "batch": BatchSpec,
}
# The draft that editors know best.
_DIALECT = "http://json-schema.org/draft-07/schema#"


def json_schema(kind: str) -> Json:
    """The JSON Schema of a kind of file, such as "layout", "scenario" or "study".

    >>> evacsim.json_schema("layout")["required"]
    ['format', 'decks']
    """
    if kind not in KINDS:
        raise Place(kind).error("there is no schema of this kind", suggest(kind, KINDS))
    schema = KINDS[kind].model_json_schema(ref_template="#/definitions/{model}", schema_generator=_Generator)
    definitions = schema.pop("$defs", {})
    whole = {"$schema": _DIALECT} | schema | {"title": f"evacsim {kind}", "definitions": definitions}
    return json.loads(json.dumps(whole))  # so that no part is shared with another


class _Generator(GenerateJsonSchema):
    """Pydantic describes the values after reading. This describes what may be typed."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def str_schema(self, schema: Any) -> Json:
        return super().str_schema(schema) | shorthands.TEXT

    def float_schema(self, schema: Any) -> Json:
        return super().float_schema(schema) | shorthands.NUMBER

    def int_schema(self, schema: Any) -> Json:
        return super().int_schema(schema) | shorthands.WHOLE_NUMBER

    def bool_schema(self, schema: Any) -> Json:
        return dict(shorthands.SWITCH)

    def tuple_schema(self, schema: Any) -> Json:
        result = super().tuple_schema(schema)
        if "prefixItems" in result:
            result["items"] = result.pop("prefixItems")
        return result

    def dict_schema(self, schema: Any) -> Json:
        keys, values = (self.generate_inner(schema[part]) for part in ("keys_schema", "values_schema"))
        result = {
            "type": "object",
            "additionalProperties": values,
            "minProperties": schema.get("min_length", 0),
        }
        if "enum" in keys:
            result |= {"properties": dict.fromkeys(keys["enum"], values), "additionalProperties": False}
        elif "pattern" in keys:
            result["propertyNames"] = {"pattern": keys["pattern"]}
        return result

    def nullable_schema(self, schema: Any) -> Json:
        return {"anyOf": [self.generate_inner(schema["schema"]), {"type": "null"}]}

    def default_schema(self, schema: Any) -> Json:
        default = schema.get("default")
        is_shown = isinstance(default, str | int) or (isinstance(default, float) and math.isfinite(default))
        return self.generate_inner(schema["schema"]) | ({"default": default} if is_shown else {})

    def function_after_schema(self, schema: Any) -> Json:
        check = schema["function"]["function"]
        return (
            {"enum": list(check.known)}
            if isinstance(check, Choice)
            else super().function_after_schema(schema)
        )

    def function_before_schema(self, schema: Any) -> Json:
        long = super().function_before_schema(schema)
        forms = shorthands.OF_VALIDATORS.get(schema["function"]["function"], lambda long: [long])(long)
        return {"anyOf": forms} if len(forms) > 1 else long

    def model_schema(self, schema: Any) -> Json:
        cls, long = schema["cls"], super().model_schema(schema)
        long = {key: value for key, value in long.items() if key not in ("title", "description")}
        keys = long["properties"]
        forms = [
            form
            for base in cls.__mro__
            if base in shorthands.OF_CLASSES
            for form in shorthands.OF_CLASSES[base](cls, keys)
        ]
        for key in keys:
            if other := shorthands.OF_KEYS.get((cls, key)):
                keys[key] = {"anyOf": [keys[key], other]}
            if description := describe(cls, key):
                keys[key] = keys[key] | {"description": description}
        long["additionalProperties"] = False
        return {"anyOf": [long, *forms]} if forms else long

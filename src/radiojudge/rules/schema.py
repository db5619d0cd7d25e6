"""A JSON Schema of the rule file, with which editors complete keys and mark unknown ones."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from radiojudge.rules.contest import Contest


class _WithShorthands(GenerateJsonSchema):
    """A rule file may give one value for a list, a number for an expression, and a plain string for a text."""

    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> JsonSchemaValue:
        full = self.generate_inner(schema["schema"])
        if "items" in full:
            return {"anyOf": [full, full["items"]]}
        return {"type": ["string", "number", "boolean"]} if full.get("type") == "string" else full


def json_schema() -> dict[str, Any]:
    schema = Contest.model_json_schema(schema_generator=_WithShorthands)
    for name in ("Text", "Mark"):
        schema["$defs"][name] = {"anyOf": [{"type": "string"}, schema["$defs"][name]]}
    return schema

"""The JSON Schema of a design file, for editors."""

from typing import Any

from reportgen.spec.design import Design


def _optional(schema: Any) -> Any:
    """The same schema with nothing required, and null allowed: the form that a scenario's changes take."""
    if isinstance(schema, list):
        return [_optional(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    loose = {key: _optional(value) for key, value in schema.items() if key != "required"}
    if "$ref" in loose:
        loose["$ref"] += "Change"
    if "properties" in loose:
        other = {"type": ["null", "object"]}
        loose["properties"] = {
            key: {"anyOf": [value, other if "array" in str(value) else {"type": "null"}]}
            for key, value in loose["properties"].items()
        }
    return loose


def json_schema() -> dict[str, Any]:
    """Keys, choices and descriptions. Rules between keys are left to `reportgen check`."""
    schema = Design.model_json_schema()
    definitions = schema.pop("$defs")
    definitions["History"]["properties"]["trials"]["anyOf"].append({"type": "string"})
    study = definitions["Study"]["properties"]
    study["authors"] = {"anyOf": [study["authors"], {"type": "string"}]}
    scenario = _optional({key: schema[key] for key in ("type", "properties", "additionalProperties")})
    scenario["properties"]["label"] = {"type": "string", "description": "the scenario's name in the memo"}
    schema["properties"]["scenarios"]["additionalProperties"] = scenario
    changes = {f"{name}Change": _optional(definition) for name, definition in definitions.items()}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema, "$defs": definitions | changes}

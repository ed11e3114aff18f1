"""Additions to the generated OpenAPI schema."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.plumbing import ResolvedComponent, force_instance

from calculators import Inputs


class Schema(AutoSchema):
    def _get_request_for_media_type(self, serializer: Any, direction: Any = "request") -> Any:
        """drf-spectacular would describe what an input model writes, which is anything, and not what it reads."""
        if not (isinstance(serializer, type) and issubclass(serializer, Inputs)):
            return super()._get_request_for_media_type(serializer, direction)
        name, schema = serializer.__name__, serializer.model_json_schema(ref_template="#/components/schemas/{model}")
        if self.method == "PATCH":
            name = f"Patched{name}"
            schema.pop("required", None)
        for key, part in [*schema.pop("$defs", {}).items(), (name, schema)]:
            component = ResolvedComponent(key, ResolvedComponent.SCHEMA, part, key)
            self.registry.register_on_missing(component)
        return component.ref, "required" in schema

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        from thermoserver.api.refusals import RefusalSerializer

        refusal = self._get_response_for_code(RefusalSerializer, "400", ["application/json"])
        refusal["description"] = "Refused. A 400 names each bad field."
        bodies = super()._get_response_bodies(direction)
        for body in bodies.values():
            # Of the formats of a download, JSON is no opaque file.
            content = body.get("content", {})
            if any(form["schema"].get("format") == "binary" for form in content.values()):
                content["application/json"] = {"schema": {"type": "object"}}
        return bodies | {"4XX": refusal}

    def _map_serializer_field(self, field: Any, direction: Any, bypass_extensions: bool = False) -> Any:
        schema = super()._map_serializer_field(field, direction, bypass_extensions)
        # "Exactly one of anything and null" would shut null out.
        if schema and {} in schema.get("oneOf", ()):
            del schema["oneOf"]
        return schema

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Any:
        schema = super()._map_basic_serializer(serializer, direction)
        # A read-only field counts as always present, even if it says that it is not.
        for name, field in force_instance(serializer).fields.items():
            if field._kwargs.get("required") is False and name in schema.get("required", ()):
                schema["required"].remove(name)
        return schema


class _TokenScheme(OpenApiAuthenticationExtension):
    target_class = "thermoserver.accounts.tokens.TokenAuthentication"
    name = "token"
    priority = 1

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        description = "`Token` or `Bearer`, a blank, and a token from `thermoserver token NAME`. Or Basic's password."
        return {"type": "apiKey", "in": "header", "name": "Authorization", "description": description}

"""A configuration is its URL."""

from collections.abc import Mapping
from urllib.parse import urlencode

from django.urls import reverse

from configurator.assessment import Result


def link(
    route: str, parameters: Mapping[str, str | list[str]], changes: Mapping[str, str | None] | None = None
) -> str:
    """The route with these parameters; a change to None or nothing removes one."""
    values = {**parameters, **(changes or {})}
    query = urlencode({name: value for name, value in values.items() if value}, doseq=True, safe=",/")
    return f"{reverse(route)}?{query}" if query else reverse(route)


def result_link(route: str, result: Result) -> str:
    return link(route, {"code": result.code, **result.application.parameters})

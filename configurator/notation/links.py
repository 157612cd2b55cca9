"""A configuration is its URL."""

from collections.abc import Mapping
from typing import Protocol
from urllib.parse import urlencode

from django.urls import reverse


class _Parameters(Protocol):
    @property
    def parameters(self) -> Mapping[str, str]: ...


class Configured(Protocol):
    """A code with the application that it is checked against, as a `Result` is."""

    @property
    def code(self) -> str: ...

    @property
    def application(self) -> _Parameters: ...


def link(
    route: str, parameters: Mapping[str, str | list[str]], changes: Mapping[str, str | None] | None = None
) -> str:
    """The route with these parameters; a change to None or nothing removes one."""
    values = {**parameters, **(changes or {})}
    query = urlencode({name: value for name, value in values.items() if value}, doseq=True, safe=",/")
    return f"{reverse(route)}?{query}" if query else reverse(route)


def result_link(route: str, result: Configured) -> str:
    return link(route, {"code": result.code, **result.application.parameters})

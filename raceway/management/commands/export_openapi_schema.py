"""Ninja's own command, which Django finds only in an installed app."""

from ninja.management.commands.export_openapi_schema import Command

__all__ = ["Command"]

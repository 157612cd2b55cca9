import gc
import io
import os
import sys

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line


def main() -> None:
    """Run a management command; `raceway` and `manage.py` both start here."""
    gc.set_threshold(20_000)  # loading and migrating make many objects, and little garbage
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "raceway.settings")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # exports are UTF-8 in any locale
    try:
        from django.conf import settings

        settings.INSTALLED_APPS  # noqa: B018 (loads the settings, so that a bad one is named)
    except ImproperlyConfigured as error:
        sys.exit(f"raceway: {error}")
    execute_from_command_line(sys.argv)

"""Whether a server is running on this data folder, and which database a command is about to use."""

import fcntl
from typing import IO

from django.conf import settings
from django.db import connection


def _lock_file() -> IO[str]:
    return (settings.DATA_DIR / "serving.lock").open("w")


def as_server() -> IO[str]:
    """Holds for as long as the file stays open."""
    fcntl.flock(file := _lock_file(), fcntl.LOCK_SH)
    return file


def server_is_running() -> bool:
    with _lock_file() as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
    return False


def database_name() -> str:
    return f"{connection.display_name} database {connection.settings_dict['NAME']}"

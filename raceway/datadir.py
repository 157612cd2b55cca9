"""The folder that holds what one installation writes: the SQLite file and the secret key."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured


def prepare(checkout: Path | None) -> Path:
    if chosen := os.environ.get("RACEWAY_DATA_DIR"):
        folder = Path(chosen).expanduser().resolve()
    elif checkout:
        folder = checkout / ".data"
    else:
        folder = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "raceway"
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(
            f"Cannot make the data folder {folder}: {error.strerror}. Set RACEWAY_DATA_DIR to a writable one."
        ) from error
    return folder


def secret_key(folder: Path) -> str:
    """The installation's key, made on first use."""
    path = folder / "secret_key"
    if not path.exists():
        # Linking a finished file means that two first starts agree on one whole key.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()

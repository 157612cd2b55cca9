"""Migrating and loading take ten seconds, so that is done once and the SQLite file is copied."""

import fcntl
import hashlib
import shutil
import sqlite3
import tempfile
from contextlib import closing
from functools import cache
from pathlib import Path

from tests.raceway.server import run

ROOT = Path(__file__).parent.parent
# All that decides what a new installation holds.
_SOURCES = (
    "constraints.txt",
    "*/migrations/*.py",
    "catalog/data/*/*.csv",
    "catalog/shipped.py",
    "orders/accounts/roles.py",
)


@cache
def _template():
    sources = sorted(path for pattern in _SOURCES for path in ROOT.glob(pattern))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    (folder := ROOT / ".pytest_cache/databases").mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (path := folder / f"{digest}.sqlite3").exists():
            for outdated in folder.glob("*.sqlite3*"):
                outdated.unlink()
            with tempfile.TemporaryDirectory() as scratch:
                made = run(scratch, "export_table", "makers")
                assert made.returncode == 0, made.stderr
                with closing(sqlite3.connect(Path(scratch) / "raceway.sqlite3")) as database:
                    database.execute("VACUUM INTO ?", [str(folder / "draft.sqlite3")])
            (folder / "draft.sqlite3").rename(path)
    return path


def installed(data_dir, name="raceway.sqlite3"):
    """Gives the folder a migrated database with the shipped catalogue, and no users."""
    shutil.copyfile(_template(), data_dir / name)
    return data_dir


def refill(connection):
    with closing(sqlite3.connect(_template())) as source:
        source.backup(connection)

"""The real settings, on a scratch data folder."""

import atexit
import os
import shutil
import tempfile

os.environ["RACEWAY_DATA_DIR"] = tempfile.mkdtemp(prefix="raceway-tests-")
atexit.register(shutil.rmtree, os.environ["RACEWAY_DATA_DIR"], ignore_errors=True)

from raceway.settings import *  # noqa: E402, F403
from raceway.settings import DATA_DIR, DATABASES  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A scratch file, whatever DATABASE_URL says, so that
    # threads get connections of their own as they do in production.
    DATABASES["default"]["NAME"] = DATA_DIR / "raceway.sqlite3"
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
DATABASES["default"]["CONN_MAX_AGE"] = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

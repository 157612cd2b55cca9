import secrets
from urllib.parse import urlsplit

import psycopg
import pytest
from django.conf import settings

from tests.raceway.server import POSTGRESQL_URL


@pytest.fixture
def database():
    """Variables for a process of its own: an empty database of the kind that the tests run on."""
    if not POSTGRESQL_URL:
        yield {}
        return
    name, server = f"test_raceway_{secrets.token_hex(4)}", urlsplit(POSTGRESQL_URL)
    with psycopg.connect(server._replace(path="/postgres").geturl(), autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        yield {"DATABASE_URL": server._replace(path=f"/{name}").geturl(), "SECRET_KEY": settings.SECRET_KEY}
        admin.execute(f"DROP DATABASE {name} WITH (FORCE)")

import gc
import os
from contextlib import nullcontext

import pytest
from django.conf import settings as django_settings
from django.core.cache import caches
from django.db import connection
from django.template import Template
from django.test.utils import _TestState
from django.utils import translation
from hypothesis import HealthCheck, settings

from catalog import shipped, snapshot
from configurator.documents import pdf
from orders.accounts import roles
from tests import databases, pdfs
from tests.orders.support import person

_EMPTIES = pytest.StashKey()

# Derandomised: every run tries the same cases.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


# The usual threshold has Python search its many long-lived objects for cycles all the time.
gc.set_threshold(50_000, 5, 3)

if connection.vendor == "sqlite":

    @pytest.fixture(scope="session")
    def django_db_setup(django_test_environment):
        databases.installed(django_settings.DATA_DIR)

else:

    @pytest.fixture(scope="session")
    def django_db_setup(django_db_setup, django_db_blocker):
        with django_db_blocker.unblock():
            shipped.load()


@pytest.fixture(scope="session")
def catalogue(django_db_setup, django_db_blocker):
    """The shipped catalogue in memory. Sizing needs no database beyond this."""
    with django_db_blocker.unblock():
        return snapshot.current()


def pytest_collection_modifyitems(items):
    gc.freeze()  # all that is imported by now stays
    # pytest-django makes the test database only if some test asks for one by marker or by its own fixtures.
    if items and not any(item.get_closest_marker("django_db") for item in items):
        for item in [item for item in items if "catalogue" in getattr(item, "fixturenames", ())][:1]:
            item.add_marker("django_db")


@pytest.fixture(autouse=True)
def no_leftovers():
    """Cached datasheets and a request's language would otherwise reach the next test."""
    yield
    caches["datasheets"].clear()
    translation.deactivate()


@pytest.fixture(autouse=True)
def blank_pdfs(request, monkeypatch):
    if not request.node.get_closest_marker("real_pdfs"):
        monkeypatch.setattr(pdf, "render", pdfs.render_blank)


@pytest.fixture
def separate_workers(monkeypatch):
    """Threads then race as requests in two workers do, and do not take turns at one renderer."""
    monkeypatch.setattr(pdf, "reserved", nullcontext)


@pytest.fixture(autouse=True, scope="session")
def plain_templates(django_test_environment):
    """Django's test client would copy the context of each template on a page. No test reads those."""
    Template._render = _TestState.saved_data.template_render


@pytest.fixture
def sales(db):
    return person("engineer", roles.SALES)


@pytest.fixture
def committed(transactional_db, request, django_db_blocker):
    """For tests with threads or a live server, after which the database is emptied."""
    request.node.stash[_EMPTIES] = django_db_blocker


@pytest.fixture
def installed(tmp_path):
    """A data folder for processes, whose SQLite database is migrated and loaded."""
    return databases.installed(tmp_path)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_teardown(item, nextitem):
    """Whichever test this process takes next finds the catalogue again."""
    try:
        yield
    finally:
        if nextitem and _EMPTIES in item.stash:
            with item.stash[_EMPTIES].unblock():
                _refill()


def _refill():
    if connection.vendor == "sqlite":
        connection.ensure_connection()
        databases.refill(connection.connection)
    else:
        shipped.load()
        roles.create_groups()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"In CI no test may be skipped: {call.excinfo.value}"
    return report

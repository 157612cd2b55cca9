import os

import pytest
from django.core.cache import caches
from django.utils import translation
from hypothesis import HealthCheck, settings

from catalog import shipped, snapshot
from orders import roles
from tests.orders.support import person

# Derandomised: every run tries the same cases.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        shipped.load()


@pytest.fixture(scope="session")
def catalogue(django_db_setup, django_db_blocker):
    """The shipped catalogue in memory. Sizing needs no database beyond this."""
    with django_db_blocker.unblock():
        shipped.load()
        return snapshot.current()


def pytest_collection_modifyitems(items):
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


@pytest.fixture
def sales(db):
    return person("engineer", roles.SALES)


@pytest.fixture
def committed(transactional_db):
    """For tests with threads or a live server, after which the database is emptied."""
    shipped.load()
    roles.create_groups()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"In CI no test may be skipped: {call.excinfo.value}"
    return report

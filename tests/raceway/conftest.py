import pytest

from tests.raceway.server import scratch_database


@pytest.fixture
def database():
    with scratch_database() as variables:
        yield variables

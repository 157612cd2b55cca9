"""No input crashes a parser or makes it work without bound. The benchmarks time the same inputs."""

import cProfile
import math

import pytest
import schemathesis
from django.core import signals
from django.db import close_old_connections
from hypothesis import given, settings

from orders.models import ApiToken
from raceway.wsgi import application
from tests import fuzzing
from tests.helpers import KIT
from tests.orders.support import CONTACT, ordered, price_list

PARAMETERS_AT_ONCE = 14


def survive(parse, cases, *arguments, most_calls):
    outcomes = set()
    for case in cases:
        with cProfile.Profile() as profile:
            outcomes.add(parse(case, *arguments))
        assert sum(entry.callcount for entry in profile.getstats()) < most_calls, case[:300]
    assert outcomes == {True, False}


def test_order_codes(catalogue):
    fuzzing.try_code("RNG-1", catalogue)  # builds the look-up tables
    fuzzing.try_code("?", catalogue)
    survive(fuzzing.try_code, fuzzing.codes(catalogue, 1000), catalogue, most_calls=1_000_000)


def test_numbers():
    survive(fuzzing.try_number, fuzzing.numbers(3000), most_calls=20_000)


@pytest.mark.django_db
def test_tables(catalogue):
    price_list()
    fuzzing.try_table(f"part;amount\n{KIT};1\nRNG-1;1\n".encode(), catalogue)  # builds the look-up tables
    survive(fuzzing.try_table, fuzzing.tables(400), catalogue, most_calls=3_000_000)


@pytest.fixture
def api(db, settings, client):
    settings.RATE_LIMITS = {}
    description = client.get("/api/v1/openapi.json").json()
    # As Django's test client does: the test's transaction must outlive each request.
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield description
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


def operations(description, path):
    """The route with a few of its parameters at a time. Making up values for a hundred at once is slow."""
    ((method, whole),) = description["paths"][path].items()
    required = [parameter for parameter in whole["parameters"] if parameter["required"]]
    optional = [parameter for parameter in whole["parameters"] if not parameter["required"]]
    for first in range(0, len(optional) or 1, PARAMETERS_AT_ONCE):
        part = whole | {"parameters": required + optional[first : first + PARAMETERS_AT_ONCE]}
        schema = schemathesis.openapi.from_dict(description | {"paths": {path: {method: part}}})
        schema.app = application
        yield schema[path][method]


@pytest.mark.parametrize("mode", schemathesis.GenerationMode)
@pytest.mark.parametrize("name", ["select", "check", "alternatives", "enquiries", "orders"])
def test_schemathesis_finds_no_server_error(api, name, mode):
    parts = list(operations(api, f"/api/v1/{name}"))
    token, statuses = ApiToken(name="Test"), set()
    headers = {"Authorization": f"Bearer {token.renew()}"}
    token.save()
    if name == "orders":
        ordered()

    def send(case):
        response = case.call(headers=headers)
        assert response.status_code < 500, response.text
        statuses.add(response.status_code)

    def run(case):
        operation = case.operation
        send(case)
        # Random codes and addresses are refused at the door, so try each value beside good ones too.
        if name == "enquiries" and isinstance(case.body, dict):
            for key, value in case.body.items():
                send(operation.Case(body={**CONTACT, "lines": [{"code": KIT, "quantity": 1}], key: value}))
        elif name != "enquiries":
            good = (
                {}
                if name == "orders"
                else {"load": 2000, "stroke": 50} | ({"code": KIT} if name != "select" else {})
            )
            for key, value in list((case.query or {}).items())[:3]:
                send(operation.Case(query=good | {key: value}))

    for part in parts:
        given(part.as_strategy(mode))(
            settings(max_examples=math.ceil(40 / len(parts)))(lambda case: run(case))
        )()
    assert min(statuses) < 300 or mode == schemathesis.GenerationMode.NEGATIVE

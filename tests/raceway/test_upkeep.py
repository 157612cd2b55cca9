"""`raceway serve` sends the mail and tidies by itself."""

import json
import subprocess
import time
from collections import Counter

import pytest

from raceway import upkeep
from raceway.models import RateCount
from tests.orders.mail.server import mail_server
from tests.raceway.server import COMMAND, environment, eventually, serving


def enquire(server, number):
    enquiry = {"name": "N", "email": f"n{number}@example.com", "lines": [{"code": "PA32", "quantity": 1}]}
    assert server.get("/api/v1/enquiries", json.dumps(enquiry).encode())[0] == 201


def test_the_server_sends_mail_alone_and_beside_a_worker_none_goes_twice(tmp_path, installed, database):
    with mail_server() as smtp:
        smtp.acknowledge_after_s = 0.2
        variables = database | {
            "EMAIL_URL": f"smtp://127.0.0.1:{smtp.server_address[1]}",
            "DEFAULT_FROM_EMAIL": "sales@example.com",
        }
        with serving(tmp_path, arguments=("--workers", "2"), **variables) as server:
            enquire(server, 0)
            eventually(lambda: smtp.received)
            worker = subprocess.Popen(
                [COMMAND, "db_worker", "--no-startup-delay"], env=environment(tmp_path, **variables)
            )
            try:
                for number in range(1, 30):
                    enquire(server, number)
                eventually(lambda: len(smtp.received) >= 30)
            finally:
                worker.terminate()
                worker.wait(30)
    sent = Counter(address for mail in smtp.received for address in mail.recipients)
    assert sent == {f"n{number}@example.com": 1 for number in range(30)}


@pytest.mark.django_db
def test_it_tidies_once_a_day():
    keeper, start = upkeep.Upkeep(), time.monotonic()
    for hours, left in ((23, 1), (25, 0), (26, 1), (50, 0)):
        RateCount.objects.get_or_create(key="old", defaults={"hits": 1, "ends_at": 0})
        keeper.do_what_is_due(start + hours * 3600)
        assert RateCount.objects.count() == left, hours

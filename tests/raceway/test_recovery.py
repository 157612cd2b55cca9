"""Real server processes that start together, are killed, and lose their database."""

import json
import os
import re
import signal
import socket
import threading
from contextlib import suppress
from datetime import timedelta
from urllib.parse import urlsplit

import pytest
from django.core.management import call_command
from django.db import OperationalError
from django.utils import timezone

from catalog.models import Revision
from configurator.documents.side_process import SideProcess
from orders.models import BasketLine, Mail
from tests.helpers import KIT
from tests.messages import ROOT
from tests.orders.support import PASSWORD
from tests.raceway.server import POSTGRESQL_URL, run_quickly, serving


def shell(folder, database, code):
    done = run_quickly(folder, "shell", "--verbosity", "0", "--command", code, **database)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_two_servers_start_at_once_and_share_logins_and_counts(tmp_path, database):
    variables = database | {"RATE_LIMITS": "api=3/600"}
    # With PostgreSQL they have nothing in common but the database and the key.
    other = tmp_path / "other" if database else tmp_path
    other.mkdir(exist_ok=True)
    with serving(tmp_path, False, **variables) as one, serving(other, False, **variables) as two:
        assert one.wait()[0] == two.wait()[0] == 200
        (password,) = re.findall(r"password: (\S+)", one.log.read_text() + two.log.read_text())
        two.opener = one.opener
        one.submit("/account/login", username="admin", password=password)
        assert b"New quote" in two.get("/desk/quotes/")[1]
        statuses = [server.get(f"/api/v1/check?code={KIT}")[0] for server in (one, two, one, two)]
        assert statuses == [200, 200, 200, 429]


DRAFTS = """
from tests.orders.support import draft, person
person("engineer", "Sales engineers")
print([draft().pk for _ in range(12)])
"""
STATE = """
import json
print(json.dumps({
    "quotes": [
        [q.status, q.number, bool(q.document and bytes(q.document.content).rstrip().endswith(b"%%EOF")),
         q.events.filter(action="issued").count()]
        for q in Quote.objects.order_by("number")
    ],
    "mails": Mail.objects.count(), "documents": Document.objects.count(),
}))
"""


def test_a_killed_server_leaves_each_quote_whole_or_a_draft(tmp_path, installed, database):
    with serving(tmp_path, arguments=(), **database) as server:
        ids = json.loads(shell(tmp_path, database | {"PYTHONPATH": str(ROOT)}, DRAFTS))
        server.submit("/account/login", username="engineer", password=PASSWORD)
        some_done = threading.Semaphore(0)

        def issue(pk):
            with suppress(Exception):  # the connection ends in many ways
                server.submit(f"/desk/quotes/{pk}/issue")
            some_done.release()

        threads = [threading.Thread(target=issue, args=[pk]) for pk in ids]
        for thread in threads:
            thread.start()
        assert all(some_done.acquire(timeout=60) for _quote in range(2))
        os.killpg(server.process.pid, signal.SIGKILL)
        for thread in threads:
            thread.join()
    with serving(tmp_path, **database):
        state = json.loads(shell(tmp_path, database, STATE))
    issued = [quote for quote in state["quotes"] if quote != ["draft", "", False, 0]]
    assert 2 <= len(issued) < len(ids)
    assert [[status, int(number[-5:]), *rest] for status, number, *rest in issued] == [
        ["issued", number, True, 1] for number in range(1, len(issued) + 1)
    ]
    assert state["mails"] == state["documents"] == len(issued)


class Relay:
    """Stands between the site and the tests' PostgreSQL, so that the database can go away."""

    def __init__(self, url):
        self.target, self.up, self.sockets = urlsplit(url), True, []
        self.listener = socket.create_server(("127.0.0.1", 0))
        login = self.target.netloc.rpartition("@")[0]
        self.url = self.target._replace(netloc=f"{login}@127.0.0.1:{self.listener.getsockname()[1]}").geturl()
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with suppress(OSError):
            while True:
                near = self.listener.accept()[0]
                if not self.up:
                    near.close()
                    continue
                far = socket.create_connection((self.target.hostname, self.target.port or 5432))
                self.sockets += [near, far]
                for ends in ((near, far), (far, near)):
                    threading.Thread(target=self._pass_on, args=ends, daemon=True).start()

    def _pass_on(self, source, sink):
        with suppress(OSError):
            while chunk := source.recv(65536):
                sink.sendall(chunk)
            sink.shutdown(socket.SHUT_WR)

    def cut(self):
        self.up = False
        for end in self.sockets:
            with suppress(OSError), end:
                end.shutdown(socket.SHUT_RDWR)


if POSTGRESQL_URL:

    def test_the_site_recovers_by_itself_when_the_database_is_back(tmp_path, database):
        relay = Relay(database["DATABASE_URL"])
        paths = ["/healthz", "/?load=2000&stroke=50", f"/api/v1/check?code={KIT}"] * 8
        with relay.listener, serving(tmp_path, DATABASE_URL=relay.url) as server:
            assert {server.get(path)[0] for path in paths} == {200}
            relay.cut()
            assert {server.get(path)[0] for path in paths} == {503}
            relay.up = True
            assert {server.get(path)[0] for path in paths} == {200}


def test_health_follows_the_database(client, monkeypatch):
    def away():
        raise OperationalError

    monkeypatch.setattr(Revision, "current", away)
    assert client.get("/healthz").status_code == 503


def test_a_killed_pdf_process_is_replaced():
    side = SideProcess(warm_up=os.getpid)
    first = side.run(os.getpid)
    os.kill(first, signal.SIGKILL)
    assert side.run(os.getpid) not in (first, os.getpid())


@pytest.mark.django_db
def test_tidying_resumes_mail_and_drops_only_unreachable_baskets(
    client, mailoutbox, django_capture_on_commit_callbacks
):
    client.post("/basket/add", {"product": KIT, "quantity": 1})
    BasketLine.objects.create(visitor="gone", code="GD-2025", quantity=1)
    Mail.objects.create(to=["buyer@example.com"], subject="Interrupted", body="Text")
    long_ago = timezone.now() - timedelta(days=30)
    BasketLine.objects.update(added_at=long_ago)
    Mail.objects.update(created_at=long_ago)
    with django_capture_on_commit_callbacks(execute=True):
        call_command("tidy")
    assert [line.code for line in BasketLine.objects.all()] == [KIT]
    assert [mail.subject for mail in mailoutbox] == ["Interrupted"]

"""Requests that are too long, too slow, or hold what a database cannot."""

import json
import socket
import threading
import time
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlencode

import pytest

from configurator.intake import masses_and_forces, moves
from configurator.intake.forms import ApplicationForm
from raceway import server as limits
from tests.databases import installed
from tests.raceway.server import serving


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(installed(tmp_path_factory.mktemp("limits"))) as running:
        yield running


def connect(server):
    return socket.create_connection(("127.0.0.1", int(server.url.rpartition(":")[2])), timeout=60)


def test_the_longest_configuration_is_well_within_the_limit(catalogue):
    fields = ApplicationForm(
        dict.fromkeys([*masses_and_forces.ALL_FIRST_FIELDS, *moves.ALL_FIRST_FIELDS], ""), catalogue
    ).fields
    assert len(urlencode(dict.fromkeys(fields, "-12.345,678901 m/s²"))) < limits.LONGEST_LINE * 0.75


def test_an_endless_request_is_answered_before_it_ends(server):
    for start, answer in (
        (b"GET /?load=", b"414"),
        (b"GET /api/v1/select?load=", b'{"detail": "This request is too long."}'),
        (b"GET / HTTP/1.1\r\nCookie: ", b"431"),
    ):
        with connect(server) as client:
            client.sendall(start + b"1" * 200_000)
            assert answer in client.makefile("rb").read()


def test_half_sent_requests_do_not_block_the_site_for_good(server):
    with ExitStack() as stack:
        stalled = [stack.enter_context(connect(server)) for _thread in range(16)]
        for client in stalled[1:]:
            client.sendall(b"GET / HTTP/1.1\r\nHost: local")
        stalled[0].sendall(
            b"POST /api/v1/enquiries HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\n{"
        )
        assert server.get("/healthz")[0] == 200
        assert {client.recv(100) for client in stalled} == {b""}


def test_a_trickle_uses_up_the_same_patience(monkeypatch):
    monkeypatch.setattr(limits, "PATIENCE_S", 0.3)
    near, far = socket.socketpair()

    def trickle():
        with far, pytest.raises(BrokenPipeError):
            for _byte in range(200):
                far.send(b"x")
                time.sleep(0.05)

    (thread := threading.Thread(target=trickle)).start()
    with limits._Guarded(fileno=near.detach()) as guarded, pytest.raises(ConnectionResetError):
        guarded.expect_request()
        while guarded.recv(10):
            pass
    thread.join()


def test_a_range_is_not_compressed(server):
    status, content = server.get(
        "/static/raceway/site.css", Range="bytes=0-999", **{"Accept-Encoding": "gzip"}
    )
    assert (status, content) == (206, server.get("/static/raceway/site.css")[1][:1000])


@pytest.mark.skipif(not Path("/proc/self/maps").exists(), reason="It reads Linux's list of loaded libraries.")
def test_only_the_pdf_process_loads_pango(server):
    def with_pango(pid):
        return "libpango" in Path(f"/proc/{pid}/maps").read_text()

    def children(pid):
        return [
            child
            for file in Path(f"/proc/{pid}/task").glob("*/children")
            for child in file.read_text().split()
        ]

    assert server.get("/datasheet.pdf?code=PA32")[0] == 200
    forked = [server.process.pid, *children(server.process.pid)]
    assert not any(map(with_pango, forked))
    assert any(with_pango(side) for worker in forked[1:] for side in children(worker))


@pytest.mark.django_db
@pytest.mark.parametrize("character", ["\ud800", "\0"])
def test_no_text_of_an_enquiry_can_upset_the_database(client, character):
    line = {"code": "PA32", "quantity": 1}
    enquiry = {"name": "N", "email": "n@example.com", "lines": [line]}
    texts = dict.fromkeys(("name", "company", "phone", "address", "message"), f"a{character}")
    lines = [
        {"code": character},
        {"reference": character},
        {"parameters": {character: character, "load": character}},
    ]
    for change in (
        *({name: text} for name, text in texts.items()),
        *({"lines": [line | more]} for more in lines),
    ):
        response = client.post("/api/v1/enquiries", json.dumps(enquiry | change), "application/json")
        assert response.status_code in (201, 422), change
    body = json.dumps(enquiry | {"email": f"n@exa{character}mple.com"})
    assert client.post("/api/v1/enquiries", body, "application/json").json()["detail"][0]["field"] == "email"


@pytest.mark.parametrize(
    "path", ["change/?table=%00", "change/?author=%00", "rail/?designation=%00", "rail/%00/history/"]
)
def test_a_null_character_in_the_admin_is_a_bad_request(admin_client, path):
    assert admin_client.get(f"/admin/catalog/{path}").status_code == 400

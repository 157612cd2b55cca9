import json
import socket

from tests.helpers import KIT
from tests.raceway.server import run, serving


def test_a_first_start_serves_and_a_restart_keeps_an_admins_edit(tmp_path):
    def rating(server):
        return json.loads(server.get(f"/api/v1/check?code={KIT}")[1])["c_dyn_n"]

    with serving(tmp_path, arguments=()) as server:
        assert "password:" in server.log.read_text()
        assert server.get("/static/raceway/site.css")[0] == 200
        assert server.get(f"/datasheet.pdf?code={KIT}")[1].startswith(b"%PDF")
        assert b"at most 120 characters" in server.get(f"/?code={'R' * 10_000}")[1]
        assert {rating(server) for _request in range(6)} == {11_775}
        edit = f"from catalog.models import Kit; Kit.objects.filter(designation='{KIT}').update(c_dyn_n=9000)"
        assert run(tmp_path, "shell", "-c", edit).returncode == 0
        assert {rating(server) for _request in range(6)} == {9000}
    key = (tmp_path / "secret_key").read_text()
    with serving(tmp_path) as server:
        assert "password:" not in server.log.read_text()
        assert rating(server) == 9000
    assert (tmp_path / "secret_key").read_text() == key


def test_a_busy_port_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        finished = run(tmp_path, "serve", PORT=str(busy.getsockname()[1]))
    assert finished.returncode == 1
    assert "Set PORT to a free one" in finished.stderr


def test_a_bad_database_url_is_named(tmp_path):
    finished = run(tmp_path, "serve", DATABASE_URL="oracle")
    assert finished.stderr.startswith("raceway: DATABASE_URL must start with postgres://")

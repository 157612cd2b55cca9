import logging
import re
import secrets
from pathlib import Path

import pytest
import yaml
from django.db import OperationalError, connection
from django.test import Client

from catalog import snapshot
from configurator.documents import pdf
from raceway.logs import Redacting
from tests.helpers import KIT, Html
from tests.orders.support import issued, person
from tests.raceway.server import run, serving

ROOT = Path(__file__).parents[2]
PRODUCTION = {
    "RACEWAY_PRODUCTION": "1",
    "SITE_URL": "https://guides.example.com",
    "SECRET_KEY": secrets.token_hex(32),
}


def test_the_deployment_check_is_clean(tmp_path):
    checked = run(tmp_path, "check", "--deploy", **PRODUCTION)
    assert (checked.stdout.strip(), checked.stderr) == ("System check identified no issues (0 silenced).", "")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("SITE_URL", "http://a.example"),
        ("SITE_URL", "a.example"),
        ("SECRET_KEY", ""),
        ("DEBUG", "1"),
        ("TRUSTED_PROXIES", "yes"),
        ("RACEWAY_PRODUCTION", "production"),
        ("TIME_ZONE", "Berlin"),
        ("DATABASE_URL", "postgres://user:Se#cret@127.0.0.1/raceway"),
        ("EMAIL_URL", "smtp+tls://"),
        ("EMAIL_URL", "smtp+ssl://mail.example.com:587"),
        ("DEFAULT_FROM_EMAIL", "Sales <nobody>"),
        ("EMAIL_URL", "smtp://user:Se/cret@127.0.0.1:25"),
    ],
)
def test_an_unsafe_or_unreadable_setting_stops_the_start_by_name(tmp_path, name, value):
    refused = run(tmp_path, "check", **PRODUCTION | {name: value})
    assert refused.returncode == 1
    assert re.fullmatch(f"raceway: .*{name}.*\n", refused.stderr)


def test_a_secret_key_may_start_with_a_dollar(tmp_path):
    key = f"${PRODUCTION['SECRET_KEY']}"
    show = "from django.conf import settings; print(settings.SECRET_KEY)"
    assert run(tmp_path, "shell", "-v0", "-c", show, **PRODUCTION | {"SECRET_KEY": key}).stdout.strip() == key


def test_commands_that_make_no_sense_here_say_why(tmp_path):
    assert "production mode refuses it" in run(tmp_path, "demo", **PRODUCTION).stderr
    assert "needs EMAIL_URL" in run(tmp_path, "db_worker", **PRODUCTION).stderr


def test_behind_a_proxy_the_site_works_and_its_log_holds_no_password(tmp_path, installed):
    with serving(tmp_path, **PRODUCTION) as server:
        proxied = {"Host": "guides.example.com", "X-Forwarded-Proto": "https"}
        assert b"https://guides.example.com/?" in server.get(f"/api/v1/check?code={KIT}", **proxied)[1]
        assert server.get("/", **proxied | {"Host": "other.example"})[0] == 400
        assert server.get("/healthz", Host="192.0.2.7")[0] == 200
    assert "EMAIL_URL is not set" in server.log.read_text()
    password = tmp_path / "admin_password"
    assert password.stat().st_mode & 0o777 == 0o600
    assert password.read_text().strip() not in server.log.read_text()


@pytest.mark.django_db
@pytest.mark.parametrize("path", ["/", "/admin/login/", "/api/v1/docs", "/nowhere"])
def test_pages_allow_only_the_sites_own_scripts_and_styles(client, path):
    policy = client.get(path)["Content-Security-Policy"]
    assert {"default-src 'none'", "script-src 'self'", "style-src 'self'"} <= set(policy.split("; "))


@pytest.mark.django_db
def test_each_refusal_has_a_page_of_the_sites_own(client):
    for response, status, title in (
        (client.get("/nowhere"), 404, "There is no such page"),
        (person("buyer").get("/desk/"), 403, "No access"),
        (Client(enforce_csrf_checks=True).post("/basket/add"), 403, "This form has expired"),
    ):
        assert response.status_code == status
        assert all(words in Html(response).text() for words in (title, "Catalogue"))
    assert client.get("/api/v1/nowhere").json() == {"detail": "There is no such page."}


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("error", "status"), [(KeyError("inner detail"), 500), (OperationalError(), 503), (pdf.BusyError(), 503)]
)
def test_a_failure_gets_a_page_that_needs_no_database(monkeypatch, django_assert_num_queries, error, status):
    def fail():
        raise error

    monkeypatch.setattr(snapshot, "current", fail)
    with django_assert_num_queries(0):
        response = Client(raise_request_exception=False).get("/")
    assert (response.status_code, "Retry-After" in response) == (status, status == 503)
    assert "Back to the configurator" in Html(response).text()
    assert b"inner detail" not in response.content


@pytest.mark.django_db
def test_a_missing_page_stays_a_404_while_the_database_is_away():
    def away(*query):
        raise OperationalError

    buyer = person("buyer")
    with connection.execute_wrapper(away):
        assert buyer.get("/nowhere").status_code == 404


@pytest.mark.django_db
def test_the_log_of_a_failure_holds_no_token(monkeypatch, caplog, settings):
    quote = issued()
    monkeypatch.setattr("orders.views.documents._quote_page", None)
    Client(raise_request_exception=False).get(quote.get_absolute_url())
    (record,) = caplog.records
    assert quote.token in record.getMessage()
    (console,) = [handler for handler in logging.root.handlers if handler.name == "console"]
    assert "Internal Server Error: /quotes/…/" in console.format(record)
    assert quote.token not in console.format(record)


@pytest.mark.parametrize(
    "line",
    [
        "/account/reset/MQ/SECRET-0123456789/",
        "/account/verify/SECRET:0123456789",
        "GET /orders/SECRET0123456789/order.pdf",
        "Authorization: Bearer SECRET",
        "postgres://raceway:SECRET@db/raceway",
        "host=db password=SECRET",
    ],
)
def test_other_secrets_are_kept_out_too(line):
    assert "SECRET" not in Redacting().format(logging.makeLogRecord({"msg": line}))


def test_the_containers_are_checked_run_unprivileged_and_hold_no_secret():
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    required = set(re.findall(r"^(\w+)=$", (ROOT / ".env.example").read_text(), re.MULTILINE))
    for service in services.values():
        assert service["healthcheck"]["test"]
        assert service["volumes"]
        for name, value in service["environment"].items():
            if re.search("PASSWORD|SECRET|EMAIL_URL", name):
                assert re.match(r"\$\{(\w+):\?", value)[1] in required
    assert re.findall(r"^USER (.*)", (ROOT / "Dockerfile").read_text(), re.MULTILINE) == ["10001"]

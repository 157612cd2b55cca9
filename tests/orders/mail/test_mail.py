import os
import signal
import sqlite3
import subprocess
from contextlib import closing
from datetime import timedelta
from email import message_from_bytes, policy

import pytest
from django.core.management import CommandError, call_command
from django.db import OperationalError, transaction
from django.test import Client
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from orders.mail import sending, transport
from orders.models import Company, Enquiry, Mail
from orders.services import quotes
from raceway import environment
from tests import databases
from tests.helpers import Html
from tests.orders.mail.server import mail_server, self_signed
from tests.orders.support import SALES, issued, ordered
from tests.raceway.server import COMMAND, eventually, free_port, run, run_quickly
from tests.raceway.server import environment as process_environment

QUEUE_ONE = (
    "from orders.mail import sending; sending.queue('verify', {'url': 'the-link'}, ['buyer@example.com'])"
)
ONE, OTHER = "one@example.com", "other@example.com"


@pytest.fixture
def use(settings, db):
    """Points the site at a mail server, with a queue that only the test works off."""

    def point_at(url):
        for name, value in environment.mail_server(url).items():
            setattr(settings, name, value)
        settings.TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}

    return point_at


@pytest.fixture
def server(use):
    with mail_server() as running:
        use(f"smtp://127.0.0.1:{running.port}")
        yield running


def work_off():
    """Runs what is planned, whenever it is due. Returns the latest e-mail."""
    for task in list(DBTaskResult.objects.filter(status="READY")):
        task.claim("test")
        sending.send.call(*task.args_kwargs["args"])
    return Mail.objects.latest("id")


def attempt(*to, **options):
    sending.queue("verify", {"url": "the-link"}, to, **options)
    return work_off()


def planned():
    return DBTaskResult.objects.filter(status="READY").count()


def complaint():
    try:
        call_command("check_worker")
    except CommandError as error:
        return str(error)
    return ""


def sql(folder, statement):
    with closing(sqlite3.connect(folder / "raceway.sqlite3", timeout=30)) as database, database:
        return database.execute(statement).fetchall()


def test_nothing_is_sent_for_a_change_that_is_rolled_back(committed, mailoutbox):
    with pytest.raises(ZeroDivisionError), transaction.atomic():
        sending.queue("verify", {"url": "x"}, ["buyer@example.com"])
        raise ZeroDivisionError
    assert (mailoutbox, Mail.objects.count()) == ([], 0)
    with transaction.atomic():
        sending.queue("verify", {"url": "x"}, ["buyer@example.com"])
        assert mailoutbox == []
    assert len(mailoutbox) == 1


def test_mail_lands_in_the_data_folder_or_waits_for_the_mail_server(tmp_path, installed):
    run_quickly(tmp_path, "shell", "-c", QUEUE_ONE)
    (file,) = (tmp_path / "mail").iterdir()
    assert "the-link" in file.read_text()

    port = free_port()
    smtp = {"EMAIL_URL": f"smtp://127.0.0.1:{port}"}
    run_quickly(tmp_path, "shell", "-c", QUEUE_ONE, **smtp)
    run(tmp_path, "db_worker", "--batch", "--no-startup-delay", **smtp)
    state = "SELECT attempts, sent_at IS NOT NULL, error LIKE '%refused%' FROM orders_mail WHERE id = 2"
    assert sql(tmp_path, state) == [(1, 0, 1)]
    with mail_server(port) as server:
        sql(tmp_path, "UPDATE django_tasks_database_dbtaskresult SET run_after = '2000-01-01 00:00:00'")
        run(tmp_path, "db_worker", "--batch", "--no-startup-delay", **smtp)
    assert [b"the-link" in message.content for message in server.received] == [True]
    assert sql(tmp_path, state) == [(2, 1, 0)]


def test_a_worker_waits_for_its_database_and_resumes_what_a_killed_one_left(tmp_path):
    log = tmp_path / "worker.log"
    with mail_server() as server, log.open("w") as output:
        smtp = {"EMAIL_URL": f"smtp://127.0.0.1:{server.port}"}

        def worker():
            command = [COMMAND, "db_worker", "--no-startup-delay"]
            return subprocess.Popen(command, env=process_environment(tmp_path, **smtp), stderr=output)

        server.may_greet.clear()
        first = worker()
        try:
            eventually(lambda: "Waiting for the database" in log.read_text())
            with closing(sqlite3.connect(tmp_path / "raceway.sqlite3", timeout=30)) as empty:
                databases.refill(empty)
            run_quickly(tmp_path, "shell", "-c", QUEUE_ONE, **smtp)
            eventually(lambda: sql(tmp_path, "SELECT attempts FROM orders_mail") == [(1,)])
        finally:
            os.kill(first.pid, signal.SIGKILL)
            first.wait()
        server.may_greet.set()
        sql(tmp_path, "UPDATE orders_mail SET claimed_until = '2000-01-01', created_at = '2000-01-01'")
        second = worker()
        try:
            eventually(lambda: sql(tmp_path, "SELECT sent_at FROM orders_mail") != [(None,)])
        finally:
            second.terminate()
            second.wait()
    assert len(server.received) == 1


def test_domains_are_encoded_by_idna_2008(server):
    Company.objects.create(pk=1, name="Müller, Söhne & Töchter " * 5, email="verkauf@müller-maße.example")
    assert attempt("einkauf@groß-maschinenbau.example").sent_at
    (sent,) = server.received
    buyer = f"einkauf@xn--{'groß-maschinenbau'.encode('punycode').decode()}.example"
    seller = f"verkauf@xn--{'müller-maße'.encode('punycode').decode()}.example"
    headers = message_from_bytes(sent.content, policy=policy.default)
    assert (sent.sender, sent.recipients) == (seller, [buyer])
    assert [headers[name].addresses[0].addr_spec for name in ("From", "To", "Reply-To")] == [
        seller,
        buyer,
        seller,
    ]


@pytest.mark.parametrize("sender", ["Führungen, Inc. <a@example.com>", '"Führungen, Inc." <a@example.com>'])
def test_a_senders_name_may_hold_a_comma(server, settings, sender):
    settings.DEFAULT_FROM_EMAIL = sender
    attempt(ONE)
    (shown,) = message_from_bytes(server.received[0].content, policy=policy.default)["From"].addresses
    assert (shown.display_name, shown.addr_spec) == ("Führungen, Inc.", "a@example.com")


@pytest.mark.parametrize("mechanism", ["PLAIN", "LOGIN"])
def test_a_password_may_hold_an_umlaut_and_a_failed_login_is_tried_again(server, use, mechanism):
    server.mechanism, server.login = mechanism, ("user", "other")
    use(f"smtp://user:gehe%C3%AFm@127.0.0.1:{server.port}")
    assert ("535" in attempt(ONE).error, planned(), "535" in complaint()) == (True, 1, True)
    server.login = "user", "geheïm"
    assert (bool(work_off().sent_at), complaint()) == (True, "")


def test_smtps_means_tls_from_the_first_byte(use, tmp_path, monkeypatch):
    context, certificate = self_signed(tmp_path)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    with mail_server(tls=context) as server:
        use(f"smtps://localhost:{server.port}")
        assert attempt(ONE).sent_at


@pytest.mark.parametrize(
    ("url", "implicit", "starttls"),
    [("smtps://m:465", 1, 0), ("smtps://m", 1, 0), ("smtp+tls://m:465", 1, 0), ("smtps://m:587", 0, 1)],
)
def test_the_port_decides_the_kind_of_tls(url, implicit, starttls):
    found = environment.mail_server(url)
    assert (found.get("EMAIL_USE_SSL", 0), found.get("EMAIL_USE_TLS", 0)) == (implicit, starttls)


@pytest.mark.parametrize(
    ("step", "code", "again"),
    [(ONE, 550, 0), ("DATA", 554, 0), (ONE, 450, 1), ("DATA", 451, 1), ("MAIL", 530, 1)],
)
def test_only_a_refusal_for_good_ends_the_attempts(server, step, code, again):
    server.replies[step] = code
    failed = attempt(ONE)
    assert (failed.sent_at, failed.given_up_at is None, planned()) == (None, again, again)
    assert f"{ONE}: {code}" in complaint()


@pytest.mark.parametrize(
    "reply",
    [
        "530 5.7.0 Must issue a STARTTLS command first",
        "554 5.7.1 <one@example.com>: Relay access denied",
        "553 5.7.1 <a@b.example>: Sender address rejected: not logged in",
        "550 5.1.7 <a@b.example>: Sender address rejected: undeliverable address",
        "550 5.1.8 <a@b.example>: Sender address rejected: Domain not found",
        "504 5.5.2 <raceway@localhost>: Sender address rejected: need fully-qualified address",
        "504 5.5.2 <host>: Helo command rejected: need fully-qualified hostname",
        "550 relay not permitted",
        "552 5.5.3 Too many recipients",
    ],
)
def test_a_fault_of_the_settings_that_is_told_at_the_recipient_is_tried_again(server, reply):
    server.replies[ONE] = reply
    assert attempt(ONE).given_up_at is None
    server.replies.clear()
    assert work_off().sent_at is not None


@pytest.mark.parametrize(
    "reply",
    [
        "550 5.1.1 <one@example.com>: Recipient address rejected: User unknown in relay recipient table",
        "550 5.1.1 <sender@relay.example>: no such user",
    ],
)
def test_an_unknown_recipient_is_given_up_whatever_words_the_reply_has(server, reply):
    server.replies[ONE] = reply
    assert attempt(ONE).given_up_at is not None


def test_a_name_that_looks_encoded_arrives_as_it_was_typed(server, settings):
    settings.DEFAULT_FROM_EMAIL, name = "", "=?utf-8?b?RXZpbA==?="
    Company.objects.create(pk=1, name=name, email="sales@example.com")
    sending.queue("sales_enquiry", {"enquiry": Enquiry.objects.create(company=name)}, [ONE])
    work_off()
    message = message_from_bytes(server.received[0].content, policy=policy.default)
    assert name in message["Subject"]
    assert message["From"].addresses[0].display_name == name


def test_each_recipient_gets_it_once(server):
    server.replies |= {OTHER: 450, "gone@example.com": 550}
    assert attempt(ONE, OTHER, "gone@example.com").sent_at is None
    server.replies.clear()
    finished = work_off()
    assert [sent.recipients for sent in server.received] == [[ONE], [OTHER]]
    assert (finished.lacking, finished.error[:21], planned()) == (
        ["gone@example.com"],
        "gone@example.com: 550",
        0,
    )


def test_a_slow_acknowledgement_or_a_rude_goodbye_sends_nothing_twice(server, settings):
    settings.EMAIL_TIMEOUT, server.acknowledge_after_s, server.replies["QUIT"] = 1, 1.5, None
    assert (bool(attempt(ONE).sent_at), len(server.received), planned()) == (True, 1, 0)


def test_any_error_is_recorded(server, monkeypatch):
    monkeypatch.setattr(transport, "_message", lambda *arguments: 1 / 0)
    assert (attempt(ONE).attempts, planned()) == (1, 1)
    assert "division by zero" in complaint()


def test_an_address_that_cannot_be_encoded_spoils_it_for_nobody_else(server):
    failed = attempt("a@☃.example", ONE, reply_to="b@☃.example")
    assert (failed.delivered, failed.refused) == ([ONE], ["a@☃.example"])


def test_the_outcome_is_stored_once_the_database_is_back(server, monkeypatch):
    store, outages = sending._store, [OperationalError("database is locked")]

    def flaky(sent):
        if outages:
            raise outages.pop()
        store(sent)

    monkeypatch.setattr(sending, "_store", flaky)
    monkeypatch.setattr(sending.time, "sleep", lambda seconds: None)
    monkeypatch.setattr(sending, "connection", type("Connection", (), {"close": lambda: None}))
    assert (bool(attempt(ONE).sent_at), len(server.received), outages) == (True, 1, [])


def test_mail_that_another_worker_is_sending_is_left_alone(server):
    sending.queue("verify", {"url": "x"}, [ONE])
    now = timezone.now()
    Mail.objects.update(claimed_until=now + sending.CLAIM, created_at=now - timedelta(hours=1), attempts=1)
    work_off()
    sending.resume_interrupted()
    assert (server.received, planned(), complaint()) == ([], 0, "")
    Mail.objects.update(claimed_until=now - timedelta(minutes=6))
    assert "overdue: 1" in complaint()
    sending.resume_interrupted()
    sending.resume_interrupted()
    assert planned() == 1


@pytest.mark.parametrize(("make", "pages"), [(issued, "quotes"), (ordered, "orders")])
def test_the_desk_shows_failed_mail_and_sends_it_again(server, sales, make, pages):
    server.replies["buyer@example.com"] = 550
    document = make()
    failed = work_off() and document.mails.filter(document=document.document).get()
    for path in (f"/desk/{pages}/", f"/desk/{pages}/{document.pk}/"):
        assert f"{document}” has not reached buyer@example.com" in Html(sales.get(path)).text("failed-mails")
    assert "550" in Html(sales.get(f"/desk/mails/{failed.pk}/")).text()
    sales.post(f"/desk/mails/{failed.pk}/", {"to": OTHER})
    work_off()
    assert (server.received[-1].recipients, b"application/pdf" in server.received[-1].content) == (
        [OTHER],
        True,
    )
    page = Html(sales.get(f"/desk/{pages}/{document.pk}/"))
    assert (page.text("failed-mails"), "E-mail sent again" in page.text()) == ("", True)
    assert OTHER not in Html(Client().get(document.get_absolute_url())).text()


def test_the_desk_cannot_redirect_an_accounts_mail(server, sales):
    server.replies[ONE] = 550
    assert sales.post(f"/desk/mails/{attempt(ONE).pk}/", {"to": OTHER}).status_code == 404


def test_the_offer_of_a_withdrawn_quote_is_not_sent_again(server, sales):
    server.replies["buyer@example.com"] = 550
    quote = issued()
    failed = work_off()
    quotes.withdraw(quote.pk, SALES, "")
    assert (
        "not sent again" in Html(sales.post(f"/desk/mails/{failed.pk}/", {"to": OTHER}, follow=True)).text()
    )

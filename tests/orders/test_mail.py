import socketserver
import sqlite3
import threading
from contextlib import closing

import pytest
from django.db import transaction

from orders import mail
from orders.models import Mail
from tests.raceway.server import free_port, run

QUEUE_ONE = "from orders import mail; mail.queue('verify', {'url': 'the-link'}, ['buyer@example.com'])"


class MailServer(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                self.server.received.append(b"".join(iter(self.rfile.readline, b".\r\n")))
            self.wfile.write(b"221 bye\r\n" if line.upper().startswith(b"QUIT") else b"250 ok\r\n")


def test_nothing_is_sent_for_a_change_that_is_rolled_back(committed, mailoutbox):
    with pytest.raises(ZeroDivisionError), transaction.atomic():
        mail.queue("verify", {"url": "x"}, ["buyer@example.com"])
        raise ZeroDivisionError
    assert (mailoutbox, Mail.objects.count()) == ([], 0)
    with transaction.atomic():
        mail.queue("verify", {"url": "x"}, ["buyer@example.com"])
        assert mailoutbox == []
    assert len(mailoutbox) == 1


def test_mail_lands_in_the_data_folder_or_waits_for_the_mail_server(tmp_path):
    def sql(statement):
        with closing(sqlite3.connect(tmp_path / "raceway.sqlite3")) as database, database:
            return database.execute(statement).fetchall()

    run(tmp_path, "migrate")
    run(tmp_path, "shell", "-c", QUEUE_ONE)
    (file,) = (tmp_path / "mail").iterdir()
    assert "the-link" in file.read_text()

    port = free_port()
    smtp = {"EMAIL_URL": f"smtp://127.0.0.1:{port}"}
    run(tmp_path, "shell", "-c", QUEUE_ONE, **smtp)
    run(tmp_path, "db_worker", "--batch", "--no-startup-delay", **smtp)
    assert sql("SELECT attempts, sent_at, error LIKE '%refused%' FROM orders_mail WHERE id = 2") == [
        (1, None, 1)
    ]
    with socketserver.TCPServer(("127.0.0.1", port), MailServer) as server:
        server.received = []
        threading.Thread(target=server.serve_forever).start()
        sql("UPDATE django_tasks_database_dbtaskresult SET run_after = '2000-01-01 00:00:00'")
        run(tmp_path, "db_worker", "--batch", "--no-startup-delay", **smtp)
        server.shutdown()
    assert [b"the-link" in message for message in server.received] == [True]
    assert sql("SELECT attempts, sent_at IS NOT NULL FROM orders_mail WHERE id = 2") == [(2, 1)]

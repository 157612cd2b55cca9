"""At 23:30 UTC on New Year's Eve, it is next year in Berlin."""

import io
import json
import zipfile
from datetime import UTC, date, datetime

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from orders.accounts import data_export, personal_data
from orders.documents import exports
from orders.models import Mail
from orders.services import fulfilment
from tests.orders.support import CONTACT, SALES, ordered

pytestmark = pytest.mark.django_db


@pytest.fixture
def order(settings, monkeypatch):
    settings.TIME_ZONE = "Europe/Berlin"

    class AnyDatetime(type):
        def __instancecheck__(cls, value):
            return isinstance(value, datetime)

    class Stopped(metaclass=AnyDatetime):
        @staticmethod
        def now(tz):
            return datetime(2030, 12, 31, 23, 30, tzinfo=UTC)

    monkeypatch.setattr(timezone, "datetime", Stopped)
    made = ordered()
    fulfilment.confirm(made.pk, SALES)
    fulfilment.ship(made.pk, SALES)
    made.refresh_from_db()
    return made


def test_numbers_and_validity_go_by_the_local_day(order):
    assert "2031" in order.number
    assert "2031" in order.quote.number
    assert order.quote.valid_until == date(2031, 1, 31)


def test_no_export_or_mail_has_the_day_before(order):
    sheets = load_workbook(io.BytesIO(exports.as_xlsx(order)))
    archive = zipfile.ZipFile(io.BytesIO(data_export.archive(personal_data.of_address(CONTACT["email"]))))
    exported = [
        exports.as_csv(order).decode(),
        str([list(sheet.values) for sheet in sheets]),
        str(json.loads(archive.read("data.json"))["orders"]),
    ]
    assert ["2031-01-01" in text for text in exported] == [True] * 3
    assert not [text for text in (*exported, *(mail.body for mail in Mail.objects.all())) if "2030" in text]

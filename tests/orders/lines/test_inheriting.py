"""A set that stands beside a line, or in its place, has to do that line's job."""

import pytest

from orders.lines.items import RequestedLine
from orders.services import RefusedError, drafts, quotes, review
from tests.helpers import KIT
from tests.orders.support import SALES, draft, product, resolve

pytestmark = pytest.mark.django_db
JOB = {"load": "500", "stroke": "50"}
TOO_SHORT = "RNG-4050x6KRE-ACC"


def alternative(code, **parameters):
    line = product(code, 1, "10", **parameters)
    line.role = "alternative"
    return line


def test_an_alternative_with_too_little_stroke_fails_and_cannot_be_issued():
    assert resolve(TOO_SHORT).guide.max_stroke_mm < 50
    quote = draft(product(KIT, 1, "10", **JOB), alternative(TOO_SHORT))
    second = quote.lines.all()[1]
    assert (second.parameters, second.status) == (JOB, "fail")
    with pytest.raises(RefusedError, match=r"Line 2 fails.*Stroke 50 mm"):
        quotes.issue(quote.pk, quote.version, SALES)


@pytest.mark.parametrize("replace", [False, True])
def test_a_set_from_the_configurator_inherits_too(replace):
    quote = draft(product(KIT, 1, "10", **JOB))
    bare = RequestedLine.from_result(resolve(TOO_SHORT), 1)
    drafts.put(quote.pk, bare, SALES, quote.lines.get().pk, replace)
    new = quote.lines.get(code=TOO_SHORT)
    assert (new.parameters, new.status) == (JOB, "fail")


def test_a_single_part_inherits_nothing():
    quote = draft(product(KIT, 1, "10", **JOB), alternative("PA32"))
    assert quote.lines.all()[1].parameters == {}


def test_an_alternative_that_was_sized_for_an_easier_job_is_doubted():
    quote = draft(product(KIT, 1, "10", **JOB), alternative(TOO_SHORT, load="100", stroke="20"))
    lines = list(quote.lines.all())
    assert lines[1].status == "ok"
    assert any("sized for another job than line 1" in str(doubt) for doubt in review.doubts(quote, lines))

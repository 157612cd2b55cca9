"""What a customer asks for in a list or in the text of a mail. Nothing that they list is left out."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.snapshot import Catalogue
from catalog.spreadsheets import csv_bytes
from catalog.transfer.reader import TOTALS, plain
from orders import parts_list
from orders.lines.items import RequestedLine
from orders.models.base import MOST_PIECES
from orders.parts_list import counting, sentences
from orders.parts_list.layout import PAIRS, SETS
from orders.parts_list.rows import Checked

LONGEST_TEXT = 200_000
_LONGEST_DESCRIPTION = 300
_POSITION = re.compile(r"\A[\s>]*Pos(?:ition|\.)?\s*\d{1,3}[.):]?\s+", re.IGNORECASE)
_BULLET = re.compile(r"\A[\s>]*(?:[-–•*]\s+|\d{1,3}[.):]\s+)?")
_COUNTED = re.compile(rf"\A(?P<count>\d{{1,6}})(?:x| (?:{'|'.join((*SETS, *PAIRS))})) (?P<what>.+)")
_BARE_COUNT = re.compile(r"\A(?P<count>\d{1,4})\s+(?P<what>[^\W\d].*)")
_CLAUSES = re.compile(r"(?<=[.!?:])\s+|,\s+|\s+(?:and|und|sowie|plus)\s+")


class Request(NamedTuple):
    lines: list[RequestedLine]
    remarks: list[str]  # for the desk: what was replaced, or could not be read

    def joined(self, other: "Request") -> "Request":
        return Request([*self.lines, *other.lines], [*self.remarks, *other.remarks])


def in_file(content: bytes, catalogue: Catalogue) -> Request:
    """A parts list. Raises FileError if it cannot be read."""
    report = parts_list.check(content, catalogue)
    return _request(report.rows).joined(Request([], list(report.notes)))


def in_list(text: str, catalogue: Catalogue) -> Request:
    """Every line is an item."""
    return _in_text(text, catalogue, is_a_letter=False)


def in_letter(text: str, catalogue: Catalogue) -> Request:
    """Tables, order codes, and lines that begin or end with a quantity. Other sentences are no items."""
    return _in_text(text, catalogue, is_a_letter=True)


def _in_text(text: str, catalogue: Catalogue, is_a_letter: bool) -> Request:
    lines = [line for line in text.splitlines() if line.strip()]
    table = _table_in(lines, least_rows=2 if is_a_letter else 1)
    found = in_file("\n".join(table).encode(), catalogue) if table else Request([], [])
    rows = set(table)
    loose = [" ".join(line.split()) for line in lines if line not in rows]
    loose = sentences.joined_with_quantities(loose)
    texts = [_BULLET.sub("", _POSITION.sub("", line)) for line in loose]
    taken: list[Checked] = []
    for line, text, row in zip(loose, texts, _each(texts, catalogue), strict=True):
        # In a sentence, each clause may name a product of its own.
        if row.status == "invalid" and not row.replacement and len(clauses := _CLAUSES.split(text)) > 1:
            parts = zip(clauses, _each(clauses, catalogue), strict=True)
            items = [part for clause, part in parts if part.status != "other" or _is_counted(clause, part)]
            taken += items or [row]
        elif row.status != "other" or not is_a_letter or _is_counted(text, row) or _is_listed(line, text):
            taken.append(row)
    doubts = [
        _("No quantity was found for %s. Check it.") % row.code for row in taken if _lacks_quantity(row)
    ]
    return found.joined(_request(taken)).joined(Request([], doubts if is_a_letter else []))


def _is_counted(text: str, row: Checked) -> bool:
    return sentences.is_an_entry(text) and bool(_COUNTED.match(row.text))


def _is_listed(line: str, text: str) -> bool:
    """Without a bullet, “5 High Street” is no item."""
    return bool(_POSITION.match(line) or (text != line.strip(" >") and _BARE_COUNT.match(text)))


def _lacks_quantity(row: Checked) -> bool:
    is_a_product = row.wish or row.replacement
    return bool(
        is_a_product and not (counting.counts_in(row.text) or (row.wish and _BARE_COUNT.match(row.text)))
    )


def _table_in(lines: list[str], least_rows: int) -> list[str]:
    """The lines that tabs divide, or else semicolons or bars. A signature's are no table."""
    for mark in "\t;|":
        rows = [line for line in lines if mark in line.strip() and not re.search("@|www\\.|https?:", line)]
        if len(rows) >= least_rows and (
            least_rows == 1 or mark == "\t" or len({row.count(mark) for row in rows}) == 1
        ):
            return rows
    return []


def _each(texts: list[str], catalogue: Catalogue) -> list[Checked]:
    """As the rows of a parts list."""
    if not texts:
        return []
    texts = [sentences.with_quantity_first(text[:1000]) for text in texts]
    table = [("item", "code"), *((str(index), text or "–") for index, text in enumerate(texts))]
    chosen: dict[str, int | None] = {"code": 1, "quantity": None, "level": None, "reference": None}
    rows = parts_list.check(csv_bytes(table), catalogue, chosen).rows
    return [row._replace(text=text) for row, text in zip(rows, texts, strict=True)]


def _request(rows: Iterable[Checked]) -> Request:
    found = Request([], [])
    for row in rows:
        if row.status == "other" and plain(row.text) in {"", *TOTALS}:
            continue
        line, remark = _line(row)
        found.lines.append(line)
        found.remarks.extend(filter(None, [remark]))
    return found


def _line(row: Checked) -> tuple[RequestedLine, str]:
    counted = (
        _COUNTED.match(row.text) or _BARE_COUNT.match(row.text)
        if not row.quantity or row.quantity == 1
        else None
    )
    if row.wish:
        is_bare = counted and counted.re is _BARE_COUNT and 0 < int(counted["count"]) <= MOST_PIECES
        return (row.wish._replace(quantity=int(counted["count"])) if counted and is_bare else row.wish), ""
    if row.replacement and row.replacement.line:
        remark = _("%(code)s is replaced by %(other)s.") % {"code": row.code, "other": row.replacement.code}
        return row.replacement.line, f"{remark} {row.replacement.message}"
    text, quantity = (
        (counted["what"], int(counted["count"])) if counted else (row.text or row.code, row.quantity or 1)
    )
    free = RequestedLine(
        "", text[:_LONGEST_DESCRIPTION], min(max(quantity, 1), MOST_PIECES), row.reference, on_request=True
    )
    if row.status == "other":
        return free, ""
    nearest = [row.replacement.code, row.replacement.message] if row.replacement else []
    return free, " ".join(filter(None, [_("“%s” is a free line.") % row.code[:80], row.message, *nearest]))

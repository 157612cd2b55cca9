"""The PDFs of quotes and orders, made once and kept."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from django.db import transaction
from django.template.loader import render_to_string
from pypdf import PdfWriter

from configurator.documents import pdf
from orders.models import Company, Document


class Appendix(NamedTuple):
    """A datasheet. It is rendered beforehand, so that no lock is held while that takes its second."""

    html: str
    content: bytes

    @classmethod
    def from_html(cls, html: str) -> "Appendix":
        return cls(html, b"" if pdf.unavailable() else pdf.render(html, {"logo": Company.get().brand.logo}))


def letter_html(template: str, context: dict[str, Any], logo: bytes) -> str:
    return render_to_string(template, {**context, "has_logo": bool(logo), "brand": Company.get().brand})


@contextmanager
def transaction_for_freezing() -> Iterator[None]:
    """It begins only once the renderer is free, so that no lock is held during a visitor's datasheet."""
    with pdf.reserved(), transaction.atomic():
        yield


def freeze(
    template: str, context: dict[str, Any], logo: bytes, appendices: Sequence[Appendix] = ()
) -> Document:
    html = letter_html(template, context, logo)
    if pdf.unavailable():
        return Document.objects.create(pages_html=[html, *(sheet.html for sheet in appendices)], logo=logo)
    content = _joined([pdf.render(html, {"logo": logo}), *(sheet.content for sheet in appendices)])
    return Document.objects.create(content=content, logo=logo)


def bundle(sheets: Sequence[Appendix]) -> Document:
    if pdf.unavailable():
        return Document.objects.create(pages_html=[sheet.html for sheet in sheets], logo=Company.get().logo)
    return Document.objects.create(content=_joined([sheet.content for sheet in sheets]))


def content_of(document: Document) -> bytes | None:
    """None if it was frozen without Pango and this server has none either."""
    if not document.content and not pdf.unavailable():
        content = _joined([pdf.render(html, {"logo": bytes(document.logo)}) for html in document.pages_html])
        # Of two at once, the first stands.
        Document.objects.filter(pk=document.pk, content=b"").update(content=content, pages_html=[])
        document.refresh_from_db()
    return bytes(document.content) or None


def _joined(files: list[bytes]) -> bytes:
    if len(files) == 1:
        return files[0]
    writer = PdfWriter(clone_from=io.BytesIO(files[0]))
    for content in files[1:]:
        writer.append(io.BytesIO(content), import_outline=False)
    # Each file has brought the logo. Its mask must be one object before its copies are seen to be the same.
    for _pass in ("masks", "pictures"):
        writer.compress_identical_objects()
    buffer = io.BytesIO()
    writer.write(buffer)
    return buffer.getvalue()

"""The PDFs of quotes and orders, made once and kept."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from django.db import transaction
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _
from pypdf import PageObject, PdfWriter
from pypdf.generic import ContentStream, DictionaryObject, NameObject

from configurator.documents import pdf
from orders.models import Company, Document, Shipment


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


def delivery_note(shipment: Shipment) -> bytes | None:
    """That of a voided shipment is stamped on its way out. What is on file stays as it was."""
    if (content := content_of(shipment.document)) is None or shipment.voided_at is None:
        return content
    writer = PdfWriter(clone_from=io.BytesIO(content))
    with translation.override(shipment.order.quote.language):
        for page in writer.pages:
            page.merge_page(_stamp(_("VOID"), page))
    writer.write(buffer := io.BytesIO())
    return buffer.getvalue()


def _stamp(word: str, like: PageObject) -> PageObject:
    """In red outlines across the page, in a font that every reader has."""

    def named(**entries: Any) -> DictionaryObject:
        return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})

    page = PageObject.create_blank_page(width=like.mediabox.width, height=like.mediabox.height)
    font = named(
        Type=NameObject("/Font"), Subtype=NameObject("/Type1"), BaseFont=NameObject("/Helvetica-Bold")
    )
    page[NameObject("/Resources")] = named(Font=named(Stamp=font))
    drawing, size = ContentStream(None, None), 720 // len(word)
    style = f".8 0 0 RG 3 w 1 Tr /Stamp {size} Tf .8 .6 -.6 .8 140 330 Tm"
    drawing.set_data(f"BT {style} <{word.encode('ascii').hex()}> Tj ET".encode())
    page.replace_contents(drawing)
    return page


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

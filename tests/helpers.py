import io
import re
from html.parser import HTMLParser

from pypdf import PdfReader

from configurator.intake.forms import ApplicationForm
from configurator.sizing.assessment import assess
from configurator.sizing.selection import select
from tests.pdfs import BLANK_PAGE_PT

KIT = "RNG-4100x14KRE-ACC"
NEEDLES = "N/O-2025x600 HW-15x425 GF"


def read(catalogue, **parameters):
    form = ApplicationForm(parameters, catalogue)
    assert form.is_valid(), form.errors.as_text()
    return form


def check(catalogue, code, **parameters):
    form = read(catalogue, code=code, **parameters)
    return assess(form.product, form.application)


def status(result, check_id):
    return result.check(check_id).status.key


def choose(catalogue, **parameters):
    return select(read(catalogue, **parameters).application, catalogue)


def codes(selection, series=None):
    return [r.code for r in selection.results if series in (None, r.product.series.code)]


def reasons(selection):
    return {miss.series.code: miss.reason for miss in selection.rejected}


def parts(result):
    return {line.part: line.quantity for line in result.product.documents.bom(result.application)}


def figures(facts):
    return {str(fact.label): str(fact.value) for fact in facts}


def mounting(result):
    return figures(result.product.documents.mounting(result.application))


def pdf_pages(content):
    pages = PdfReader(io.BytesIO(content)).pages
    assert all(page.mediabox.width != BLANK_PAGE_PT for page in pages), (
        "To read a PDF, mark the test real_pdfs."
    )
    return [re.sub(r"\s+", " ", page.extract_text()) for page in pages]


def pdf_text(content):
    return " ".join(pdf_pages(content))


class Html(HTMLParser):
    """A response as a person meets it: the text, overall or by element id, and the elements."""

    _VOID = {"input", "meta", "link", "img", "br", "hr"}

    def __init__(self, response):
        super().__init__()
        self.elements, self._open, self._texts = [], [], {None: []}
        self.feed(response.content.decode())

    def handle_starttag(self, tag, attrs):
        self.elements.append({"tag": tag, **dict(attrs)})
        if tag not in self._VOID:
            self._open.append(dict(attrs).get("id"))

    def handle_endtag(self, tag):
        if tag not in self._VOID and self._open:
            self._open.pop()

    def handle_data(self, data):
        for key in {None, *self._open}:
            self._texts.setdefault(key, []).append(data)

    def text(self, element_id=None):
        return re.sub(r"\s+", " ", " ".join(self._texts.get(element_id, []))).strip()

    def find(self, **attributes):
        return [e for e in self.elements if all(e.get(name) == value for name, value in attributes.items())]

    def value(self, name):
        return self.find(tag="input", name=name)[0].get("value")

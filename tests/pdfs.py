"""Rendering a PDF takes most of a second, so tests get a blank one unless they are marked `real_pdfs`."""

import io

from pypdf import PdfWriter

BLANK_PAGE_PT = 7  # no real page has this size


def render_blank(html, images=None):
    """It differs with what it stands for, as a real one would."""
    writer, buffer = PdfWriter(), io.BytesIO()
    writer.add_blank_page(BLANK_PAGE_PT, BLANK_PAGE_PT)
    writer.add_metadata({"/Subject": str(hash(html))})
    writer.write(buffer)
    return buffer.getvalue()

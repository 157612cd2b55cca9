import io
import re

import pytest
from pypdf import PdfReader

from catalog.models import Kit
from configurator.documents import datasheet, pdf, svg
from tests.helpers import KIT, NEEDLES, Html, check, pdf_pages, pdf_text


def fonts(content):
    pages = PdfReader(io.BytesIO(content)).pages
    names = {
        font.get_object()["/BaseFont"] for page in pages for font in page["/Resources"]["/Font"].values()
    }
    return {name.partition("+")[2].partition("-")[0] for name in names}


@pytest.fixture(scope="module")
def sheet(catalogue):
    result = check(catalogue, NEEDLES, load="20 kN", stroke=350, rail_distance=200)
    return datasheet.render(result, "https://guides.example/")


@pytest.mark.parametrize(
    "expected",
    [
        "Load 20,000 N",
        "Rail distance 200 mm",
        "Required travel 1,000 km",
        "A = 600",
        "scale 1:4",
        "Cross-section, scale",
        "Life against load",
        "turn the set screws (6 × M8) to 1.3 Nm",
        "GD-2025 screws to at most 19.2 Nm",
        "lithium-soap grease",
        "Hard stops",
        "= 372046 · 1 · 1 / 20000",
        "79,770 N",
        "11,500 km",
        "S0 = C0 · FT · FH / P0",
        "† this project's rule",
        "4 GFN-2025",
        "Set-screw torque 1.3 Nm",
        "14 µm",
        "independent of the makers",
    ],
)
def test_the_datasheet_says(sheet, expected):
    assert expected in pdf_text(sheet)


def test_it_is_a4_with_the_code_on_every_page_and_a_link_back(sheet):
    first = PdfReader(io.BytesIO(sheet)).pages[0]
    assert [round(float(side) * 25.4 / 72) for side in first.mediabox[2:]] == [210, 297]
    assert all(NEEDLES in page for page in pdf_pages(sheet))
    assert first["/Annots"][0].get_object()["/A"]["/URI"] == (
        "https://guides.example/?code=N/O-2025x600+HW-15x425+GF&load=20000&stroke=350&rail_distance=200"
    )


@pytest.mark.real_pdfs
def test_only_the_bundled_font_is_used(sheet):
    content = pdf.render("<p>Ø µ ± € Łódź <b>Ø µ ± € Łódź</b></p>")
    assert pdf_text(content).replace("μ", "µ").count("Ø µ ± € Łódź") == 2
    assert fonts(content) == fonts(sheet) == {"Inter"}


@pytest.mark.real_pdfs
def test_a_failing_set_says_so_on_the_first_page(catalogue):
    first = pdf_pages(datasheet.render(check(catalogue, KIT, load=9000, stroke=50), "http://localhost/"))[0]
    assert "Does not fit" in first
    assert "below the required 2" in first


def test_the_drawing_is_to_the_scale_it_states(catalogue):
    result = check(catalogue, NEEDLES)
    view = result.product.documents.drawing(result.application)[0]
    frame = svg.Frame.around([view], 680, on_paper=True)
    rail_px = float(re.search(r'<rect [^>]*width="([\d.]+)"', svg.render(view, frame))[1])
    assert frame.ratio == (1, pytest.approx(4))
    assert rail_px * 25.4 / 96 == pytest.approx(150, abs=0.01)


def test_the_renderer_reads_static_files_and_nothing_else(tmp_path, settings):
    secret = tmp_path / "secret.txt"
    secret.write_text("secret")
    static = pdf.static_dir().as_uri()
    assert b"<svg" in pdf.fetcher().fetch(f"{static}/raceway/mark.svg").read()
    for url in (secret.as_uri(), f"{static}/../manage.py", f"{static}/%2e%2e/manage.py", "data:text/plain,x"):
        with pytest.raises(ValueError, match="static files"):
            pdf.fetcher().fetch(url)


@pytest.mark.real_pdfs
def test_the_renderer_makes_no_request(live_server, committed, monkeypatch):
    requests = []
    monkeypatch.setattr("raceway.views.Revision.current", lambda: requests.append(1))
    assert "text" in pdf_text(pdf.render(f'<p>text</p><img src="{live_server.url}/healthz">'))
    assert requests == []


@pytest.mark.django_db
def test_without_pango_only_the_pdf_is_missing(client, monkeypatch):
    monkeypatch.setattr(pdf, "unavailable", lambda: f"Pango is missing: {pdf.install_line()}")
    response = client.get("/datasheet.pdf", {"code": KIT})
    assert response.status_code == 503
    assert "pango" in Html(response).text("main")
    assert client.get("/", {"code": KIT}).status_code == 200


@pytest.mark.django_db
def test_a_datasheet_is_kept_until_anything_that_it_shows_changes(client, monkeypatch):
    rendered = []
    monkeypatch.setattr(pdf, "render", lambda html, images: rendered.append(html) or b"%PDF")
    path = f"/datasheet.pdf?code={KIT}&load=2000&stroke=50"
    for same in (path, path):
        client.get(same)
    assert len(rendered) == 1
    client.get(f"{path}&life=5")
    client.get(path, headers={"Accept-Language": "de"})
    Kit.objects.filter(designation=KIT).update(c_dyn_n=9000)
    client.get(path)
    assert len(set(rendered)) == 4

import io

import ezdxf
import pytest
from PIL import Image
from pypdf import PdfReader

from catalog import branding
from catalog.models import Maker
from orders.models import Company
from tests.helpers import KIT, Html, pdf_pages, pdf_text
from tests.orders.support import issued, product, upload

pytestmark = pytest.mark.django_db
GREEN = "#0a6640"
COMPANY = {
    "name": "Guides & <Co>",
    "address": "Works Road 1\nTown",
    "email": "sales@example.com",
    "accent": GREEN.upper(),
    "imprint_url": "https://example.com/imprint",
    "privacy_url": "https://example.com/privacy",
    "terms_url": "https://example.com/terms",
    "currency": "EUR",
    "validity_days": 30,
}


def logo():
    Image.new("RGB", (120, 40), GREEN).save(buffer := io.BytesIO(), "PNG")
    return upload("logo.png", buffer.getvalue())


@pytest.fixture
def branded(admin_client):
    assert admin_client.post("/admin/orders/company/add/", COMPANY | {"new_logo": logo()}).url == "/admin/"


@pytest.mark.parametrize(
    "path", ["/", f"/?code={KIT}", "/catalogue/RNG/", "/basket/", "/account/login", "/nowhere"]
)
def test_every_page_carries_the_brand(branded, client, path):
    page = Html(client.get(path))
    assert ("Raceway" in page.text(), "Guides & <Co> · Works Road 1 · Town" in page.text()) == (False, True)
    assert all(page.find(href=COMPANY[f"{name}_url"]) for name in ("imprint", "privacy", "terms"))
    (image,) = page.find(tag="img", alt=COMPANY["name"])
    (sheet,) = [link["href"] for link in page.find(rel="stylesheet") if "brand" in link["href"]]
    assert client.get(image["src"]).content == bytes(Company.get().logo)
    assert f"--accent: {GREEN}" in client.get(sheet).content.decode()


def test_only_the_present_version_of_a_file_is_kept_for_good(branded, client):
    kept = [client.get("/logo.png", {"v": v})["Cache-Control"] for v in (Company.get().brand.version, "old")]
    assert ("immutable" in kept[0], kept[1]) == (True, "no-cache")


def is_green(page):
    red, green, blue = (f"{channel / 255:.6f}".rstrip("0")[:5] for channel in bytes.fromhex(GREEN[1:]))
    return any(
        line.startswith(red) and green in line and blue in line
        for line in page.get_contents().get_data().decode("latin-1").splitlines()
    )


@pytest.mark.real_pdfs
def test_datasheet_drawing_letter_and_mail_carry_it_too(branded, client, outbox):
    (mail,) = outbox(lambda: issued(product(KIT, 1, "5")))
    for content in (client.get("/datasheet.pdf", {"code": KIT}).content, mail.attachments[0].content):
        for page, text in zip(PdfReader(io.BytesIO(content)).pages, pdf_pages(content), strict=True):
            assert (len(page.images), is_green(page), "Raceway" in text) == (1, True, False)
            assert ("sales@example.com" in text, "Privacy notice" in text) == (True, True)
    assert mail.attachments[0].content.count(b"/Subtype /Image") == 2  # the logo and its mask
    drawing = ezdxf.read(io.StringIO(client.get("/drawing.dxf", {"code": KIT}).content.decode()))
    (line,) = [text for text in drawing.modelspace().query("TEXT") if "Guides" in text.dxf.text]
    assert line.rgb == tuple(bytes.fromhex(GREEN[1:]))
    html = mail.alternatives[0].content
    assert ("https://example.com/imprint" in mail.body, GREEN in html, "<Co>" in html) == (True, True, False)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"accent": "#ffcc00"}, "contrast of 1.3"),
        ({"accent": "red;}"}, "Write the colour"),
        ({"terms_url": "javascript:1"}, "valid URL"),
    ],
)
def test_a_colour_or_link_that_cannot_be_is_refused(admin_client, typed, cause):
    assert cause in Html(admin_client.post("/admin/orders/company/add/", COMPANY | typed)).text()
    assert not Company.objects.exists()


def test_the_colour_that_a_refusal_offers_is_taken():
    with pytest.raises(branding.ValidationError) as refusal:
        branding.readable("#ffcc00")
    assert branding.contrast(refusal.value.params["darker"], "#f4f6f8") >= 4.5


@pytest.mark.real_pdfs
def test_the_notice_goes_maker_by_maker_and_the_legend_stays(client):
    def shown():
        sheet = pdf_text(client.get("/datasheet.pdf", {"code": KIT}).content)
        return Html(client.get("/")).text("disclaimer"), "nobody has proofread" in sheet, "† marks" in sheet

    assert ("tables of PM, HIWIN, IKO, INA, THK" in shown()[0], *shown()[1:]) == (True, True, True)
    Maker.objects.filter(code="PM").update(confirmed=True)
    assert ("tables of HIWIN, IKO, INA, THK" in shown()[0], *shown()[1:]) == (True, False, True)
    Maker.objects.update(confirmed=True)
    assert ("proofread" in shown()[0], "† marks" in shown()[0]) == (False, True)


def test_a_logo_is_turned_upright_and_keeps_its_grey(admin_client):
    (exif := Image.Exif())[0x0112] = 6  # to be turned by a quarter
    Image.new("I;16", (30, 10), 0x8000).save(buffer := io.BytesIO(), "PNG", exif=exif)
    admin_client.post(
        "/admin/orders/company/add/", COMPANY | {"new_logo": upload("a.png", buffer.getvalue())}
    )
    stored = Image.open(io.BytesIO(Company.get().logo))
    assert (stored.size, stored.getpixel((0, 0))) == ((10, 30), (128, 128, 128, 255))


def test_a_logo_is_never_lost_or_invisible_in_silence(admin_client):
    Image.new("RGBA", (30, 10), (255, 255, 255, 200)).save(buffer := io.BytesIO(), "PNG")
    for typed, cause in (
        ({"new_logo": upload("a.png", buffer.getvalue())}, "cannot be seen on white"),
        ({"new_logo": logo(), "accent": "#ffffff"}, "Choose the logo again"),
    ):
        assert cause in Html(admin_client.post("/admin/orders/company/add/", COMPANY | typed)).text()


def test_a_name_holds_no_control_code_in_the_drawing(client):
    Company.objects.create(name="100%%d ^J")
    drawing = ezdxf.read(io.StringIO(client.get("/drawing.dxf", {"code": KIT}).content.decode()))
    (line,) = [text for text in drawing.modelspace().query("TEXT") if text.dxf.text.startswith("100")]
    assert line.dxf.text == "100%%%%%%d ^ J"  # %%% is a per cent sign, and a caret with a blank a caret

import pytest
from django.urls import reverse

from catalog import snapshot
from catalog.models import Maker, Series
from configurator.sizing import alternatives
from orders import parts_list
from orders.models import BasketLine
from orders.services import RefusedError
from tests.helpers import Html, choose, read
from tests.orders.support import CONTACT, issued, product

PAIR = "HGW25CC2R1600ZAPII"


def found_for(catalogue, code, **parameters):
    form = read(catalogue, code=code, **parameters)
    return alternatives.find(form.product, form.application)


def differs(alternative):
    return {old.key: (str(old.shown), str(new.shown)) for old, new in alternative.differs}


@pytest.mark.parametrize(
    ("brought", "drop_ins"),
    [
        ("HGW25CC", ["SHS25C", "SHS25LC"]),
        ("HSR25A", ["SHS25C", "SHS25LC"]),
        ("HGW25HC", ["SHS25LC", "SHS25C"]),
        ("HGH25CA", ["SHS25R"]),
        ("EGH20CA", ["SSR20XW"]),
        (PAIR, ["SHS25C2UUC1+1600LP-II", "SHS25LC2UUC1+1600LP-II"]),
        ("HSR25A1UU+400L", ["SHS25C1UU+400L", "SHS25LC1UU+400L"]),
        ("CRW6-300", ["N/O-62015x300 HW-10x240 GF"]),
        ("MGN12H", []),
        ("HGW25CB", []),  # plain holes, where SHS25C has threads
        ("HSR25CA", []),  # six holes
        ("HGW25CC2T1600ZAPII", []),  # screwed on from below
        ("EGH15CA2R460Z0C", []),  # the smaller rail screw
        ("EGH15CA2U460Z0C", ["SSR15XW2UU+460LY", "SHS15V2UU+460L"]),
        ("HGR25R1600", []),
    ],
)
def test_drop_ins_lead_with_the_nearest_block_length(catalogue, brought, drop_ins):
    found = found_for(catalogue, brought)
    assert [a.result.code for a in found if a.fit == "drop_in"] == drop_ins
    assert [a.result.code for a in found[: len(drop_ins)]] == drop_ins
    assert all(a.result.product.series.offered for a in found)


def test_it_says_what_differs(catalogue):
    assert differs(found_for(catalogue, PAIR)[0])["block_length"] == ("85 mm", "92 mm")
    assert differs(found_for(catalogue, "CRW6-300")[0])["elements"] == ("rollers", "needles")
    tapped = found_for(catalogue, "HGW25CC2T1600ZAPII")[0]
    assert (tapped.fit, differs(tapped)["rail_screw"]) == ("same_size", ("M6 from below", "7 mm"))
    assert {a.fit for a in found_for(catalogue, "MGN12H2R370Z0C")} == {"redesign"}
    assert found_for(catalogue, "HGW25CC2R1600Z0CII+RC")[0].lacks == ["RC"]
    assert found_for(catalogue, "HGW25CC2R1600Z0CII+ZZ/E2")[0].lacks == ["ZZ/E2"]
    same_maker = found_for(catalogue, "HSR25A2QZSS+1000L-II")[0]
    assert (same_maker.result.code[-15:], same_maker.lacks) == ("C2QZSS+1000L-II", [])


def test_a_drop_in_keeps_the_stroke_in_reserve(catalogue):
    first = found_for(catalogue, "CRW6-300C20", load=2000, stroke=195)[0]
    assert (first.fit, first.result.status, first.result.reservations) == ("drop_in", "ok", ())


def test_ratings_are_compared_in_the_weakest_direction_and_a_lower_one_is_said(catalogue):
    low = found_for(catalogue, "EGH20CA")[0]
    assert low.shares == pytest.approx((0.5 * 19_600 / 10_310, 0.43 * 23_400 / 21_130))
    assert str(low.shortfall) == "It carries less: C is 5 % lower, and C0 53 %."
    assert found_for(catalogue, "CRW6-300")[0].shortfall is None


def test_a_drop_in_is_checked_against_the_application(catalogue):
    found = found_for(catalogue, "EGH20CA2R1000Z0CII", load=24_000, stroke=500, orientation="wall", life=1)
    assert (found[0].fit, found[0].result.status) == ("drop_in", "fail")


def test_series_for_reference_are_listed_only_when_asked_for(catalogue):
    def makers(**more):
        selection = choose(catalogue, load=2000, stroke=50, **more)
        return {r.product.series.code for r in selection.results} | {
            m.series.code for m in selection.rejected
        }

    assert makers().isdisjoint({"CRW", "HG", "HSR"})
    assert makers(series="HG") == {"HG"}
    assert makers(other_makers=1) - makers() == {"CRW", "CRWG", "CRWG-H", "HG", "EG", "MGN", "MGW", "HSR"}
    assert choose(catalogue, load=2000, stroke=50, other_makers=1).results[0].product.series.offered


@pytest.mark.django_db
def test_the_page_leads_with_the_replacement_and_has_no_basket(client):
    page = Html(client.get("/", {"code": PAIR}))
    said = page.text("instead")
    assert "SHS25C2UUC1+1600LP-II" in said
    assert "Block length 85 mm 92 mm" in said
    assert "Edition HIWIN G99TE20-1808 THK SHS" in said
    assert page.find(**{"aria-label": f"Cross-sections of {PAIR} and SHS25C2UUC1+1600LP-II"})
    assert not page.find(name="product")
    assert "Ask us for a replacement" in Html(client.get("/", {"code": "MGN12H"})).text("instead")
    first = client.get("/api/v1/alternatives", {"code": "HSR25A"}).json()["alternatives"][0]
    assert (first["fit"], first["result"]["code"], first["differs"][0]["id"]) == (
        "drop_in",
        "SHS25C",
        "block_length",
    )
    assert "HIWIN" not in Html(client.get("/catalogue/")).text("content")
    assert "MGW" in Html(client.get("/catalogue/", {"other_makers": 1})).text()


@pytest.mark.django_db
def test_what_is_for_reference_cannot_be_ordered_until_it_is_offered(client):
    assert "for reference only" in Html(client.post(reverse("basket-add"), {"product": PAIR})).text()
    enquiry = {**CONTACT, "lines": [{"code": PAIR, "quantity": 1}]}
    refused = client.post("/api/v1/enquiries", enquiry, content_type="application/json")
    assert refused.json()["detail"][0]["type"] == "not_offered"
    with pytest.raises(RefusedError):
        issued(product(PAIR, price=100))
    Series.objects.filter(code="HG").update(for_reference=False)
    client.post(reverse("basket-add"), {"product": PAIR})
    assert BasketLine.objects.get().code == PAIR
    Maker.objects.filter(code="HIWIN").update(for_reference=True)
    assert "for reference only" in Html(client.get(reverse("basket"))).text()
    assert client.get(reverse("enquire")).url == reverse("basket")


@pytest.mark.django_db
def test_a_parts_list_takes_whole_guides_and_keeps_the_number_of_rails(client):
    rows = [f"{PAIR};3", "HSR25A2UU+1000L-II;2", "CRW6-300;1", "HGW25CC;4", "MGN12H2R370Z0C;1", "GD-6;8"]
    rows.append("HSR25A2UUM+1000LM;1")  # stainless, which SHS is not
    page = Html(client.post(reverse("parts-list"), {"text": "\n".join(["code;quantity", *rows])}))
    assert "replace the rail too" in page.text("report")
    assert "It comes without SS" in page.text("report")
    client.post(reverse("parts-list-add"), {"rows": page.find(name="rows")[-1]["value"]})
    assert dict(BasketLine.objects.values_list("code", "quantity")) == {
        "GD-6": 8,
        "SHS25C2UUC1+1600LP-II": 6,
        "SHS25C2UU+1000L-II": 2,
        "N/O-62015x300 HW-10x240 GF": 1,
    }


@pytest.mark.django_db
def test_half_a_pair_is_not_replaced_by_a_whole_one():
    Series.objects.filter(code="SHS").update(active=False)
    Series.objects.filter(code="HG").update(for_reference=False)
    content = b"code;quantity\nHSR25A2UU+1000L-II;4\nHSR25A2UU+1000L-II;3\n"
    report = parts_list.check(content, snapshot.current())
    assert [(line.code[-11:], line.quantity) for line in report.drop_ins] == [("2R1000Z0CII", 2)]

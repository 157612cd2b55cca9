import pytest
from django.forms import model_to_dict
from django.urls import reverse

from catalog import shipped
from catalog.models import (
    Cage,
    EndPiece,
    GdScrew,
    Kit,
    Limit,
    Maker,
    Rail,
    RailProfile,
    ReliabilityFactor,
    RollerUnit,
    Series,
    ShortStrokeFactor,
)
from catalog.tables import TABLES
from tests.helpers import KIT, NEEDLES, Html, pdf_text

pytestmark = pytest.mark.django_db


def admin_url(model, action, *args):
    return reverse(f"admin:catalog_{model._meta.model_name}_{action}", args=args)


def submit(client, record, url=None, **changes):
    values = {
        name: value
        for name, value in model_to_dict(record).items()
        if value not in (None, False) or value == 0
    }
    values = {
        name: [v.pk for v in value] if isinstance(value, list) else value for name, value in values.items()
    }
    return client.post(url or admin_url(type(record), "change", record.pk), {**values, **changes})


def checked(client, code, **query):
    return client.get("/api/v1/check", {"code": code, **query}).json()


@pytest.mark.parametrize("model", [model for model in TABLES.values() if model is not ShortStrokeFactor])
def test_every_table_lists_searches_and_saves_unchanged(admin_client, model):
    assert admin_client.get(admin_url(model, "changelist"), {"q": "4 <b>"}).status_code == 200
    assert admin_client.get(admin_url(model, "changelist")).status_code == 200
    record = model.objects.first()
    assert admin_client.get(admin_url(model, "change", record.pk)).status_code == 200
    assert submit(admin_client, record).status_code == 302
    assert model_to_dict(model.objects.get(pk=record.pk)) == model_to_dict(record)


def test_a_rail_is_found_by_either_of_its_designations(admin_client):
    assert "1 result" in Html(admin_client.get(admin_url(Rail, "changelist"), {"q": "O-2025x600"})).text()


def test_a_changed_rating_shows_in_the_next_request_and_no_longer_cites_the_maker(admin_client):
    assert checked(admin_client, "RNG-4100x16KRE")["c_dyn_n"] == 16 * 785
    submit(admin_client, Cage.objects.get(designation="R4-KRE"), c_dyn_n=700)
    shipped.load()
    assert checked(admin_client, "RNG-4100x16KRE")["c_dyn_n"] == 16 * 700
    page = Html(admin_client.get("/", {"code": "RNG-4100x16KRE"}))
    assert "16 rollers × 700 N · entered by this site's admin" in page.text("set")


def test_a_retired_rail_takes_its_kit_along_and_its_code_says_so(admin_client):
    rail = Rail.objects.get(designation="RNG-4100")
    admin_client.post(admin_url(Rail, "changelist"), {"action": "retire", "_selected_action": rail.pk})
    results = admin_client.get("/api/v1/select?load=2000&stroke=50").json()["results"]
    assert not [result for result in results if "RNG-4100" in result["code"]]
    result = checked(admin_client, KIT)
    assert result["status"] == "fail"
    assert "RNG-4100 is no longer offered." in [check["message"] for check in result["checks"]]


def test_a_new_size_is_a_row(admin_client):
    rail = Rail.objects.get(designation="RNG-4250")
    submit(admin_client, rail, admin_url(Rail, "add"), designation="RNG-4275", length_mm=275, hole_count=11)
    results = admin_client.get("/api/v1/select?load=100&stroke=190&stroke_reserve=0&series=RNG").json()[
        "results"
    ]
    assert results[0]["code"] == "RNG-4275x40KRE"


def test_limits_and_factors_are_data(admin_client):
    submit(admin_client, Limit.objects.get(name="safety_default"), value=19)
    submit(admin_client, ReliabilityFactor.objects.get(reliability_pct=99), factor=0.25)
    result = checked(admin_client, NEEDLES, load=20_000, stroke=350, reliability=99)
    assert (result["status"], round(result["life_km"])) == ("fail", round(11_572 * 0.25))


@pytest.mark.parametrize(
    ("model", "key", "changes", "message"),
    [
        (Rail, {"designation": "RNG-4100"}, {"length_mm": 125}, "written RNG-4125"),
        (Rail, {"designation": "RNG-4100"}, {"hole_count": 5}, "add up to 125 mm"),
        (Rail, {"designation": "RNG-4100"}, {"length_mm": ""}, "required"),
        (Rail, {"designation": "N-2025x600"}, {"mate_designation": ""}, "written O-2025x600"),
        (Cage, {"designation": "HW-15"}, {"c_dyn_n": -1}, "greater than"),
        (Cage, {"designation": "HW-15"}, {"c_dyn_n": "nan"}, "Enter a number"),
        (Cage, {"designation": "HW-15"}, {"pitch_mm": 1}, "less than the element diameter"),
        (Cage, {"designation": "R4-KRE"}, {"pitch_mm": 44}, "overfill its cage"),
        (Kit, {"designation": KIT}, {"stroke_mm": 500}, "cannot be longer than the rail"),
        (Kit, {"designation": KIT}, {"cage_length_mm": 100}, "shorter than the rail"),
        (Kit, {"designation": KIT}, {"rollers_per_cage": 15}, "written RNG-4100x15KRE-ACC"),
        (RailProfile, {"designation": "RNG-4"}, {"diameter_mm": 5}, "other rolling elements"),
        (Limit, {"name": "stroke_ratio"}, {"value": 7}, "from 0.1 to 1"),
    ],
)
def test_nonsense_is_refused_with_the_cause(admin_client, model, key, changes, message):
    response = submit(admin_client, model.objects.get(**key), **changes)
    assert response.status_code == 200
    assert message in Html(response).text()


@pytest.mark.parametrize("model", [Limit, EndPiece])
def test_what_sizing_relies_on_cannot_be_deleted(admin_client, model):
    assert admin_client.post(admin_url(model, "delete", model.objects.first().pk)).status_code == 403


def test_a_retired_screw_leaves_a_line_to_be_confirmed(admin_client):
    GdScrew.objects.update(active=False)
    line = checked(admin_client, NEEDLES)["bom"][-1]
    assert (line["quantity"], "size to be confirmed" in line["description"]) == (6, True)


@pytest.mark.real_pdfs
def test_a_derived_rail_says_so_until_it_is_confirmed(admin_client):
    query = {"code": "RSD-6300x22AA", "load": 500, "stroke": 50}
    assert "derived or incomplete" in Html(admin_client.get("/", query)).text("set")
    assert "derived or incomplete" in pdf_text(admin_client.get("/datasheet.pdf", query).content)
    rail = Rail.objects.get(designation="RSD-6300")
    admin_client.post(admin_url(Rail, "changelist"), {"action": "confirm", "_selected_action": rail.pk})
    assert checked(admin_client, **query)["status"] == "ok"


@pytest.mark.real_pdfs
def test_a_series_on_request_is_sized_once_an_admin_enters_ratings(admin_client):
    assert "Recirculating roller unit" in Html(admin_client.get("/catalogue/")).text()
    assert "on request" in checked(admin_client, "UR6-100")["detail"][0]["msg"]
    made_up = {"designation": "UR6-100", "c_dyn_n": 3000, "c0_n": 5000, "element": "roller"}
    record = {"series": Series.objects.get(code="UR").pk, "provenance": "entered", "active": "on"}
    assert admin_client.post(admin_url(RollerUnit, "add"), made_up | record).status_code == 302
    (result,) = admin_client.get("/api/v1/select?load=4000&stroke=2000&series=UR").json()["results"]
    assert (result["code"], result["maker"], result["status"], result["static_safety"]) == (
        "UR6-100",
        "PM",
        "ok",
        5,
    )
    assert result["life_km"] == pytest.approx(3 ** (10 / 3) * 115)
    assert "UR6-100" in pdf_text(admin_client.get(result["datasheet_url"]).content)
    assert "UR: Recirculating" not in Html(admin_client.get("/catalogue/")).text()


def test_the_short_stroke_curve_can_be_entered(admin_client):
    point = {
        "series": Series.objects.get(code="RWS").pk,
        "ratio": 0.1,
        "factor": 0.5,
        "provenance": "entered",
    }
    admin_client.post(admin_url(ShortStrokeFactor, "add"), point | {"active": "on"})
    result = checked(admin_client, "RWS 1808 125/125x22", load=2000, stroke=20)
    assert result["life_km"] == pytest.approx(0.5 * 7.5 ** (10 / 3) * 100)


@pytest.mark.parametrize(
    ("model", "key", "gone", "code"),
    [
        (Maker, "THK", "SHS", "SHS25V2UU+400L"),
        (Series, "N/O", "N/O", NEEDLES),
        (Maker, "PM", "RNG", "GD-2025"),
    ],
)
def test_what_is_switched_off_vanishes(admin_client, client, model, key, gone, code):
    admin_client.post(
        admin_url(model, "changelist"),
        {"action": "retire", "_selected_action": model.objects.get(code=key).pk},
    )
    answer = client.get("/api/v1/select?load=2000&stroke=50").json()
    assert answer["results"]
    assert gone not in [entry["series"] for entry in answer["results"] + answer["rejected"]]
    for path in ("/?load=2000&stroke=50", "/catalogue/", "/alternatives?code=RWS 1808 125/125x22"):
        assert gone not in Html(client.get(path)).text()
    assert client.get(f"/catalogue/{gone}/").status_code == 404
    assert "offered here" in checked(client, code)["detail"][0]["msg"]

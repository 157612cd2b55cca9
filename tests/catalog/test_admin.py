import pytest
from django.forms import model_to_dict
from django.urls import reverse

from catalog import shipped
from catalog.models import Cage, Kit, Limit, Rail, RailProfile, ReliabilityFactor
from catalog.tables import TABLES
from tests.helpers import KIT, NEEDLES, Html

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


@pytest.mark.parametrize("model", TABLES.values())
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
    results = admin_client.get("/api/v1/select?load=100&stroke=190&series=RNG").json()["results"]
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


def test_limits_cannot_be_deleted(admin_client):
    assert admin_client.post(admin_url(Limit, "delete", Limit.objects.first().pk)).status_code == 403

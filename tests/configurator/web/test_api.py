import pytest

from tests.helpers import KIT, Html, pdf_text

pytestmark = pytest.mark.django_db


def test_check_gives_the_published_fields(client):
    result = client.get(
        "/api/v1/check", {"code": KIT.lower(), "load": "2 kN", "stroke": 50, "cycles": 100}
    ).json()
    checks, bom = result.pop("checks"), result.pop("bom")
    assert [len(result.pop(name)) for name in ("kit_contents", "customer_supplies")] == [2, 2]
    assert [(phase["move"], phase["name"], phase["loads_n"]) for phase in result.pop("phases")] == [
        (move, name, [2000]) for move in (1, 2) for name in ("accelerate", "brake")
    ]
    assert [assumed["parameter"] for assumed in result.pop("assumed")] == ["acceleration", "speed"]
    query, analysis = f"?code={KIT}&load=2000&stroke=50&cycles=100", result.pop("analysis")
    assert result == {
        "code": KIT,
        "left_aside": [],
        "maker": "PM",
        "series": "RNG-ACC",
        "edition": "PM 2025",
        "offered": True,
        "status": "ok",
        "quantity_per_set": 1,
        "rail_length_mm": 100,
        "cage_length_mm": 71.6,
        "max_stroke_mm": 55,
        "mass_g": 280,
        "c_dyn_n": 11_775,
        "c0_n": 14_700,
        "equivalent_load_n": 2000,
        "max_load_n": 2000,
        "static_safety": 7.35,
        "life_km": pytest.approx(42_377, abs=1),
        "life_h": pytest.approx(42_377 / 0.6, abs=2),
        "governing_life_km": analysis["life_km"],
        "governing_life_h": pytest.approx(24_765 / 0.6, rel=0.01),
        "governing_static_safety": pytest.approx(3.664, rel=0.005),
        "drive_force_n": None,
        "friction_n": pytest.approx(7.84, abs=0.01),  # 6 N by the load alone
        "reservations": [],
        "ignored": [],
        "url": f"http://testserver/{query}",
        "datasheet_url": f"http://testserver/datasheet.pdf{query}",
    }
    assert checks[0] == {
        "id": "stroke",
        "status": "pass",
        "headline": "Stroke 50 mm of 55 mm possible",
        "message": "Stroke 50 mm of 55 mm possible; 5 mm in reserve.",
        "checked": True,
    }
    assert [(line["part"], line["quantity"]) for line in bom] == [(KIT, 1)]


def test_a_code_alone_decodes_with_null_figures(client):
    result = client.get("/api/v1/check", {"code": KIT}).json()
    assert result["c_dyn_n"] == 11_775
    assert [result[name] for name in ("life_km", "life_h", "static_safety", "max_load_n")] == [None] * 4


def test_a_failing_set_is_still_a_result(client):
    response = client.get("/api/v1/check", {"code": KIT, "load": "1 MN", "stroke": 50})
    assert (response.status_code, response.json()["status"]) == (200, "fail")


def test_select_ranks_and_explains(client):
    answer = client.get("/api/v1/select?load=2000&stroke=50&options=acc&options=SF,RI").json()
    assert answer["results"][0]["code"] == f"{KIT}-SF-RI"
    assert "RNG" in [miss["series"] for miss in answer["rejected"]]
    assert answer["suggestions"] == []


@pytest.mark.real_pdfs
def test_page_json_and_pdf_agree(client):
    result = client.get("/api/v1/select", {"load": "1234,5", "stroke": "12.125 mm"}).json()["results"][0]
    assert result["life_km"] == pytest.approx(38_557, abs=1)
    assert "Life 38,557 km" in result["checks"][1]["message"]
    life = "38,500 km"
    assert life in Html(client.get(result["url"])).text("set")
    assert life in pdf_text(client.get(result["datasheet_url"]).content)


@pytest.mark.parametrize(
    ("query", "field", "cause"),
    [
        ("stroke=50", "load", "Enter the load"),
        ("load=1,200&stroke=50", "load", "ambiguous"),
        ("load=nan&stroke=50", "load", "Enter a number"),
        ("load=101MN&stroke=50", "load", "at most 100,000,000 N"),
        ("load=1&load=2&stroke=50", "load", "more than once"),
        ("load=1&stroke=101m", "stroke", "at most 100,000 mm"),
        ("load=1&stroke=5&options=GOLD", "options", "“GOLD” is none of"),
        ("load=1&stroke=5&series=XYZ", "series", "“XYZ” is none of"),
        ("load=1&stroke=5&reliability=91", "reliability", "is none of 70, 80, 90"),
        ("load=1&stroke=5&shocks=maybe", "shocks", "1 for yes"),
        ("load=1&stroke=5&life_hours=100", "cycles", "the cycles per minute or a speed"),
        ("load=1&stroke=50&cycles=600&acceleration=79", "acceleration", "at least 80 m/s²"),
        ("load=1&stroke=5&temprature=200", None, "Is “temperature” meant?"),
    ],
)
def test_bad_input_is_a_422_with_field_and_cause(client, query, field, cause):
    response = client.get(f"/api/v1/select?{query}")
    (fault,) = response.json()["detail"]
    assert (response.status_code, fault["field"]) == (422, field)
    assert cause in fault["msg"]


def test_a_bad_code_comes_with_position_and_nearest_codes(client):
    (fault,) = client.get("/api/v1/check", {"code": "RNG-4110x14KRE-ACC"}).json()["detail"]
    assert (fault["loc"], fault["position"], fault["nearest"][0]) == (["query", "code"], 5, KIT)


@pytest.mark.parametrize(
    ("load", "stroke"), [("0.000001", "0.000001"), ("100 MN", "100 m"), ("0.000001", "50")]
)
def test_the_ends_of_the_ranges_give_finite_json(client, load, stroke):
    for route in ("select", "check"):
        response = client.get(
            f"/api/v1/{route}", {"code": KIT, "load": load, "stroke": stroke, "cycles": "0.000001"}
        )
        assert response.status_code == 200
        assert b"Infinity" not in response.content
        assert b"NaN" not in response.content


def test_openapi_lists_the_parameters_and_the_docs_are_local(client):
    paths = client.get("/api/v1/openapi.json").json()["paths"]
    parameters = {p["name"]: p for p in paths["/api/v1/select"]["get"]["parameters"]}
    assert parameters["load"]["required"]
    assert parameters["accuracy"]["schema"]["enum"] == ["Q8", "Q4", "Q2"]
    addresses = [e.get("src") or e.get("href") for e in Html(client.get("/api/v1/docs")).elements]
    assert {address[:8] for address in addresses if address} == {"/static/"}

"""Each sizing page opens with a URL and what comes back. The product must give the same figures."""

import re
from pathlib import Path
from urllib.parse import urlencode

import pytest

from catalog.models import Series

pytestmark = pytest.mark.django_db

DOCS = Path(__file__).parents[2] / "docs"


def read_example(page):
    """The page's first URL, and the text above its first section as one line."""
    opening = (DOCS / page).read_text(encoding="utf-8").split("\n## ")[0]
    url = re.search(r"^    (/\S+)$", opening, re.MULTILINE)[1]
    return url, " ".join(opening.split())


def ask(client, url, route="check"):
    response = client.get(f"/api/v1/{route}?{url.removeprefix('/?')}")
    assert response.status_code == 200, response.content
    return response.json()


def two_digits(figure):
    return f"{float(f'{figure:.2g}'):,.0f}"


def slide_row(label, rated):
    """As pages show it: life and safety are rounded down."""
    safety = rated["static_safety"]
    shown_safety = int(safety) if safety >= 10 else int(safety * 10) / 10
    life_km = int(rated["life_km"])
    step_km = 10 ** (len(str(life_km)) - 2)
    shown_life = "over 1,000,000" if life_km > 1_000_000 else f"{life_km // step_km * step_km:,}"
    return f"| {label} | {two_digits(rated['preload_n'])} N | {shown_safety} | {shown_life} km |"


def stiffness_cell(analysis):
    y, z = (two_digits(analysis[f"stiffness_{axis}_n_per_um"]) for axis in "yz")
    return f"{y} / {z} N/µm |"


def test_sizing_names_the_recommended_set(client):
    url, text = read_example("sizing.md")
    first = ask(client, url, "select")["results"][0]
    assert f"`{first['code']}`" in text
    assert f"static safety of {first['static_safety']:g}." in text


def test_advice_compares_the_recommended_set_with_the_lightest(client):
    url, text = read_example("advice.md")
    fitting = [result for result in ask(client, url, "select")["results"] if result["status"] == "ok"]
    first, lightest = fitting[0], min(fitting, key=lambda result: result["mass_g"])
    assert f"`{first['code']}`, recommended | {first['mass_g']:g} g | Fits | None |" in text
    assert first["reservations"] == []
    assert f"`{lightest['code']}`, the lightest | {lightest['mass_g']:g} g | Fits |" in text
    assert {reservation["id"] for reservation in lightest["reservations"]} == {"creep", "cage_ratio"}


def test_analysis_compares_the_catalogue_with_the_guide_as_mounted(client):
    url, text = read_example("analysis.md")
    result = ask(client, url)
    mounted = result["analysis"]
    assert f"By the catalogue | {result['static_safety']:.2f} | {result['life_km']:,.0f} km" in text
    assert f"with {mounted['preload_pct']:.0f} % preload | {mounted['static_safety']:.2f} |" in text
    assert f"about {round(mounted['life_km'], -2):,.0f} km" in text


def test_moments_gives_the_loads_of_a_mass_off_centre(client):
    url, text = read_example("moments.md")
    result = ask(client, url)
    assert f"largest load of {result['max_load_n']:.0f} N" in text
    assert f"mean load of {result['equivalent_load_n']:.0f} N" in text
    assert f"static safety of {result['static_safety']:.2f} " in text
    assert f"life of about {round(result['life_km'], -3):,.0f} km" in text


def test_motion_gives_what_is_assumed(client):
    url, text = read_example("motion.md")
    assumed = {entry["parameter"]: entry["value"] for entry in ask(client, url)["assumed"]}
    assert f"acceleration of {assumed['acceleration']:g} m/s²" in text
    assert f"peak speed of {assumed['speed']:g} m/s" in text


def test_slide_gives_each_state(client):
    url, text = read_example("slide.md")
    elastic = ask(client, url)["analysis"]
    states = {state["temperature_c"]: state for state in elastic["states"]}
    assert f"{slide_row('Under this slide, at 20 °C', states[20])} {stiffness_cell(elastic)}" in text
    assert slide_row("At 15 °C", states[15]) in text
    assert slide_row("At 25 °C", states[25]) in text


def test_slide_gives_the_rigid_slide_to_compare_with(client):
    url, text = read_example("slide.md")
    rigid = ask(client, url.split("&slide_material")[0])["analysis"]
    assert f"{slide_row('Under a rigid slide', rigid)} {stiffness_cell(rigid)}" in text


def test_geometry_names_the_file_and_quotes_its_notes(client):
    url, text = read_example("geometry.md")
    response = client.get(url)
    file_name = re.search(r"You get `(.+?)`", text)[1]
    assert f'filename="{file_name}"' in response["Content-Disposition"]
    screws, torque = re.findall(r'"(.+?)"', text)
    assert screws in response.content.decode()
    assert torque in response.content.decode()


def test_pm_gives_the_ratings_safety_and_life(client):
    url, text = read_example("pm.md")
    result = ask(client, url)
    rollers = int(re.search(r"cages of (\d+) rollers", text)[1])
    assert f"roller has C = {result['c_dyn_n'] / rollers:g} N and C0 = {result['c0_n'] / rollers:g} N" in text
    assert f"set has C = {result['c_dyn_n']:,.0f} N and C0 = {result['c0_n']:,.0f} N" in text
    assert f"static safety of {result['static_safety']:.2f} and a life of {result['life_km']:,.0f} km" in text


def test_ina_thk_gives_the_life_of_an_rws_set(client):
    url, text = read_example("ina-thk.md")
    result = ask(client, url)
    assert f"rails of {result['rail_length_mm']:g} mm" in text
    assert f"listed stroke of {result['max_stroke_mm']:g} mm" in text
    assert f"C = {result['c_dyn_n']:,.0f} N" in text
    assert f"lasts {result['life_km']:,.0f} km" in text


def test_makers_reads_a_loosely_typed_code(client):
    url, text = read_example("makers.md")
    result = ask(client, url)
    assert f"`{result['code']}`, whose rails are {result['rail_length_mm']:g} mm long" in text
    start_of_pattern = re.search(r"begins `(.+?)`", text)[1]
    assert Series.objects.get(code=result["series"]).pattern.startswith(start_of_pattern)


def test_other_makers_gives_the_figures_of_an_iko_set(client):
    url, text = read_example("other-makers.md")
    result = ask(client, url)
    assert f"C = {round(result['c_dyn_n'], -1):,.0f} N, C0 = {result['c0_n']:,.0f} N" in text
    assert f"static safety of {result['static_safety']:g} " in text
    assert f"life of {round(result['life_km'], -1):,.0f} km" in text


def test_catalogue_data_quotes_the_finding_on_a_doubtful_stroke(client):
    url, text = read_example("catalogue-data.md")
    stroke = next(check for check in ask(client, url)["checks"] if check["id"] == "stroke")
    assert f'asks for {stroke["status"]}: "{stroke["headline"]}"' in text


def test_the_readmes_lives_are_the_products(client):
    text = (DOCS.parent / "README.md").read_text(encoding="utf-8")
    code = re.search(r"For `(.*)` with 5 kN over 300 mm", text)[1]
    url = "/?" + urlencode({"code": code, "load": 5000, "stroke": 300})
    advised = ask(client, f"{url}&life=50000")
    high = ask(client, f"{url}&preload={advised['analysis']['preload_pct'] * 1.3:g}")
    assert f"formula | {round(advised['life_km'], -3):,.0f} km |" in text
    assert f"50,000 km | about {two_digits(advised['analysis']['life_km'])} km |" in text
    assert f"30 % high | about {high['analysis']['life_km'] // 1000:.0f},000 km |" in text

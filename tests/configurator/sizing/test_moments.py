import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.models import FlatCageSet
from configurator.documents import calculation
from configurator.intake.starting_points import STARTING_POINTS
from configurator.mechanics import geometry, loads
from configurator.sizing import phase_loads
from tests.configurator.strategies import applications, bodies, spread
from tests.helpers import KIT, NEEDLES, Html, check, choose, pdf_text, status

CASE = {"m1": 20, "m1_x": 30, "m1_y": 20, "stroke": 50, "rail_distance": 80}
SHS = "SHS25V2UU+1000L-II"
GUIDES = [
    KIT,
    NEEDLES,
    "RSD-6400/200x33AL",
    "RWS 1808 250/250x56",
    SHS,
    "SSR25XW3UU+1000LY",
    "SHS25V1UU+1000L-II",
    "LR2565Z",
]
ORIENTATIONS = st.sampled_from(list(loads.DOWN))
MOTION = st.fixed_dictionaries(
    {}, optional={"speed": spread(-1, 0.3), "acceleration": spread(0, 2), "deceleration": spread(0, 2)}
)


def test_the_worked_case(catalogue):
    result = check(catalogue, KIT, **CASE)
    assert (round(result.max_load_n), round(result.equivalent_load_n), round(result.static_safety, 2)) == (
        1169,
        939,
        12.58,
    )
    assert result.life_km == pytest.approx(527_000, rel=0.002)
    assert "overhang" not in [c.id for c in result.checks]


def test_the_cage_formula_gives_inas_printed_pitch_moments(catalogue):
    def miss(row, printed_nm):
        lever = loads.cage_levers(None, geometry.cage_length_mm(row.length_mm, row.stroke_mm)).pitch
        return abs(row.c0_n / lever / 1000 / printed_nm - 1)

    rows = catalogue.rows(FlatCageSet)
    misprint = next(row for row in rows if (row.length_mm, row.stroke_mm) == (50, 40))
    assert max(miss(row, row.pitch_moment_nm) for row in rows if row != misprint) < 0.04
    assert miss(misprint, 60) > 0.2


def test_acceleration_tips_a_high_mass(catalogue):
    # 10 kg · 20 m/s² · 40 mm above the drive = 8000 Nmm over 184 mm, on two rails: 21.74 N a block.
    result = check(
        catalogue, SHS, m1=10, m1_z=50, drive_z=10, stroke=300, rail_distance=200, speed=1, acceleration=20
    )
    rows = phase_loads.work_out_cycle(result).rows
    assert [row.phase.distance_mm for row in rows] == [25, 250, 25] * 2
    assert rows[0].loads_n == pytest.approx([24.525 + 21.739, 24.525 - 21.739] * 2, abs=0.001)
    assert rows[2].loads_n == pytest.approx(rows[0].loads_n[::-1])
    assert result.equivalent_load_n == pytest.approx(
        ((46.264**3 + 2.786**3) / 12 + 24.525**3 * 10 / 12) ** (1 / 3), abs=0.001
    )


def test_a_single_rail_takes_roll_by_its_printed_moment(catalogue):
    # 100 N at 50 mm is 5 Nm; each of two blocks takes 50 N + 52,400 N · 2.5 / 563.
    result = check(catalogue, "SHS25V2UU+1000L", f1_fz=-100, f1_y=50, stroke=300, rail_distance=1)
    assert result.max_load_n == pytest.approx(50 + 52_400 * 2.5 / 563)


def test_a_touching_pair_is_held_to_its_printed_moment(catalogue):
    # THK prints 2750 Nm for two touching SHS25V.
    result = check(
        catalogue, "SHS25V2UU+1000L", f1_fx=2750, f1_z=1000, block_distance=92, stroke=300, rail_distance=1
    )
    assert result.static_safety == pytest.approx(1)


def test_ssr_combines_lift_off_and_lateral_load_by_the_larger(catalogue):
    def safety(fy, fz):
        return check(
            catalogue, "SSR25XW1UU+1000LY", f1_fy=fy, f1_fz=fz, stroke=300, rail_distance=1
        ).static_safety

    assert safety(500, 1000) == pytest.approx(0.5 * 36_400 / (1000 + 1.155 * 500))
    assert safety(1000, 500) == pytest.approx(0.43 * 36_400 / (0.866 * 500 + 1000))
    assert safety(1000, -500) == pytest.approx(36_400 / (500 + 1000 / 0.43))


def test_rws_uses_its_printed_moments(catalogue):
    # Roll 2 Nm against 30 + 40 · 18.5; pitch 100 N · (10 + 5) mm against 700 Nm.
    result = check(
        catalogue, "RWS 1808 125/125x22", f1_fz=-100, f1_x=10, f1_y=20, stroke=20, rail_distance=40
    )
    assert result.max_load_n == pytest.approx(100 + 37_500 * (2 / 770 + 1.5 / 700))


def test_an_overrunning_cage_has_no_shift(catalogue):
    assert check(
        catalogue, "RSD-6400/200x33AL", m1=10, stroke=200, rail_distance=80
    ).max_load_n == pytest.approx(98.1)


def test_a_mass_outside_the_units_lifts_one_off(catalogue):
    for y, expected in ((99, "pass"), (101, "fail")):
        assert (
            status(check(catalogue, "LR2565Z", m1=100, m1_y=y, stroke=100, rail_distance=200), "direction")
            == expected
        )


def test_load_adds_to_masses_and_only_it_can_be_centred(catalogue):
    alone = check(catalogue, KIT, **CASE).max_load_n
    assert check(catalogue, KIT, **CASE, load=1000, centred=1).max_load_n == pytest.approx(alone + 1000)
    assert check(catalogue, KIT, **CASE, load=1000).max_load_n == pytest.approx(
        alone + 1000 * (1 + 75 / 57.2)
    )


def test_no_load_at_all_passes_with_null_figures(catalogue):
    found = choose(catalogue, m1=5, orientation="vertical", stroke=50, rail_distance=80)
    assert {(r.life_km, r.static_safety, status(r, "life")) for r in found.results} == {(None, None, "pass")}


def test_hard_braking_counts_against_the_acceleration_limit(catalogue):
    assert (
        status(check(catalogue, KIT, **CASE, acceleration=10, deceleration=200), "acceleration") == "approval"
    )


def test_drive_force_and_friction(catalogue):
    result = check(catalogue, "RSD-6400/200x33AL", m1=10, stroke=200, rail_distance=80, acceleration=5)
    level, friction_n = (
        phase_loads.work_out_cycle(result),
        0.003 * 2 * result.analysis.preload_n,
    )  # on both cages
    assert (level.friction_n, level.drive_force_n) == pytest.approx((friction_n, 50 + friction_n), rel=1e-3)
    upright = phase_loads.work_out_cycle(
        check(catalogue, SHS, m1=10, stroke=200, rail_distance=80, acceleration=5, orientation="vertical")
    )
    assert upright.drive_force_n == pytest.approx(98.1 + 50 + 4 * 10.5)


@given(bodies(), ORIENTATIONS, MOTION, st.integers(1, 2), st.integers(1, 4))
def test_block_loads_balance_what_is_applied(catalogue, given_bodies, orientation, motion, rails, blocks):
    p = given_bodies
    result = check(
        catalogue,
        f"SHS25V{blocks}UU+2000L{'-II' * (rails - 1)}",
        stroke=300,
        orientation=orientation,
        **p,
        **motion,
    )
    down = {"horizontal": (0, 0, -1), "inverted": (0, 0, 1), "wall": (0, -1, 0), "vertical": (-1, 0, 0)}[
        orientation
    ]

    def total(applied):
        force = [sum(f[i] for _r, f in applied) for i in range(3)]
        return force + [sum(r[i - 2] * f[i - 1] - r[i - 1] * f[i - 2] for r, f in applied) for i in range(3)]

    for duty, on_blocks in result.product.carrier_loads(result.application):
        field = [9.81 * down[0] - duty.phase.acceleration_m_per_s2, 9.81 * down[1], 9.81 * down[2]]
        applied = [
            ([p[f"{m}_{a}"] for a in "xyz"], [p[m] * g for g in field]) for m in ("m1", "m2", "m3") if m in p
        ]
        applied += [
            ([p[f"{f}_{a}"] for a in "xyz"], [p[f"{f}_f{a}"] for a in "xyz"])
            for f in ("f1", "f2")
            if f"{f}_x" in p
        ]
        applied.append(([0, p["drive_y"], p["drive_z"]], [-total(applied)[0], 0, 0]))
        carried = total([([b.x, b.y, 0], [0, b.fy, b.fz]) for b in on_blocks])
        own = [0, 0, 0, *(sum(getattr(b, name) for b in on_blocks) for name in ("mx", "my", "mz"))]
        assert [a + b for a, b in zip(carried, own, strict=True)] == pytest.approx(
            total(applied), abs=1e-6, rel=1e-9
        )


@given(
    bodies(),
    MOTION,
    st.sampled_from(GUIDES),
    st.sampled_from("xy"),
    st.sampled_from(["horizontal", "inverted"]),
)
@settings(max_examples=200)
def test_mirroring_leaves_the_life_unchanged(catalogue, given_bodies, motion, code, axis, orientation):
    mirrored = {
        name: -value if name.endswith((f"_{axis}", f"_f{axis}")) else value
        for name, value in given_bodies.items()
    }
    one, other = (
        check(catalogue, code, stroke=50, orientation=orientation, **p, **motion)
        for p in (given_bodies, mirrored)
    )
    assert (other.life_km, other.static_safety) == pytest.approx((one.life_km, one.static_safety))


@given(
    spread(0, 3),
    st.sampled_from([SHS, "SSR25XW3UU+1000LY"]),
    st.sampled_from(["horizontal", "inverted", "wall"]),
)
def test_a_centred_mass_at_rest_on_profile_rails_equals_the_plain_load(catalogue, kg, code, orientation):
    common = {"stroke": 200, "rail_distance": 200, "orientation": orientation}
    mass, plain = check(catalogue, code, m1=kg, **common), check(catalogue, code, load=f"{kg} kg", **common)
    assert (mass.life_km, mass.static_safety) == pytest.approx((plain.life_km, plain.static_safety))


def on_paper(numbers):
    text = re.sub(r"\|([^|]*)\|", r"abs(\1)", numbers).translate(
        str.maketrans({"·": "*", "−": "-", "^": "**", ";": ","})
    )
    return eval(text, {"floor": lambda x: math.floor(x + 1e-9), "max": lambda *values: max(values)})


def assert_can_be_redone(result):
    steps = [step for section in calculation.write_sections(result) for step in section.steps]
    for step in steps:
        largest = max(float(figure) for figure in re.findall(r"\d+\.?\d*", step.numbers))
        slack = 1e-5 * largest * (300 if step.unit == "Nmm" else 1) if step.unit in ("N", "Nmm") else 0
        assert on_paper(step.numbers) == pytest.approx(step.value, rel=2e-3, abs=slack), (
            step.label,
            step.numbers,
        )
    if result.life_km:
        assert {result.life_km, result.static_safety} <= {step.value for step in steps}


@given(applications)
@settings(max_examples=60)
def test_each_line_of_the_calculation_gives_its_result(catalogue, parameters):
    for result in choose(catalogue, **parameters).results:
        assert_can_be_redone(result)


@pytest.mark.parametrize("code", GUIDES)
def test_the_calculation_with_cycles_and_touching_blocks(catalogue, code):
    assert_can_be_redone(check(catalogue, code, **CASE, f1_fy=300, f1_x=40, cycles=100, block_distance=92.5))


@pytest.mark.django_db
class TestPagesAndApi:
    def test_the_api_gives_the_cycle(self, client):
        result = client.get(
            "/api/v1/check", {"code": SHS, **CASE, "speed": 0.5, "acceleration": "5 g"}
        ).json()
        assert [(p["name"], p["direction"], len(p["loads_n"])) for p in result["phases"]] == [
            (name, way, 4) for way in ("out", "back") for name in ("accelerate", "run", "brake")
        ]
        assert result["drive_force_n"] == pytest.approx(20 * 49.05 + 42)
        assert "m1=20&m1_x=30&m1_y=20" in result["url"]

    @pytest.mark.parametrize(
        ("changes", "field", "cause"),
        [
            ({"rail_distance": ""}, "rail_distance", "distance between the guides"),
            ({"m1": "-20"}, "m1", "above zero"),
            ({"m11": "5"}, "m11", "room for 10 masses"),
            ({"f11_fz": "5"}, "f11_fx", "room for 10 forces"),
            ({"m2_x": "5"}, "m2", "Enter the mass"),
            ({"f1_z": "5"}, "f1_fx", "Enter Fx, Fy or Fz"),
            ({"m1_y": "left"}, "m1_y", "Enter a number"),
            ({"cycles": 600, "acceleration": 160, "deceleration": 53}, "deceleration", "at least 53.4 m/s²"),
        ],
    )
    def test_bad_input_gets_a_message_at_the_field(self, client, changes, field, cause):
        page = Html(client.get("/", CASE | changes))
        assert cause in page.text(f"{field}-message")
        assert all(page.value(name) == str(value) for name, value in changes.items())
        (fault,) = client.get("/api/v1/select", CASE | changes).json()["detail"]
        assert (fault["field"], cause in fault["msg"]) == (field, True)

    @pytest.mark.parametrize("name", ["m0", "m01", "M2", "m1_q", "f1", "m1000"])
    def test_a_misnamed_mass_is_never_ignored(self, client, name):
        assert client.get("/api/v1/select", CASE | {name: 500}).status_code == 422

    @pytest.mark.parametrize("point", STARTING_POINTS, ids=lambda point: str(point.name))
    def test_each_starting_point_fills_the_form_and_finds_a_set(self, client, point):
        page = Html(client.get("/", point.parameters))
        assert page.value("m1") == point.parameters["m1"]
        assert "Fits" in page.text("sets")

    def test_the_sketch_follows_even_incomplete_input(self, client):
        page = Html(
            client.get("/", {"m1": 2, "m3": 1, "f1_fz": -5, "m2": "x"}, headers={"HX-Request": "true"})
        )
        assert page.text("sketch").split() == ["drive", "x", "y", "z", "m1", "m3", "f1", "g"]

    @pytest.mark.real_pdfs
    def test_plots_and_calculation_on_the_page_and_in_the_pdf(self, client):
        query = {"code": KIT, **CASE}
        for text in (
            Html(client.get("/", query)).text("set"),
            pdf_text(client.get("/datasheet.pdf", query).content),
        ):
            for expected in (
                "Life against load",
                "1,169 N",
                "required 1,000 km",
                "(14 − 1) · 4.4",
                "Drive force",
            ):
                assert expected in text

    @pytest.mark.real_pdfs
    def test_ten_masses_and_ten_forces_fit_a_datasheet(self, client):
        query = {"code": SHS, "stroke": 300, "rail_distance": 300, "acceleration": 5}
        for i in range(1, 11):
            query |= {f"m{i}": i, **{f"m{i}_{a}": -12.3456 * i for a in "xyz"}}
            query |= {f"f{i}_{a}": 1.23456 * i for a in ("fx", "fy", "fz", "x", "y", "z")}
        text = pdf_text(client.get("/datasheet.pdf", query).content)
        assert "Mass 10" in text
        assert "Force 10" in text

"""Two makers that don't exist: the manual's cage guide, and a profile rail with as few figures as can be."""

import re
from pathlib import Path

from tests.workbooks import Workbook

MANUAL = (Path(__file__).parents[2] / "docs/add-a-maker.md").read_text()


def fill_in_as_the_manual_says(book):
    book.emptied()
    for sheet, table in re.findall(r"^Sheet `(\w+)`.*\n\n((?:\|.*\n)+)", MANUAL, re.MULTILINE):
        header, _rule, *rows = ([c.strip(" `") for c in line.split("|")[1:-1]] for line in table.splitlines())
        book.add(sheet, *(dict(zip(header, row, strict=True)) for row in rows))
    return book


def cage_guide():
    return fill_in_as_the_manual_says(Workbook.exported("CRW"))


def profile_rail():
    book = Workbook.exported("MGW").emptied().add("makers", {"code": "NORDA", "name": "Norda"})
    series = {"code": "NR", "source": "Norda 7", "family": "profile_rail", "name": "Ball rail"}
    series |= {"pattern": "{block}/{length}.{blocks}[-{preload}][-{grade}][-{finish}][-{rails}]"}
    book.add(
        "series", series | {"code_covers_set": "yes", "load_law": "larger_plus_half", "life_basis_km": 100}
    )
    book.add("motion_limits", {"anti_creep": "no", "speed_m_per_min": 120, "acceleration_m_per_s2": 50})
    book.add("accuracy_classes", {"symbol": "normal", "name": "Plain", "fineness": 0})
    book.add("accuracy_classes", {"symbol": "G2", "name": "Fine", "fineness": 1})
    book.add(
        "series_grades", {"accuracy": "Q8", "maker_class": "normal"}, {"accuracy": "Q4", "maker_class": "G2"}
    )
    book.add("symbols", {"slot": "rails", "symbol": "DUO", "name": "Both rails", "meaning": "two_rails"})
    book.add("symbols", {"slot": "finish", "symbol": "BLK", "name": "Black finish"})
    rail = {"designation": "NS23", "size": 25, "width_mm": 23, "height_mm": 21, "hole_pitch_mm": 60}
    book.add(
        "profile_rails", rail | {"hole_end_distance_mm": 20, "hole_diameter_mm": 7, "length_max_mm": 2000}
    )
    block = {"designation": "WAGON-F", "rail": "NS23", "description": "Flanged block", "hole": "M8"}
    block |= {"height_mm": 36, "width_mm": 70, "length_mm": 80, "c_dyn_n": 20_000, "c0_n": 30_000}
    book.add("blocks", block | {"hole_spacing_across_mm": 57, "hole_spacing_along_mm": 45})
    book.add("clearances", {"rail": "NS23", "symbol": "normal", "preload_pct": 0})
    return book.add("clearances", {"rail": "NS23", "symbol": "V1", "name": "Tight", "preload_pct": 8})

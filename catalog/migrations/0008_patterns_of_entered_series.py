"""Gives the series that admins entered the grammar that their codes had, so that every code keeps its meaning.

The shipped series get theirs from the shipped data.
"""

from typing import Any

from django.db import migrations

ROLLER_SET = "{rail}[/{short_length}]({options})x{count}{cage_type}[{options}]"
PATTERNS = {
    "kit": {"pattern": ROLLER_SET},
    "roller_cage": {
        "pattern": ROLLER_SET,
        "rail_pattern": "{rail}[{options}]",
        "cage_pattern": "R{diameter}x{count}{cage_type}[{anti_creep}]",
        "ball_cage_pattern": "K{diameter}x{count}{cage_type}[{anti_creep}]",
    },
    "needle_cage": {
        "pattern": "{rail}[/{short_length}][{options}] {cage}x{cage_length}(mm)({options})"
        "[ {end_piece}]({options})",
        "rail_pattern": "{rail}[{options}]",
        "cage_pattern": "{cage}x{cage_length}(mm)",
    },
    "profile_rail": {
        "pattern": "{block}[{blocks}][{seal}][{preload}][{block_material}]+{length}[L]"
        "[{holes}][{grade}][{cover}][{joint}][{rail_material}][-{rails}](I)",
        "rail_pattern": "{rail}-{length}L[{holes}][{joint}]",
        "block_pattern": "{block}(1)[{seal}][{preload}][{block_material}]",
    },
}
# Slot, symbol, meaning and name.
SYMBOLS = [
    ("block_material", "M", "stainless_blocks", "Stainless blocks"),
    ("holes", "Y", "standard_holes", "Standard rail holes"),
    ("cover", "Z", "cover_strip", "Cover strip"),
    ("joint", "T", "jointed", "Jointed rail"),
    ("rail_material", "M", "stainless_rail", "Stainless rail"),
    ("rails", "II", "two_rails", "One of two parallel rails; order two"),
    ("rails", "III", "more_rails", "More than two rails"),
    ("rails", "IV", "more_rails", "More than two rails"),
]
CLEARANCES = {"normal": "Normal clearance", "C1": "Light preload", "C0": "Medium preload"}


def fill(apps: Any, schema_editor: Any) -> None:
    def rows(model: str) -> Any:
        return apps.get_model("catalog", model).objects

    shipped = rows("ShippedRow").filter(table="series", record_id__isnull=False).values("record_id")
    for series in rows("Series").filter(family__in=PATTERNS).exclude(pk__in=shipped):
        rows("Series").filter(pk=series.pk).update(**PATTERNS[series.family])
        for slot, symbol, meaning, name in SYMBOLS if series.family == "profile_rail" else ():
            spellings = "Ⅱ -2" if symbol == "II" else ""
            rows("Symbol").create(
                series=series, slot=slot, symbol=symbol, meaning=meaning, name=name, other_spellings=spellings
            )
    for symbol, name in CLEARANCES.items():
        rows("Clearance").filter(symbol=symbol).update(name=name, light=symbol == "C1")


class Migration(migrations.Migration):
    dependencies = [("catalog", "0007_patterns")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]

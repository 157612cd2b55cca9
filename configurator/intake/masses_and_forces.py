"""The numbered parameters of masses (m1, m1_x, …) and forces (f1_fx, …, f1_z)."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django import forms

from configurator.mechanics.loads import Force, Mass
from configurator.model.application import Application
from configurator.notation import quantities as q
from configurator.notation.fields import SMALLEST, NumbersField, QuantityField, refuse
from configurator.notation.text import Joined, Quantity, Text, Words

MOST = 10
MAX_FORCE_N = 100e6
MAX_LENGTH_MM = 100e3
MAX_MASS_KG = 10e6
ALL_FIRST_FIELDS = [name for i in range(1, MOST + 1) for name in (f"m{i}", f"f{i}_fx")]

_NAME = re.compile(r"(m[1-9][0-9]{0,2})(?:_[xyz]|_moves)?|(f[1-9][0-9]{0,2})_(?:f?[xyz]|moves)")
# Rows past the tenth are shown so that they can be refused in place, but not without end.
_MOST_SHOWN = 2 * MOST


class BodyField(QuantityField):
    def __init__(self, row: str, symbol: str, dimension: q.Dimension, highest: float, lowest: float) -> None:
        names = {"number": row[1:], "symbol": symbol}
        label = (
            Text("Mass {number}, {symbol}", **names)
            if row[0] == "m"
            else Text("Force {number}, {symbol}", **names)
        )
        super().__init__(label, dimension, highest, lowest)
        self.symbol = symbol


def fields(row: str) -> dict[str, forms.Field]:
    place = {f"{row}_{axis}": BodyField(row, axis, q.LENGTH, MAX_LENGTH_MM, -MAX_LENGTH_MM) for axis in "xyz"}
    if row[0] == "m":
        return {row: BodyField(row, "m", q.MASS, MAX_MASS_KG, SMALLEST), **place}
    return {
        **{f"{row}_f{a}": BodyField(row, f"F{a}", q.FORCE, MAX_FORCE_N, -MAX_FORCE_N) for a in "xyz"},
        **place,
    }


def moves_field(row: str) -> dict[str, forms.Field]:
    label = Text("{name} acts in the moves", name=row)
    return {f"{row}_moves": NumbersField(label, Text("Their numbers, as in 1,3."), placeholder=Text("all"))}


def rows_in(names: Iterable[str]) -> list[str]:
    """The rows that these parameters belong to: masses first, each kind by number."""
    rows = {match[1] or match[2] for name in names if (match := _NAME.fullmatch(name))}
    by_number = sorted(rows, key=lambda row: int(row[1:]))
    return [row for kind in "mf" for row in [row for row in by_number if row[0] == kind][:_MOST_SHOWN]]


def looks_like_one(name: str) -> bool:
    return bool(re.match(r"[mf][0-9]", name, re.IGNORECASE))


def is_filled(form: forms.Form, row: str) -> bool:
    return any(str(form.data.get(name) or "").strip() for name in (*fields(row), f"{row}_moves"))


def clean(
    form: forms.Form, rows: list[str], given: Mapping[str, Any]
) -> tuple[dict[str, Mass], dict[str, Force]]:
    """The complete rows. Incomplete and surplus ones get an error at their first field."""
    masses, forces = {}, {}
    for row in (row for row in rows if is_filled(form, row)):
        names = list(fields(row))
        values = [given.get(name, 0.0) for name in names]
        is_mass = row[0] == "m"
        if int(row[1:]) > MOST:
            text = Text("There is room for {most} masses; combine some.", most=MOST)
            form.add_error(
                names[0],
                refuse(
                    text if is_mass else Text("There is room for {most} forces; combine some.", most=MOST)
                ),
            )
        elif any(name in form.errors for name in names):
            continue
        elif not any(name in given for name in names[:-3]):
            form.add_error(
                names[0],
                refuse(Text("Enter the mass.") if is_mass else Text("Enter Fx, Fy or Fz."), "required"),
            )
        elif is_mass:
            masses[row] = Mass(*values)
        else:
            forces[row] = Force(*values)
    return masses, forces


def describe(application: Application) -> Iterator[tuple[Words, Words]]:
    def triple(values: Iterable[float], unit: str) -> Words:
        return Text(
            "({values}) {unit}", values=Joined((Quantity(v, decimals=3) for v in values), "; "), unit=unit
        )

    def during(row: str, value: Words) -> Words:
        if row not in application.during:
            return value
        return Text(
            "{what}, in move {numbers}", what=value, numbers=Joined(sorted(application.during[row]), ", ")
        )

    for row, mass in application.masses.items():
        value = Text("{what} at {place}", what=Quantity(mass.kg, "kg", 6), place=triple(mass[1:], "mm"))
        yield Text("Mass {number}", number=row[1:]), during(row, value)
    for row, force in application.forces.items():
        value = Text("{what} at {place}", what=triple(force[:3], "N"), place=triple(force[3:], "mm"))
        yield Text("Force {number}", number=row[1:]), during(row, value)

"""Whether one guide can take another's place, from their dimensions alone."""

from typing import NamedTuple

from configurator.notation.text import Quantity, Text, Words

DROP_IN, SAME_SIZE, REDESIGN = FITS = ("drop_in", "same_size", "redesign")
LABELS = {DROP_IN: Text("Drop-in"), SAME_SIZE: Text("Same size"), REDESIGN: Text("Redesign")}


class Measure(NamedTuple):
    key: str
    label: Words
    value: float | Words | None  # a number is in mm; None is unknown

    @property
    def shown(self) -> Words:
        return (
            Quantity(self.value, "mm")
            if self.value is None or isinstance(self.value, int | float)
            else self.value
        )

    def equals(self, other: "Measure") -> bool:
        return str(self.shown).replace(" ", "") == str(other.shown).replace(" ", "")


class Footprint(NamedTuple):
    """What a guide asks of the machine around it. Two of one `kind` have the same measures."""

    kind: str
    size: tuple[Measure, ...]
    fixing: tuple[Measure, ...]
    # These may differ in a drop-in. The first decides which of several is the nearest.
    other: tuple[Measure, ...]


def _agree(ours: tuple[Measure, ...], theirs: tuple[Measure, ...]) -> bool:
    return all(one.equals(other) for one, other in zip(ours, theirs, strict=True))


def fit_of(ours: Footprint | None, theirs: Footprint | None) -> str:
    if not (ours and theirs and ours.kind == theirs.kind):
        return REDESIGN
    is_known = all(m.value is not None for m in (*ours.size, *ours.fixing, *theirs.size, *theirs.fixing))
    if not (is_known and _agree(ours.size, theirs.size)):
        return REDESIGN
    return DROP_IN if _agree(ours.fixing, theirs.fixing) else SAME_SIZE


def differences(ours: Footprint, theirs: Footprint) -> list[tuple[Measure, Measure]]:
    """Of two footprints of one kind."""
    pairs = zip(
        (*ours.size, *ours.fixing, *ours.other), (*theirs.size, *theirs.fixing, *theirs.other), strict=True
    )
    return [(one, other) for one, other in pairs if not one.equals(other)]

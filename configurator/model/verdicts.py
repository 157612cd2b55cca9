"""A check, its four outcomes, and where its rule comes from."""

from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple, Protocol

from django.utils.translation import gettext_lazy as _

from catalog.models import Provenance
from configurator.notation.text import Joined, Text, Words

# Figures that meet a limit on paper must meet it in floating point too.
TOLERANCE = 1e-9


def exceeds(value: float, limit: float) -> bool:
    return value > limit + TOLERANCE * abs(limit)


class Status(IntEnum):
    PASS = 0
    NOTE = 1
    APPROVAL = 2
    FAIL = 3

    @property
    def key(self) -> str:
        return self.name.lower()

    @property
    def label(self) -> Words:
        return (_("Pass"), _("Note"), _("Approval"), _("Fail"))[self]


PASS, NOTE, APPROVAL, FAIL = Status


class Sourced(Protocol):
    """A catalogue row, or an `Origin`."""

    @property
    def provenance(self) -> str: ...

    @property
    def source(self) -> str: ...


class Origin(NamedTuple):
    provenance: str
    source: str = ""


OWN_RULE = Origin(Provenance.RULE)


def derived_from(record: Sourced) -> Sourced:
    return Origin(Provenance.DERIVED, record.source) if record.provenance == Provenance.PRINTED else record


def cite(sources: Iterable[Sourced]) -> str:
    citations = []
    for item in sources:
        if item.provenance == Provenance.RULE:
            citations.append(Text("† this project's rule"))
        elif item.provenance == Provenance.ENTERED or not item.source:
            citations.append(Text("entered by this site's admin"))
        elif item.provenance == Provenance.DERIVED:
            citations.append(Text("derived from {source}", source=item.source))
        else:
            citations.append(Text("printed in {source}", source=item.source))
    return "; ".join(dict.fromkeys(map(str, citations)))


class Remedy(NamedTuple):
    """A change of the inputs that a page offers as one click."""

    label: Words
    parameters: Mapping[str, str]
    anchor: str = "set"  # where on the page it leads


class Finding(NamedTuple):
    """One outcome of a check. `margin` is what is available over what is needed; below 1 it falls short."""

    status: Status
    text: Words
    margin: float = 1.0
    advice: Words = ""  # a way out within the series, which "why not" has already tried
    whole_series: bool = False  # every set of the series fails so
    checked: bool = True  # not if nothing was given to check
    headline: Words = ""  # at most a dozen words; a text that short needs none
    cause: str = ""  # findings and reservations with the same cause are shown as one
    remedy: Remedy | None = None

    @property
    def in_short(self) -> str:
        return str(self.headline or self.text).removesuffix(".")


class Check(NamedTuple):
    id: str
    status: Status
    findings: Sequence[Finding]
    formula: Words
    sources: Sequence[Sourced]

    @classmethod
    def from_findings(
        cls, id: str, findings: Iterable[Finding], formula: Words, *sources: Sourced
    ) -> "Check":
        found = tuple(findings)
        status = found[0].status if len(found) == 1 else max([finding.status for finding in found])
        return cls(id, status, found, formula, sources)

    @property
    def title(self) -> Words:
        return TITLES[self.id]

    @property
    def checked(self) -> bool:
        return self.status > PASS or all(finding.checked for finding in self.findings)

    @property
    def state(self) -> str:
        return self.status.key if self.checked else "unchecked"

    @property
    def label(self) -> Words:
        return self.status.label if self.checked else _("Not checked")

    @property
    def message(self) -> str:
        """The worst findings first. What is merely fine is left out beside a failure."""
        shown = [f for f in self.findings if self.status < FAIL or f.status == FAIL]
        shown.sort(key=lambda finding: -finding.status if finding.status > NOTE else 0)
        return str(Joined(words for finding in shown for words in (finding.text, finding.advice) if words))

    @property
    def headline(self) -> str:
        return next(finding for finding in self.findings if finding.status == self.status).in_short

    @property
    def margin(self) -> float:
        return min(finding.margin for finding in self.findings)

    @property
    def source(self) -> str:
        return cite(self.sources)


# In the order in which checks are shown.
TITLES: dict[str, Words] = {
    "stroke": _("Stroke"),
    "life": _("Life"),
    "static_safety": _("Static safety"),
    "as_mounted": _("As mounted"),
    "heat": _("Heat and cold"),
    "slide": _("Slide and base"),
    "stiffness": _("Stiffness"),
    "overhang": _("Load off the cage's centre"),
    "rating": _("Load rating"),
    "load_ratio": _("Load ratio"),
    "offset": _("Lever of the drive"),
    "motion": _("Motion"),
    "speed": _("Speed"),
    "acceleration": _("Acceleration"),
    "temperature": _("Temperature"),
    "orientation": _("Orientation"),
    "accuracy": _("Accuracy"),
    "options": _("Options"),
    "envelope": _("Space"),
    "overrunning": _("Overrunning cage"),
    "arrangement": _("Arrangement"),
    "direction": _("Load direction"),
    "raceway": _("Raceway"),
    "spring_pad": _("Spring pad"),
    "cage_ratio": _("Cage length to rail distance"),
    "preload": _("Preload"),
    "friction": _("Friction"),
    "parallelism": _("Parallelism"),
    "availability": _("Availability"),
    "application": _("Application"),
}

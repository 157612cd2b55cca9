"""What pages and documents say of a result: each cause once, as a headline with its explanation under it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from catalog.snapshot import grouped
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, PASS, Check, Finding, Remedy, Status, cite
from configurator.notation.text import Text, Words
from configurator.sizing.assessment.reservations import Reservation


class Remark(NamedTuple):
    id: str  # of its check or reservation
    kind: str  # "fail", "approval", "reservation" or "note"
    headline: str
    sentences: Sequence[Words]
    formula: Words
    source: str
    remedy: Remedy | None = None

    @property
    def label(self) -> Words:
        return Text("Reservation") if self.kind == "reservation" else Status[self.kind.upper()].label

    @property
    def explanation(self) -> str:
        """Without a sentence that only repeats the headline."""
        said = dict.fromkeys(str(sentence) for sentence in self.sentences if sentence)
        return " ".join(sentence for sentence in said if sentence.removesuffix(".") != self.headline)


class Remarks(NamedTuple):
    objections: list[Remark]  # they keep it from being ok; failures first
    reservations: list[Remark]
    notes: list[Remark]

    @property
    def headlines(self) -> list[str]:
        """Of the objections."""
        return [remark.headline for remark in self.objections]

    @property
    def concerns(self) -> list[Remark]:
        """What a list must show beside a set."""
        return [*self.objections, *self.reservations]


def collect_remarks(checks: Sequence[Check], reservations: Sequence[Reservation]) -> Remarks:
    worst_first = sorted(_findings(checks), key=lambda pair: -pair[1].status)
    by_cause = grouped(worst_first, lambda pair: pair[1].cause or (pair[0].id, pair[1].in_short))
    objections = [_remark(same) for same in by_cause.values() if same[0][1].status >= APPROVAL]
    missed = {cause for cause, same in by_cause.items() if same[0][1].status >= APPROVAL}
    if any(remark.id in ("life", "static_safety", "as_mounted", "heat") for remark in objections):
        missed.add("preload_margin")
    told = missed | {reservation.id for reservation in reservations}
    return Remarks(
        objections,
        [_reservation_remark(reservation) for reservation in reservations if reservation.id not in missed],
        [_remark(same) for cause, same in by_cause.items() if cause not in told],
    )


def _findings(checks: Iterable[Check]) -> Iterator[tuple[Check, Finding]]:
    """A mere note is left out beside a failure of the same check."""
    for check in checks:
        least = FAIL if check.status == FAIL else NOTE
        yield from ((check, finding) for finding in check.findings if finding.status >= least)


def _remark(same_cause: list[tuple[Check, Finding]]) -> Remark:
    """The worst finding speaks. Those of other checks add only what it doesn't say."""
    check, first = same_cause[0]
    sentences: list[Words] = []
    for other, finding in same_cause:
        if other is check:
            sentences += [finding.text, finding.advice]
        elif first.status < FAIL:
            sentences.append(finding.advice)
    if check.status < FAIL and first is next(f for f in check.findings if f.status == check.status):
        sentences += [finding.text for finding in check.findings if finding.status == PASS]
    return Remark(
        check.id, first.status.key, first.in_short, sentences, check.formula, check.source, first.remedy
    )


def _reservation_remark(reservation: Reservation) -> Remark:
    sentences = [reservation.text, reservation.way_out]
    return Remark(
        reservation.id, "reservation", str(reservation.headline), sentences, "", cite([reservation.source])
    )

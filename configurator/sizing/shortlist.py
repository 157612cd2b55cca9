"""The one set to recommend, those that are best at something, and the rest by series."""

import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import NamedTuple

from catalog.snapshot import grouped
from configurator.model.verdicts import APPROVAL
from configurator.notation.text import LONGEST_SHOWN_LIFE, Text, Words
from configurator.sizing.assessment import Result

MOST_RUNNERS_UP = 3
_WORTH_NAMING = 0.97  # of the recommended set's figure, where less is better


class RunnerUp(NamedTuple):
    result: Result
    best_at: list[Words]


class Shortlist(NamedTuple):
    recommended: Result
    reason: Words
    runners_up: list[RunnerUp]
    others: list[list[Result]]  # by series


def of(ranked: list[Result], prices: Mapping[str, Decimal] | None = None) -> Shortlist:
    """`prices` are those of whole sets, by code."""
    first, known = ranked[0], prices or {}
    # No set is put forward that asks more of the customer than the recommended one.
    peers = [r for r in ranked if r.verdict == first.verdict and _needs_raceway(r) <= _needs_raceway(first)]
    criteria: list[tuple[Words, Callable[[Result], float]]] = [
        (Text("Cheapest"), lambda r: float(known.get(r.code, math.inf))),
        (
            Text("Smallest section"),
            lambda r: (r.product.width_mm or math.inf) * (r.product.height_mm or math.inf),
        ),
        (
            Text("Stiffest"),
            lambda r: 1 / least if (least := r.response and r.response.least_n_per_um) else math.inf,
        ),
        # Lives beyond what is shown count alike, so the lightest of them wins.
        (Text("Longest life"), lambda r: 1 / min(r.governing_life_km or math.inf, LONGEST_SHOWN_LIFE)),
    ]
    named: dict[Result, list[Words]] = {}
    for label, figure in criteria:
        best = min(peers, key=figure)
        if figure(best) < _WORTH_NAMING * figure(first):
            named.setdefault(best, []).append(label)
    runners_up = [RunnerUp(*entry) for entry in named.items()][:MOST_RUNNERS_UP]
    shown = {first, *(runner.result for runner in runners_up)}
    others = grouped((r for r in ranked if r not in shown), lambda r: r.product.series.pk)
    return Shortlist(first, _reason(first, ranked), runners_up, list(others.values()))


def _needs_raceway(result: Result) -> bool:
    return bool(result.guide and result.guide.needs_raceway)


def _reason(first: Result, ranked: list[Result]) -> Words:
    if first.verdict >= APPROVAL:
        return Text("No set passes every check. This one ranks first among those that the maker may approve.")
    if first.product.mass_g is None:
        return Text(
            "The smallest {maker} set that passes every check.", maker=first.product.series.maker.code
        )
    if any(r.verdict < APPROVAL and (r.product.mass_g or math.inf) < first.product.mass_g for r in ranked):
        if first.product.series.maker.preferred:
            return Text(
                "The lightest {maker} set that passes every check.", maker=first.product.series.maker.code
            )
        return Text("The lightest complete guide that passes every check.")
    return Text("The lightest set that passes every check.")

"""Which preload to advise, found with as few solutions of the contacts as will do.

The candidates are the maker's usual preload and the steps below it. A preload *holds* when life and safety
suffice with it. Too much of it tires the contacts, and too little lets a moment bear on few of them, so the
preloads that hold lie side by side. Heat adds a floor: a preload must be *kept* in every state. Where the
usual one is not, the steps above it are candidates too.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import NamedTuple

PRELOAD_STEP_PCT = 0.5
# Some preload can lower the peak of a moment by a tenth or so, but never by this much.
_HOPELESS = 0.7
_SLACK = 1e-9


class Trial(NamedTuple):
    """Ways to ask for a set's margin: by what factor its loads could grow. From 1 up, a preload holds."""

    margins: Callable[[Sequence[float]], list[float]]  # solves the contacts at each preload
    margin_unloaded: Callable[[float], float]  # an upper bound for one preload, without solving
    margin_at_best: Callable[[], float]  # an upper bound for all of them, without solving
    keeps: Callable[[float], bool] = lambda preload_pct: True

    def holds(self, preload_pct: float) -> bool:
        return self.margins([preload_pct])[0] >= 1

    def may_hold(self, preload_pct: float) -> bool:
        return self.margin_unloaded(preload_pct) >= 1 - _SLACK


def steps_below(preload_pct: float, least_pct: float) -> list[float]:
    """From the highest down.

    >>> steps_below(3.8, 2)
    [3.5, 3.0, 2.5, 2.0]
    """
    highest = math.ceil(preload_pct / PRELOAD_STEP_PCT - _SLACK) - 1
    lowest = max(1, math.ceil(least_pct / PRELOAD_STEP_PCT - _SLACK))
    return [step * PRELOAD_STEP_PCT for step in range(highest, lowest - 1, -1)]


def steps_above(preload_pct: float, most_pct: float) -> list[float]:
    """From the lowest up.

    >>> steps_above(3.8, 5)
    [4.0, 4.5, 5.0]
    """
    lowest = math.floor(preload_pct / PRELOAD_STEP_PCT + _SLACK) + 1
    highest = math.floor(most_pct / PRELOAD_STEP_PCT + _SLACK)
    return [step * PRELOAD_STEP_PCT for step in range(lowest, highest + 1)]


def looser(preload_pct: float, scatter: float) -> float:
    """A torque misses the preload as far downwards as upwards."""
    return preload_pct * max(2 - scatter, 0.1)


def advise(
    usual_pct: float, least_pct: float, most_pct: float, scatter: float, trial: Trial
) -> tuple[float | None, float | None]:
    """The candidate nearest to the usual one that holds, and the nearest that does so with a margin."""

    def is_kept_when_looser(pct: float) -> bool:
        return trial.keeps(looser(pct, scatter))

    def raised_until(is_kept: Callable[[float], bool], *factors: float) -> float | None:
        steps = [pct for pct in steps_above(usual_pct, most_pct) if trial.may_hold(pct * factors[-1])]
        found = _first_where(is_kept, steps) if steps and is_kept(steps[-1]) else None
        return found if found and all(trial.holds(found * factor) for factor in factors) else None

    def floor_of(is_kept: Callable[[float], bool]) -> float:
        steps = steps_below(usual_pct, least_pct)[::-1]
        return least_pct if not steps or is_kept(steps[0]) else _first_where(is_kept, steps) or usual_pct

    if not trial.keeps(usual_pct):
        holding_pct = raised_until(trial.keeps, 1)
        return holding_pct, holding_pct and raised_until(is_kept_when_looser, 1, scatter)
    if trial.holds(usual_pct):
        holding_pct = usual_pct
    elif (holding_pct := highest_that_holds(usual_pct, floor_of(trial.keeps), trial)) is None:
        return None, None
    if not is_kept_when_looser(holding_pct):
        return holding_pct, raised_until(
            is_kept_when_looser, 1, scatter
        ) if holding_pct == usual_pct else None
    safe_pct = highest_with_margin(holding_pct, usual_pct, least_pct, scatter, trial)
    return holding_pct, safe_pct if safe_pct and is_kept_when_looser(safe_pct) else None


def highest_that_holds(usual_pct: float, least_pct: float, trial: Trial) -> float | None:
    if trial.holds(usual_pct):
        return usual_pct
    steps = list(filter(trial.may_hold, steps_below(usual_pct, least_pct)))
    if not steps or trial.margin_at_best() < _HOPELESS:
        return None
    of_highest, of_lowest = trial.margins([steps[0], steps[-1]])
    if of_highest >= 1:
        return steps[0]
    between = steps[1:-1]
    if of_lowest >= 1:
        return _first_where(trial.holds, between) or steps[-1]
    if of_lowest < _HOPELESS:
        return None
    return next(
        (pct for pct, margin in zip(between, trial.margins(between), strict=True) if margin >= 1), None
    )


def highest_with_margin(
    holding_pct: float, usual_pct: float, least_pct: float, scatter: float, trial: Trial
) -> float | None:
    """From `holding_pct` down, the first candidate that also holds at `scatter` times itself."""
    # A preload that was lowered does not hold at the candidate above it, nor beyond that.
    missing_pct = math.inf if holding_pct == usual_pct else min(usual_pct, holding_pct + PRELOAD_STEP_PCT)

    def holds_when_tighter(pct: float) -> bool:
        tighter_pct = pct * scatter
        if tighter_pct <= holding_pct:
            return True  # if it holds itself, which is asked below
        return tighter_pct < missing_pct and trial.may_hold(tighter_pct) and trial.holds(tighter_pct)

    if holds_when_tighter(holding_pct):
        return holding_pct
    found = _first_where(holds_when_tighter, steps_below(holding_pct, least_pct))
    return found if found and trial.holds(found) else None


def _first_where(is_true: Callable[[float], bool], steps: list[float]) -> float | None:
    """By bisection, for what stays true once it is."""
    index = bisect_left(steps, True, key=is_true)
    return steps[index] if index < len(steps) else None

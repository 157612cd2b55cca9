"""Life and static safety, the same way for every maker."""

import math
from typing import NamedTuple

from catalog.models import Limit, ReliabilityFactor, Series
from catalog.snapshot import Bound, Catalogue, indexed
from configurator.mechanics import life
from configurator.mechanics.loads import Loading
from configurator.model.application import Application

NO_LOAD_N = 1e-9


class Factor(NamedTuple):
    symbol: str
    value: float


class Capacity(NamedTuple):
    """A set's ratings with the factors of its maker's life formula."""

    c_dyn_n: float
    c0_n: float
    exponent: float
    basis_km: float
    reductions: tuple[Factor, ...] = ()  # multiply both ratings
    load_factor: float = 1.0  # divides the dynamic rating
    life_factors: tuple[Factor, ...] = ()  # multiply the life

    @property
    def reduction(self) -> float:
        return math.prod([factor.value for factor in self.reductions])

    @property
    def c_100_km_n(self) -> float:
        return life.rating_at_100_km_n(self.c_dyn_n, self.exponent, self.basis_km)

    def life_km(self, load_n: float) -> float:
        rating_n = self.c_dyn_n * self.reduction / self.load_factor
        nominal_km = life.life_km(rating_n, load_n, self.exponent, self.basis_km)
        return nominal_km * math.prod([factor.value for factor in self.life_factors])


class Rating(NamedTuple):
    """A capacity under a loading. Without any load there is neither a life nor a safety."""

    capacity: Capacity
    loading: Loading
    static_safety: float | None
    life_km: float | None


def rate(capacity: Capacity, loading: Loading) -> Rating:
    if loading.max_n < NO_LOAD_N:
        return Rating(capacity, loading, None, None)
    safety = capacity.c0_n * capacity.reduction / loading.max_n
    return Rating(capacity, loading, safety, capacity.life_km(max(loading.mean_n, NO_LOAD_N)))


@indexed
def reliability_factors(catalogue: Catalogue) -> dict[float, float]:
    # 90 % is what a nominal life means, so it needs no row.
    return {90.0: 1.0} | {row.reliability_pct: row.factor for row in catalogue.active(ReliabilityFactor)}


def reliability_factor(catalogue: Catalogue, application: Application) -> Factor:
    return Factor("a1", reliability_factors(catalogue)[application.reliability_pct])


def default_safety(
    catalogue: Catalogue, application: Application, series: Series | None = None
) -> Limit | Bound:
    """The highest of those that apply."""
    applying = {
        "safety_default": True,
        "safety_precision": application.accuracy != "Q8",
        "safety_shocks": application.shocks,
    }
    names = (name for name, applies in applying.items() if applies)
    limits = (catalogue.rule(series, name) if series else catalogue.limits[name] for name in names)
    return max(limits, key=lambda limit: limit.value)

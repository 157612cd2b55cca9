"""Checks of a rating against what is required."""

from configurator.mechanics.life import BALL_EXPONENT
from configurator.model.application import Application
from configurator.model.product import Guide
from configurator.model.rating import Capacity, Rating
from configurator.model.verdicts import APPROVAL, FAIL, PASS, Check, Finding, derived_from, exceeds
from configurator.notation.digits import Life, Safety, required_km
from configurator.notation.text import Joined, Quantity, Text, Words

_LARGER = Text("Choose a larger or longer set.")
_UNLOADED = Finding(PASS, Text("Nothing loads the guides."))


def life_formula(capacity: Capacity) -> Words:
    factors = [factor.symbol or Quantity(factor.value) for factor in capacity.life_factors]
    rating = " · ".join(["C", *(factor.symbol for factor in capacity.reductions)])
    power = "³" if capacity.exponent == BALL_EXPONENT else "^(10/3)"
    terms = [*factors, f"({rating} / (fW · P)){power}", Quantity(capacity.basis_km, "km")]
    return Joined(["L =", Joined(terms, " · ")])


def safety_formula(capacity: Capacity) -> str:
    return " · ".join(["S0 = C0", *(factor.symbol for factor in capacity.reductions)]) + " / P0"


def static_safety_check(guide: Guide, application: Application, rating: Rating) -> Check:
    required, sources = guide.checks.required_safety(application)
    safety = rating.static_safety
    figures = {"safety": Safety(safety, required), "required": required, "load": rating.loading.max_n}
    if safety is None:
        finding = _UNLOADED
    elif exceeds(required, safety):
        text = Text("Static safety {safety} at {load:N} is below the required {required}.", **figures)
        headline = Text("Static safety {safety}, but {required} is required", **figures)
        finding = Finding(FAIL, text, safety / required, _LARGER, headline=headline, cause="static_safety")
    else:
        text = Text("Static safety {safety} at {load:N}; {required} is required.", **figures)
        headline = Text("Static safety {safety} by the catalogue's method", **figures)
        finding = Finding(PASS, text, safety / required, headline=headline)
    findings = [finding, *guide.checks.safety_findings(rating)]
    return Check.from_findings(
        "static_safety", findings, safety_formula(rating.capacity), guide.series, *sources
    )


def life_check(guide: Guide, application: Application, rating: Rating) -> Check:
    life_km, needed_km = rating.life_km, application.required_life_km
    if life_km is None:
        return Check.from_findings(
            "life", [_UNLOADED], life_formula(rating.capacity), derived_from(guide.series)
        )
    figures = {
        "life": Life(life_km, needed_km),
        "load": rating.loading.mean_n,
        "required": required_km(needed_km),
    }
    if exceeds(needed_km, life_km):
        text = Text("Life {life} at {load:N} is below the required {required}.", **figures)
        headline = Text("Life {life}, but {required} is required", **figures)
        finding = Finding(FAIL, text, life_km / needed_km, _LARGER, headline=headline, cause="life")
        if application.unchecked_speed_m_per_s:
            slower = guide.checks.capacity(application.at_certain_speed)
            if not exceeds(needed_km, slower.life_km(rating.loading.mean_n)):
                ask = Text("Only the load factor of the assumed speed makes it so. Enter the speed.")
                finding = finding._replace(status=APPROVAL, advice=ask)
        findings = [finding]
    else:
        text = Text("Life {life:km} at {load:N}; {required} is required.", **figures)
        headline = Text("Life {life} by the catalogue's method", **figures)
        findings = [Finding(PASS, text, life_km / needed_km, headline=headline)]
        if km_per_hour := application.km_per_hour:
            hours = Life(life_km / km_per_hour, application.life_hours, unit="h")
            findings.append(Finding(PASS, Text("That is {hours:h}.", hours=hours)))
    findings += guide.checks.life_findings(rating)
    return Check.from_findings("life", findings, life_formula(rating.capacity), derived_from(guide.series))


def load_ratio_check(guide: Guide, rating: Rating) -> Check:
    share = guide.limit("load_ratio")
    limit_n = share.value * rating.capacity.c_100_km_n * rating.capacity.reduction
    figures = {"load": rating.loading.max_n, "limit": limit_n}
    if exceeds(rating.loading.max_n, limit_n):
        finding = Finding(
            APPROVAL,
            Text("{load:N} exceeds {limit:N}, up to which the life formula holds.", **figures),
            advice=Text("Choose a larger set, or ask {maker}.", maker=guide.series.maker.code),
            headline=Text("The load is beyond the life formula's range"),
        )
    else:
        text = Text("{load:N} is within the life formula's range of {limit:N}.", **figures)
        finding = Finding(PASS, text, headline=Text("The load is within the life formula's range"))
    return Check.from_findings(
        "load_ratio", [finding], Text("P0 ≤ {share} · C on the 100 km basis", share=share.value), share
    )

"""The one life and the one safety that count, with the other method's figures beside them."""

from collections.abc import Iterator
from typing import NamedTuple

from configurator.model.analysis import Analysis
from configurator.model.product import Fact
from configurator.model.verdicts import OWN_RULE
from configurator.notation.digits import Estimate, Life, Safety
from configurator.notation.text import Joined, Quantity, Text, Words, two_digits
from configurator.sizing.assessment import Result


class Beside(NamedTuple):
    life: Words
    safety: Words
    why: Words


def beside(result: Result) -> Beside | None:
    if (mounted := result.mounted) is None or result.life_km is None or result.static_safety is None:
        return None

    def other(preloaded: Quantity, catalogue: Quantity) -> Words:
        if (preloaded.value or 0) <= (catalogue.value or 0):
            return Text("catalogue method: {figure}", figure=catalogue)
        return Text("as mounted: {figure}", figure=preloaded)

    if (analysis := result.analysis) is None:
        why = Text(
            "The catalogue's formula knows no preload; the figures as mounted count that of the class."
        )
    elif analysis.is_elastic:
        why = Text(
            "The catalogue's formula leaves out preload and heat. The figures as mounted are for the worst "
            "temperature, and never better than with a rigid slide."
        )
    elif result.guide and result.guide.checks.riding_case(result.application):
        why = Text(
            "The catalogue's figures leave out the preload, and that the load moves off the cage's centre. "
            "The figures as mounted count both."
        )
    elif analysis.life_km <= result.life_km and analysis.static_safety <= result.static_safety:
        why = Text(
            "The catalogue's formula knows no preload; the figures as mounted count it on every element."
        )
    else:
        why = Text(
            "The catalogue's method adds up forces and moments, and leaves out the preload. The figures as "
            "mounted come from the load on every element. The lower figure counts."
        )
    required_km, required_safety = result.application.required_life_km, result.required_safety
    return Beside(
        other(Life(mounted.life_km, required_km, estimate=True), Life(result.life_km, required_km)),
        other(Safety(mounted.static_safety, required_safety), Safety(result.static_safety, required_safety)),
        why,
    )


def preload(result: Result) -> Words:
    """What the fitter is to set."""
    if (analysis := result.analysis) is None:
        return Text("Rated with the most preload that its class can have.") if result.mounted else ""
    share = Quantity(analysis.preload_pct, "%", 1)
    if torque_ncm := analysis.set_screw_torque_ncm:
        return Text("Rated with {share} preload: set screws at {torque:Ncm}.", share=share, torque=torque_ncm)
    return Text("Rated with {share} preload: {force:N} on each cage.", share=share, force=analysis.preload_n)


def stiffness(result: Result) -> Words:
    """The lower of y and z."""
    if result.response and result.response.lifts_off:
        return Text("rows lift off")
    least = result.response and result.response.least_n_per_um
    return Quantity(two_digits(least), "N/µm") if least else Text("stiffness unknown")


def stiffness_facts(analysis: Analysis) -> Iterator[Fact]:
    label, response = Text("Stiffness y / z"), analysis.response
    if response is None or response.lifts_off:
        lifted = Text(
            "At mid-stroke the load lifts rows of elements off. More preload keeps them in contact."
        )
        yield Fact(label, Quantity(None), remark=lifted if response else "")
        return
    if not analysis.contacts.size_known:
        yield Fact(label, Quantity(None), remark=Text("The size of the rollers is not printed."))
        return

    def estimates(values: tuple[float | None, ...], unit: str) -> Words:
        return Joined([Joined((Quantity(value and two_digits(value)) for value in values), " / "), unit])

    point = Joined((Quantity(value, decimals=3) for value in analysis.application.point_mm), "; ")
    where: list[Words] = [Text("at ({point}) mm, mid-stroke; the contacts alone, not measured", point=point)]
    if analysis.is_elastic:
        where = [Text("at ({point}) mm, mid-stroke; contacts and slide, not measured", point=point)]
    if not response.least_n_per_um:
        where.append(Text("needs the rail distance"))
    yield Fact(
        label, estimates((response.y_n_per_um, response.z_n_per_um), "N/µm"), [OWN_RULE], Joined(where, "; ")
    )
    if response.deflection_um:
        values = tuple(round(value, 3) for value in response.deflection_um)
        along_um = [place.response.distance_um for place in analysis.places]
        remark = Text("at mid-stroke")
        if along_um and None not in along_um:
            furthest = Estimate(round(max(distance or 0 for distance in along_um), 3), "µm")
            remark = Text("at mid-stroke; along the stroke its length reaches {furthest}", furthest=furthest)
        yield Fact(Text("Deflection at rest, x / y / z"), estimates(values, "µm"), [OWN_RULE], remark)
        moving_um = analysis.deflection_moving_um
        remark = Text("its length, in the worst phase and anywhere along the stroke")
        if moving_um is None:
            remark = Text("In some phase the load lifts rows of elements off.")
        value = Estimate(moving_um and round(moving_um, 3), "µm")
        yield Fact(Text("Deflection in motion, at most"), value, [OWN_RULE], remark)
    if response.frequency_hz:
        remark = Text("of the masses as points; a machine's is lower")
        yield Fact(
            Text("Lowest natural frequency"), estimates((response.frequency_hz,), "Hz"), [OWN_RULE], remark
        )

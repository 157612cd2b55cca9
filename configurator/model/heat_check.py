"""What heat and cold do to a cage guide's preload."""

from configurator.model.analysis import Analysis
from configurator.model.application import Application
from configurator.model.article import Article
from configurator.model.inputs import ROOM_TEMPERATURE_C
from configurator.model.mountings import LOST_BELOW
from configurator.model.structure import TIGHTENING, structure_asked_for
from configurator.model.verdicts import APPROVAL, NOTE, OWN_RULE, PASS, Check, Finding, Remedy, exceeds
from configurator.notation.digits import Estimate
from configurator.notation.text import Joined, Quantity, Text

UNREMARKABLE_K = 5  # from room temperature
_UNREMARKABLE_SHARE = 0.1  # of the preload
_ALIKE = Finding(PASS, Text("Slide, base and rails grow alike, so the preload stays as it is set."))
_WAYS_OUT = Text("Make slide and base of one material, or set the preload in the middle of the range.")


def _check(finding: Finding) -> Check:
    return Check.from_findings("heat", [finding], TIGHTENING, OWN_RULE)


def heat_check(analysis: Analysis) -> Check:
    """Of a guide with an elastic slide."""
    set_n = analysis.preload_n
    if len(analysis.mountings.distinct) == 1:
        return _check(_ALIKE)
    solved = {state: analysis.preload_left_n(state) for state in analysis.mountings.states}
    left_n = {state: value_n for state, value_n in solved.items() if value_n is not None}
    if left_n != solved:
        return _check(Finding(APPROVAL, Text("The preload in heat and cold could not be solved.")))
    loosest, tightest = min(left_n, key=left_n.__getitem__), max(left_n, key=left_n.__getitem__)
    least, most = Estimate(left_n[loosest], "N"), Estimate(left_n[tightest], "N")
    text = Text(
        "The preload on a cage is set to {preload}. It runs from {least} {loosest} to {most} {tightest}.",
        preload=Estimate(set_n, "N"),
        least=least,
        loosest=loosest.in_words,
        most=most,
        tightest=tightest.in_words,
    )
    if left_n[loosest] < LOST_BELOW * set_n:
        play = Text("With less than a quarter of it left, the guide has play.")
        headline = Text("The preload is lost {state}", state=loosest.in_words)
        margin = left_n[loosest] / (LOST_BELOW * set_n)
        return _check(Finding(APPROVAL, Joined([text, play]), margin, _WAYS_OUT, headline=headline))
    matters = any(abs(value_n - set_n) > _UNREMARKABLE_SHARE * set_n for value_n in left_n.values())
    headline = Text("Heat moves the preload between {least} and {most}", least=least, most=most)
    return _check(Finding(NOTE if matters else PASS, text, headline=headline))


def unanalysed_heat_check(guide: Article, application: Application) -> Check | None:
    """Of a cage guide without one: nothing is said of slide and base, or too little is known."""
    if (structure := structure_asked_for(application, guide.catalogue)) is None:
        return _steel_only(application)
    changes_mm = {state: structure.tightening_mm(state, guide.width_mm or 0) for state in structure.states}
    if not changes_mm[worst := max(changes_mm, key=lambda state: abs(changes_mm[state]))]:
        return _check(_ALIKE)
    figures = {"change": Estimate(1000 * abs(changes_mm[worst]), "µm"), "state": worst.in_words}
    text = (
        Text("The guides get {change} tighter {state}.", **figures)
        if changes_mm[worst] > 0
        else Text("The guides get {change} looser {state}.", **figures)
    )
    why = (
        Text(
            "What that does to the preload is not known for this set; ask {maker}.",
            maker=guide.series.maker.code,
        )
        if application.has_load
        else Text("Enter the load to see what that does to preload and life.")
    )
    headline = Text("Heat changes the preload by an unknown amount")
    return _check(Finding(APPROVAL, Joined([text, why]), advice=_WAYS_OUT, headline=headline))


def _steel_only(application: Application) -> Check | None:
    if not exceeds(abs(application.temperature_c - ROOM_TEMPERATURE_C), UNREMARKABLE_K):
        return None
    temperature = Quantity(application.temperature_c, "°C")
    finding = Finding(
        NOTE,
        Text(
            "At {temperature} the rating holds only for a steel slide on a steel base, both equally warm. "
            "With other materials, a few kelvin can double the preload or take it away.",
            temperature=temperature,
        ),
        headline=Text("At {temperature} this holds for steel on steel only", temperature=temperature),
        remedy=Remedy(Text("Describe slide and base"), {"open": "slide"}, "group-slide"),
    )
    return Check.from_findings("heat", [finding], "", OWN_RULE)

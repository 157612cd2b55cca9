"""What heat and cold do to a cage guide's preload."""

from configurator.mechanics.contacts import ConvergenceError
from configurator.model.analysis import Analysis
from configurator.model.application import Application
from configurator.model.article import Article
from configurator.model.inputs import ROOM_TEMPERATURE_C
from configurator.model.mountings import LOST_BELOW
from configurator.model.structure import TIGHTENING, Structure, structure_asked_for
from configurator.model.verdicts import APPROVAL, NOTE, OWN_RULE, PASS, Check, Finding, Remedy, exceeds
from configurator.notation.digits import Estimate
from configurator.notation.text import Joined, Quantity, Text, Words

UNREMARKABLE_K = 5  # from room temperature
_UNREMARKABLE_SHARE = 0.1  # of the preload


def _check(finding: Finding) -> Check:
    return Check.from_findings("heat", [finding], TIGHTENING, OWN_RULE)


def _unchanged(structure: Structure) -> Check:
    if len({state[1:] for state in structure.states}) == 1:
        text = Text("No other temperature is given than that of the assembly.")
        return _check(Finding(PASS, text, checked=False))
    return _check(Finding(PASS, Text("Slide, base and rails grow alike, so the preload stays as it is set.")))


def ways_out(structure: Structure) -> Words:
    found = [Text("Keep the slide as warm as the base.")] if structure.warmer_k else []
    if structure.slide != structure.base:
        found.append(
            Text("Make slide and base of one material, or set the preload in the middle of the range.")
        )
    elif structure.slide != structure.rails:
        found.append(Text("Make both parts of steel, or set the preload in the middle of the range."))
    return Joined(found)


def heat_check(analysis: Analysis) -> Check:
    """Of a guide with an elastic slide."""
    set_n, mountings = analysis.preload_n, analysis.mountings
    assert mountings.structure
    if len(mountings.distinct) == 1:
        return _unchanged(mountings.structure)
    try:
        left_n = {state: mountings.preload_left_n(state, set_n) for state in mountings.states}
        lost = mountings.loses(set_n, sorted(left_n, key=left_n.__getitem__))
    except ConvergenceError:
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
    if lost:
        play = Text("With less than a quarter of it left, the guide has play.")
        if left_n[lost] >= LOST_BELOW * set_n:
            play = Text(
                "But {state} that comes from a few elements, which the bowed slide jams. "
                "The others have play.",
                state=lost.in_words,
            )
        headline = Text("The preload is lost {state}", state=lost.in_words)
        return _check(
            Finding(APPROVAL, Joined([text, play]), advice=ways_out(mountings.structure), headline=headline)
        )
    matters = any(abs(value_n - set_n) > _UNREMARKABLE_SHARE * set_n for value_n in left_n.values())
    headline = Text("Heat moves the preload between {least} and {most}", least=least, most=most)
    return _check(Finding(NOTE if matters else PASS, text, headline=headline))


def unanalysed_heat_check(guide: Article, application: Application) -> Check | None:
    """Of a cage guide without one: nothing is said of slide and base, or too little is known."""
    if (structure := structure_asked_for(application, guide.catalogue)) is None:
        return _steel_only(application)
    changes_mm = {state: structure.tightening_mm(state, guide.width_mm or 0) for state in structure.states}
    if not changes_mm[worst := max(changes_mm, key=lambda state: abs(changes_mm[state]))]:
        return _unchanged(structure)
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
    return _check(Finding(APPROVAL, Joined([text, why]), advice=ways_out(structure), headline=headline))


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

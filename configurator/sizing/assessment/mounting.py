"""Checks of a guide as it will be mounted: life, safety and friction with its preload."""

from collections.abc import Iterator

from configurator.model.analysis import Analysis
from configurator.model.contacts import Rated
from configurator.model.heat_check import ways_out
from configurator.model.product import Guide
from configurator.model.rating import Rating
from configurator.model.verdicts import APPROVAL, NOTE, OWN_RULE, PASS, Check, Finding, Remedy, exceeds
from configurator.notation.digits import Estimate, required_km
from configurator.notation.quantities import write
from configurator.notation.text import Joined, Later, Quantity, Text, Words

_RULE = Text("The load on every rolling element, with the preload, in the maker's formulas")


def unsolved_check(guide: Guide) -> Check:
    text = Text(
        "The loads on the rolling elements could not be solved, so life and safety with preload are unknown. "
        "Ask {maker}.",
        maker=guide.series.maker.code,
    )
    finding = Finding(APPROVAL, text, headline=Text("Life and safety with preload are unknown"))
    return Check.from_findings("as_mounted", [finding], _RULE, OWN_RULE)


def as_mounted_check(guide: Guide, analysis: Analysis) -> Check:
    rated = analysis.rated
    figures = {"life": analysis.shown_life(rated), "safety": analysis.shown_safety(rated)}
    if analysis.suffices(rated):
        text = Text(
            "With {preload} preload the life is {life:km} and the static safety {safety}.",
            preload=_share(rated),
            **figures,
        )
        findings = [Finding(PASS, text, headline=Text("Life {life}, static safety {safety}", **figures))]
    else:
        findings = list(_misses(guide, analysis))
    tighter = Text(
        "With {more} more preload, which a torque can easily give, the life is {life}.",
        more=scatter_share(analysis),
        life=Later(lambda: analysis.shown_life(found) if (found := analysis.if_tighter) else Quantity(None)),
    )
    findings += (Finding(PASS, sentence) for sentence in _deciding_states(analysis))
    return Check.from_findings("as_mounted", [*findings, Finding(PASS, tighter)], _RULE, OWN_RULE)


def _deciding_states(analysis: Analysis) -> Iterator[Words]:
    rated = analysis.rated
    if len(analysis.mountings.distinct) > 1 and rated.shortest_lived and rated.least_safe:
        yield Text(
            "The life is shortest {life}, and the safety lowest {safety}.",
            life=rated.shortest_lived.state.in_words,
            safety=rated.least_safe.state.in_words,
        )


def _share(rated: Rated) -> Quantity:
    return Quantity(rated.preload_pct, "%", 1)


def scatter_share(analysis: Analysis) -> Quantity:
    return Quantity(100 * (analysis.scatter - 1), "%", 1)


def _misses(guide: Guide, analysis: Analysis) -> Iterator[Finding]:
    rated, required_life_km = analysis.rated, analysis.application.required_life_km
    margin, way_out = analysis.margin(rated), _way_out(guide, analysis)
    short_lived = exceeds(required_life_km, rated.life_km)
    if exceeds(analysis.required_safety, rated.static_safety):
        words = {"safety": analysis.shown_safety(rated), "required": analysis.required_safety}
        yield Finding(
            APPROVAL,
            Text(
                "With {preload} preload the static safety is {safety}; {required} is required.",
                preload=_share(rated),
                **words,
            ),
            margin,
            "" if short_lived else way_out,
            headline=Text("Static safety {safety}, but {required} is required", **words),
            cause="static_safety",
        )
    if short_lived:
        words = {"life": analysis.shown_life(rated), "required": required_km(required_life_km)}
        yield Finding(
            APPROVAL,
            Text(
                "With {preload} preload the life is {life}; {required} is required.",
                preload=_share(rated),
                **words,
            ),
            margin,
            way_out,
            headline=Text("Life {life}, but {required} is required", **words),
            cause="life",
        )


def _way_out(guide: Guide, analysis: Analysis) -> Words:
    maker = guide.series.maker.code
    structure, states = analysis.mountings.structure, analysis.rated.states
    if structure and len(analysis.mountings.distinct) > 1 and analysis.suffices(states[0]):
        return Joined([ways_out(structure), Text("Or choose a larger set, or ask {maker}.", maker=maker)])
    if analysis.mounting.taper_mm:
        return Text("Align the rails better, choose a larger set, or ask {maker}.", maker=maker)
    if analysis.application.preload_pct:
        return Text("Lower the preload or leave it open, choose a larger set, or ask {maker}.", maker=maker)
    return Text(
        "Less preload does not mend that. Choose a larger or longer set, or ask {maker}.", maker=maker
    )


def what_is_left(analysis: Analysis, rated: Rated) -> Text:
    """The figure that misses at another preload."""
    if exceeds(analysis.required_safety, rated.static_safety):
        return Text("a static safety of {safety}", safety=analysis.shown_safety(rated))
    return Text("a life of {life}", life=analysis.shown_life(rated))


def lowered_preload_check(analysis: Analysis) -> Check | None:
    if analysis.is_raised:
        return _raised_preload_check(analysis)
    if (usual := analysis.at_usual) is None:
        return None
    shares = {"preload": _share(analysis.rated), "usual": _share(usual)}
    text = Joined(
        [
            Text("Set the preload to {preload:%} of C.", **shares),
            Later(lambda: _why_lower(analysis, usual)),
            Later(lambda: _stiffness_lost(analysis, usual)),
        ]
    )
    headline = Text("Set the preload to {preload}, not the usual {usual}", **shares)
    rule = Text("The highest step of 0.5 % that meets life and safety, with a margin if it can")
    return Check.from_findings("preload", [Finding(NOTE, text, headline=headline)], rule, OWN_RULE)


def _raised_preload_check(analysis: Analysis) -> Check:
    shares = {
        "preload": _share(analysis.rated),
        "usual": Quantity(analysis.contacts.preloading.usual_pct, "%", 1),
    }
    text = Text(
        "Set the preload to {preload:%} of C. Heat would leave too little of the usual {usual}, "
        "at least if that came out {less} low.",
        less=scatter_share(analysis),
        **shares,
    )
    headline = Text("Set the preload to {preload}, not the usual {usual}", **shares)
    rule = Text("The lowest preload, in steps of 0.5 %, that keeps a quarter of itself at every temperature")
    return Check.from_findings("preload", [Finding(NOTE, text, headline=headline)], rule, OWN_RULE)


def _why_lower(analysis: Analysis, usual: Rated) -> Words:
    if not analysis.suffices(usual):
        return Text(
            "The usual {usual} would leave only {left}.",
            usual=_share(usual),
            left=what_is_left(analysis, usual),
        )
    return Text(
        "The usual {usual} would hold, but not if it came out {more} high. "
        "With set screws that easily happens.",
        usual=_share(usual),
        more=scatter_share(analysis),
    )


def _stiffness_lost(analysis: Analysis, usual: Rated) -> Words:
    responses = analysis.responses_at([usual.preload_pct, analysis.preload_pct])
    before, after = [response.least_n_per_um for response in responses] or [None, None]
    if before and after:
        return Text(
            "That costs {share} of the stiffness, and leaves {after}.",
            share=Quantity(max(0, 100 * (1 - after / before)), "%", 0),
            after=Estimate(after, "N/µm"),
        )
    if before:
        return Text("That costs stiffness: with less preload, the load lifts rows of elements off.")
    return Text("That costs some stiffness; how much is unknown.")


def friction_check(guide: Guide, analysis: Analysis, rating: Rating) -> Check | None:
    """A light load on a preloaded guide: the drive then works mostly against the preload."""
    share, load_n = guide.limit("friction_share"), rating.loading.max_n
    friction_n = (guide.series.friction or 0) * analysis.rated.loads.pressing_n
    if not exceeds(friction_n, share.value * load_n):
        return None
    friction, least_pct = Estimate(friction_n, "N", at_most=True), analysis.contacts.preloading.least_pct
    text = Text(
        "With its preload the guide has up to {friction} of friction, under a load of {load:N}. "
        "Size the drive for that.",
        friction=friction,
        load=load_n,
    )
    finding = Finding(
        NOTE, text, headline=Text("The preload gives {friction} of friction", friction=friction)
    )
    if least_pct and exceeds(analysis.preload_pct, least_pct):
        finding = finding._replace(
            advice=Text("Less preload runs more lightly, and is less stiff."),
            remedy=Remedy(
                Text("Try the least preload, {least:%}", least=least_pct), {"preload": write(least_pct)}
            ),
        )
    return Check.from_findings("friction", [finding], "FR = µ · sin 45° · Σ b · Q", share)

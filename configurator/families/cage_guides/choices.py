"""What can still be chosen once a cage guide is picked."""

from collections.abc import Iterator
from dataclasses import replace

from catalog.models import Element
from configurator.families.cage_guides import cages, suffixes
from configurator.families.cage_guides.bill_of_materials import SCREW_CHOICES, screw_choice, screw_name
from configurator.families.cage_guides.sets import CageSet
from configurator.families.patterns.choices import symbol_choices
from configurator.model.application import Application
from configurator.model.product import Choice, Variant
from configurator.notation.text import Joined, Text, Words


def list_choices(guide: CageSet, application: Application) -> list[Choice]:
    found = [
        _cage_choice(guide, application),
        _end_piece_choice(guide),
        _hole_choice(guide),
        *_screw_choices(guide, application),
        *symbol_choices(
            guide.grammar, guide.size, guide.extras, lambda extras: replace(guide, extras=extras).code
        ),
    ]
    if guide.short_rail:
        label, remark = (
            Text("Slide laid on"),
            Text("Held only by its weight, it may be shorter against the long rails."),
        )
        found.append(Choice.flag("laid_on", label, remark, guide.code, application))
    return [choice for choice in found if len(choice.variants) > 1]


def _cage_choice(guide: CageSet, application: Application) -> Choice:
    variants, siblings = [], guide.stock.cages(guide.profile)
    for cage in siblings:
        cage_type = cage.cage_type
        if cage != guide.cage and (not cage.offered or (cage_type.stainless and "SS" not in guide.options)):
            continue
        other = guide if cage == guide.cage else guide.recut(cage, application)
        plain_in_stainless = "SS" in guide.options and cages.stainless_version(cage, siblings)
        if other is guide or (other.cut_length_mm <= guide.rail.length_mm and not plain_in_stainless):
            label = Joined(
                [
                    cage_type.code,
                    Joined(filter(None, [cage_type.material, Element(cage_type.element).label]), ", "),
                ],
                " · ",
            )
            variants.append(Variant(label, other is guide, other.code))
    return Choice(
        "cage", Text("Cage"), Text("The material decides temperature, vacuum and orientation."), variants
    )


def _end_piece_choice(guide: CageSet) -> Choice:
    variants = [] if guide.needs_end_pieces else [Variant(Text("None"), not guide.end_pieces, guide.code)]
    for style in guide.offered_end_styles:
        pieces = guide.end_styles[style]
        code = replace(guide, end_style=style).code
        is_usual = style == next(iter(guide.offered_end_styles))
        in_code = "end_piece" in guide.grammar.slots_of_set and (pieces[0].in_code or is_usual)
        label: Words = pieces[0].description if len(pieces) == 1 else Text("End pieces {style}", style=style)
        if carriers := guide.carriers_of(pieces[0]):
            label = Joined([carriers[0].description, label], " + ")
        variants.append(Variant(label, style == guide.chosen_end_style, code, None if in_code else style))
    return Choice(
        "end_piece", Text("End pieces"), Text("They keep the cage in; wipers also keep dirt out."), variants
    )


def _hole_choice(guide: CageSet) -> Choice:
    variants = [
        Variant(
            Joined([option.code, option.name], " · "),
            option == guide.holes if guide.holes else option.standard,
            replace(guide, holes=option).code,
        )
        for option in suffixes.hole_options(guide.catalogue).get(guide.series.pk, ())
    ]
    return Choice("holes", Text("Holes"), Text("How the rails are fastened."), variants)


def _screw_choices(guide: CageSet, application: Application) -> Iterator[Choice]:
    if name := screw_name(guide):
        chosen = screw_choice(guide, application)
        variants = [Variant(label, key == chosen, guide.code, key) for key, label in SCREW_CHOICES.items()]
        remark = Text("Their thin shank leaves room to set the preload.")
        yield Choice("screws", Text("{name} screws", name=name), remark, variants)

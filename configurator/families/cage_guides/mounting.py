"""Preload torque and mounting tolerances of a cage guide."""

from collections.abc import Iterator

from catalog.models import PreloadSetting
from configurator.families import rules
from configurator.families.cage_guides import preloading
from configurator.families.cage_guides.bill_of_materials import gd_screw, screw_choice, screw_name
from configurator.families.cage_guides.preloading import table_row
from configurator.families.cage_guides.sets import CageSet
from configurator.mechanics import preload
from configurator.model.application import Application
from configurator.model.product import Fact, Instruction
from configurator.model.structure import structure_asked_for
from configurator.model.verdicts import OWN_RULE, Sourced, derived_from, exceeds
from configurator.notation.text import Joined, Quantity, Text, Words

_SCREWS, _TORQUE = Text("Set screws"), Text("Set-screw torque")


def facts(guide: CageSet, application: Application, lowered_pct: float | None) -> list[Fact]:
    found = list(_preload_facts(guide, application, lowered_pct))
    if (screw := gd_screw(guide)) and screw_choice(guide, application) != "none":
        remark = Text("{screw}, strength class {grade}", screw=screw, grade=screw.strength_class)
        found.append(
            Fact(
                Text("{name} screw torque, at most", name=screw_name(guide)),
                Quantity(screw.torque_max_nm, "Nm"),
                [screw],
                remark,
            )
        )
        if screw.shank_mm and screw.thread_length_mm and screw.head_diameter_mm and screw.head_height_mm:
            remark = Text(
                "thread {thread:mm} long, shank Ø {shank:mm}, head Ø {head} × {height:mm}",
                thread=screw.thread_length_mm,
                shank=screw.shank_mm,
                head=screw.head_diameter_mm,
                height=screw.head_height_mm,
            )
            size = Joined([screw.thread, Quantity(screw.length_mm)], " × ")
            found.append(Fact(Text("{name} screw", name=screw_name(guide)), size, [screw], remark))
    if torque_nm := guide.profile.screw_torque_nm:
        remark = Text("for {thread}; smaller screws take less", thread=guide.profile.hole_thread)
        found.append(
            Fact(Text("Torque of the fixing screws"), Quantity(torque_nm, "Nm"), [guide.profile], remark)
        )
    return [*found, *seat_facts(guide, application)]


def seat_facts(guide: CageSet, application: Application) -> list[Fact]:
    return [*rules.seat_facts(guide, application), _parallelism_fact(guide)]


def _parallelism_fact(guide: CageSet) -> Fact:
    """The catalogues give it as a graph, of which an example is at hand at best."""
    label = Text("Parallelism of the seats, at most")
    if (example := guide.catalogue.bound(guide.series, "parallelism_200_um")) is None:
        return Fact(label, Text("ask {maker}", maker=guide.series.maker.code))
    if guide.accuracy == "Q8" and guide.rail.length_mm == 200:
        return Fact(label, Quantity(example.value, "µm"), [example])
    remark = Text("the printed example is {value:µm} for Q8 at 200 mm", value=example.value)
    return Fact(label, Text("ask {maker}", maker=guide.series.maker.code), [example], remark)


def _preload_facts(guide: CageSet, application: Application, advised_pct: float | None) -> Iterator[Fact]:
    chosen_pct = application.preload_pct or advised_pct
    scale, is_assumed = preloading.preload_scale(guide), preloading.is_assumed(guide)
    preload_pct = chosen_pct or scale.usual_pct
    remark: list[Words] = [Text("{share} of C, sideways on each cage", share=Quantity(preload_pct, "%", 1))]
    if (advised := guide.series.preload_advised_pct) and exceeds(preload_pct, advised):
        remark.append(Text("{maker} advises {advised:%}", maker=guide.series.maker.code, advised=advised))
    if preload_pct:
        value = Quantity(preload_pct * scale.n_per_pct, "N")
        source = (
            guide.limit("assumed_preload_pct") if is_assumed and not chosen_pct else derived_from(guide.cage)
        )
        yield Fact(Text("Preload"), value, [source], Joined(remark, "; "), sets_preload=True)
    if is_assumed and guide.series.advice("preload_advice"):
        return  # the maker's method needs no torque
    if (row := table_row(guide)) is None:
        yield Fact(
            _TORQUE, Quantity(None), remark=Text("The maker gives the torque on request."), sets_preload=True
        )
        return
    pitch_mm = guide.rail.hole_pitch_mm or row.screw_pitch_mm
    screw = row.set_screw
    torque_ncm, how, sources = _torque(guide, row, pitch_mm, chosen_pct)
    if not chosen_pct and advised and exceeds(preload_pct, advised):
        how = Joined([how, Text("the table's torque gives more than the advised preload")], "; ")
    count = preloading.adjustable_rail(guide, application).hole_count
    yield Fact(
        _SCREWS,
        Text("{count} × {thread}", count=count, thread=screw.thread) if count else screw.thread,
        [row],
        Text("one per hole of the adjustable rail, {pitch:mm} apart; not in the set", pitch=pitch_mm),
    )
    yield Fact(_TORQUE, Quantity(torque_ncm, "Ncm"), sources, how, sets_preload=True)
    yield Fact(
        Text("Force per set screw"),
        Quantity(torque_ncm / screw.factor_cm, "N"),
        [derived_from(screw)],
        Text("torque / a, with a = {factor:cm}; thread friction is not included", factor=screw.factor_cm),
    )


def _torque(
    guide: CageSet, row: PreloadSetting, pitch_mm: float, preload_pct: float | None
) -> tuple[float, Words, list[Sourced]]:
    cage = guide.cage
    if preload_pct:
        rated_mm, factor = preloading.formula_terms(guide)
        force_n = preload.set_screw_force_n(pitch_mm, cage.ratings_n[0] / rated_mm, preload_pct, factor)
        how = Text(
            "{pitch:mm} / {rated:mm} × {rating:N} × {share:%} × {factor} × {a:cm}",
            pitch=pitch_mm,
            rated=rated_mm,
            rating=cage.ratings_n[0],
            share=preload_pct,
            factor=factor,
            a=row.set_screw.factor_cm,
        )
        return preload.set_screw_torque_ncm(force_n, row.set_screw.factor_cm), how, [derived_from(cage)]
    if pitch_mm != row.screw_pitch_mm:
        how = Text(
            "the table's {torque:Ncm} at {table:mm}, scaled to screws {pitch:mm} apart",
            torque=row.torque_ncm,
            table=row.screw_pitch_mm,
            pitch=pitch_mm,
        )
        return row.torque_ncm * pitch_mm / row.screw_pitch_mm, how, [derived_from(row)]
    if row.cage_pitch_mm != cage.pitch_mm:
        how = Text("the table's row for these rails with a cage pitch of {pitch:mm}", pitch=row.cage_pitch_mm)
        return row.torque_ncm, how, [derived_from(row), OWN_RULE]
    return row.torque_ncm, Text("tighten only the screws that stand over the cage"), [row]


def instructions(guide: CageSet, application: Application, lowered_pct: float | None) -> list[Instruction]:
    values = {str(fact.label): fact.value for fact in _preload_facts(guide, application, lowered_pct)}
    screw = gd_screw(guide) if screw_choice(guide, application) != "none" else None
    series = guide.series
    setting: Words
    if table_row(guide):
        setting = Text(
            "Put the slide at mid-stroke and turn the set screws ({screws}) to {torque}, from the middle "
            "outwards "
            "and only those that stand over the cage. Move it to each end and do the same there.",
            screws=values[str(_SCREWS)],
            torque=values[str(_TORQUE)],
        )
    else:
        setting = series.advice("preload_advice") or Text(
            "Ask the maker for the torque that gives the preload below. "
            "Tighten only screws that stand over the cage."
        )
    if screw:
        lock = Text(
            "Tighten the adjustable rail's {screw} screws to at most {torque:Nm}.",
            screw=screw,
            torque=screw.torque_max_nm,
        )
    else:
        lock = Text("Tighten the adjustable rail's screws evenly.")
    cages = Text("Slide both cages in and centre them, with the slide at mid-stroke.")
    if guide.anti_creep:
        cages = Text("Slide both cages in, centred at mid-stroke, so that their pinions mesh with the racks.")
    if guide.options & {"UHV", "CL"}:
        parts = Text("Keep rails and cages in their clean packing until you need them, and wear gloves.")
        seats = Text("Leave the seats clean and dry.")
        lubrication: Words = Text("Agree the lubricant for vacuum or cleanroom use with the maker.")
    else:
        parts = Text("Clean the preserving oil off rails and cages.")
        seats = Text("Oil the seats thinly.")
        lubrication = series.advice("lubrication") or Text("Oil or grease the raceways before the first run.")
    check_seats = Joined(
        filter(
            None,
            [
                Text("Check the seats against the values below, and deburr them."),
                series.advice("seat_advice"),
            ],
        )
    )
    clamp = Text(
        "Clamp the two inner rails to their shoulders, and screw them down from one end to the other. "
        "Check that their grooves are parallel."
    )
    settle = Text("Let all parts reach one temperature.")
    if structure := structure_asked_for(application, guide.catalogue):
        settle = Text("Let all parts reach {temperature:°C}.", temperature=structure.assembly_c)
    return [
        Instruction(Text("Prepare"), Joined([check_seats, parts, settle])),
        Instruction(Text("Inner rails"), Joined([seats, clamp])),
        Instruction(
            Text("Outer rails"),
            Text("Mount the fixed outer rail the same way. Leave the adjustable one loose."),
        ),
        Instruction(
            Text("Cages"),
            Joined(
                [
                    cages,
                    Text("Bring the adjustable rail up finger-tight."),
                    *([Text("Fit the end pieces.")] if guide.end_pieces else []),
                ]
            ),
        ),
        Instruction(Text("Preload"), setting),
        Instruction(
            Text("Lock and test"), Joined([lock, Text("The slide must run evenly and without play.")])
        ),
        Instruction(Text("Lubrication"), lubrication),
        rules.HARD_STOPS,
    ]

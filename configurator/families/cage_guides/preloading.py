"""A set's rolling contacts, and how its set screws preload them."""

from copy import copy

from catalog.models import Element, PreloadSetting, Rail
from configurator.families.cage_guides import laws
from configurator.families.cage_guides.sets import CageSet
from configurator.mechanics import contacts, preload
from configurator.mechanics.contacts import Elements
from configurator.model.application import Application
from configurator.model.contacts import Preloading


def elements(guide: CageSet) -> Elements:
    cage, count, pitch_mm = guide.cage, guide.carrying_count, guide.pitch_mm
    if cage.cage_type.element == Element.BALL:
        return Elements.balls(count, pitch_mm, cage.diameter_mm)
    if cage.cage_type.element == Element.ROLLER:
        # No length is printed. From 0.35 to 0.7 D scales the stiffness by 0.75 to 1.31, and changes no load.
        return Elements.rollers(count, pitch_mm, cage.diameter_mm / 2, crossed=True)
    length_mm = contacts.needle_length_mm(cage.ratings_n[1], pitch_mm, cage.diameter_mm)
    return Elements.rollers(count, pitch_mm, length_mm, crossed=False)


def adjustable_rail(guide: CageSet, application: Application) -> Rail:
    """The outer one, which the set screws push."""
    return guide.rail if application.outer_rails == "base" else guide.moving_rail


def table_row(guide: CageSet) -> PreloadSetting | None:
    """The row for this element: at this rail's screw pitch if there is one, and nearest in cage pitch."""
    return min(
        (_for_rail(row, guide) for row in guide.stock.preload_settings(guide.profile, guide.cage)),
        key=lambda row: (
            row.screw_pitch_mm != guide.rail.hole_pitch_mm,
            abs(row.cage_pitch_mm - guide.cage.pitch_mm),
        ),
        default=None,
    )


def _for_rail(row: PreloadSetting, guide: CageSet) -> PreloadSetting:
    if not (row.second_torque_ncm and row.second_screw_pitch_mm):
        return row
    if row.second_screw_pitch_mm != guide.rail.hole_pitch_mm:
        return row
    second = copy(row)
    second.screw_pitch_mm, second.torque_ncm = row.second_screw_pitch_mm, row.second_torque_ncm
    second.source = row.second_source or row.source
    return second


def formula_terms(guide: CageSet) -> tuple[float, int]:
    """For the torque formula: the length of cage that its rating is for, and the factor f."""
    element = guide.cage.cage_type.element
    return 100 if guide.law is laws.PER_100_MM else guide.cage.pitch_mm, 1 if element == Element.ROLLER else 2


def is_assumed(guide: CageSet) -> bool:
    """The maker gives neither a least preload nor a torque. One preload is then taken, and never lowered."""
    return not guide.series.preload_min_pct and table_row(guide) is None


def preload_scale(guide: CageSet) -> Preloading:
    """V = force per set screw / screw pitch · Z · t. Without a row in the table, the maker's least."""
    series, row_mm = guide.series, guide.carrying_count * guide.pitch_mm
    if guide.law is laws.POWER or not guide.cage.is_rated:
        n_per_mm_and_pct = guide.ratings_n[0] / 100 / row_mm
    else:
        rated_mm, factor = formula_terms(guide)
        n_per_mm_and_pct = preload.set_screw_force_n(1, guide.cage.ratings_n[0] / rated_mm, 1, factor)
    least_pct, most_pct = series.preload_min_pct or 0, series.preload_max_pct or 0
    if is_assumed(guide):
        least_pct = min(
            series.preload_advised_pct or guide.limit("assumed_preload_pct").value, most_pct or 100
        )
    n_per_pct, may_rise = (
        n_per_mm_and_pct * guide.carrying_count * guide.pitch_mm,
        guide.cage.cage_type.element != Element.NEEDLE,
    )
    found = Preloading(n_per_pct, least_pct, least_pct, most_pct, may_rise=may_rise)
    if (row := table_row(guide)) is None:
        return found
    screw_cm, pitch_mm = row.set_screw.factor_cm, guide.rail.hole_pitch_mm or row.screw_pitch_mm
    return found._replace(
        usual_pct=row.torque_ncm / screw_cm / row.screw_pitch_mm / n_per_mm_and_pct,
        ncm_per_pct=preload.set_screw_torque_ncm(n_per_mm_and_pct * pitch_mm, screw_cm),
    )

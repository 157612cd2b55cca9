"""The rows of the cage guides, arranged for look-up."""

import re
from collections.abc import Iterable

from catalog.models import (
    Cage,
    CageType,
    EndPiece,
    HardnessFactor,
    Holding,
    Kit,
    PreloadSetting,
    Rail,
    RailProfile,
    Series,
    TemperatureFactor,
)
from catalog.snapshot import Catalogue, grouped, indexed
from configurator.mechanics.life import interpolate


def _heavier_with_length(rails: list[Rail]) -> bool:
    masses = [(rail.mass_g or 0, rail.mate_mass_g or 0) for rail in rails]
    alike = len({(bool(own), bool(mate)) for own, mate in masses}) == 1
    return alike and masses == sorted(masses, key=sum)


class Stock:
    def __init__(self, catalogue: Catalogue) -> None:
        rails = sorted(catalogue.rows(Rail), key=lambda rail: rail.length_mm)
        profiles = catalogue.rows(RailProfile)
        self.cage_types = catalogue.rows(CageType)
        self.rails_of_series = grouped(rails, lambda rail: rail.profile.series_id)
        self.kits_of_series = grouped(catalogue.rows(Kit), lambda kit: kit.series_id)
        # What each maker calls its screws with a thin shank, if it has any: GD for GD-6.
        self.screw_names = {
            p.series.maker_id: re.split("[^A-Z]", p.gd_screw.designation)[0] for p in profiles if p.gd_screw
        }
        self._catalogue = catalogue
        self._profiles = grouped((p for p in profiles if p.active), lambda profile: profile.series_id)
        self._rails = grouped(rails, lambda rail: rail.profile_id)
        self.longest_confirmed_mm = {rail.profile_id: rail.length_mm for rail in rails if rail.confirmed}
        self.heavier_with_length = {pk for pk, own in self._rails.items() if _heavier_with_length(own)}
        self._cages = {
            profile.pk: [catalogue.row(Cage, cage.pk) for cage in profile.cages.all()] for profile in profiles
        }
        self._end_pieces = grouped(catalogue.rows(EndPiece), lambda piece: piece.profile_id)
        self._end_styles: dict[tuple[int, bool, bool], dict[str, list[EndPiece]]] = {}
        for piece in catalogue.rows(EndPiece):
            for overrunning, quantity in ((False, piece.quantity), (True, piece.overrunning_quantity)):
                if quantity:
                    styles = self._end_styles.setdefault(
                        (piece.profile_id, overrunning, piece.with_anti_creep), {}
                    )
                    styles.setdefault(piece.style, []).append(piece)
        self.with_other_holding = {
            p.profile_id for p in catalogue.rows(EndPiece) if p.holding != Holding.CAGE
        }
        self._kits = grouped(catalogue.rows(Kit), lambda kit: kit.rail_id)
        self._preload = grouped(
            catalogue.active(PreloadSetting), lambda row: (row.series_id, row.element, row.diameter_mm)
        )
        self._temperature = [(row.temperature_c, row.factor) for row in catalogue.active(TemperatureFactor)]
        self._hardness = [(row.hardness_hrc, row.factor) for row in catalogue.active(HardnessFactor)]

    def profiles(self, series_id: int) -> list[RailProfile]:
        return self._profiles.get(series_id, [])

    def rails(self, profile: RailProfile) -> list[Rail]:
        """From short to long, retired ones too."""
        return self._rails.get(profile.pk, [])

    def cages(self, profile: RailProfile) -> list[Cage]:
        """In order of preference, retired ones too."""
        return self._cages[profile.pk]

    def end_pieces(self, profile: RailProfile) -> list[EndPiece]:
        return self._end_pieces.get(profile.pk, [])

    def end_styles(
        self, profile_id: int, overrunning: bool, anti_creep: bool = False
    ) -> dict[str, list[EndPiece]]:
        return self._end_styles.get((profile_id, overrunning, anti_creep), {})

    def all_end_pieces(self) -> Iterable[EndPiece]:
        return (piece for pieces in self._end_pieces.values() for piece in pieces)

    def kits(self, rail: Rail) -> list[Kit]:
        return self._kits.get(rail.pk, [])

    def preload_settings(self, profile: RailProfile, cage: Cage) -> list[PreloadSetting]:
        return self._preload.get((profile.series_id, cage.cage_type.element, cage.diameter_mm), [])

    def temperature_factor(self, series: Series, temperature_c: float) -> float:
        """Without a table of the maker's it is 1, and heat beyond the series' limit needs approval."""
        return interpolate(self._temperature, temperature_c) if series.maker.has_factor_tables else 1.0

    def stainless_factor(self, series: Series) -> float:
        hardness = series.maker.has_factor_tables and self._catalogue.bound(series, "stainless_hardness_hrc")
        if hardness:
            return interpolate(self._hardness, hardness.value)
        return self._catalogue.rule(series, "stainless_factor").value


@indexed
def stock(catalogue: Catalogue) -> Stock:
    return Stock(catalogue)

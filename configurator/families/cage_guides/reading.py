"""From the code of a set to its rails, cage and options."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import ClassVar, cast

from catalog.models import Cage, Kit, Rail
from configurator.families import rules
from configurator.families.cage_guides import cages, overrunning, suffixes
from configurator.families.cage_guides.guides import (
    CageGuide,
    KitGuide,
    NeedleGuide,
    RollerGuide,
    blank,
    usual_cages,
)
from configurator.families.cage_guides.stock import stock
from configurator.families.patterns.reading import Reader, unknown_name
from configurator.mechanics import geometry
from configurator.model.application import Application
from configurator.model.product import Product
from configurator.notation.codes import CodeError, Scanner
from configurator.notation.matching import Miss, Number, OneOf, Reading, Slot
from configurator.notation.text import Joined, Text


class RailReader(Reader):
    """Of a pattern that names a rail: by {rail}, or by {size} and {length}."""

    @cached_property
    def rails(self) -> list[Rail]:
        return stock(self.catalogue).rails_of_series.get(self.series.pk, [])

    def names_of(self, rail: Rail) -> Iterable[str]:
        return rail.pair_designation, rail.pair_designation.replace("/", "")

    def list_slots(self) -> Mapping[str, Slot]:
        profiles = dict.fromkeys(rail.profile for rail in self.rails)
        return {
            "rail": OneOf(((name, (r, name)) for r in self.rails for name in self.names_of(r)), whole=True),
            "size": OneOf(((profile.size, profile) for profile in profiles), whole=True),
            "length": Number(),
            **suffixes.slots(self.catalogue, self.series),
        }

    def missing_slots(self) -> list[str]:
        required = self.pattern.required_names
        return [] if "rail" in required or {"size", "length"} <= required else ["{rail} / {size} + {length}"]

    def find_rail(self, reading: Reading) -> Rail | None:
        if named := reading.get("rail"):
            return cast(Rail, named[0])
        rails = stock(self.catalogue).rails(profile) if (profile := reading.get("size")) else ()
        return next((r for r in rails if r.length_mm == reading.get("length") and r in self.rails), None)

    def require_rail(self, scanner: Scanner, reading: Reading) -> Rail:
        if rail := self.find_rail(reading):
            return rail
        profile, length_mm = reading.get("size"), reading.get("length", 0)
        made = [rail.length_mm for rail in self.rails if rail.profile == profile and rail.active]
        nearest = sorted(sorted(made, key=lambda length: abs(length - length_mm))[:2])
        reason = Text("This size is made in {lengths} mm.", lengths=Joined(made, ", "))
        raise scanner.fault(reason, *reading.span("length"), map(str, nearest))

    def explain(self, scanner: Scanner, miss: Miss) -> CodeError | None:
        if not miss.reading and "rail" in miss.possible and not miss.at:
            made = [name for rail in self.rails if rail.offered for name in self.names_of(rail)]
            is_crossed = any("x" in name and "." not in name for name in made)
            rest = r"[0-9]*(X[0-9]*)?" if is_crossed else r"([0-9]+\.[0-9]+X?[0-9]*|[0-9]*)"
            return unknown_name(scanner, Text("There is no rail {name}."), made, rest)
        return super().explain(scanner, miss)


class _SetReader(RailReader):
    cut_by: ClassVar[str]  # the slot that says how long the cage is

    @abstractmethod
    def cut(self, scanner: Scanner, reading: Reading, guide: CageGuide) -> CageGuide | None: ...

    def list_slots(self) -> Mapping[str, Slot]:
        parts = stock(self.catalogue)
        profiles = dict.fromkeys(rail.profile for rail in self.rails)
        made = dict.fromkeys(cage for profile in profiles for cage in parts.cages(profile))
        styles = (piece.style for profile in profiles for piece in parts.end_pieces(profile) if piece.in_code)
        return {
            **super().list_slots(),
            "cage": OneOf(((cage.designation, cage.designation) for cage in made), whole=True),
            "cage_type": OneOf((cage.cage_type.written, cage.cage_type.written) for cage in made),
            self.cut_by: Number(),
            "short_length": Number(),
            "other_length": Number(),
            "end_piece": OneOf((style, style) for style in styles),
        }

    def missing_slots(self) -> list[str]:
        names, parts, missing = set(self.pattern.names), stock(self.catalogue), super().missing_slots()
        if self.cut_by not in self.pattern.required_names and not self.has_standard_cages():
            missing.append(f"{{{self.cut_by}}}")
        if names.isdisjoint(("cage", "cage_type")) and any(
            len(parts.cages(r.profile)) > 1 for r in self.rails
        ):
            missing.append("{cage_type} / {cage}")
        return missing

    def has_standard_cages(self) -> bool:
        return False

    def build(self, scanner: Scanner, reading: Reading, application: Application) -> Product | None:
        rail = self.require_rail(scanner, reading)
        if other := reading.find("other_length"):
            reason = Text(
                "Sets with rails of two lengths are not sized here; ask {maker}.",
                maker=self.series.maker.code,
            )
            raise scanner.fault(reason, other.start, other.end)
        found = suffixes.read(scanner, reading)
        cage = self._cage(scanner, reading, rail)
        options = found.options | {"SS"} if cage.cage_type.stainless else found.options
        cage = cages.in_material(cage, stock(self.catalogue).cages(rail.profile), options)
        guide = blank(self.catalogue, rail, cage, found._replace(options=options))
        guide.short_rail = overrunning.short_rail_of(scanner, guide.stock, rail, reading.find("short_length"))
        guide.end_style = reading.get("end_piece") or application.choices.get("end_piece")
        if (finished := self.cut(scanner, reading, guide)) is None:
            return None
        rules.require_offered(scanner, finished.series)
        if (style := reading.find("end_piece")) and style.value not in finished.end_styles:
            reason = Text("{style} does not fit these rails.", style=style.value)
            raise scanner.fault(reason, style.start, style.end, [""])
        self._require_fit(scanner, finished, *reading.span(self.cut_by))
        return finished

    def _cage(self, scanner: Scanner, reading: Reading, rail: Rail) -> Cage:
        made = stock(self.catalogue).cages(rail.profile)
        if not made:
            raise scanner.fault(Text("No cage is listed for {profile}.", profile=rail.profile))
        if (named := reading.find("cage") or reading.find("cage_type")) is None:
            return made[0]
        if fitting := [cage for cage in made if _name_in(named.slot, cage) == named.value]:
            return min(fitting, key=lambda cage: cage.cage_type.stainless)
        raise self._other_cage(scanner, rail, named.slot, named.start, named.end)

    def _other_cage(self, scanner: Scanner, rail: Rail, slot: str, start: int, end: int) -> CodeError:
        made = stock(self.catalogue).cages(rail.profile)
        if not made:
            return scanner.fault(Text("No cage is listed for {profile}.", profile=rail.profile))
        names = list(dict.fromkeys(_name_in(slot, cage) for cage in made if cage.offered))
        reason = Text("{profile} takes the cages {cages}.", profile=rail.profile, cages=Joined(names, ", "))
        return scanner.fault(reason, start, end, names)

    def _require_fit(self, scanner: Scanner, guide: CageGuide, start: int, end: int) -> None:
        """Refuse a cage that can't be made for this rail. `start` and `end` mark its count or length."""
        fewest = guide.limit("elements_min").value
        longest_mm = min(guide.rail.length_mm, guide.cage.length_max_mm or guide.rail.length_mm)
        if guide.element_count < fewest:
            reason = Text("A cage needs at least {count} rolling elements.", count=fewest)
        elif guide.cut_length_mm > longest_mm + geometry.SLACK_MM:
            reason = Text(
                "The cage would be {cage:mm} long; this rail takes {longest:mm} at most.",
                cage=guide.cut_length_mm,
                longest=longest_mm,
            )
        else:
            return
        by_count = self.cut_by == "count"
        usual = (f"{g.element_count if by_count else g.cut_length_mm:.0f}" for g in usual_cages(guide))
        raise scanner.fault(reason, start, end, usual)

    def explain(self, scanner: Scanner, miss: Miss) -> CodeError | None:
        if not miss.needed or (rail := self.find_rail(miss.reading)) is None or scanner.peek(r"\."):
            return super().explain(scanner, miss)
        if slot := next((name for name in ("cage", "cage_type") if name in miss.possible), None):
            before_length = scanner.peek("[^X]*(?=X[0-9])") if slot == "cage" else ""
            end = miss.at + len(before_length) if before_length else scanner.word_end()
            return self._other_cage(scanner, rail, slot, miss.at, end)
        if miss.reading.find(self.cut_by) or self.has_standard_cages() or scanner.peek("(?<=/)"):
            return super().explain(scanner, miss)
        try:
            cage, found = self._cage(scanner, miss.reading, rail), suffixes.read(scanner, miss.reading)
        except CodeError as error:
            return error
        usual = [guide.code for guide in usual_cages(blank(self.catalogue, rail, cage, found))]
        if self.cut_by == "count":
            reason = Text(
                "The number of rolling elements and the cage must follow, as in {code}.", code=usual[0]
            )
        else:
            reason = Text("The cage's length must follow, as in {code}.", code=usual[0])
        return CodeError(reason, scanner.fault(reason).position, usual)


def _name_in(slot: str, cage: Cage) -> str:
    return cage.designation if slot == "cage" else cage.cage_type.written


class RollerReader(_SetReader):
    cut_by = "count"

    def has_standard_cages(self) -> bool:
        return all(rail.standard_count for rail in self.rails)

    def cut(self, scanner: Scanner, reading: Reading, guide: CageGuide) -> CageGuide | None:
        assert isinstance(guide, RollerGuide)
        return guide.with_count(guide.cage, reading.get("count", guide.standard_count or 0))


class KitReader(_SetReader):
    cut_by = "count"

    @cached_property
    def kits(self) -> list[Kit]:
        return stock(self.catalogue).kits_of_series.get(self.series.pk, [])

    @cached_property
    def rails(self) -> list[Rail]:
        return list(dict.fromkeys(kit.rail for kit in self.kits))

    def has_standard_cages(self) -> bool:
        return len(self.rails) == len(self.kits)

    def cut(self, scanner: Scanner, reading: Reading, guide: CageGuide) -> CageGuide | None:
        """A kit on the rails of another series is told from that series' sets by its anti-cage creep."""
        if guide.profile.series != self.series and ("ACC" not in guide.options or guide.short_rail):
            return None
        count = reading.get("count")
        kit = min(
            (kit for kit in self.kits if kit.rail == guide.rail),
            key=lambda kit: (abs(kit.rollers_per_cage - (count or 0)), kit.cage != guide.cage),
        )
        listed = (other for other in guide.stock.kits(guide.rail) if other.rollers_per_cage == count)
        if kit.rollers_per_cage != count and any(listed):
            return None  # another series has that very kit
        if count not in (None, kit.rollers_per_cage) and not guide.cage.is_rated:
            reason = Text("This kit is rated only with {count} rollers a cage.", count=kit.rollers_per_cage)
            raise scanner.fault(reason, *reading.span("count"), [str(kit.rollers_per_cage)])
        return KitGuide.from_guide(guide, kit, kit.rollers_per_cage if count is None else count)

    def explain(self, scanner: Scanner, miss: Miss) -> CodeError | None:
        is_borrowed = all(rail.profile.series != self.series for rail in self.rails)
        return None if is_borrowed else super().explain(scanner, miss)  # else the rails' own series does


class NeedleReader(_SetReader):
    cut_by = "cage_length"

    def cut(self, scanner: Scanner, reading: Reading, guide: CageGuide) -> CageGuide:
        assert isinstance(guide, NeedleGuide)
        length_mm = reading.get("cage_length", 0)
        cages.require_whole_segments(scanner, guide.cage, length_mm, *reading.span("cage_length"))
        return guide.with_length(guide.cage, length_mm)

"""Guides that a program built by inheriting checks and documents, as it had to up to 0.2.0."""

from dataclasses import dataclass

import pytest

from configurator.mechanics import loads
from configurator.model.application import Application
from configurator.model.product import (
    BomLine,
    CodePart,
    Guide,
    GuideChecks,
    GuideDocuments,
    GuideSet,
)
from configurator.model.rating import Capacity
from configurator.model.verdicts import PASS, Check, Finding
from configurator.sizing.assessment import assess
from configurator.sizing.decoding import decode
from tests.helpers import KIT


@dataclass(kw_only=True, eq=False)
class OwnSet(GuideSet):
    title = size = "Own"
    ratings_n = (1000, 2000)

    def code_parts(self):
        return [CodePart("", "OWN", "Own")]

    def moving_length_mm(self, application):
        return 100


class OwnChecks(GuideChecks, OwnSet):
    def availability(self):
        return None

    def capacity(self, application):
        return Capacity(*self.ratings_n, exponent=3, basis_km=100)

    def loading(self, application):
        return loads.steady_loading(application.phases, application.load_n)

    def stroke_check(self, stroke_mm):
        return Check.from_findings("stroke", [Finding(PASS, "Any.")], "")

    def temperature_check(self, temperature_c):
        return super().temperature_check(temperature_c + 100)


class OwnDocuments(GuideDocuments, OwnSet):
    def bom(self, application):
        return [BomLine(self.code, "Own", 1)]

    def facts(self, application):
        return []

    def load_steps(self, application, duty, rating):
        return []


class OwnGuide(OwnChecks, OwnDocuments, Guide):
    pass


def test_an_own_guide_is_still_assessed(catalogue):
    guide = OwnGuide(catalogue=catalogue, series=catalogue.series["SHS"])
    result = assess(guide, Application(load_n=100, stroke_mm=50))
    assert (result.life_km, result.static_safety) == (pytest.approx(100_000), 20)
    assert "120 °C exceeds 80 °C" in result.check("temperature").message
    assert guide.documents.bom(result.application)[0].part == "OWN"


def test_a_guide_still_answers_for_its_checks_and_documents(catalogue):
    guide, application = decode(KIT, catalogue), Application(load_n=100, stroke_mm=50)
    assert [line.part for line in guide.bom(application)] == [KIT]
    assert guide.capacity(application) == type(guide).capacity(guide, application)
    assert guide.motion_limit.speed_m_per_min == 150
    assert isinstance(guide, GuideChecks)
    assert not hasattr(guide, "nothing_of_the_kind")

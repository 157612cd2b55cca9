"""No edit breaks a code, a bill of materials or a price that is spelled from the catalogue."""

import pytest
from django.db.models import CharField, Value
from django.db.models.functions import Cast, Concat
from django.urls import reverse

from catalog import history, models, naming, snapshot
from catalog.models.base import RECORD_FIELDS
from catalog.tables import TABLES
from catalog.transfer import importing
from orders.models import BasketLine, OptionSurcharge
from tests.catalog.test_admin import submit
from tests.helpers import KIT, NEEDLES, Html
from tests.orders.support import price_list, resolve

pytestmark = pytest.mark.django_db

THK = "SHS25V2UUC1+1000LP-II"
IN_USE = {
    f"{KIT}-SS-Q4": {},
    "RNG-4100x16KRE": {},
    "RSD-6300x22AA-SS-Q4": {},
    NEEDLES: {},
    "M/V-3015x300-03 HW-10x225 EM": {},
    "RWS 1808 125/125 +ESMx22": {},
    THK: {"caps": "1", "bellows": "1"},
    "SSR15XV2UU+400LY": {"caps": "1"},
    "LRA4095": {"fixture": "SE", "spring_pad": "1"},
    "DS": {},
    "CRW3-150SL/U": {},
    "HGW25CC2R1600Z0CII+SS": {},
    "HGW25CC2T1600": {},
    "HGR25R1600": {},
    "HGW25CCZA": {},
    "K3x20JJ": {},
}
# For each table, a row that these codes rely on, and another value for each of its naming fields.
RENAMES = {
    "SeriesGrade": ({"series__code": "RNG-ACC", "accuracy": "Q4"}, {"maker_class": "P5"}),
    "Option": ({"code": "SS"}, {"position": 99}),
    "AccuracyClass": ({"series__code": "SHS", "symbol": "P"}, {"series": "LR", "symbol": "PX"}),
    "HoleOption": ({"code": "03"}, {"series": "N/O", "code": "04", "standard": True}),
    "RequestItem": ({"code": "DS"}, {"code": "DSX"}),
    "Cage": ({"designation": "R4-KRE"}, {"designation": "R4-KREX", "diameter_mm": 4.2}),
    "GdScrew": ({"designation": "GD-2025"}, {"designation": "GD-2026"}),
    "RailProfile": (
        {"designation": "RNG-4"},
        {"designation": "RNG-4A", "series": "RSDE", "cages": ["R4-KREV"]},
    ),
    "Rail": (
        {"designation": "N-2025x600"},
        {"designation": "N-2025x601", "mate_designation": "P-2025x600", "profile": "RNG-4", "length_mm": 601},
    ),
    "EndPiece": (
        {"designation": "GFN-2025"},
        {"profile": "RNG-4", "designation": "GFX-2025", "style": "GX", "numbered": False, "mounts_on": "GH"},
    ),
    "Kit": (
        {"designation": KIT},
        {
            "designation": "KIT",
            "series": "RNG",
            "rail": "RNG-4050",
            "cage": "R4-KREV",
            "rollers_per_cage": 13,
        },
    ),
    "FlatCageProfile": ({}, {"designation": "RWS 1809", "series": "RNG", "insert_nut": "ESN"}),
    "FlatCageSet": (
        {"length_mm": 125, "stroke_mm": 22},
        {"profile": None, "length_mm": 126, "stroke_mm": 21},
    ),
    "ProfileRail": (
        {"designation": "SSR15X"},
        {"designation": "SSR16X", "series": "SHS", "cap": "C66", "y_suffix": False},
    ),
    "Block": ({"designation": "SHS25V"}, {"designation": "SHS25VX", "rail": "SHS20"}),
    "Seal": ({"series__code": "SHS", "symbol": "UU"}, {"series": "LR", "symbol": "UX"}),
    "Clearance": ({"rail__designation": "SHS25", "symbol": "C1"}, {"rail": "SHS20", "symbol": "C0"}),
    "Bellows": ({"designation": "JSH25"}, {"designation": "JSH26", "rail": "SHS20", "expansion_ratio": 9}),
    "Fixture": ({"designation": "SE40"}, {"designation": "SE41", "style": "SX"}),
    "SpringPad": ({"designation": "PA40"}, {"designation": "PA41"}),
    "RollerUnit": (
        {"designation": "LRA4095"},
        {"designation": "LRA4096", "series": "LR", "fixtures": [], "spring_pad": "PA32"},
    ),
}
# The same for what only patterns spell.
MORE_RENAMES = {
    "CageType": ({"code": "JJ"}, {"symbol": "AB"}),
    "RailProfile": ({"designation": "CRW3"}, {"size": "5"}),
    "Rail": ({"designation": "CRW3-150"}, {"standard_count": 20}),
    "EndPiece": ({"profile__designation": "CRW3", "designation": "U"}, {"in_code": False}),
    "Seal": ({"series__code": "HG", "symbol": "SS"}, {"in_code": True}),
    "Fastening": (
        {"rail__designation": "HGR25", "symbol": "T"},
        {"rail": "SHS20", "symbol": "B"},
    ),
    "Symbol": (
        {"series__code": "SHS", "symbol": "II"},
        {
            "series": "LR",
            "slot": "pair",
            "symbol": "W",
            "option": "MP",
            "meaning": "",
            "other_spellings": "P",
        },
    ),
}
PATTERNS = {
    "HG": {"pattern": "{block}-{blocks}", "rail_pattern": "", "block_pattern": "", "code_covers_set": False},
    "RSD": {"cage_pattern": "Q{diameter}x{count}{cage_type}", "ball_cage_pattern": ""},
}
ALL_RENAMES = [
    *RENAMES.items(),
    *MORE_RENAMES.items(),
    *(("Series", ({"code": code}, changes)) for code, changes in PATTERNS.items()),
]


@pytest.fixture
def in_use():
    BasketLine.objects.bulk_create(
        BasketLine(visitor="v", code=code, parameters=parameters, quantity=1)
        for code, parameters in IN_USE.items()
    )


def meanings():
    results = [resolve(code, **parameters) for code, parameters in IN_USE.items() if code != "DS"]
    return [
        (r.code, r.status, [(b.part, b.components) for b in r.product.documents.bom(r.application)])
        for r in results
    ]


def typed(field, value):
    if not field.is_relation:
        return value
    ids = {row.natural_name(): row.pk for row in field.related_model.objects.all()}
    return [ids[name] for name in value] if field.many_to_many else ids.get(value, 0)


def test_every_naming_field_is_tried():
    declared = {model.__name__: set(model.naming_fields) for model in TABLES.values() if model.naming_fields}
    tried = {table: set() for table, _case in ALL_RENAMES}
    for table, (_row, changes) in ALL_RENAMES:
        tried[table] |= set(changes)
    assert declared == tried


@pytest.mark.parametrize(("table", "case"), ALL_RENAMES, ids=[table for table, _case in ALL_RENAMES])
def test_what_is_in_use_cannot_be_renamed(admin_client, in_use, table, case):
    model, (where, changes) = getattr(models, table), case
    before = history.values_of(model.objects.get(**where))
    for name, value in changes.items():
        record = model.objects.get(**where)
        response = submit(admin_client, record, **{name: typed(model._meta.get_field(name), value)})
        assert (response.status_code, history.values_of(model.objects.get(pk=record.pk))) == (200, before), (
            name
        )


def test_no_other_text_has_a_say_in_a_code_or_its_parts():
    before = meanings()
    for model in TABLES.values():
        # These say what is made, and spell nothing.
        limiting = ("sizes", "excludes", "blocks", "classes", "thread")
        guarded = {*model.naming_fields, *model.fixed_fields, *RECORD_FIELDS, *limiting}
        for field in model._meta.fields:
            if isinstance(field, CharField) and not field.choices and field.name not in guarded:
                with history.paused():
                    model.objects.update(**{field.name: Concat(Value("~"), Cast("pk", CharField()))})
    assert meanings() == before


@pytest.mark.parametrize(
    ("model", "where", "change"),
    [
        (models.Seal, {"series__code": "SHS", "symbol": "DD"}, {"symbol": "D-D"}),
        (models.Block, {"designation": "SHS25V"}, {"designation": "SHS25C1"}),
        (models.ProfileRail, {"designation": "SHS25"}, {"designation": "SHS25V"}),
        (models.AccuracyClass, {"series__code": "SHS", "symbol": "P"}, {"symbol": "PX"}),
        (models.SpringPad, {"designation": "PA40"}, {"designation": "GD-2025"}),
        (models.RequestItem, {"code": "DS"}, {"code": "PA32"}),
    ],
)
def test_a_rename_that_leaves_codes_unreadable_is_refused_though_unused(admin_client, model, where, change):
    assert submit(admin_client, model.objects.get(**where), **change).status_code == 200
    assert model.objects.filter(**where).exists()


def test_an_unused_name_can_change_until_it_has_a_price(admin_client):
    block = models.Block.objects.get(designation="SHS25V")
    assert submit(admin_client, block, designation="SHS25VX").status_code == 302
    prices = price_list({"shs25vx": 10})
    assert "the price of shs25vx" in Html(submit(admin_client, block, designation="SHS25V")).text()
    OptionSurcharge.objects.create(price_list=prices, maker=block.rail.series.maker, option="DD")
    seal = models.Seal.objects.get(series__code="SHS", symbol="DD")
    assert "the surcharge for SHS DD" in Html(submit(admin_client, seal, symbol="DX")).text()


def test_a_switched_off_series_keeps_its_names(admin_client, in_use):
    models.Series.objects.filter(code="SHS").update(active=False)
    block = models.Block.objects.get(designation="SHS25V")
    assert f"in use by {THK}" in Html(submit(admin_client, block, designation="SHS25VX")).text()


def test_neither_an_import_nor_a_revert_gets_round_it(in_use):
    plan, landed = importing.apply("fixtures", b"designation,style\nSM50,SY\nSE40,SX\nSE50,SZ\n")
    assert (landed, [(fault.row, fault.column) for fault in plan.faults]) == (False, [(3, "style")])
    models.SpringPad.objects.filter(designation="PA32").update(designation="PA33")
    BasketLine.objects.create(visitor="v", code="PA33", quantity=1)
    with pytest.raises(history.RevertError, match="in use by PA33"):
        history.revert([models.Change.objects.first()])


def test_health_lists_an_inconsistent_catalogue_and_it_can_be_mended(admin_client, in_use):
    assert naming.faults(snapshot.current()) == []
    models.Block.objects.filter(designation="SHS25V").update(designation="SHS25C1")
    models.Block.objects.filter(designation="SHS30V").update(designation="SHS30C1")
    price_list({"SHS25V": 10})
    page = Html(admin_client.get("/admin/health/"))
    assert "can be block SHS30C1 + blocks 37" in page.text("names")
    assert THK in page.text("stored")
    assert admin_client.get(reverse("admin:orders_price_blank")).status_code == 200
    for size in (30, 25):
        block = models.Block.objects.get(designation=f"SHS{size}C1")
        assert submit(admin_client, block, designation=f"SHS{size}V").status_code == 302
    assert naming.faults(snapshot.current()) == []


def test_the_code_of_a_retired_class_or_hole_option_decodes_and_says_so():
    models.AccuracyClass.objects.filter(symbol="P").update(active=False)
    models.HoleOption.objects.filter(code="03").update(active=False)
    for code in (THK, "M/V-3015x300-03 HW-10x225 EM"):
        result = resolve(code)
        assert (result.code, "no longer offered" in result.check("availability").message) == (code, True)


def test_health_lists_a_code_whose_seal_was_renamed(admin_client, in_use):
    models.Seal.objects.filter(series__code="SHS", symbol="UU").update(symbol="UX")
    assert "not made with the seal UU" in Html(admin_client.get("/admin/health/")).text("stored")

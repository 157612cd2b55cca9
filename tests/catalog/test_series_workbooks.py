import io

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from catalog import snapshot
from catalog.models import PATTERNED, Block, Cage, Change, Maker, Revision, Series
from catalog.transfer import series_import, series_sheets
from catalog.transfer.files import FileError
from orders.accounts import roles
from orders.models import BasketLine
from tests.catalog import made_up
from tests.helpers import Html, check
from tests.orders.support import person, upload
from tests.workbooks import Workbook

pytestmark = pytest.mark.django_db

URL = "/admin/catalog/series/workbook/"


def faults(book):
    return [tuple(fault) for fault in series_import.plan(book.content).faults]


@pytest.mark.parametrize("code", ["RNG-ACC", "M/V", "CRWG-H", "SSR", "EG"])
def test_an_export_comes_back_unchanged(code):
    revision = Revision.current()
    plan = series_import.plan(series_sheets.export(Series.objects.get(code=code, family__in=PATTERNED)))
    assert (plan.faults, plan.notes, plan.added, plan.changed) == ([], [], 0, 0)
    assert sum(sheet.unchanged for sheet in plan.sheets) > 20
    assert len(plan.example.samples) > 1
    assert Revision.current() == revision


def test_the_commands_change_a_figure_and_note_who_did(tmp_path):
    path, out = tmp_path / "MGN.xlsx", io.StringIO()
    call_command("export_series", "mgn", output=path, stdout=out)
    path.write_bytes(
        Workbook(path.read_bytes()).set("blocks", c_dyn_n=900).set("series", for_reference="no").content
    )
    call_command("import_series", path, dry_run=True, stdout=out)
    assert Block.objects.get(designation="MGN7C").c_dyn_n == 980
    call_command("import_series", path, stdout=out)
    assert out.getvalue().endswith("Imported: MGN, 0 added, 2 changed.\n")
    assert Block.objects.values_list("c_dyn_n", "provenance").get(designation="MGN7C") == (900, "entered")
    assert "MGN" in snapshot.current().series
    assert {change.author for change in Change.objects.all()} == {"import_series"}
    with pytest.raises(CommandError, match="RWS is none of the series that have a workbook"):
        call_command("export_series", "RWS")


def test_faults_are_named_by_sheet_row_and_column_and_nothing_lands(admin_client):
    book = made_up.cage_guide().set("cages", pitch_mm="five").set("rails", 3, hole_count=7)
    book.set("motion_limits", speed_m_per_min=-1)
    # What only refers to the faulty cage is no fault of its own.
    assert [fault[:3] for fault in faults(book)] == [
        ("motion_limits", 2, "speed_m_per_min"),
        ("cages", 2, "pitch_mm"),
    ]
    book.set("cages", pitch_mm=5).set("motion_limits", speed_m_per_min=40)
    page = Html(admin_client.post(URL, {"file": upload("XR.xlsx", book.content)}))
    assert "rails 3 hole_count The holes and end distances add up to 175 mm" in page.text("plan")
    assert not page.find(name="upload")
    assert not Maker.objects.filter(code="ACME").exists()


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("XR{size}{length}-Z{count}[-{grade}][-{material}]", "ambiguous: XR337-Z37"),
        ("XR{size}/{length}[-{grade}][-{material}]", "needs {count}"),
        ("XR{size}/{length}-Z{count}[-{material}]", "made with Q4, but its code cannot say so"),
        ("XR{size}/{length}-Z{count}[-{grade}][-{material}][{colour}]", "{colour} has no symbols"),
        ("CRW{size}-{length}C{count}[{grade}][{material}]", "The pattern of CRW takes this code too"),
        ("XR(.*){size}", "no part of a pattern"),
        ("XR{size}[/{length}", "never closed"),
        ("", "no pattern"),
    ],
)
def test_a_bad_pattern_is_refused(pattern, cause):
    found = faults(made_up.cage_guide().set("series", pattern=pattern))
    assert {fault[:3] for fault in found} == {("series", 2, "pattern")}
    assert any(cause in fault[3] for fault in found), found


def test_two_symbols_that_spell_alike_are_ambiguous():
    book = made_up.cage_guide().set(
        "series", pattern="XR{size}/{length}-Z{count}[-{grade}][{material}][{coat}]"
    )
    book.add("symbols", {"slot": "coat", "symbol": "N", "name": "Nickel"})
    assert "XR3/37-Z37N can be" in faults(book)[0][3]


def test_a_pattern_in_use_is_guarded():
    book = made_up.cage_guide()
    series_import.run(book.content, lambda plan: True)
    book.set("series", pattern="XS{size}/{length}-Z{count}[-{grade}][-{material}]")
    assert faults(book) == []
    BasketLine.objects.create(visitor="v", code="XR3/100-Z14", quantity=1)
    ((*place, cause),) = faults(book)
    assert (place, "in use by XR3/100-Z14" in cause) == (["series", 2, "pattern"], True)


def test_a_half_renamed_export_cannot_overwrite_its_source():
    book = Workbook.exported("MGW").set("makers", name="Norda")
    assert faults(book) == [
        ("makers", 2, "code", "“HIWIN” is the code of HIWIN. Give a new maker a code of its own.")
    ]
    assert "belongs to HIWIN MGW" in faults(book.set("makers", code="NORDA"))[0][3]
    found = faults(book.set("series", code="NW"))
    assert found[0] == ("series", 2, "source", "This is an edition of HIWIN. Name your maker's.")
    assert (
        "profile_rails",
        2,
        "designation",
        "“MGWR7” belongs to HIWIN MGW. Give yours another name.",
    ) in found


def test_another_makers_cage_is_neither_changed_nor_used():
    book = made_up.cage_guide().add("cages", {"designation": "R3-AA", "cage_type": "XRK", "c_dyn_n": 1})
    assert "“R3-AA” belongs to PM" in faults(book.set("cages", 3, diameter_mm=3, pitch_mm=5))[0][3]
    assert "“R3-AA” belongs to PM" in faults(made_up.cage_guide().set("rail_profiles", cages="R3-AA"))[0][3]
    assert Cage.objects.get(designation="R3-AA").c_dyn_n > 1


@pytest.mark.parametrize("content", [b"", b"code,name\nA,B\n", b"PK\x03\x04 torn"])
def test_what_is_no_workbook_is_refused(content):
    with pytest.raises(FileError):
        series_import.plan(content)


def test_a_preview_that_is_out_of_date_lands_nothing(admin_client):
    content = Workbook.exported("MGN").set("blocks", c_dyn_n=900).content
    preview = Html(admin_client.post(URL, {"file": upload("MGN.xlsx", content)}))
    assert "MGN7C c_dyn_n 980 → 900" in preview.text("changes")
    Block.objects.filter(designation="MGN7C").update(c_dyn_n=950)
    again = Html(admin_client.post(URL, {name: preview.value(name) for name in ("upload", "digest")}))
    assert "950 → 900" in again.text("changes")
    assert check(snapshot.current(), "MGN7C").c_dyn_n == 950


def test_only_those_who_keep_the_catalogue_get_at_workbooks():
    export = reverse("admin:catalog_series_workbook", args=[Series.objects.get(code="CRWG").pk])
    keeper, other = (
        person("keeper", roles.CATALOGUE, is_staff=True),
        person("other", roles.SALES, is_staff=True),
    )
    assert [client.get(url).status_code for client in (keeper, other) for url in (URL, export)] == [
        200,
        200,
        403,
        403,
    ]

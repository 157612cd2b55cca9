import shutil

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError

from catalog import shipped, snapshot
from catalog.models import Cage, EndPiece, GdScrew, Kit, Rail, RailProfile, Revision, ShippedRow
from catalog.spreadsheets import csv_bytes
from catalog.tables import TABLES

pytestmark = pytest.mark.django_db


@pytest.fixture
def release(tmp_path):
    """A later release of the data, made by replacing text in its files."""
    shutil.copytree(shipped.DATA_DIR, tmp_path, dirs_exist_ok=True)

    def load_with(file, old, new):
        path = tmp_path / file
        text = path.read_text()
        assert old in text
        path.write_text(text.replace(old, new))
        return shipped.load(tmp_path)

    return load_with


def test_the_pm_catalogue_is_whole():
    assert Kit.objects.filter(series__code="RNG-ACC").count() == 16
    assert Rail.objects.filter(profile__series__code="RNG").count() == 16
    assert Rail.objects.filter(profile__series__code="N/O").count() == 63
    assert Cage.objects.filter(cage_type__element="needle").count() == 9
    assert GdScrew.objects.count() == 6
    assert RailProfile.objects.get(designation="N/O-2535").gd_screw.designation == "GD-2535"


@pytest.mark.parametrize("table", TABLES)
def test_every_shipped_row_is_loaded_and_passes_the_admins_validation(table):
    records = TABLES[table].objects.all()
    assert len(records) == len(list(shipped.read_table(table)))
    for record in records:
        record.full_clean(validate_unique=False, validate_constraints=False)
        assert record.source or record.provenance == "rule"


def test_loading_again_changes_nothing():
    revision = Revision.current()
    assert shipped.load().total() == 0
    assert Revision.current() == revision


def test_loading_keeps_what_an_admin_changed_renamed_unlinked_or_deleted():
    Cage.objects.filter(designation="HW-15").update(c_dyn_n=1, designation="HW-15N")
    Rail.objects.filter(designation="N-2025x600").delete()
    RailProfile.objects.get(designation="RNG-4").cages.clear()
    assert shipped.load().total() == 0
    assert Cage.objects.get(designation="HW-15N").c_dyn_n == 1
    assert not Cage.objects.filter(designation="HW-15").exists()
    assert not Rail.objects.filter(designation="N-2025x600").exists()
    assert not RailProfile.objects.get(designation="RNG-4").cages.exists()


def test_a_release_corrects_only_cells_that_nobody_changed(release):
    Cage.objects.filter(designation="HW-15").update(c_dyn_n=1)
    assert release("pm/cages.csv", "26200,88900", "26300,89000")["corrected"] == 1
    assert Cage.objects.values_list("c_dyn_n", "c0_n").get(designation="HW-15") == (1, 89_000)


def test_a_release_leaves_a_row_that_an_admin_entered_first(release):
    GdScrew.objects.create(
        designation="GD-7", thread="M5", length_mm=21, torque_max_nm=5, strength_class="8.8"
    )
    release("pm/gd_screws.csv", "GD-6,", "GD-7,")
    assert GdScrew.objects.get(designation="GD-7").length_mm == 21


def test_a_release_adds_rows_but_not_under_a_deleted_one(release):
    Rail.objects.filter(profile__designation="N/O-3555").delete()
    RailProfile.objects.filter(designation="N/O-3555").delete()
    assert release("pm/end_pieces.csv", ",GFN-", ",GXN-")["added"] == 5
    assert EndPiece.objects.filter(designation__startswith="GXN").count() == 5


def test_the_database_refuses_a_negative_rating():
    with pytest.raises(IntegrityError):
        Cage.objects.update(c0_n=-1)


def test_the_snapshot_is_kept_until_something_changes():
    before = snapshot.current()
    assert snapshot.current() is before
    RailProfile.objects.get(designation="RNG-4").cages.clear()
    assert snapshot.current() is not before


def test_text_in_a_csv_is_never_a_formula():
    assert csv_bytes([["=1+1", " @x", "a=b", -1]]).decode("utf-8-sig") == "'=1+1,' @x,a=b,-1\r\n"


def test_an_upgrade_adds_dimensions_beside_an_admins_edit():
    """As 0.1.0 left the row: without the columns of the section."""
    entry = ShippedRow.objects.get(table="rail_profiles", key="RNG-4")
    added = {name: entry.cells.pop(name) for name in ("rail_width_mm", "counterbore_mm")}
    entry.save()
    profile = RailProfile.objects.filter(designation="RNG-4")
    profile.update(**dict.fromkeys(added), height_mm=9.5)
    shipped.load()
    assert list(profile.values_list("rail_width_mm", "counterbore_mm", "height_mm")) == [(9, 5.5, 9.5)]


def test_a_section_that_cannot_be_is_refused():
    for name, value, cause in (("rail_width_mm", 10, "grooves"), ("hole_offset_mm", 7, "break out")):
        profile = RailProfile.objects.get(designation="RNG-4")
        setattr(profile, name, value)
        with pytest.raises(ValidationError, match=cause):
            profile.full_clean()

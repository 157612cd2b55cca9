"""A catalogue of 0.2.0 in which an admin has added series and changed shipped ones."""

import json
import lzma
import sqlite3
from contextlib import closing
from pathlib import Path

from tests.raceway.server import run

RELEASE = Path(__file__).parents[1] / "releases/0.2.0/raceway.sqlite3.xz"
ASK = """
import json
from catalog import naming, snapshot
from configurator.sizing.decoding import decode
catalogue = snapshot.current()
read = [decode(code, catalogue) for code in {codes!r}]
print(json.dumps([
    [(p.code, p.series.code, p.ratings_n[0]) for p in read],
    sorted(catalogue.known_series.keys() - catalogue.series.keys()),
    [issue.text for issue in naming.faults(catalogue)],
]))
"""


def copy_row(database, table, where, **changes):
    cursor = database.execute(f"SELECT * FROM catalog_{table} WHERE {where}")
    row = dict(zip((column[0] for column in cursor.description), cursor.fetchone(), strict=True))
    row |= {**changes, "id": None, "provenance": "entered"}
    marks = ", ".join("?" * len(row))
    return database.execute(f"INSERT INTO catalog_{table} VALUES ({marks})", list(row.values())).lastrowid


def test_entered_series_keep_their_codes_and_are_not_mixed_with_shipped_ones(tmp_path):
    (tmp_path / "raceway.sqlite3").write_bytes(lzma.decompress(RELEASE.read_bytes()))
    with closing(sqlite3.connect(tmp_path / "raceway.sqlite3")) as database, database:
        maker = copy_row(database, "maker", "code = 'INA'", code="OWN", name="Own")
        series = copy_row(database, "series", "code = 'RNG'", code="ZR", maker_id=maker)
        profile = copy_row(
            database, "railprofile", "designation = 'RNG-4'", designation="ZR-4", series_id=series
        )
        cage_type = copy_row(database, "cagetype", "code = 'KRE'", code="ZK")
        cage = copy_row(
            database, "cage", "designation = 'R4-KRE'", designation="R4-ZK", cage_type_id=cage_type
        )
        database.execute("INSERT INTO catalog_railprofile_cages VALUES (NULL, ?, ?)", [profile, cage])
        copy_row(database, "rail", "designation = 'RNG-4100'", designation="ZR-4100", profile_id=profile)
        # THK's HSR under a code of the admin's, with names that this release ships too.
        series = copy_row(database, "series", "code = 'SHS'", code="THK-HSR")
        rail = copy_row(
            database, "profilerail", "designation = 'SHS25'", designation="HSR25", series_id=series
        )
        copy_row(
            database, "block", "designation = 'SHS25C'", designation="HSR25A", rail_id=rail, c_dyn_n=19_900
        )
        copy_row(database, "clearance", "symbol = 'normal'", rail_id=rail)
        database.execute(
            "UPDATE catalog_block SET c_dyn_n = 30000, provenance = 'entered' WHERE designation = 'SHS25V'"
        )
    assert run(tmp_path, "export_table", "makers").returncode == 0

    codes = ["ZR-4100x16ZK-SS-Q4", "HSR25A2+1000LT-II", "SHS25V2UUC1+1000LP-II"]
    done = run(tmp_path, "shell", "-v0", "-c", ASK.format(codes=codes))
    assert done.returncode == 0, done.stderr
    read, for_reference, faults = json.loads(done.stdout)
    assert read == [[codes[0], "ZR", 16 * 785], [codes[1], "THK-HSR", 19_900], [codes[2], "SHS", 30_000]]
    assert (for_reference, faults) == (["CRW", "CRWG", "CRWG-H", "EG", "HG", "MGN", "MGW"], [])

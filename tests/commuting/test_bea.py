from pathlib import Path

import pytest

from spatialmw.commuting.readers.bea import read_profiles
from spatialmw.commuting.settings import Sources
from spatialmw.config.files import TableFile
from spatialmw.data.counties import to_units
from spatialmw.errors import InputError

PROFILE = """GeoFIPS,GeoName,LineCode,2006,2007
 "02000","Alaska",180,9,900
 "02000","Alaska",240,9,20
 "02232","Old, AK*",180,(D),900
 "02232","Old, AK*",240,9,20
 "02232","Old, AK*",310,1,(NM)
 "02105","New, AK*",180,(NA),(NA)
 "02105","New, AK*",240,(NA),(NA)
"Source: Bureau of Economic Analysis"
"""


def test_counties_of_the_year_are_read_and_a_suppressed_one_is_refused(tmp_path):
    source = TableFile(path=tmp_path / "p.csv")
    source.path.write_text(PROFILE)
    counties, states, notes = read_profiles([source], 2007)
    assert counties.to_numpy().tolist() == [["02232", "Old, AK", 20, 45_000]]
    assert states.to_dict() == {"02": "Alaska"}
    assert [(note.count, note.unit) for note in notes if note.kind == "dropped"] == [(1, "rows"), (1, "counties")]
    with pytest.raises(InputError, match="row 4: 02232 needs jobs and earnings"):
        read_profiles([source], 2006)


def test_counties_find_their_unit_and_each_merge_is_reported():
    counties = ["51003", "51540", "46113", "02105", "44007", "72001"]
    units, notes = to_units(counties, {"51901", "46102", "02231", "44007"}, Path("f.csv"))
    assert units == {"51003": "51901", "51540": "51901", "46113": "46102", "02105": "02231", "44007": "44007"}
    assert [note.text for note in notes][1:] == ["f.csv: 46113 as 46102.", "f.csv: 51003 + 51540 as 51901."]


def test_profiles_without_jobs_take_them_from_the_employment_table(root, tmp_path):
    profile = TableFile(path=root / "tests/cases/bea_no_jobs_line/CAINC30.csv")
    with pytest.raises(
        InputError, match=r"November 2024.*CAEMP25N \(line 10, 2001-2022\), give that file as inputs.jobs"
    ):
        read_profiles([profile], 2007)
    jobs = tmp_path / "jobs.csv"
    lines = [
        f"{code},X,CAEMP25N,{line},{count}" for code in (44000, 44001, 25001) for line, count in ((10, 20), (20, 7))
    ]
    jobs.write_text("\n".join(["GeoFIPS,GeoName,TableName,LineCode,2007", *lines]))
    sources = Sources(inputs={"profiles": profile, "jobs": jobs}).profiles()
    assert read_profiles(sources, 2007)[0].to_numpy().tolist() == [["44001", "Bristol, RI", 20, 45_000]]
    for given in (sources, [profile]):
        with pytest.raises(InputError, match="choose a `year` up to 2022"):
            read_profiles(given, 2024)

import gzip

import pandas as pd
import pytest

from spatialmw import InputError
from spatialmw.city.demo.files import write_demo
from spatialmw.city.demo.layout import DEMO_LODES
from spatialmw.config.demo import Demo
from spatialmw.config.geography import Extent
from spatialmw.data import lodes
from spatialmw.data.blocks import assign_blocks
from spatialmw.data.lodes import read_crosswalk
from spatialmw.data.zone_flows import aggregate_flows


@pytest.fixture(scope="module")
def raw(tmp_path_factory):
    folder = tmp_path_factory.mktemp("raw")
    write_demo(folder, Demo(jobs=20_000))
    return folder


def blocks_of(raw, counties=None, **extent):
    crosswalk = pd.concat(read_crosswalk(DEMO_LODES.crosswalk(raw, state), 7) for state in DEMO_LODES.states)
    return assign_blocks(crosswalk, Extent(**extent), counties, "crosswalk")[0]


def files_of(raw):
    parts = [(state, part) for state in DEMO_LODES.states for part in ("main", "aux")]
    return {DEMO_LODES.flows(raw, *owner, 2019): owner for owner in parts}


@pytest.mark.parametrize(("geography", "column"), [("county", "cty"), ("tract", "trct"), ("subdivision", "ctycsub")])
def test_streaming_equals_a_plain_merge(raw, monkeypatch, geography, column):
    monkeypatch.setattr(lodes, "BATCH_BYTES", 20_000)
    counties = ["91003", "92003", "92005", "93001"]
    result = aggregate_flows(blocks_of(raw, counties, geography=geography), files_of(raw))

    crosswalk = pd.concat(pd.read_csv(path, dtype=str) for path in raw.glob("lodes/*/*xwalk*"))
    area = crosswalk[crosswalk["cty"].isin(counties)].set_index("tabblk2010")[column]
    rows = pd.concat(pd.read_csv(path, dtype={"w_geocode": str, "h_geocode": str}) for path in files_of(raw))
    rows = rows.assign(residence=rows["h_geocode"].map(area), workplace=rows["w_geocode"].map(area))
    sums = rows.groupby(["residence", "workplace"])[["SE01", "SE02", "SE03"]].sum()
    expected = sums.set_axis(["low", "mid", "high"], axis=1).stack()
    assert (
        result.flows.set_index(["residence", "workplace", "group"])["workers"].to_dict()
        == expected[expected > 0].to_dict()
    )
    assert result.jobs["home_outside"] == rows.loc[rows["residence"].isna() & rows["workplace"].notna(), "S000"].sum()
    assert sum(result.jobs.values()) == rows["S000"].sum()


def test_a_city_is_cut_out_of_its_county(raw):
    names = blocks_of(raw, geography="city", places=["9250000"]).groupby("location")["name"].first()
    assert (len(names), names["9250000"], names["92003-rest"]) == (13, "Centerville city, XB", "Rest of Fir County, XB")
    with pytest.raises(InputError, match=r"No block of the zone is in place 9250001.*9250000 is Centerville"):
        blocks_of(raw, geography="city", places=["9250001"])
    with pytest.raises(InputError, match="counties 44007 are in none of the crosswalks"):
        blocks_of(raw, ["44007"])


def edited(raw, tmp_path, edit):
    lines = gzip.decompress(DEMO_LODES.flows(raw, "xa", "main", 2019).read_bytes()).decode().splitlines()
    path = tmp_path / "flows.csv.gz"
    path.write_bytes(gzip.compress(("\n".join(edit(lines)) + "\n").encode()))
    return path


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("910010001001000,910010001001000,0,0,0,0,-1,1,0,0,0,0,1", "row 4: a count of jobs is negative"),
        ("910010001001000,910010001001000,3,0,0,0,1,1,0,0,0,0,1", "row 4: SE01, SE02 and SE03 do not add up"),
        ("910010001001000,910010001001000,1,0,0,0,,1,0,0,0,0,1", "row 4: SE01 is missing"),
        ("9.1001E+14,910010001001000,1,0,0,0,0,1,0,0,0,0,1", r"row 4: '9.1001E\+14' is not a whole number"),
        ("910010001001000,910010001001000,1", "row 4: the header has 13 cells, and this row 3"),
        (
            "910010001001000,910010001009999,1,0,0,0,0,1,0,0,0,0,1",
            "row 4: block 910010001009999 is not in the crosswalk",
        ),
        ("910010001001000,920010001001000,1,0,0,0,0,1,0,0,0,0,1", "row 4: .* does not belong in state 91's main file"),
    ],
)
def test_a_bad_row_is_named(raw, tmp_path, row, message):
    path = edited(raw, tmp_path, lambda lines: [*lines[:3], row, *lines[3:]])
    with pytest.raises(InputError, match=rf"flows\.csv\.gz, {message}"):
        aggregate_flows(blocks_of(raw), {path: ("xa", "main")})


def test_a_truncated_file_is_refused(raw, tmp_path):
    path = edited(raw, tmp_path, list)
    path.write_bytes(path.read_bytes()[:-200])
    with pytest.raises(InputError, match=r"cut short or damaged\. Download"):
        aggregate_flows(blocks_of(raw), {path: ("xa", "main")})


def test_a_main_file_with_only_a_header_is_unpublished(raw, tmp_path):
    path = edited(raw, tmp_path, lambda lines: lines[:1])
    assert aggregate_flows(blocks_of(raw), {path: ("xa", "main")}).unpublished == ["flows.csv.gz"]


def test_a_crosswalk_of_the_other_version_is_refused(raw):
    with pytest.raises(InputError, match="is a LODES 7 crosswalk"):
        read_crosswalk(DEMO_LODES.crosswalk(raw, "xa"), 8)


@pytest.mark.parametrize(("geography", "locations"), [("county", 5), ("subdivision", 39), ("tract", 241)])
def test_rhode_island(real_data, geography, locations):
    folder = real_data / "lodes/LODES7"
    blocks, _ = assign_blocks(
        read_crosswalk(folder / "ri_xwalk.csv.gz", 7), Extent(geography=geography), None, "crosswalk"
    )
    result = aggregate_flows(
        blocks, {folder / f"ri_od_{part}_JT00_2019.csv.gz": ("ri", part) for part in ("main", "aux")}
    )
    assert result.jobs == {"in_zone": 406_052, "home_outside": 70_737, "work_outside": 0}
    assert result.flows.query("group == 'low'")["workers"].sum() == 90_716
    assert result.flows["workplace"].nunique() == locations

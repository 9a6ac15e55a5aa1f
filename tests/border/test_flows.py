import gzip

import numpy as np
import pandas as pd
import pytest
import shapely

from spatialmw import InputError
from spatialmw.border.readers import distance as border_distance
from spatialmw.border.readers import flows as border_flows
from spatialmw.border.readers.flows import BlockIndex, Surroundings, sum_border_flows
from spatialmw.data import lodes
from spatialmw.data.boundaries import read_boundaries
from spatialmw.numerics.distance import haversine_km

HEADER = "w_geocode,h_geocode,S000,SA01,SA02,SA03,SE01,SE02,SE03,SI01,SI02,SI03,createdate"
NEIGHBOURS = {"07": ["14", "43"], "14": ["07", "52"], "43": ["07"]}  # 52 has no crosswalk
GROUPS = ["low", "mid", "high"]


@pytest.fixture(scope="module")
def blocks():
    rng, frames = np.random.default_rng(0), {}
    for state, others in NEIGHBOURS.items():
        county = int(state) * 1000 + rng.integers(1, 5, 300)
        codes = county * 10**10 + rng.choice(9000, 300, replace=False)
        km = {f"km_{other}": rng.integers(0, 102, 300).astype(np.uint8) for other in others}
        # A few blocks lie in another county than their code says.
        frames[state] = pd.DataFrame({"block": codes, "county": county + (codes % 40 == 0), **km})
    return frames


def lines_of(blocks, part, rows=3000):
    rng = np.random.default_rng(1)
    homes = (
        blocks["07"]["block"] if part == "main" else [*blocks["14"]["block"], *blocks["43"]["block"], 52001 * 10**10]
    )
    work, home, jobs = rng.choice(blocks["07"]["block"], rows), rng.choice(homes, rows), rng.integers(0, 120, (rows, 3))
    cells = zip(np.sort(work), home, jobs, strict=True)
    return [HEADER, *(f"{w:015d},{h:015d},{sum(j)},0,0,0,{j[0]},{j[1]},{j[2]},0,0,0,20200101" for w, h, j in cells)]


def summed(tmp_path, blocks, part, text):
    path = tmp_path / "flows.csv.gz"
    path.write_bytes(text if isinstance(text, bytes) else gzip.compress(text.encode()))
    return sum_border_flows(path, part, Surroundings.of("07", blocks))


@pytest.fixture(params=["arrow", "compiled"])
def parser(request, monkeypatch):
    monkeypatch.setattr(lodes, "BATCH_BYTES", 20_000)
    monkeypatch.setattr(lodes, "COMPILE_FROM_BYTES", 0 if request.param == "compiled" else np.inf)
    monkeypatch.setattr(border_flows, "MOST_UNMERGED", 7)


@pytest.mark.parametrize("part", ["main", "aux"])
def test_streaming_equals_a_row_by_row_sum(tmp_path, blocks, parser, part):
    lines, expected = lines_of(blocks, part), {}
    known = {row["block"]: row for frame in blocks.values() for row in frame.to_dict("records")}
    for line in lines[1:]:
        cells = list(map(int, line.split(",")))
        work, home = known[cells[0]], known.get(cells[1], {"county": 52001})
        if part == "main":
            km = min(max(work[f"km_{other}"], home[f"km_{other}"]) for other in NEIGHBOURS["07"])
        else:
            km = max(work.get(f"km_{cells[1] // 10**13}", 101), home.get("km_07", 101))
        near = [min([value for key, value in end.items() if "km" in key], default=101) for end in (home, work)]
        keys = ("pair", home["county"], work["county"], km), ("residents", home["county"], 0, near[0])
        for key in (*keys, ("jobs", 0, work["county"], near[1])):
            expected[key] = expected.get(key, 0) + np.array(cells[6:9])
    sums = summed(tmp_path, blocks, part, "\n".join(lines) + "\n")
    assert {row[:4]: list(row[4:]) for row in sums.itertuples(index=False)} == {
        key: list(jobs) for key, jobs in expected.items()
    }


@pytest.mark.parametrize(
    "write",
    [
        lambda lines: "\r\n".join(lines) + "\r\n",
        lambda lines: "\ufeff" + "\n".join(lines),
        lambda lines: "\n".join([*lines[:2000], '"' + lines[2000].replace(",", '","') + '"', "", *lines[2001:], ""]),
        lambda lines: "\n".join(",".join(line.split(",")[::-1]) for line in lines) + "\n",
        lambda lines: ("\n".join(lines) + "\n").encode(),
    ],
    ids=["crlf", "no_last_newline", "quotes_midway", "columns_reversed", "unpacked"],
)
def test_a_file_saved_another_way_gives_the_same_sums(tmp_path, blocks, parser, write):
    lines = lines_of(blocks, "main")
    expected = summed(tmp_path, blocks, "main", "\n".join(lines) + "\n")
    pd.testing.assert_frame_equal(summed(tmp_path, blocks, "main", write(lines)), expected)


@pytest.mark.parametrize(
    ("cell", "text", "message"),
    [
        (6, "", "SE01 is missing"),
        (6, "-1", "a count of jobs is negative"),
        (2, "9999", "SE01, SE02 and SE03 do not add up"),
        (2, "1" * 25, ".*1111"),
        (12, "1,1", "the header has 13 cells, and this row 14"),
        (0, "070010000009999", "block 070010000009999 is not in the crosswalk. LODES 7 and 8"),
        (1, "140010000009999", "block 140010000009999 is not in the crosswalk"),
        (1, "12345", "12345 is not a block code"),
        (1, "070010000000001", "the flow .* does not belong in state 07's aux file"),
    ],
)
def test_a_bad_row_is_named(tmp_path, blocks, parser, cell, text, message):
    rows = [line.split(",") for line in lines_of(blocks, "aux")]
    rows[2499][cell] = text
    with pytest.raises(InputError, match=rf"flows\.csv\.gz, row 2,500: {message}"):
        summed(tmp_path, blocks, "aux", "".join(",".join(row) + "\n" for row in rows))


@pytest.mark.parametrize("lost", [4, 5000])
def test_a_truncated_gzip_is_named(tmp_path, blocks, parser, lost):
    whole = gzip.compress(("\n".join(lines_of(blocks, "main")) + "\n").encode())
    with pytest.raises(InputError, match=r"flows\.csv\.gz is cut short or damaged"):
        summed(tmp_path, blocks, "main", whole[:-lost])


def test_a_header_alone_has_no_sums(tmp_path, blocks, parser):
    assert summed(tmp_path, blocks, "aux", HEADER + "\n").empty


def test_the_block_index_equals_a_hash_table():
    rng = np.random.default_rng(0)
    codes, wanted = rng.choice(50_000, 400, replace=False), np.arange(60_000)
    assert (BlockIndex(codes).find(wanted) == pd.Index(codes).get_indexer(wanted)).all()


def test_distance_to_a_meridian_has_its_closed_form():
    rng = np.random.default_rng(0)
    lat, lon = rng.uniform(41, 43, 500), rng.uniform(-73.5, -72, 500)
    exact = 6371 * np.arcsin(np.cos(np.radians(lat)) * np.sin(np.radians(-72 - lon)))
    outline = border_distance.outline_points(shapely.box(-72, 40, -70, 44))
    km = border_distance.whole_km(border_distance.points_in_space(lat, lon), outline)
    assert (km == np.minimum(np.ceil(exact), 101))[exact % 1 < 0.998].all()


def test_distance_to_the_nearest_block_equals_a_search_of_all():
    rng = np.random.default_rng(0)
    here, there = rng.uniform([41, -74], [42, -72], (200, 2)).T, rng.uniform([41, -72], [42, -70], (300, 2)).T
    nearest = haversine_km(*here[:, :, None], *there).min(axis=1)
    points = [border_distance.points_in_space(*side) for side in (here, there)]
    assert (border_distance.whole_km(*points) == np.minimum(np.ceil(nearest), 101)).all()


def test_the_real_outlines_give_the_borders_of_the_census_adjacency_file(real_data):
    found = set(border_distance.outline_borders(read_boundaries(real_data / "boundaries/cb_2018_us_state_20m.zip")))
    lines = pd.read_csv(real_data / "adjacency/county_adjacency.txt", sep="\t", header=None, dtype=str).ffill()
    listed = {(a[:2], b[:2]) for a, b in zip(lines[1], lines[3], strict=True) if a[:2] < b[:2]}
    over_water_only = {("17", "26"), ("26", "27"), ("36", "44")}
    assert found == listed - over_water_only

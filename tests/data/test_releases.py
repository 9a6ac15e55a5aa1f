"""The agencies' files as they are published today."""

from pathlib import Path

import pandas as pd
import pytest

from spatialmw.border.steps.controls import read_controls
from spatialmw.config.agencies import COUNTIES_2010, COUNTIES_2025, laus_in
from spatialmw.config.files import TableFile
from spatialmw.data.commuting_zones import counties_around, read_commuting_zones, zones_of
from spatialmw.data.counties import stand_ins
from spatialmw.data.gazetteer import read_gazetteer
from spatialmw.data.laus import county_counts, read_laus
from spatialmw.data.localities import read_county_places
from spatialmw.errors import InputError

CASES = Path(__file__).parents[1] / "cases"


def file(path, text=None):
    if text is not None:
        path.write_text(text)
    return TableFile(path=path)


def test_the_ers_zones_of_2020_read_and_serve_both_kinds_of_connecticut():
    zones = read_commuting_zones(file(CASES / "ers_2020_zones/2020-commuting-zones.csv"))
    assert zones_of(zones, ["09110", "44007", "09003", "25005"]) == {"09110": "88", "44007": "470", "09003": "88"}
    assert counties_around(zones, ["09003"], {"09003", "09013", "44007"})[0] == ["09003", "09013"]


def test_each_gazetteer_id_is_padded_to_its_own_level(tmp_path):
    assert {"44001", "4459000"} <= set(read_gazetteer(file(CASES / "gazetteer_mixed_ids/land.csv")).frame["id"])
    ids = ["06037", "0644000", "06037101110", "44007000101", "4400759000"]
    text = "id,land_area\n" + "".join(f"{int(code)},1\n" for code in ids)
    assert read_gazetteer(file(tmp_path / "g.csv", text)).frame["id"].tolist() == ids


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
@pytest.mark.parametrize("form", [",", "\t", "xlsx"])
def test_laus_columns_are_found_by_name(tmp_path, order, form):
    rows, path = pd.read_csv(CASES / "laus_extra_column/laus.csv").iloc[:, order], tmp_path / "laus.xlsx"
    rows.to_excel(path, index=False) if form == "xlsx" else rows.to_csv(path, sep=form, index=False)
    assert read_laus(file(path)).frame.iloc[3].tolist() == ["44007", 2019, 312930, 12560]


def test_the_monthly_laus_table_is_named():
    with pytest.raises(InputError, match=r"monthly table.*annual averages"):
        read_laus(file(CASES / "laus_monthly_file/laucntycur14.txt"))


def test_real_laus_workbooks_stand_in_for_the_text(real_data):
    rows = read_laus(laus_in(file(real_data / "laus/laucnty{yy}.txt.gz"), 2022)).frame
    assert (len(rows), rows.iloc[0].tolist()) == (3220, ["01001", 2022, 26181, 608])


def test_split_counties_are_found_in_both_directions():
    assert stand_ins("02063", {"02261"}) == ["02261"]
    assert stand_ins("02261", {"02063", "02066"}) == ["02063", "02066"]
    assert stand_ins("02105", {"02231"}) == ["02231"]
    assert stand_ins("51019", {"51515"}) == []


def test_border_controls_give_connecticut_its_pooled_rate():
    (laus,), notes = read_controls((), [file(CASES / "ct_laus_regions/data/laus.csv")], ["09001", "36119"])
    assert laus.values.at[("09001", 2020), "lagged_unemployment"] == pytest.approx(212 / 4212)
    assert [note.kind for note in notes] == ["imputed"]


def test_places_share_a_county_by_jobs_or_else_by_population(tmp_path):
    text = (
        "county,place,PlaceName,pop20,jobs\nCounty code,Place code,Place name,Population,Jobs\n"
        '53033,63000,"Seattle city, WA",30,50\n53033,99999,,70,50\n'
    )
    table = read_county_places(file(tmp_path / "p.csv", text))
    assert (table.frame.at[3, "id"], table.frame.at[3, "share"], table.notes) == ("5363000", 0.5, ())
    table = read_county_places(file(tmp_path / "p.csv", text.replace("jobs", "other")))
    assert (table.frame.at[3, "share"], table.notes[0].kind) == (0.3, "imputed")


def test_every_real_county_of_either_release_finds_a_rate_a_zone_and_land(real_data):
    old, new = (read_gazetteer(own.under(real_data)).frame["id"] for own in (COUNTIES_2010, COUNTIES_2025))
    counties = {county for county in (*old, *new) if county < "60"}
    for year in (2016, 2022):
        laus = read_laus(laus_in(file(real_data / "laus/laucnty{yy}.txt.gz"), year))
        assert counties == set(county_counts(laus.frame, counties, laus.path)[0].index)
    for name in ("cz00_eqv_v1.xls", "county20.csv"):
        assert counties == set(zones_of(read_commuting_zones(file(real_data / "commuting_zones" / name)), counties))
    for listed in (set(old), set(new)):
        assert all(stand_ins(county, listed) for county in counties if not county.startswith("09"))

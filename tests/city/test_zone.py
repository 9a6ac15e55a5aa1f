import numpy as np
import pandas as pd
import pytest

from spatialmw import InputError
from spatialmw.city import build_economy
from spatialmw.city.settings.zone import Inputs, Labor, UnemploymentRatios
from spatialmw.city.steps.areas import expand_areas
from spatialmw.city.steps.locations import build_locations
from spatialmw.city.steps.pay import PayRules
from spatialmw.city.steps.unemployment import unemployed_residents
from spatialmw.city.steps.zone_tables import account_for_jobs
from spatialmw.config.files import TableFile
from spatialmw.data.table import Table
from tests.city.zones import make_zone

LOCATIONS = pd.DataFrame(
    {"id": ["5363000", "53033-rest", "53061"], "name": list("ABC"), "state": "53", "postal": "WA"}
    | {"counties": ["53033", "53033", "53061"]}
)


def test_laus_rates_are_kept_by_county_and_split_by_the_ratios(tmp_path):
    zone = make_zone(4)
    flows, ids = zone.tables["flows"], pd.Index(zone.ids)
    pieces = pd.DataFrame({"location": ids, "county": list("AABB"), "residents": 1.0})
    laus = Table(tmp_path, pd.DataFrame({"county": list("AB"), "year": 2019, "employed": 1000, "unemployed": [50, 45]}))
    unemployed, notes = unemployed_residents(flows, ids, pieces, laus, 2019, UnemploymentRatios())
    employed = (zone.seekers * zone.rho[:, None]).sum(axis=2).reshape(3, 2, 2).sum(axis=2)
    by_county = unemployed.reshape(3, 2, 2).sum(axis=2)
    assert by_county.sum(axis=0) / employed.sum(axis=0) == pytest.approx([0.05, 0.045])
    assert (by_county / employed)[0] == pytest.approx(4 * (by_county / employed)[2])
    economy = build_economy(**zone.tables | {"labor": zone.tables["labor"].assign(unemployed=unemployed.ravel())})
    assert economy.observed.probability[:, 0] == pytest.approx(economy.observed.probability[:, 1])
    assert notes == []


def test_local_minimums_apply_where_mapped_and_warn_where_not(tmp_path):
    texts = {
        "federal_minimum_wage": "date,mw\n2009-07-24,7.25\n",
        "state_minimum_wage": "state,date,mw\n53,2019-01-01,12\n",
        "local_minimum_wage": "state,locality,date,mw\n53,Seattle,2019-01-01,16\n53,SeaTac,2019-01-01,16.09\n",
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    inputs = Inputs(**{name: TableFile(path=tmp_path / name) for name in texts})

    def pay(**localities):
        labor = Labor(wages={"mid": 20, "high": 45}, replacement_rate=0.5, localities=localities)
        return PayRules.read(inputs, labor).pay(LOCATIONS, 2019)

    wage, benefit, notes = pay(Seattle="5363000")
    assert wage.tolist() == [[16, 12, 12], [20] * 3, [45] * 3]
    assert np.array_equal(benefit, wage / 2)
    assert [(note.kind, "SeaTac" in note.text, "Seattle" in note.text) for note in notes] == [("warning", True, False)]
    with pytest.raises(InputError, match="Did you mean 'Seattle'"):
        pay(Seatle="5363000")


def test_counties_and_states_stand_for_their_locations():
    assert expand_areas(["53033"], LOCATIONS) == ["5363000", "53033-rest"]
    assert expand_areas(["53"], LOCATIONS) == list(LOCATIONS["id"])
    with pytest.raises(InputError, match="holds only part of A"):
        expand_areas(["53033"], LOCATIONS.assign(counties=["53033 53061", "53033", "53061"]))


def test_land_adds_up_and_centres_follow_residents(tmp_path):
    blocks = pd.DataFrame(
        {"location": ["city", "rest", "rest", "rest"], "county": "53033", "name": "x", "state": "53", "postal": "WA"}
        | {"lat": [47, 47, 48, 49], "lon": -122.0, "residents": [5, 3, 1, 0], "jobs": 1}
    )

    def build(**land):
        listed = pd.DataFrame({"id": ["53033", *land], "land_area": [100.0, *land.values()], "lat": 0, "lon": 0})
        return build_locations(blocks, [Table(tmp_path, listed)], "residents")[0]

    assert build()["land_area"].tolist() == [25, 75]
    assert build(city=10)["land_area"].tolist() == [10, 90]
    assert build()["lat"].tolist() == [47, 47.25]


def test_an_unpublished_year_is_skipped_but_cannot_be_the_baseline():
    whole = {"jobs": {"in_zone": 9, "home_outside": 1, "work_outside": 0}, "unpublished": []}
    partial = whole | {"unpublished": ["ma_od_main_JT00_2010.csv.gz"]}
    assert "2010 is left out" in account_for_jobs({2010: partial, 2011: whole})[0].text
    with pytest.raises(InputError, match="2010 cannot be the baseline"):
        account_for_jobs({2009: whole, 2010: partial})

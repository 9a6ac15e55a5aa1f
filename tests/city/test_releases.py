"""Studies on files of different years, from the config to the clean tables."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
import yaml

from spatialmw.city.many.plan import ManyCitiesPlan
from spatialmw.city.many.steps.zones import FindSettings, find_zones
from spatialmw.city.national.plan import NationalPlan
from spatialmw.city.national.steps import tables as national
from spatialmw.city.national.steps.answer import NationalQuestion, solve_nation
from spatialmw.city.national.steps.flows import StateFiles, state_flows
from spatialmw.city.plan import CityPlan
from spatialmw.city.settings.zone import Inputs, Labor
from spatialmw.city.steps.pay import PayRules
from spatialmw.city.steps.zone_blocks import BlockSettings, zone_blocks
from spatialmw.city.steps.zone_tables import Sources, TableSettings, build_tables
from spatialmw.data.storage import write_json, write_parquet
from spatialmw.data.zone_flows import aggregate_flows
from spatialmw.errors import InputError
from spatialmw.pipeline.plan import Plan

CASES = Path(__file__).parents[1] / "cases"
OWN_FILES = {
    "laus": "laus.csv",
    "state_minimum_wage": "state.csv",
    "federal_minimum_wage": "federal.csv",
    "land_area": "gazetteer.csv",
}
LABOR = {"wages": {"mid": 18, "high": 40}, "replacement_rate": 0.3}
REGIONS = "GEOID,NAME,ALAND,INTPTLAT,INTPTLONG\n" + "".join(
    f"091{n}0,Region {n},9e8,41.{n},-72.{n}\n" for n in range(1, 10)
)


@pytest.fixture
def planned(root, tmp_path):
    """The plan of a study on a copy of a case's files, in tmp_path/data."""

    def plan(case, part, **changes):
        if not (tmp_path / "data").exists():
            shutil.copytree(CASES / case / "data", tmp_path / "data")
        study = CASES / case / "study.yaml"
        own = yaml.safe_load(study.read_text())["city"] if part == "city" else {}
        (tmp_path / "s.yaml").write_text(yaml.safe_dump({"data_dir": str(tmp_path / "data"), part: own | changes}))
        return Plan.load([tmp_path / "s.yaml"], {}, root)

    return plan


def zone_of(plan, zone="z"):
    city = CityPlan(plan, plan.study.city)
    assert not plan.missing
    blocks, notes = zone_blocks(BlockSettings.model_validate_json(city.block_settings(zone)))
    files = {year: json.loads(city.flow_settings(year)) for year in city.years}
    yearly = {year: aggregate_flows(blocks, {Path(path): own[path] for path in own}) for year, own in files.items()}
    sources = Sources.read(TableSettings.model_validate_json(city.table_settings("residents")))
    tables = build_tables(blocks.query("location != ''"), yearly, sources, notes)
    return tables.frames, tables.record["notes"]


@pytest.fixture
def nation(planned, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def build(case, state, year, inputs=None, **changes):
        study = {
            "year": year,
            "states": [state],
            "shares": {"low": 0.2, "mid": 0.3, "high": 0.5},
            "inputs": OWN_FILES | {"acs_flows": "flows.csv"} | (inputs or {}),
            "labor": LABOR,
            "parameters": {"epsilon": 4, "bite": 1, "scale_elasticity": 1},
            "ranges": {name: [] for name in ("bite_factor", "substitution", "scale_elasticity", "epsilon")},
            "scenarios": {"s": {"shocks": [{"variable": "minimum_wage", "level": 15}]}},
        }
        plan = planned(case, "national", **study | changes)
        steps = NationalPlan(plan, plan.study.national)
        for own, path in zip(steps.lodes, steps.state_flows, strict=True):
            write_parquet(Path(path), state_flows(StateFiles.model_validate_json(steps.state_settings(own))))
        return *national.national_tables(national.TableSettings.model_validate_json(steps.table_settings())), steps

    return build


def said(notes, kind):
    return " ".join(note["text"] for note in notes if note["kind"] == kind)


def link(real_data, folder, *names):
    for name in names:
        (folder / name).symlink_to(real_data / name)


def test_connecticuts_counties_take_the_pooled_rate_of_its_regions(planned):
    frames, notes = zone_of(planned("ct_laus_regions", "city"))
    assert frames["labor"]["unemployed"].sum() / frames["flows"]["workers"].sum() == pytest.approx(0.053)
    assert "pooled 0.053" in said(notes, "imputed")


def test_connecticuts_regions_run_once_the_gazetteer_is_current(planned, tmp_path):
    with pytest.raises(InputError, match=r"Gazetteer of 2022 or later as inputs\.land_area"):
        zone_of(planned("ct_lodes8_advice", "city"))
    by_code = {"version": 8, "states": ["ct"], "years": [2022], "county_from": "block_code"}
    assert zone_of(planned("ct_lodes8_advice", "city", lodes=by_code))[0]["locations"]["id"].max() == "09009"
    (tmp_path / "data/gazetteer.csv").write_text(REGIONS)
    assert len(zone_of(planned("ct_lodes8_advice", "city"))[0]["locations"]) == 4
    with pytest.raises(InputError, match="planning regions: name some of 09110, 09160"):
        zone_of(planned("ct_lodes8_advice", "city", zones={"z": {"counties": ["09003"]}}))


def test_the_national_study_runs_on_regions_once_the_gazetteer_is_current(nation, tmp_path):
    with pytest.raises(InputError, match=r"Gazetteer of 2022 or later as inputs\.land_area"):
        nation("ct_national_advice", "ct", 2022)
    (tmp_path / "data/gazetteer.csv").write_text(REGIONS)
    assert nation("ct_national_advice", "ct", 2022)[0]["locations"]["id"].tolist() == ["09110", "09120"]


def test_national_lodes_8_flows_take_the_gazetteers_kind_of_county(nation, tmp_path):
    def built():
        tables, record, _ = nation("ct_lodes8_advice", "ct", 2022, lodes={"version": 8, "year": 2022})
        assert "LODES 8's JT00" in said(record["notes"], "read")
        return tables["flows"].groupby("workplace")["workers"].sum()

    counties = built()
    (tmp_path / "data/gazetteer.csv").write_text(REGIONS)
    assert built()[["09190", "09110", "09160", "09170"]].tolist() == counties.tolist()


def test_a_split_county_borrows_its_parents_land_and_rate(planned):
    frames, notes = zone_of(planned("ak_split_county", "city"))
    assert frames["locations"].set_index("id")["land_area"].to_dict() == dict.fromkeys(
        ["02020", "02063", "02158", "02170"], 900
    )
    assert "laus.csv: county 02063 is read from 02261" in said(notes, "assumed")


def test_lodes_7_is_refused_after_2019(planned, nation):
    with pytest.raises(InputError, match="LODES 7 ends in 2019; use version 8"):
        planned("lodes7_2020", "city")
    with pytest.raises(InputError, match="LODES 7 ends in 2019; use version 8"):
        nation("lodes7_2020", "ri", 2020, lodes={"year": 2020})
    planned("lodes7_2020", "city", lodes={"version": 8, "states": ["ri"], "years": [2019, 2020]})


def test_the_job_type_is_reported(planned):
    assert "JT01: primary jobs only" in said(zone_of(planned("job_type_unreported", "city"))[1], "read")


def test_a_step_that_was_only_scheduled_is_a_warning(nation, tmp_path):
    _, record, _ = nation("mw_schedule_unflagged", "va", 2025)
    assert "VA in 2025 may not be the law" in said(record["notes"], "warning")
    (tmp_path / "data/new.csv").write_text("state,date,minimum_wage\n51,2025-01-01,12.41\n")
    tables, record, _ = nation("mw_schedule_unflagged", "va", 2025, {"state_minimum_wage": ["state.csv", "new.csv"]})
    assert (tables["labor"]["wage"][0], said(record["notes"], "warning")) == (12.41, "")


def test_a_citys_minimum_applies_to_its_share_and_a_floor_lifts_the_rest(nation, tmp_path):
    nation("mw_schedule_unflagged", "va", 2025)
    for name, text in {
        "state": "state,date,mw\n51,2025-01-01,12\n",
        "local": "state,locality,date,mw\n51,Alton,2025-01-01,20\n",
        "places": "county,place,name,jobs\n51001,01000,Alton town,50\n51001,99999,,50\n",
    }.items():
        (tmp_path / f"data/{name}.csv").write_text(text)
    inputs = {"local_minimum_wage": "local.csv", "county_places": "places.csv"}
    tables, record, steps = nation("mw_schedule_unflagged", "va", 2025, inputs)
    for name, table in tables.items():
        write_parquet(tmp_path / f"{name}.parquet", table)
    write_json(tmp_path / "tables.json", record)
    counties = solve_nation(tmp_path, NationalQuestion.model_validate_json(steps.scenario_settings("s"))).tables[
        "counties"
    ]
    assert counties["minimum"].tolist() == [16, 12]
    assert counties["new_minimum"].tolist() == pytest.approx([17.5, 15])


def test_local_minimums_find_a_zones_locations_by_name(tmp_path):
    texts = {
        "federal_minimum_wage": "date,mw\n2009-07-24,7.25\n",
        "state_minimum_wage": "state,date,mw\n17,2019-01-01,8.25\n",
        "local_minimum_wage": "state,locality,date,mw\n17,Chicago,2019-01-01,13\n17,Cook County,2019-01-01,12\n",
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    rows = [
        ("1714000", "Chicago city, IL", "17031 17043"),
        ("17031-rest", "Rest of Cook County, IL", "17031"),
        ("17031800100", "8001 (Cook, IL)", "17031"),
        ("17043-rest", "Rest of DuPage County, IL", "17043"),
    ]
    locations = pd.DataFrame(rows, columns=["id", "name", "counties"]).assign(state="17", postal="IL")
    wage, _, notes = PayRules.read(Inputs(**{name: tmp_path / name for name in texts}), Labor(**LABOR)).pay(
        locations, 2019
    )
    assert wage[0].tolist() == [13, 12, 12, 8.25]
    assert [note.kind for note in notes] == ["assumed"]


@pytest.mark.parametrize(
    ("case", "state", "county", "year", "minimum"),
    [("ct_lodes8_advice", "ct", "09110", 2022, 13.5041), ("ak_split_county", "ak", "02020", 2016, 9.75)],
)
def test_lodes_8_runs_on_the_real_side_files_by_default(
    planned, real_data, tmp_path, case, state, county, year, minimum
):
    study = {"inputs": {}, "zones": {"z": {}}, "many_cities": {"counties": [county]}}
    planned(case, "city")
    link(real_data, tmp_path / "data", "laus", "minimum_wage", "gazetteer", "gazetteer_recent", "commuting_zones")
    plan = planned(case, "city", **study)
    frames, _ = zone_of(plan)
    assert (len(frames["locations"]), frames["labor"]["wage"][0]) == (4, pytest.approx(minimum, abs=1e-4))
    many = ManyCitiesPlan(CityPlan(plan, plan.study.city), plan.study.city.many_cities)
    settings = FindSettings.model_validate_json(many.find_settings)
    assert settings.commuting_zones.path.name == "county20.csv"
    assert list(find_zones(settings).record["zones"]) == [county]
    if state == "ct":  # the case's crosswalk has only some of Anchorage's zone
        around = planned(case, "city", inputs={}, zones={"z": {"commuting_zone_of": "09003"}})
        assert len(zone_of(around)[0]["locations"]) == 4


def test_years_past_the_default_list_read_the_newer_ones(planned, real_data, tmp_path):
    def lists(year):
        plan = planned("ct_lodes8_advice", "city", inputs={}, lodes={"version": 8, "states": "ct", "years": year})
        return len(CityPlan(plan, plan.study.city).inputs.state_minimum_wage)

    assert lists(2023) == 1
    link(real_data, tmp_path / "data", "minimum_wage")
    assert (lists(2022), lists(2023)) == (1, 3)


@pytest.mark.slow
def test_real_providence_has_the_place_gazetteers_land(root, real_data):
    plan = Plan.load([root / "config/rhode_island.yaml"], {"data_dir": str(real_data)}, root)
    land = zone_of(plan, "providence")[0]["locations"].set_index("id")["land_area"]
    assert land[["4459000", "44007-rest"]].tolist() == pytest.approx([47.7, 1060.6 - 47.7], abs=0.1)

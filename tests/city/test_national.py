import gzip
import json

import numpy as np
import pandas as pd
import pytest
import yaml

from spatialmw.city import Parameters, Shock, build_economy, solve_changes
from spatialmw.city.national.plan import NationalPlan
from spatialmw.city.national.steps.answer import NationalQuestion, solve_nation
from spatialmw.city.national.steps.flows import StateFiles, state_flows
from spatialmw.city.national.steps.tables import TableSettings, national_tables
from spatialmw.config.study import load_study
from spatialmw.errors import InputError
from spatialmw.pipeline.plan import Plan
from tests.pipeline.runs import copy_project, snakemake

COUNTIES = {"09011": (41.5, -72.1), "09015": (41.8, -72.0), "44007": (41.9, -71.6), "44009": (41.4, -75.9)}
HEADER = "w_geocode,h_geocode,S000,SE01,SE02,SE03\n"
STUDY = {
    "year": 2022,
    "states": ["ct", "ri"],
    "lodes": {"year": 2019},
    "shares": {"low": 0.2, "mid": 0.3, "high": 0.5},
    "inputs": {
        **{name: f"{name}.csv" for name in ("laus", "land_area", "acs_flows")},
        **{f"{level}_minimum_wage": f"{level}.csv" for level in ("federal", "state", "local")},
        "boundaries": "counties.geojson",
    },
    "survey": {"workers": "workers.csv"},
    "labor": {"wages": {"mid": 20, "high": 40}, "replacement_rate": 0.3, "localities": {"Windham": ["09015"]}},
    "parameters": {"epsilon": 4, "scale_elasticity": 1},
    "scenarios": {"state": {"shocks": [{"variable": "minimum_wage", "where": ["09"], "level": 15}]}},
}


@pytest.fixture
def raw(tmp_path):
    """Simulated files for two states. 44009 lies over 300 km from the rest, and 36061 is outside the study."""
    folder = tmp_path / "data/raw"
    (folder / "lodes/LODES7").mkdir(parents=True)
    for postal, state in (("ct", "09"), ("ri", "44")):
        for part in ("main", "aux"):
            rows = [
                f"{work}000100100{block},{home}0001001000,{10 * size},{2 * size},{3 * size},{5 * size}\n"
                for work in COUNTIES
                for home in (*COUNTIES, "36061")
                for block in (1, 2)
                for size in [500 if home == work else 20]
                if work[:2] == state and (home[:2] == state) == (part == "main")
            ]
            path = folder / f"lodes/LODES7/{postal}_od_{part}_JT00_2019.csv.gz"
            path.write_bytes(gzip.compress((HEADER + "".join(rows)).encode()))
    acs = [f"{h[:2]},{h[2:]},{w[:2]},{w[2:]},{10000 if h == w else 400}" for h in COUNTIES for w in COUNTIES]
    shapes = [
        {"type": "Feature", "properties": {"GEOID": code}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
        for code, (y, x) in COUNTIES.items()
        for ring in [[(x, y), (x + 0.2, y), (x, y + 0.2), (x, y)]]
    ]
    files = {
        "acs_flows.csv": ["home_state,home_county,work_state,work_county,workers", *acs],
        "land_area.csv": ["GEOID,NAME,land_area,lat,lon", *(f"{c},C{c},900,{y},{x}" for c, (y, x) in COUNTIES.items())],
        "laus.csv": ["county,year,employed,unemployed", "09011,2022,1000,40", "09015,2022,900,45", "44007,2022,800,48"],
        "federal.csv": ["date,minimum_wage", "2009-07-24,7.25"],
        "state.csv": ["state,date,minimum_wage", "09,2022-01-01,10", "44,2022-01-01,11"],
        "local.csv": ["state,locality,date,minimum_wage", "09,Windham,2022-01-01,12", "44,Newport,2022-01-01,13"],
        "workers.csv": [
            "year,state,weight,wage",
            *(f"2022,{s},1,{w}" for s in ("09", "44") for w in (12.5, *[30] * 4)),
        ],
        "counties.geojson": [json.dumps({"type": "FeatureCollection", "features": shapes})],
    }
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n")
    return folder


def plan_of(root, raw, **changes):
    config = raw.parents[1] / "nation.yaml"
    config.write_text(yaml.safe_dump({"data_dir": str(raw), "national": STUDY | changes}))
    plan = Plan.load([config], {}, root)
    return plan, NationalPlan(plan, plan.study.national)


@pytest.mark.slow
def test_lodes_files_become_a_report(root, raw, tmp_path):
    plan_of(root, raw, ranges={"epsilon": [], "substitution": [0.5], "scale_elasticity": [], "bite_factor": [0]})
    run = snakemake(copy_project(root, tmp_path), "--configfile", "nation.yaml")
    assert run.returncode == 0, run.stdout
    folder = tmp_path / "results/nation/national"
    tables = {name: pd.read_parquet(folder / f"{name}.parquet") for name in ("flows", "locations", "labor")}
    notes = json.loads((folder / "tables.json").read_text())["notes"]
    counts = {kind: [note["count"] for note in notes if note["kind"] == kind] for kind in ("read", "dropped")}
    assert counts == {"read": [46_400], "dropped": [4 * 400, 6 * 400]}
    assert tables["flows"]["workers"].sum() == 46_400 - 4000
    assert tables["labor"]["wage"][:4].tolist() == [10, 12, 11, 11]
    assert tables["labor"].groupby("id")["unemployed"].sum().tolist() == pytest.approx([432, 540, 648, 600])

    # The low group earns $12.50, so $15 adds 20% to its pay from either minimum.
    wage = Shock(variable="wage", group="low", where=["09011", "09015"], percent=20)
    expected = solve_changes(build_economy(**tables), Parameters(epsilon=4, scale_elasticity=1), [wage]).tidy()
    changes = pd.read_csv(folder / "scenarios/state/changes.csv", dtype={"id": str})
    pd.testing.assert_frame_equal(changes, expected, check_dtype=False, rtol=1e-8)
    varied = pd.read_csv(folder.parent / "tables/national_state_range.csv").set_index(["parameter", "value"])[
        "low_jobs"
    ]
    assert varied["bite_factor", 0] == pytest.approx(1)
    assert varied["substitution", 2] < varied["substitution", 0.5] < 1
    page = (folder.parent / "report.html").read_text()
    assert "Newport" in page
    assert "approximation" not in page


def test_acs_flows_stand_in_unless_every_lodes_file_is_there(root, raw):
    (raw / "lodes/LODES7/ri_od_aux_JT00_2019.csv.gz").unlink()
    tables, record = national_tables(TableSettings.model_validate_json(plan_of(root, raw)[1].table_settings()))
    assert "20% low" in record["approximation"]
    assert "1 of the 4 were not found, ri_od_aux" in record["approximation"]
    assert tables["flows"].groupby("group")["workers"].sum()["low"] == pytest.approx(0.2 * 42_400)
    plan, _ = plan_of(root, raw, lodes={"year": 2019, "required": True})
    assert [path.name for path in plan.missing] == ["ri_od_aux_JT00_2019.csv.gz"]


def test_an_unpublished_or_misnamed_lodes_file_is_refused(root, raw):
    files = StateFiles.model_validate_json(plan_of(root, raw)[1].state_settings("ri"))
    files.main.write_bytes(files.aux.read_bytes())
    with pytest.raises(InputError, match="does not belong in state 44's main file"):
        state_flows(files)
    files.main.write_bytes(gzip.compress(HEADER.encode()))
    with pytest.raises(InputError, match="holds no jobs"):
        state_flows(files)


def solved(national, folder, scenario):
    tables, record = national_tables(TableSettings.model_validate_json(national.table_settings()))
    for name, table in tables.items():
        table.to_parquet(folder / f"{name}.parquet")
    (folder / "tables.json").write_text(json.dumps({"format_version": 1, **record}))
    return solve_nation(folder, NationalQuestion.model_validate_json(national.scenario_settings(scenario)))


def test_commutes_that_cost_more_than_work_pays_are_flagged(root, raw, tmp_path):
    labor = STUDY["labor"] | {"replacement_rate": 0.7}
    results = solved(plan_of(root, raw, lodes=None, labor=labor, longest_commute_km=900)[1], tmp_path, "state")
    assert any(note["text"].startswith("Do not rely") for note in results.summary["notes"])
    assert "degenerate" in set(results.tables["range"]["status"])


def test_a_minimum_below_every_countys_is_refused(root, raw, tmp_path):
    scenarios = {"low": {"shocks": {"variable": "minimum_wage", "level": 9}}}
    with pytest.raises(InputError, match="change no county's minimum"):
        solved(plan_of(root, raw, lodes=None, scenarios=scenarios)[1], tmp_path, "low")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"parameters": {}}, "Set parameters.epsilon"),
        ({"parameters": {"epsilon": 4, "bite": 0.3}}, "only one"),
        ({"survey": None}, "only one"),
        ({"shares": {"low": 22, "mid": 32, "high": 46}}, "add up to 1"),
        ({"shares": None, "lodes": None}, "no flows by group"),
        ({"states": ["pr"]}, "50 states or DC"),
        ({"scenarios": {"a": {"shocks": {"variable": "wage", "percent": 1}}}}, "only minimum_wage"),
    ],
)
def test_an_incomplete_study_is_refused(root, raw, changes, message):
    with pytest.raises(InputError, match=message):
        plan_of(root, raw, **changes)


@pytest.mark.slow
def test_a_federal_fifteen_on_the_real_files(root, real_data, tmp_path):
    ranges = {"bite_factor": [], "substitution": [], "scale_elasticity": [], "epsilon": [12]}
    overrides = {"data_dir": str(real_data), "national": {"ranges": ranges}}
    study = load_study([root / "config/us_minimum_wage.yaml"], overrides)
    results = solved(NationalPlan(Plan(study, "us", root / "scripts"), study.national), tmp_path, "federal_15")
    counties = results.tables["counties"].set_index("id")
    assert len(counties) == 3143
    assert counties.loc[["48201", "36061", "08031", "08001"], "minimum"].tolist() == [7.25, 15, 15.87, 12.56]
    assert np.isnan(counties.loc["36061", "bite"])
    assert counties.loc["28049", "wage"] > counties.loc["25025", "wage"] > 1
    assert counties["new_residents"].sum() == pytest.approx(counties["residents"].sum(), rel=1e-10)
    assert results.summary["approximation"].startswith("This is an approximation")
    # Commutes of many hundred km, if kept, would take over the equilibrium at the higher ε.
    assert np.ptp(results.tables["range"]["low_jobs"].to_numpy()) < 0.02


def test_rhode_islands_lodes_sums_to_its_published_totals(real_data):
    main, aux = (real_data / f"lodes/LODES7/ri_od_{part}_JT00_2019.csv.gz" for part in ("main", "aux"))
    flows = state_flows(StateFiles(state="ri", main=main, aux=aux))
    by_home = flows.groupby(flows["residence"].str.startswith("44"))[["low", "mid", "high"]].sum()
    assert by_home.sum(axis=1).tolist() == [70_737, 406_052]
    assert by_home["low"].tolist() == [14_796, 90_716]

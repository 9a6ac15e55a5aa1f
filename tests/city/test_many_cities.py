"""The many-city steps, called in turn on the demo's files."""

import gzip
import shutil

import pandas as pd
import pytest

from spatialmw import InputError
from spatialmw.city import Parameters, Solver
from spatialmw.city.demo.files import write_demo
from spatialmw.city.demo.layout import DEMO_DISTRICTS, DEMO_INPUTS, DEMO_LABOR, DEMO_LODES
from spatialmw.city.many.report.page import many_sections
from spatialmw.city.many.steps.published import versus_published
from spatialmw.city.many.steps.results import gathered
from spatialmw.city.many.steps.rises import RiseSettings, solve_rises, store_rises
from spatialmw.city.many.steps.tables import build_zones
from spatialmw.city.many.steps.zones import FindSettings, find_zones
from spatialmw.city.steps.zone_tables import TableSettings
from spatialmw.config.demo import Demo
from spatialmw.data.storage import write_json, write_parquet
from spatialmw.data.zone_flows import aggregate_zones, write_zones
from spatialmw.report.document import Page
from spatialmw.report.render import write_report

pytestmark = pytest.mark.xdist_group("many_cities")


@pytest.fixture(scope="module")
def raw(tmp_path_factory):
    folder = tmp_path_factory.mktemp("raw")
    write_demo(folder, Demo(jobs=30_000))
    return folder


def find(raw, states=DEMO_LODES.states, zones=DEMO_DISTRICTS, **treated):
    crosswalks = {state: DEMO_LODES.crosswalk(raw, state) for state in states}
    settings = {"version": 7, "county_from": "crosswalk", "commuting_zones": raw / zones}
    return find_zones(FindSettings(crosswalks=crosswalks, treated=treated, **settings))


def flow_files(raw):
    parts = [(state, part) for state in DEMO_LODES.states for part in ("main", "aux")]
    return {DEMO_LODES.flows(raw, *owner, 2019): owner for owner in parts}


def study(raw, folder, parameters, percents=(1, 5, 10), estimate_only=()):
    found = find(raw, counties=["91003", "92007", "93007"], places=["9250000"])
    write_parquet(folder / "blocks.parquet", found.blocks)
    write_json(folder / "zones.json", found.record)
    write_zones(folder, 2019, aggregate_zones(found.blocks, {p: o for p, o in flow_files(raw).items() if o[0] != "xc"}))
    inputs = DEMO_INPUTS.under(raw)
    labor = DEMO_LABOR.model_copy(update={"replacement_rate": 0.4})
    build_zones(folder, TableSettings(years=[2019], centres="residents", inputs=inputs, labor=labor))
    none = {"estimate": None, "reason": "It is not identified."}
    known = {"estimate": 9, "std_error": 1, "lower": 7, "upper": 11, "clusters": 9}
    estimates = {"91003": known | {"gmm": known}, "92007": none | {"gmm": none}}
    write_json(folder / "epsilon.json", {"zones": {z.name: estimates[z.name] for z in (folder / "zones").iterdir()}})
    settings = {"baseline": "observed", "solver": Solver(), "simulated": True, "estimate_only": estimate_only}
    store_rises(folder, solve_rises(folder, RiseSettings(percents=percents, parameters=parameters, **settings)))
    return gathered(folder)


def reasons(results):
    return dict(results.tables["skipped"].to_numpy())


def test_zones_hold_their_raw_files_jobs_and_read_no_other_state(raw):
    found = find(raw, counties=["91003", "91005", "92007"], places=["9250000"])
    assert {key: list(zone["areas"]) for key, zone in found.record["zones"].items()} == {
        "91003": ["91003", "91005"],
        "92007": ["92007", "9250000"],
    }
    assert set(found.blocks["postal"]) == {"XA", "XB"}
    files = {path: owner for path, owner in flow_files(raw).items() if owner[0] != "xc"}
    main, aux = (pd.read_csv(path) for path, (state, _) in files.items() if state == "xb")
    zone = aggregate_zones(found.blocks, files)["92007"]
    assert zone.jobs == {"in_zone": main["S000"].sum(), "home_outside": aux["S000"].sum(), "work_outside": 0}
    assert zone.flows.query("group == 'low'")["workers"].sum() == main["SE01"].sum()


def test_names_mean_what_the_codes_do(raw, tmp_path):
    named = find(raw, counties=["hazel county"], places=["Centerville"])
    assert named.record == find(raw, counties=["92007"], places=["9250000"]).record
    with pytest.raises(InputError, match="Did you mean 'Hazel County, XB'"):
        find(raw, counties=["Hazle County, XB"])
    results = study(raw, tmp_path, Parameters(epsilon=9), [5], estimate_only=["Centerville"])
    assert set(results.tables["elasticities"]["area"]) == {"91003", "92007"}


def test_two_zones_in_one_state_keep_no_flows_between_them(raw, tmp_path):
    (tmp_path / "zones.csv").write_text("county,zone\n92001,1\n92003,1\n92005,2\n92007,2\n")
    found = find(raw, ["xb"], tmp_path / "zones.csv", counties=["92001", "92007"])
    files = {path: owner for path, owner in flow_files(raw).items() if owner[0] == "xb"}
    rows = pd.concat(map(pd.read_csv, files))
    works, lives = ((rows[end] // 10**10).isin([92005, 92007]) for end in ("w_geocode", "h_geocode"))
    expected = [rows["S000"][chosen].sum() for chosen in (works & lives, works & ~lives, ~works)]
    assert list(aggregate_zones(found.blocks, files)["92007"].jobs.values()) == expected


def test_a_zone_beyond_the_states_is_refused_or_clipped(raw):
    whole = DEMO_INPUTS.commuting_zones.path
    with pytest.raises(InputError, match=r"includes counties 92001.*clip_to_states"):
        find(raw, ["xa"], whole, counties=["91003"])
    notes = find(raw, ["xa"], whole, counties=["91003"], clip_to_states=True).record["notes"]
    assert [(note["kind"], note["count"]) for note in notes] == [("dropped", 8)]
    with pytest.raises(InputError, match="91099 is in none of the crosswalks"):
        find(raw, counties=["91099"])


def test_zones_that_cannot_be_solved_are_listed_and_the_rest_are_compared(raw, tmp_path):
    results = study(raw, tmp_path, Parameters())
    assert reasons(results) == {
        "Larch County, XC": "Its commuting zone has one county, so nobody commutes.",
        "Hazel County, XB and 1 more": "It is not identified.",
    }
    table = versus_published(results).set_index(["table", "item"])
    assert table.pop("used_to_set").count() == 7
    assert len(table) == 15 + 144
    ours = results.tables["welfare"].query("percent == 10 and group == 'low'")["employed"].item()
    assert table.loc["Table H.6", "low, employed: mean % change"].tolist() == pytest.approx([3.87, 100 * (ours - 1)])
    exhibits = write_report(Page("Many", many_sections(results, None, table.reset_index())), tmp_path, "png")
    assert sum(name.startswith("figures/") for name in exhibits) == 7


def test_a_rise_without_an_equilibrium_is_skipped(raw, tmp_path):
    results = study(raw, tmp_path, Parameters(epsilon=9, scale_elasticity="inf"), (1, 300), ["92007", "9250000"])
    assert reasons(results)["Birch County, XA"].startswith("At 300%: No equilibrium")
    assert "estimate_only" in reasons(results)["Centerville city, XB"]
    assert set(zip(*results.tables["elasticities"][["area", "percent"]].to_numpy().T, strict=True)) == {("91003", 1)}


def test_an_unpublished_state_costs_only_its_own_zone(raw, tmp_path):
    copy = shutil.copytree(raw, tmp_path / "raw")
    main = DEMO_LODES.flows(copy, "xb", "main", 2019)
    main.write_bytes(gzip.decompress(main.read_bytes()).splitlines(keepends=True)[0])
    results = study(copy, tmp_path, Parameters(scale_elasticity="inf"), [300])
    assert "2019 was not published" in reasons(results)["Hazel County, XB and 1 more"]
    assert list(results.summary["zones"]) == ["91003"]
    assert (
        many_sections(results, None, versus_published(results))[0].blocks[0].text.startswith("No zone could be solved")
    )

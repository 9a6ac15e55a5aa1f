"""The brief's grid, map and markup. tests/test_browser.py has its controls."""

import json
import re
from unittest import mock

import numpy as np
import pandas as pd
import pytest
import shapely

from spatialmw.commands.solve import load_scenario
from spatialmw.config.report import ReportSettings
from spatialmw.impact.report import wording
from spatialmw.impact.report.map import HEIGHT, MOST_DRAWN, WIDTH, lay_out
from spatialmw.impact.report.render import brief
from spatialmw.impact.steps.grid import MOST_LEVELS, levels_around, mapped_geography
from spatialmw.impact.steps.scenario import page, results
from spatialmw.report.digest import digest
from spatialmw.states import POSTAL_OF_FIPS
from tests.impact import worlds


def solved(folder, report=True, **settings):
    return results(load_scenario(worlds.write(folder, **settings)), report)


@pytest.mark.parametrize(("with_flows", "where"), [(True, "4459000"), (True, None), (False, None)])
def test_a_grid_point_is_what_solve_gives(tmp_path, with_flows, where):
    proposal = {"where": where, "steps": {2027: 17.1, 2028: 20}, "indexing": {"growth": 0.033, "until": 2029}}
    tables = solved(tmp_path, with_flows=with_flows, proposal=proposal).tables
    assert 20.66 in set(tables["grid"]["level"])
    for point in tables["grid"].iloc[[1, 6, -1]].to_dict("records"):
        other = {"where": where, "steps": {2027: 17.1, 2029: point["level"]}}
        again = solved(tmp_path, False, with_flows=with_flows, proposal=other, parameters={"job_elasticity": -0.4})
        result = again.summary["proposals"]["proposal"]["result"]
        result["log_raise"] = result["job_change"] / -0.4
        assert point | {"proposal": 0} == pytest.approx({name: result.get(name, 0) for name in point}, nan_ok=True)
        homes = again.tables["homes"].query("geography == @tables['grid_areas'].geography.iloc[0]").set_index("area")
        own = tables["grid_homes"].query("level == @point['level']").set_index("area").loc[homes.index]
        np.testing.assert_allclose(own["raise_total"], homes["raise_total"])
        np.testing.assert_allclose(-0.4 * own["log_raise"], homes["job_change"])


@pytest.mark.parametrize(("level", "law", "limit"), [(20, 17, 99), (17.33, 7.25, 18), (9, 17, 60), (95, 0, 100)])
def test_the_levels_hold_the_proposal_and_none_that_solve_refuses(level, law, limit):
    levels = levels_around(level, law, limit)
    assert level in levels
    assert 5 < len(levels) <= MOST_LEVELS + 1
    assert 0 < levels.min() < levels.max() < limit


def test_results_alone_skip_the_grid_and_still_make_a_page(tmp_path):
    found = solved(tmp_path, report=False)
    assert "grid" not in found.tables
    assert page(found, ReportSettings()).sections[0].panel is None


def test_the_terminal_has_each_proposal_s_four_numbers(tmp_path):
    proposals = {name: {"where": "4459000", "steps": {2029: level}} for name, level in (("a", 20), ("b", 22))}
    found = solved(tmp_path, proposals=proposals)
    text = digest(page(found, ReportSettings()))
    assert len(text.splitlines()) < 25
    for own in (proposal["result"] for proposal in found.summary["proposals"].values()):
        numbers = wording.about(wording.affected(own)), f"${own['raise_hourly']:.2f}", f"{own['share_inside']:.0%}"
        assert all(number in text for number in (*numbers, wording.about(own["job_change_lower"], signed=True)))


def test_without_flows_the_wage_bill_stands_in_for_the_share_that_stays(tmp_path):
    html = brief(solved(tmp_path, with_flows=False), ()).html
    assert "Cost to employers" in html
    assert 'data-show="inside"' not in html


def test_a_proposal_that_raises_nobody_can_still_be_moved(tmp_path):
    html = brief(solved(tmp_path, proposal={"where": "4459000", "steps": {2029: 12}}), ()).html
    levels = json.loads(re.search('json">(.*)</script>', html)[1])["levels"]
    assert (levels[0]["affected"], levels[0]["inside"]) == ("0", "–")
    assert levels[-1]["affected"] != "0"
    assert not re.search(r"\bnan\b", html)


def test_thousands_of_areas_give_way_to_a_coarser_geography():
    sizes = {"place": 3000, "county": 60, "state": 1}
    homes = pd.concat(
        pd.DataFrame({"geography": kind, "area": "06", "share_of_raise": [1 / n] * n}) for kind, n in sizes.items()
    )
    assert mapped_geography(homes) == "county"


def test_the_map_is_framed_on_the_covered_area_and_draws_only_the_largest():
    rng, size = np.random.default_rng(0), 2000
    areas = pd.DataFrame({"lat": rng.normal(40, 0.2, size), "lon": rng.normal(-90, 0.2, size), "geography": "place"})
    areas = areas.assign(id=areas.index.astype(str), name="Town", covered=0.0, weight=rng.uniform(1, 2, size))
    areas.loc[0, ["lat", "lon", "covered", "weight", "name"]] = 40, -90, 1, 50, "Covered city, IL"
    areas.loc[1, ["lat", "lon", "weight"]] = 21, -158, 40
    drawn = lay_out(areas, (), None, words=4)
    assert len(drawn.areas) == MOST_DRAWN
    assert "1" not in set(drawn.areas["id"])
    assert drawn.areas.loc[0, ["x", "y"]].tolist() == pytest.approx([WIDTH / 2, HEIGHT / 2], abs=40)
    assert [label["name"] for label in drawn.labels] == ["Covered", "Town"]


def test_wards_do_not_spread_over_the_land_outside_them():
    lat, lon = (own.ravel() for own in np.meshgrid(np.linspace(40, 41, 41), np.linspace(-91, -90, 41)))
    inside = (abs(lat - 40.5) < 0.06) & (abs(lon + 90.5) < 0.06)
    blocks = pd.DataFrame({"lat": lat, "lon": lon, "id": np.where(inside, np.where(lat > 40.51, "a", "b"), "outside")})
    areas = blocks.groupby("id", as_index=False).mean().assign(name="Ward", geography="area", weight=1.0)
    county = {"type": "Polygon", "coordinates": [[(-91, 40), (-90, 40), (-90, 41), (-91, 41), (-91, 40)]]}
    outlines = pd.Series({"17001": shapely.geometry.shape(county)})
    with mock.patch("spatialmw.impact.report.map.read_outlines", return_value=outlines):
        drawn = lay_out(areas.assign(covered=[1.0, 1.0, 0.0]), (), blocks, words=4)
    assert list(drawn.areas["id"]) == ["a", "b"]
    assert drawn.traced
    # The frame is the wards' own, so the county runs off it on every side.
    assert {x for x, _ in re.findall(r"(-?[\d.]+),(-?[\d.]+)", drawn.land)} == {"-5.0", f"{WIDTH + 5}.0"}


def test_the_nation_is_drawn_from_county_outlines_with_its_insets(real_data):
    states = [code for code in POSTAL_OF_FIPS if code <= "56"]
    areas = pd.DataFrame({"id": states, "name": states}).assign(geography="state", lat=np.nan, lon=np.nan)
    drawn = lay_out(
        areas.assign(covered=1.0, weight=1.0), [real_data / "boundaries/cb_2018_us_county_20m.zip"], None, 9
    )
    assert (drawn.kind, len(drawn.areas)) == ("shades", 51)
    points = np.array([re.findall(r"(-?[\d.]+),(-?[\d.]+)", path)[0] for path in drawn.areas["path"]], float)
    assert ((points >= 0) & (points <= (WIDTH, drawn.height))).all()


@pytest.mark.parametrize(
    ("name", "short"),
    [
        ("Providence city, RI", "Providence"),
        ("Johnston town (Providence, RI)", "Johnston"),
        ("Kansas City city, MO, Kent County, RI", "Kansas City, Kent County"),
        ("Ward 3 (north)", "Ward 3 (north)"),
    ],
)
def test_names_lose_only_the_census_s_additions(name, short):
    assert wording.place(name) == short

import json

import numpy as np
import pandas as pd
import pytest

import spatialmw
from spatialmw.data import results
from spatialmw.errors import InputError
from spatialmw.impact import Proposal, load_case
from spatialmw.impact.readers import flows as flow_reader
from spatialmw.impact.settings import ImpactScenario
from spatialmw.impact.steps.where import named_states, select
from tests.impact import worlds
from tests.impact.worlds import values, write

LAST = "2029-03-01"
RAISES = (LAST, "covered", "workplace", "raise_total")


def warnings(scenario):
    return " ".join(note["text"] for note in spatialmw.solve(scenario).summary["notes"] if note["kind"] == "warning")


def test_the_example_writes_the_promised_files(root, tmp_path):
    solution = spatialmw.solve(root / "config/scenarios/city_proposal.yaml")
    solution.write(tmp_path)
    table = pd.read_csv(tmp_path / "impact.csv")
    assert list(table) == ["date", "area", "by", "variable", "value", "lower", "upper", "data"]
    assert table["value"].between(table["lower"], table["upper"]).all()
    assert sorted(set(table["date"])) == ["2021-01-01", "2022-01-01", "2023-01-01"]
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["proposals"]["proposal"]["result"]["level"] == pytest.approx(13 * 1.025, abs=0.0051)
    assert "workers_1" in summary["inputs"]
    assert {"impact_by_industry.csv", "impact_homes_by_state.csv"} <= {own.name for own in tmp_path.glob("tables/*")}
    assert "taken from published studies, not predicted" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize(
    ("proposal", "message"),
    [
        ({"steps": {2027: 20, 2029: 18}}, "falls to .18 on 2029-01-01. Check the order"),
        ({"steps": {"2023-06-01": 18}}, "before the survey, whose wages run to 2023-12-01"),
        ({"steps": {2029: 170}}, "170 on 2029-01-01 is no hourly minimum"),
        ({"steps": {2029: 97}}, "times the median wage"),
        ({"steps": {"01/02/2029": 18}}, "is no date"),
        ({"steps": {2029: 18}, "where": "Provdence"}, "no place is called 'Provdence'. Did you mean 'Providence'"),
        ({"steps": {2029: 18}, "where": "bristol county"}, "could be 25005 .Bristol County, MA., 44001"),
        ({"steps": {2029: 18}, "where": "Texas"}, "No survey rows or locations are in that state"),
        ({"steps": {2029: 18}, "where": "09015"}, "Nobody works in the places"),
        ({"steps": {2029: 18}, "tipped_steps": {2029: 9}}, "does not tell who is tipped"),
    ],
)
def test_a_bad_proposal_gets_a_plain_message(tmp_path, proposal, message):
    with pytest.raises(InputError, match=message):
        spatialmw.solve(write(tmp_path, proposal=proposal))


@pytest.mark.parametrize("with_flows", [True, False])
def test_a_state_without_survey_rows_or_law_is_named(tmp_path, with_flows):
    proposal = {"where": "25", "steps": worlds.STEPS}
    with pytest.raises(InputError, match=r"no wages for state 25|'25'. No survey rows"):
        spatialmw.solve(write(tmp_path, worlds.survey().query("state == '44'"), with_flows, proposal=proposal))
    law = pd.DataFrame({"state": ["44"], "date": "2020-01-01", "minimum_wage": 12})
    with pytest.raises(InputError, match="has no row for state 25"):
        spatialmw.solve(write(tmp_path, None, with_flows, proposal=proposal, data={"state_minimum_wage": law}))


def test_bad_tables_get_plain_messages(tmp_path):
    with pytest.raises(InputError, match="dollars an hour"):
        spatialmw.solve(write(tmp_path, worlds.survey().eval("wage = 2000 * wage")))
    twice = write(tmp_path)
    twice["data"]["workers"] = [twice["data"]["workers"]] * 2
    with pytest.raises(InputError, match="would count twice"):
        spatialmw.solve(twice)


def test_steps_may_be_listed_in_any_order(tmp_path):
    backwards = {"where": "44", "steps": dict(reversed(worlds.STEPS.items()))}
    assert values(write(tmp_path, proposal=backwards)) == values(write(tmp_path))


def test_a_date_past_the_list_is_flagged_unless_the_user_knows_the_law(tmp_path):
    late = {"where": "44", "steps": {2033: 24}}
    assert "RI in 2033 may not be the law" in warnings(write(tmp_path, proposal=late))
    assert "may not be the law" not in warnings(write(tmp_path, proposal=late, current_law={"steps": {2031: 19}}))


def test_a_level_that_is_very_high_or_does_nothing_is_flagged(tmp_path):
    assert "Few studies go past 60%" in warnings(write(tmp_path))
    assert "raises nobody's pay" in warnings(write(tmp_path, proposal={"where": "RI", "steps": {2029: 1.7}}))


def test_places_are_found_by_name_or_code(tmp_path):
    case = load_case(ImpactScenario.model_validate(write(tmp_path)))
    for typed, expected in {
        "providence, ri": [0],
        "PROVIDENCE CITY, Rhode Island": [0],
        "Bristol County, MA": [3],
        "rhode island": [0, 1, 2, 4],
        "44007": [1],
    }.items():
        placed = case.place(Proposal(where=typed, steps=worlds.STEPS))
        assert np.flatnonzero(placed.schedule.covered).tolist() == expected
    assert "leaves out Providence city" in placed.notes[0].text


def test_a_town_is_preferred_to_its_census_place_and_a_city_to_its_state():
    towns = {"subdivision": ["4400977000"] * 2 + [None] * 2, "subdivision_name": "Westerly town (Washington, RI)"}
    places = {
        "place": ["4476820", None, "3651000", None],
        "place_name": ["Westerly CDP, RI", "", "New York city, NY", ""],
    }
    locations = pd.DataFrame({"id": list("abcd"), "name": "", "state": ["44", "44", "36", "36"], **towns, **places})
    for typed, expected in {"Westerly": [0, 1], "Westerly CDP": [0], "New York, NY": [2], "NY": [2, 3]}.items():
        assert np.flatnonzero(select(named_states(locations), [typed], "where")[0]).tolist() == expected


def test_everywhere_means_the_states_whose_jobs_are_counted(tmp_path):
    solution = spatialmw.solve(write(tmp_path, proposal={"steps": worlds.STEPS}))
    homes = solution.changes.query(f"date == '{LAST}' and by == 'residence' and variable == 'raise_total'")
    gains, result = homes.set_index("area")["value"], solution.summary["proposals"]["proposal"]["result"]
    assert result["share_other_states"] == pytest.approx(gains["09015"] / gains["covered"])
    assert "no jobs in Connecticut" in warnings(write(tmp_path, proposal={"where": ["RI", "CT"], "steps": {2029: 19}}))


def test_a_local_minimum_is_the_law_of_its_own_workplaces(tmp_path):
    local = pd.DataFrame({"state": ["44"], "locality": "Providence", "date": "2026-01-01", "minimum_wage": 19.5})
    listed = values(write(tmp_path, data={"local_minimum_wage": local}))
    assert listed == values(write(tmp_path, current_law={"where": "4459000", "steps": {2026: 19.5}}))
    assert listed[RAISES] < values(write(tmp_path))[RAISES]


def test_wards_are_a_geography_and_can_be_covered(tmp_path):
    wards = pd.DataFrame({"id": ["4459000", "44003", "44001"], "ward": ["1", "1", "2"]})
    by_ward = values(
        write(tmp_path, data={"areas": wards}, geography="area", proposal={"where": "area 1", "steps": worlds.STEPS})
    )
    plain = values(write(tmp_path, proposal={"where": ["4459000", "44003"], "steps": worlds.STEPS}))
    together = sum(plain[LAST, own, "residence", "raise_total"] for own in ("4459000", "44003"))
    assert by_ward[LAST, "1", "residence", "raise_total"] == pytest.approx(together)
    assert {area for _, area, *_ in by_ward} == {"covered", "1", "2", "outside"}


def test_tipped_steps_and_acs_wages_come_through_their_files(tmp_path):
    workers = worlds.survey(size=600).assign(tipped=np.resize([1, 0, 0], 600))
    law = pd.DataFrame({"state": ["44", "25"] * 2, "date": np.repeat(["2020-01-01", "2030-01-01"], 2)})
    data = {"state_minimum_wage": law.assign(minimum_wage=12, tipped=4)}
    tipped = {"where": "44", "steps": {LAST: 12}, "tipped_steps": {LAST: 6.5}}
    found = values(write(tmp_path, workers, proposal=tipped, data=data))
    assert found[LAST, "covered", "workplace", "raise_hourly"] == pytest.approx(2.5)

    acs = pd.DataFrame({"puma": np.repeat(["4400201", "4400300"], 300), "weight": 1, "wage": np.linspace(8, 60, 600)})
    pumas = pd.DataFrame({"state": "44", "puma": ["00201", "00300"], "county": ["44003", "44001"], "afact": 1})
    plain, local = (values(write(tmp_path, workers, data=own)) for own in ({}, {"acs": acs, "pumas": pumas}))
    poor, rich = ((LAST, county, "workplace", "directly_affected") for county in ("44003", "44001"))
    assert local[poor] > 1.3 * plain[poor]
    assert local[rich] < 0.3 * plain[rich]


def test_proposals_stand_side_by_side(tmp_path):
    proposals = {"state": {"where": "44", "steps": worlds.STEPS}, "none": {"steps": {2028: 9}}}
    solution = spatialmw.solve(write(tmp_path, proposals=proposals))
    solution.write(tmp_path / "out")
    table = pd.read_csv(tmp_path / "out/impact.csv")
    assert table["value"][table["proposal"] == "state"].tolist() == pytest.approx(
        list(values(write(tmp_path)).values())
    )
    assert "nobody gets a raise" in repr(solution)


def test_chosen_studies_and_the_city_model_s_figure(tmp_path):
    studies = pd.DataFrame(
        {"owe_b": [-0.9, -0.3, 0.3, -4, -4], "country": [*["US"] * 4, "UK"], "published": [1, 1, 1, 0, 1]}
    )
    rows = [("a", "low", "employment", 100, 80), ("a", "low", "wage", 10, 12.5), ("b", "low", "employment", 50, 55)]
    city = pd.DataFrame(
        [*rows, ("b", "low", "wage", 9, 9)], columns=["id", "group", "variable", "baseline", "counterfactual"]
    )
    summary = spatialmw.solve(write(tmp_path, data={"studies": studies, "structural": city})).summary
    own, logs = summary["proposals"]["proposal"]["result"], values(write(tmp_path))[*RAISES[:3], "job_change"] / -0.11
    assert [own[f"job_change{end}"] / logs for end in ("", "_lower", "_upper")] == pytest.approx([-0.3, -0.7, 0.1])
    assert (summary["structural"]["elasticity"], summary["structural"]["zone_job_change"]) == pytest.approx((-1, -15))


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
def test_large_files_take_a_fast_path_to_the_same_answer(tmp_path, monkeypatch, suffix):
    scenario = write(tmp_path)
    expected, flows = (
        spatialmw.solve(scenario).changes,
        pd.read_csv(scenario["data"]["flows"], dtype={"residence": str}),
    )
    path = scenario["data"]["flows"] = tmp_path / f"large.{suffix}"
    monkeypatch.setattr(flow_reader, "STREAM_FROM_BYTES", 0)
    monkeypatch.setattr(results, "MANY_ROWS", 0)
    getattr(flows.replace("09015", "09999"), f"to_{suffix}")(path, index=False)
    with pytest.raises(InputError, match=r"row \d+: residence '09999' is not in the locations table"):
        spatialmw.solve(scenario)
    getattr(pd.concat([flows.assign(year=2018), flows.assign(year=2019)]), f"to_{suffix}")(path, index=False)
    with pytest.raises(InputError, match="several rows for one residence"):
        spatialmw.solve(scenario)
    getattr(flows.replace("09015", "9015"), f"to_{suffix}")(path, index=False)
    monkeypatch.setattr(flow_reader, "FLOWS", tuple(map(_misread, flow_reader.FLOWS)))
    spatialmw.solve(scenario)._results.write(tmp_path)
    written = pd.read_csv(tmp_path / "impact.csv", dtype={"area": "category"})
    pd.testing.assert_frame_equal(written, expected, check_dtype=False, check_categorical=False)


def _misread(column):
    """A column that the table reader would refuse, to show that it is not called."""
    return type(column)(column.name, "date")

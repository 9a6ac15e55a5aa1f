import numpy as np
import pandas as pd
import pytest

from spatialmw.skills.model.describe import city_regressions, worker_regressions
from spatialmw.skills.model.wages import city_wages, industry_instrument
from spatialmw.skills.settings import Microdata
from spatialmw.skills.steps.microdata import locations_from_workers
from tests.skills.economies import random_economy, random_locations


def sample(ids, size=900):
    random = np.random.default_rng(0)
    return pd.DataFrame(
        {
            "id": random.choice(ids, size),
            "college": random.integers(0, 2, size),
            "female": random.integers(0, 2, size),
            "race": random.choice(["white", "black", "other"], size),
            "experience": random.uniform(0, 45, size),
            "hours": random.uniform(1500, 2500, size),
            "weight": random.uniform(1, 9, size),
            "industry": random.choice(list("xyz"), size),
            "occupation": random.choice(list("uvw"), size),
            "log_wage": random.normal(3, 0.5, size),
        }
    )


def test_wages_match_predicting_every_cell():
    workers = sample(list("abc"))

    def design(rows):
        profile = [
            rows.college**i * rows.female**j * rows.experience**k for i in (0, 1) for j in (0, 1) for k in range(3)
        ]
        return np.column_stack([*profile, rows.race == "black", rows.race == "other"])

    cells = workers.assign(experience=workers.experience // 10 * 10 + 5, hours=workers.hours * workers.weight)
    cells = cells.groupby(["female", "experience"], as_index=False)["hours"].sum().assign(race="white")
    for row in city_wages(workers)[0].itertuples():
        own = workers[workers.id == row.id]
        root = np.sqrt(own.weight.to_numpy())
        slopes = np.linalg.lstsq(design(own) * root[:, None], own.log_wage * root)[0]
        expected = [np.average(design(cells.assign(college=skill)) @ slopes, weights=cells.hours) for skill in (1, 0)]
        assert np.log([row.high_wage, row.low_wage]) == pytest.approx(expected)
        assert row.high_workers == pytest.approx(own.weight @ own.college)


def test_places_too_thin_or_too_uniform_are_dropped_and_counted():
    workers = sample(list("abcd"))
    workers.loc[workers.id == "c", "female"] = 0
    locations, notes = city_wages(workers[(workers.id != "d") | (workers.index < 40)])
    assert list(locations.id) == ["a", "b"]
    assert [(note.kind, note.count) for note in notes] == [("dropped", 1), ("dropped", 1)]


def test_the_instrument_leaves_the_place_out():
    workers = sample(list("abc"))
    workers.loc[workers.index[workers.id == "a"][:3], "industry"] = "only_here"
    instrument, notes = industry_instrument(workers)
    others = workers[workers.id != "a"].pivot_table("weight", "industry", "college", aggfunc="sum")
    jobs = workers[workers.id == "a"].groupby("industry").weight.sum()
    assert instrument["a"] == pytest.approx(np.average(np.log(others[1] / others[0]), weights=jobs[others.index]))
    assert notes[0].count == pytest.approx(jobs["only_here"])


def test_the_descriptive_regressions_find_planted_slopes():
    locations = random_locations(30).assign(remoteness=random_economy(30).remoteness(4), state=list("pq") * 15)
    locations["high_wage"] = locations.low_wage * locations.remoteness**-0.2
    table, notes = city_regressions(locations)
    assert table.query("outcome == 'premium' and term == 'remoteness'").estimate.to_numpy() == pytest.approx(-0.2)
    assert "coast" in notes[0].text
    workers = sample(locations.id)
    remoteness = np.log(workers.id.map(locations.set_index("id").remoteness))
    workers["log_wage"] = workers.college * (0.4 - 0.1 * remoteness) + 0.01 * workers.experience - 0.2 * workers.female
    table, notes = worker_regressions(workers.assign(state=workers.index % 2), locations)
    assert table.query("term == 'college:remoteness'").estimate.to_numpy() == pytest.approx([-0.1] * 6)
    assert not notes


def test_a_puma_that_straddles_a_metro_is_shared_out(tmp_path):
    random, size = np.random.default_rng(0), 600
    people = {"ST": 6, "PUMA": np.repeat([100, 200], size // 2), "PWGTP": 10, "AGEP": random.integers(25, 55, size)}
    people |= {"SEX": random.integers(1, 3, size), "RAC1P": 1, "HISP": 1, "SCHL": np.tile([16, 21], size // 2)}
    people = pd.DataFrame(
        people | {"WKHP": 40, "WKWN": 50, "WAGP": np.tile([20_000, 30_000], size // 2), "ADJINC": 1e6}
    )
    outside = [people[:3].assign(AGEP=60), people[:2].assign(WKHP=20), people[:1].assign(SCHL=19)]
    pd.concat([people, *outside]).to_csv(tmp_path / "acs.csv", index=False)
    (tmp_path / "pumas.csv").write_text(
        "state,puma12,county,afact\n06,100,06001,1\n06,200,06003,0.25\n06,200,06005,0.75\n"
    )
    (tmp_path / "metros.csv").write_text("county,cbsa,cbsaname\n6001,41860,Bay\n6003,41860,Bay\n6005,,\n")
    counties = pd.DataFrame({"lat": [37.0, 38.0, 39.0], "lon": -120.0}, index=["06001", "06003", "06005"])
    settings = Microdata(workers="acs.csv", crosswalk="pumas.csv", metros="metros.csv")
    locations, _, notes = locations_from_workers(settings, tmp_path, counties)
    assert locations[["id", "name", "state"]].to_numpy().tolist() == [
        ["41860", "Bay", "06"],
        ["P0600200", "PUMA 0600200", "06"],
    ]
    expected = [[1875, 15, 10, 37.2], [1125, 15, 10, 39]]
    np.testing.assert_allclose(locations[["high_workers", "high_wage", "low_wage", "lat"]], expected)
    assert [note.count for note in notes if note.text.startswith("People")] == [3, 2, 1]

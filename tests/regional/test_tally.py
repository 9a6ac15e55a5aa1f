import tracemalloc

import numpy as np
import pandas as pd
import pytest

from spatialmw.errors import InputError
from spatialmw.regional import build_panel


def minimums(region, year):
    return 7.25, 10.1


def workers(rows, seed=0):
    random = np.random.default_rng(seed)
    wage = np.maximum(random.lognormal(2.6, 0.6, rows), 7.25).round(2)
    wage[:: rows // 50], wage[1::20] = 5.0, 10.1
    employed = random.random(rows) < 0.8
    frame = {"region": random.choice(["a", "b", "c"], rows), "year": random.integers(2000, 2002, rows)}
    frame |= {"wage": np.where(employed & (random.random(rows) < 0.9), wage, np.nan), "employed": employed}
    frame |= {"weight": random.uniform(1, 3, rows), "wage_weight": random.uniform(1, 3, rows)}
    return pd.DataFrame(frame | {"schooling": random.choice(["college", "high_school", None], rows)})


def test_the_stream_equals_statistics_of_the_whole_table():
    frame = workers(20_000)
    panel = build_panel((frame[start : start + 900] for start in range(0, 20_000, 900)), minimums)
    assert len(panel) == 6
    for row, (_, own) in zip(panel.itertuples(), frame.groupby(["region", "year"]), strict=True):
        paid, jobs = own.dropna(subset="wage"), own[own["employed"]]
        wage, weight = paid["wage"], paid["wage_weight"]
        exact = np.quantile(wage, [0.1, 0.25, 0.5, 0.75, 0.9], weights=weight, method="inverted_cdf")
        assert [row.wage_p10, row.wage_p25, row.wage_p50, row.wage_p75, row.wage_p90] == pytest.approx(exact, rel=1e-3)
        assert row.wage_p10 == 7.25
        expected = {
            "population": own["weight"].sum(),
            "employment": jobs["weight"].sum(),
            "college": jobs.loc[jobs["schooling"] == "college", "weight"].sum(),
            "observations": len(paid),
            "mean_wage": np.average(wage, weights=weight),
            "mean_log_wage": np.average(np.log(wage), weights=weight),
            "sd_log_wage": np.sqrt(np.cov(np.log(wage), aweights=weight, ddof=0)),
            "fraction_affected": np.average(wage < 10.1, weights=weight),
            "gap": weight @ np.maximum(10.1 - wage, 0) / (weight @ wage),
            "at_minimum": np.average(wage.between(7.18, 7.32), weights=weight),
            "below_minimum": np.average(wage == 5, weights=weight),
            "kaitz": 7.25 / row.wage_p50,
        }
        assert {name: getattr(row, name) for name in expected} == pytest.approx(expected, rel=1e-9)
    pd.testing.assert_frame_equal(panel, build_panel([frame[::-1]], minimums), rtol=1e-9)


def test_a_worker_at_the_new_minimum_in_single_precision_is_not_affected():
    frame = pd.DataFrame({"region": "a", "year": 2000, "wage": np.float32([9.9, 9.89]), "weight": 1.0})
    assert float(frame["wage"][0]) < 9.9
    assert build_panel([frame], lambda *_: (7.25, 9.9))["fraction_affected"][0] == 0.5


def test_memory_does_not_grow_with_the_rows():
    def peak(batches):
        frames = [workers(20_000, seed)[["region", "year", "wage", "weight"]] for seed in range(2)]
        tracemalloc.start()
        build_panel((frames[number % 2] for number in range(batches)), minimums)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(40) < 1.2 * peak(4)


@pytest.mark.parametrize(("column", "value"), [("wage", 0), ("weight", -1), ("weight", np.nan), ("region", None)])
def test_a_bad_worker_is_refused(column, value):
    frame = workers(100)
    frame.loc[7, column] = value
    with pytest.raises(InputError, match=f"row 7: .*{column}"):
        build_panel([frame], minimums)

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spatialmw import InputError
from spatialmw.border import Rules, select_sample
from spatialmw.border.model.sample import second_cluster_start

FLOWS = pd.DataFrame(
    [
        ("10001", "11001", 2010, 500),  # none in 2011
        ("11001", "10001", 2010, 290),  # 145 a year
        ("11001", "12001", 2011, 160),  # state 12 did not publish 2010
        ("12001", "11001", 2010, 200),
        ("12001", "11001", 2011, 200),
        ("10003", "11001", 2010, 900),  # a local minimum
    ],
    columns=["residence", "workplace", "year", "low"],
)


def kept(rules):
    selection = select_sample(FLOWS, rules, {"12": [2010]}, ["10003"])
    return selection.panel.set_index(["residence", "workplace", "year"])["low"].to_dict(), selection.tidy()


def test_a_published_year_without_commuters_is_zero_and_an_unpublished_one_is_absent():
    assert kept(Rules(missing_years="drop_year"))[0] == {
        ("10001", "11001", 2010): 500,
        ("10001", "11001", 2011): 0,
        ("11001", "12001", 2011): 160,
        ("12001", "11001", 2010): 200,
        ("12001", "11001", 2011): 200,
    }


def test_a_state_with_a_missing_year_leaves_at_both_ends_and_each_rule_is_counted():
    panel, attrition = kept(Rules())
    assert {pair[:2] for pair in panel} == {("10001", "11001")}
    assert attrition[["pairs", "low_wage_jobs"]].to_numpy().tolist() == [[3, 1690], [2, 790], [1, 500]]


@given(st.lists(st.integers(0, 3000), min_size=5, max_size=11, unique=True), st.integers(0, 3))
def test_kmeans_equals_a_search_of_every_partition(distinct, repeats):
    values = np.sort(np.array(distinct + distinct[:repeats], dtype=float))
    best = {}
    for cuts in combinations(np.flatnonzero(np.diff(values)) + 1, 4):
        variance = sum(part.var() * len(part) for part in np.split(values, cuts))
        best[values[cuts[0]]] = min(variance, best.get(values[cuts[0]], np.inf))
    assert best[second_cluster_start(values)] == pytest.approx(min(best.values()), abs=1e-6)


def test_kmeans_drops_the_lowest_cluster():
    sizes = [1, 2, 3, 200, 210, 1000, 2000, 4000]
    flows = pd.DataFrame(
        {"residence": [f"10{n:03d}" for n in range(8)], "workplace": "11001", "year": 2010, "low": sizes}
    )
    assert list(select_sample(flows, Rules(least_commuters="kmeans")).panel["low"]) == sizes[3:]
    with pytest.raises(InputError, match="k-means needs 5"):
        select_sample(flows[:4], Rules(least_commuters="kmeans"))

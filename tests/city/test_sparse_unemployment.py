import numpy as np
import pytest
from scipy.sparse import csc_array
from threadpoolctl import threadpool_limits

from spatialmw.city import build_economy
from spatialmw.city.model import unemployment
from spatialmw.city.model.unemployment import FLOOR, unemployment_by_workplace
from tests.city.nations import make_nation


def low_group(size, **options):
    """The [residence, workplace] flows, and the unemployed by residence."""
    tables = make_nation(size, **options)
    flows, labor = (tables[name].query("group == 'low'") for name in ("flows", "labor"))
    cells = tuple(flows[end].str[1:].to_numpy(np.int32) for end in ("residence", "workplace"))
    return csc_array((flows["workers"].to_numpy(), cells)), labor["unemployed"].to_numpy()


@pytest.fixture
def no_fallback(monkeypatch):
    monkeypatch.setattr(unemployment, "MOST_STEPS", 0)


@pytest.mark.usefixtures("no_fallback")
@pytest.mark.parametrize(
    ("size", "options"),
    [
        (2500, {"noise": 0.03}),
        (2500, {"noise": 1}),
        (2500, {"neighbours": 150, "spacing_km": 20}),
        (2100, {"seed": 5, "spacing_km": 15}),  # cycles unless a neighbourhood widens
    ],
)
def test_a_nations_fit_meets_the_conditions_of_an_optimum(size, options):
    flows, jobless = low_group(size, **options)
    solved, jobs = unemployment_by_workplace(flows, jobless), flows.sum(axis=0)
    even = jobless.sum() * jobs / jobs.sum()
    slope = flows.T @ (flows @ (solved.unemployed / jobs) - jobless) / jobs
    free = solved.unemployed > FLOOR * even
    slope = (slope - np.median(slope[free])) / even
    assert np.abs(slope[free]).max() < 1e-9
    assert slope[~free].min() > -1e-9
    assert (solved.unemployed >= FLOOR * even).all()
    assert solved.unemployed.sum() == pytest.approx(jobless.sum(), rel=1e-12)
    assert solved.at_floor == (~free).sum()


@pytest.mark.usefixtures("no_fallback")
def test_a_positive_solution_is_kept_even_below_the_floor():
    flows, _ = low_group(400)
    jobs = flows.sum(axis=0)
    rates = np.where(np.arange(400) % 40, 0.08, 0.004)
    solved = unemployment_by_workplace(flows, flows @ rates)
    np.testing.assert_allclose(solved.unemployed, rates * jobs, rtol=1e-6)
    assert (solved.misfit, solved.at_floor) == (0, 0)


def test_of_many_exact_solutions_the_nearest_to_equal_rates_is_taken():
    flows, jobless = low_group(100, noise=0.002, spacing_km=100)
    housed = np.arange(100) != 7
    flows, jobless = csc_array(flows.toarray() * housed[:, None]), jobless * housed
    sparse, dense = unemployment_by_workplace(flows, jobless), unemployment_by_workplace(flows.toarray(), jobless)
    np.testing.assert_allclose(sparse.unemployed, dense.unemployed, rtol=1e-6)
    assert (sparse.undetermined, sparse.misfit) == (1, 0)


def test_threads_do_not_change_a_byte():
    flows, jobless = low_group(13_000, neighbours=8)  # BLAS shares out sums of over 10,000 terms
    answers = []
    for threads in (1, 2):
        with threadpool_limits(threads):
            answers.append(unemployment_by_workplace(flows, jobless).unemployed.tobytes())
    assert answers[0] == answers[1]


def test_the_order_of_rows_does_not_matter(monkeypatch):
    monkeypatch.setattr(unemployment, "MOST_DENSE", 0)
    tables = make_nation(300)
    shuffled = {name: table.sample(frac=1, random_state=0) for name, table in tables.items()}
    expected = build_economy(**tables).observed.log_odds
    same_places = build_economy(**shuffled | {"locations": tables["locations"]})
    assert same_places.observed.log_odds.tobytes() == expected.tobytes()
    moved = build_economy(**shuffled).observed.log_odds
    np.testing.assert_allclose(moved, expected[:, shuffled["locations"].index], atol=1e-7)

from dataclasses import replace
from math import inf

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import block_diag

from spatialmw.commuting import Parameters, Shock, Solver, build_economy, invert, solve_changes, solve_levels, sweep
from spatialmw.commuting.demo.nation import plant, simulate_nation
from spatialmw.commuting.model.existence import uniqueness_warnings
from spatialmw.commuting.model.markets import Markets
from spatialmw.commuting.model.trade import NearbyMarket, goods_market
from spatialmw.errors import ConvergenceError, InputError, NoEquilibriumError
from tests.commuting.dense import solve_dense

PAPER, TIGHT = Parameters(), Solver(tolerance=1e-13)
EXTENDED = Parameters(epsilon=2.5, sigma=5, goods_share=0.7, housing_elasticity=0.8, agglomeration=0.04)
FLOWS, LOCATIONS = simulate_nation(6, 1, PAPER)
ECONOMY = build_economy(FLOWS, LOCATIONS)
IDS, SIZE = list(LOCATIONS["id"]), len(LOCATIONS)
OWED = ECONOMY.income * np.linspace(-0.1, 0.1, SIZE)
INDEBTED = build_economy(FLOWS, LOCATIONS.assign(deficit=OWED - OWED.sum() * ECONOMY.income / ECONOMY.income.sum()))
CASES = pytest.mark.parametrize(
    ("economy", "parameters"), [(ECONOMY, PAPER), (INDEBTED, EXTENDED)], ids=["paper", "extended"]
)


def shock(variable, percent, where=None):
    return Shock(variable=variable, percent=percent, where=where)


MIXED = [
    shock("productivity", 20, IDS[:2]),
    shock("amenity", -15, IDS[5]),
    shock("commuting_cost", -25, IDS[7]),
    shock("trade_cost", 30, IDS[9]),
]


@CASES
def test_every_kind_of_shock_agrees_with_the_papers_iteration(economy, parameters):
    place = np.arange(SIZE)

    def touching(index):
        return (place[:, None] == index) ^ (place == index)

    commuting = np.where(touching(7), 0.75**-parameters.epsilon, 1) * np.where(place == 5, 0.85, 1)[:, None]
    trade = np.where(touching(9), 1.3 ** (1 - parameters.sigma), 1)
    slow = solve_dense(economy, parameters, np.where(place < 2, 1.2, 1), commuting, trade, 1e-12, 0.15)
    result = solve_changes(economy, parameters, MIXED)
    assert result.welfare == pytest.approx(slow["welfare"], abs=1e-9)
    for name in ("employment", "residents", "wage", "rent"):
        assert_allclose(result.ratios()[name], slow[name], atol=1e-9)


@CASES
def test_the_decomposition_sums_to_welfare_everywhere(economy, parameters):
    result = solve_changes(economy, parameters, MIXED)
    assert_allclose(result.decompose().sum(axis=1), np.log(result.welfare), atol=1e-9)


@pytest.mark.parametrize(("variable", "power"), [("productivity", 0.6), ("amenity", 1 / 3.3)])
def test_a_uniform_shock_moves_nobody(variable, power):
    result = solve_changes(ECONOMY, PAPER, [shock(variable, 10)])
    assert result.welfare == pytest.approx(1.1**power, abs=1e-9)
    assert_allclose(result.ratios()[["employment", "residents", "wage", "rent"]], 1, atol=1e-9)


@given(
    st.sampled_from(["productivity", "amenity", "commuting_cost", "trade_cost"]),
    st.floats(-60, 200),
    st.lists(st.sampled_from(IDS), min_size=1, max_size=5),
)
def test_people_and_pay_add_up(variable, percent, where):
    result = solve_changes(ECONOMY, PAPER, [shock(variable, percent, where)])
    new = result.tidy().pivot(index="id", columns="variable", values="counterfactual")
    assert_allclose(new[["employment", "residents"]].sum(), ECONOMY.jobs.sum(), rtol=1e-9)
    assert_allclose([new.wage @ new.employment, new.income @ new.residents], ECONOMY.wage_bill.sum(), rtol=1e-9)
    assert result.convergence.residual <= 1e-10


def test_inversion_recovers_planted_fundamentals():
    planted, found = plant(6, 1, EXTENDED), invert(build_economy(*simulate_nation(6, 1, EXTENDED)), EXTENDED)
    assert np.ptp(np.log(found.productivity / planted.productivity)) < 1e-8
    assert np.ptp(np.log(found.amenity.data / planted.amenity.data)) < 1e-8


@CASES
def test_levels_give_back_the_data_and_agree_with_changes(economy, parameters):
    fundamentals = invert(economy, parameters)
    before = solve_levels(fundamentals)
    assert_allclose(before.flows["workers"], FLOWS["workers"], rtol=1e-8)
    assert_allclose(before.tidy()["wage"], economy.wage, rtol=1e-8)
    raised = fundamentals.productivity * np.where(np.arange(SIZE) == 3, 1.3, 1)
    after = solve_levels(replace(fundamentals, productivity=raised))
    changes = solve_changes(economy, parameters, [shock("productivity", 30, IDS[3])])
    assert after.welfare / before.welfare == pytest.approx(changes.welfare, abs=1e-9)
    assert_allclose(after.tidy()["employment"] / economy.jobs, changes.ratios()["employment"], rtol=1e-8)


def test_inversion_refuses_an_economy_fitted_with_other_trade_costs():
    with pytest.raises(InputError, match="another distance_elasticity"):
        invert(ECONOMY, Parameters(distance_elasticity=2))


@CASES
def test_the_jacobian_is_the_residuals_slope(economy, parameters):
    markets, moves = Markets.observed(economy, parameters), np.eye(2 * SIZE)
    slopes = (markets.residual(1e-6 * moves) - markets.residual(-1e-6 * moves)) / 2e-6
    assert_allclose(markets.derivative(moves), slopes, atol=1e-7)


@CASES
@pytest.mark.parametrize("percent", [5, -30, 150])
def test_the_sweep_equals_one_solve_at_a_time(economy, parameters, percent):
    swept = sweep(economy, parameters, percent)
    for place in range(0, SIZE, 5):
        alone = solve_changes(economy, parameters, [shock("productivity", percent, IDS[place])])
        logs, own = np.log(alone.ratios()), swept.tidy().iloc[place]
        assert_allclose(swept.employment[place], logs["employment"], atol=1e-7)
        assert own["welfare"] == pytest.approx(alone.welfare, abs=1e-7)
        for name in ("employment", "residents", "wage"):
            assert own[name] * np.log1p(percent / 100) == pytest.approx(logs[name].iloc[place], abs=1e-7)


@pytest.fixture(scope="module")
def nation():
    """Large enough to be swept by neighbourhoods, and with deficits."""
    flows, locations = simulate_nation(25, 2, PAPER)
    income = build_economy(flows, locations).income
    owed = income * np.random.default_rng(0).uniform(-0.1, 0.1, len(income))
    return build_economy(flows, locations.assign(deficit=owed - owed.sum() * income / income.sum()))


@pytest.mark.parametrize(
    ("parameters", "percent", "tolerance", "zone_size"), [(PAPER, 5, 1e-8, 1), (EXTENDED, -30, 1e-12, 7)]
)
def test_a_sweep_by_neighbourhoods_equals_one_solve_at_a_time(nation, parameters, percent, tolerance, zone_size):
    ids = np.array(nation.places.ids)
    zones = np.random.default_rng(1).permutation(len(ids)) // zone_size
    swept = sweep(nation, parameters, percent, list(zones), Solver(tolerance=tolerance))
    table = swept.tidy()
    assert table["residual"].max() <= tolerance
    assert table["iterations"].max() <= (3 if zone_size == 1 else 15)  # a shock solved alone takes over 20
    for row in range(0, len(table), len(table) // 4):
        inside = zones == table["id"][row]
        alone = solve_changes(nation, parameters, [shock("productivity", percent, list(ids[inside]))], TIGHT)
        ratios = alone.ratios()
        assert_allclose(swept.employment[row], np.log(ratios["employment"]), atol=10 * tolerance)
        assert table["welfare"][row] == pytest.approx(alone.welfare, abs=10 * tolerance)
        residents = np.average(ratios["residents"][inside], weights=nation.residents[inside])
        assert (1 + percent / 100) ** table["residents"][row] == pytest.approx(residents, abs=10 * tolerance)


def test_zones_may_be_given_by_id_in_any_order():
    labels = ["a"] * 4 + [None] * (SIZE - 5) + ["b"]
    by_id, expected = pd.Series(labels, ECONOMY.places.ids)[::-1], sweep(ECONOMY, PAPER, zones=labels).tidy()
    for zones in (by_id, by_id.dropna().to_dict(), pd.Series(labels)):
        assert sweep(ECONOMY, PAPER, zones=zones).tidy().equals(expected)
    with pytest.raises(InputError, match="no location has: 'nowhere'"):
        sweep(ECONOMY, PAPER, zones={"nowhere": "a"})
    with pytest.raises(InputError, match="no location has: 'typo'"):
        sweep(ECONOMY, PAPER, zones=by_id.rename({by_id.index[0]: "typo"}))
    with pytest.raises(InputError, match="lists a location twice"):
        sweep(ECONOMY, PAPER, zones=by_id.rename({by_id.index[0]: by_id.index[1]}))


def test_later_shocks_start_from_what_earlier_ones_missed(nation, monkeypatch):
    taught = sweep(nation, PAPER)
    monkeypatch.setattr("spatialmw.commuting.model.starts._Cluster.likely_miss", lambda *_: 0)
    untaught = sweep(nation, PAPER)
    assert taught.tidy()["iterations"].mean() < untaught.tidy()["iterations"].mean() / 2
    assert_allclose(taught.employment, untaught.employment, atol=1e-7)


def test_a_sweep_by_neighbourhoods_without_commuters():
    flows, locations = simulate_nation(25, 2, PAPER)
    economy = build_economy(flows.query("residence == workplace"), locations)
    swept = sweep(economy, PAPER)
    alone = solve_changes(economy, PAPER, [shock("productivity", 5, [economy.places.ids[300]])], TIGHT)
    assert_allclose(swept.employment[300], np.log(alone.ratios()["employment"]), atol=1e-7)


@pytest.mark.parametrize("error", [1e-9, 1e-13])
def test_the_quick_goods_market_is_within_its_error_near_and_far_from_the_data(nation, error):
    random, observed = np.random.default_rng(0), nation.spending[:, None]
    supply, spending = np.exp(random.normal(size=(2, len(observed), 6)) * np.logspace(-5, 0, 6))
    quick = NearbyMarket(nation.trade, observed, nation.wage_bill[:, None], error)(supply, observed * spending)
    assert_allclose(quick, goods_market(nation.trade, supply, observed * spending), rtol=error)


def test_a_zone_is_shocked_as_one():
    own = sweep(ECONOMY, PAPER, zones=["a"] * 4 + [None] * (SIZE - 5) + ["b"]).tidy().set_index("id")
    jobs = solve_changes(ECONOMY, PAPER, [shock("productivity", 5, IDS[:4])]).ratios()["employment"]
    assert list(own.index) == ["a", "b"]
    assert 1.05 ** own.loc["a", "employment"] == pytest.approx(np.average(jobs[:4], weights=ECONOMY.jobs[:4]), abs=1e-7)


def test_prohibitive_commuting_is_the_limit_of_dear_commuting():
    closed, dear = (solve_changes(ECONOMY, PAPER, [shock("commuting_cost", percent)]) for percent in (inf, 1e6))
    assert_allclose(closed.allocation.jobs, closed.allocation.residents, rtol=1e-12)
    assert closed.welfare == pytest.approx(dear.welfare, abs=1e-9)


def test_a_county_with_no_own_commuters_is_solved_until_commuting_is_closed():
    economy = build_economy(FLOWS[(FLOWS.residence != IDS[8]) | (FLOWS.workplace != IDS[8])], LOCATIONS)
    slow = solve_dense(economy, PAPER, np.where(np.arange(SIZE) == 8, 1.05, 1), tolerance=1e-11)
    assert_allclose(np.exp(sweep(economy, PAPER).employment[8]), slow["employment"], atol=1e-7)
    with pytest.raises(NoEquilibriumError, match=f"Nobody both lives and works in {IDS[8]}"):
        solve_changes(economy, PAPER, [shock("commuting_cost", inf)])


def test_complete_isolation_has_its_closed_form():
    """Alone, utility is (λ_nn / λ'_nn)^(1/ε) (π_nn L̂)^(α/(σ−1)) L̂^(α−1) times (w/v)^(α−1), from eq. 22."""
    result = solve_changes(ECONOMY, PAPER, [shock("commuting_cost", inf), shock("trade_cost", inf)])
    size = result.allocation.jobs[:, 0]
    utility = (ECONOMY.flows.diagonal() / size) ** (1 / 3.3) * (ECONOMY.trade.diagonal() * size / ECONOMY.jobs) ** 0.2
    assert_allclose(utility * (ECONOMY.income / ECONOMY.wage / size) ** 0.4, result.welfare, rtol=1e-8)
    assert [note.count for note in result.notes] == [SIZE]


def test_without_trade_commuters_pay_balances():
    new = solve_changes(ECONOMY, PAPER, [shock("trade_cost", inf)]).allocation
    assert_allclose(new.income, new.wage_bill, rtol=1e-8)


def test_disconnected_regions_are_solved():
    def twin(frame, *columns):
        return pd.concat([frame, frame.assign(**{name: "x" + frame[name] for name in columns})])

    shares = block_diag(ECONOMY.trade, ECONOMY.trade)
    economy = build_economy(twin(FLOWS, "residence", "workplace"), twin(LOCATIONS, "id"), trade_shares=shares)
    result = solve_changes(economy, PAPER, [shock("productivity", 5, IDS)])
    jobs = result.ratios()["employment"].to_numpy()
    # Each half scales as a whole, so its relative size has a closed form.
    assert_allclose(jobs[:SIZE] / jobs[SIZE:], 1.05 ** (0.6 / (1 / 3.3 + 0.4 - 0.2)), rtol=1e-8)
    assert_allclose(np.exp(sweep(economy, PAPER, zones=["a"] * SIZE + [None] * SIZE).employment[0]), jobs, atol=1e-7)
    with pytest.raises(InputError, match="Set housing_elasticity to 0"):
        solve_changes(economy, EXTENDED)


def test_debts_that_cannot_be_paid_are_refused():
    with pytest.raises(NoEquilibriumError, match="deficit there cannot be paid"):
        solve_changes(INDEBTED, PAPER, [shock("commuting_cost", inf, IDS[0]), shock("trade_cost", inf, IDS[0])])
    one_way = build_economy(FLOWS[(FLOWS.workplace != IDS[0]) | (FLOWS.residence == IDS[0])], LOCATIONS)
    with pytest.raises(NoEquilibriumError, match="brings the money back"):
        solve_changes(one_way, PAPER, [shock("trade_cost", inf)])


def test_no_convergence_gives_no_result():
    with pytest.raises(ConvergenceError, match="did not converge"):
        solve_changes(ECONOMY, PAPER, MIXED, Solver(max_iterations=3))
    with pytest.raises(ConvergenceError, match="The shock to 94001"):
        sweep(ECONOMY, PAPER, solver=Solver(tolerance=1e-18, max_iterations=30))


@given(st.floats(1.1, 20), st.floats(1.1, 10), st.floats(0.1, 1))
def test_the_warning_is_proposition_1(epsilon, sigma, alpha):
    bound = (1 + epsilon) / (1 + (1 - alpha) * epsilon)
    warned = uniqueness_warnings(Parameters(epsilon=epsilon, sigma=sigma, goods_share=alpha))
    assert bool(warned) == (bound >= sigma) or bound == pytest.approx(sigma)


def test_unbalanced_shares_are_rescaled_with_a_warning():
    economy = build_economy(FLOWS, LOCATIONS, trade_shares=0.9 * ECONOMY.trade + 0.1 / SIZE)
    assert [note.kind for note in economy.notes] == ["warning"]
    assert_allclose(solve_changes(economy, PAPER).ratios(), 1, atol=1e-10)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"flows": FLOWS[FLOWS.workplace != IDS[2]]}, f"nobody works in {IDS[2]}"),
        ({"flows": pd.concat([FLOWS, FLOWS[:1]])}, "appears twice"),
        ({"locations": LOCATIONS.drop(columns="land_area")}, "no column 'land_area'"),
        ({"locations": LOCATIONS.assign(lat=40, lon=-90)}, "same lat and lon"),
        ({"locations": LOCATIONS.assign(deficit=1e6)}, "sum to zero"),
        ({"locations": LOCATIONS.assign(deficit=-1e15)}, "nothing to spend"),
        ({"trade_shares": ECONOMY.trade.T}, "not 1"),
        ({"trade_shares": np.eye(SIZE)}, "no rescaling mends it"),
    ],
)
def test_bad_tables_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        build_economy(**{"flows": FLOWS, "locations": LOCATIONS} | changes)

from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spatialmw.careers import decompose, equalize, preset, simulate, solve
from spatialmw.careers.model.counterfactual import apply_shocks
from spatialmw.careers.model.economy import ESTIMABLE
from spatialmw.careers.model.kernels import END, FIND, IDLE, LEAVE, STAY, WORK
from spatialmw.careers.model.likelihood import Likelihood
from spatialmw.careers.model.outcomes import welfare
from spatialmw.careers.model.panel import Panel
from spatialmw.careers.model.published import USED_TO_SET, matches, versus_published
from spatialmw.careers.model.solve import pack, solve_type
from spatialmw.careers.settings import CHANNELS, Shock
from spatialmw.config.solver import Solver
from spatialmw.econometrics.linear import fit_linear
from spatialmw.errors import ConvergenceError, InputError
from tests.careers import lattice

pytestmark = pytest.mark.xdist_group("careers")  # one process compiles the kernels
SAMPLES = ["college", "high_school"]


@pytest.mark.parametrize(
    ("sample", "unemployed", "working"),
    [
        ("college", [644.36, 653.62, 657.16], [656.50, 666.62, 672.23]),
        ("high_school", [605.83, 626.55, 619.16], [615.62, 636.00, 627.58]),
    ],
)
def test_values_at_entry_equal_those_of_another_implementation(sample, unemployed, working):
    low = solve(preset(sample)).tidy().query("type == 'low'")
    np.testing.assert_allclose(low[["unemployed", "working"]].T, [unemployed, working], atol=0.01)
    assert ESTIMABLE.sum() == 66


@pytest.mark.parametrize(("sample", "kind"), [("college", 1), ("high_school", 0)])
def test_the_reduced_solver_equals_the_full_lattice(sample, kind):
    economy, starts = preset(sample), [0, 1, 2, 3, 4, 5, 9, 13, 17]
    p = lattice.own(economy, kind)
    state, policy = lattice.full_lattice(p, starts), solve_type(pack(economy, kind), 7, Solver(), np.array(starts))
    for period, total in enumerate(starts[:-1]):
        for first, second in product(range(0, total + 1, 1 if total < 9 else 3), repeat=2):
            if first + second <= total:
                quarters = (first, second, total - first - second)
                ours, (work, slow) = lattice.interpolated(policy, period, quarters, p.learning), state(quarters)
                np.testing.assert_allclose(ours[WORK], work, rtol=0, atol=1e-6)
                for place, name in ((END, "end"), (LEAVE, "leave"), (STAY, "stay")):
                    np.testing.assert_allclose(ours[place], [getattr(one, name) for one in slow], rtol=0, atol=1e-6)
                np.testing.assert_allclose(ours[[IDLE, FIND], :, 0].T, [(c.idle, c.find) for c in slow], 0, 1e-6)


@settings(max_examples=10)
@given(st.sampled_from(SAMPLES), st.integers(0, 10_000), st.integers(0, 59), st.integers(0, 2))
def test_transition_probabilities_sum_to_one(sample, seed, quarter, j):
    economy = preset(sample)
    economy = economy.with_vector(economy.vector() * np.random.default_rng(seed).uniform(0.8, 1.2, len(ESTIMABLE)))
    state = solve(economy).policies[1].table[quarter, seed % 5]
    slow = lattice.choices(lattice.own(economy, 1), state[WORK], j, quarter / 4)
    parts = np.array([state[STAY, j], state[LEAVE, j], slow.home.sum(axis=1), slow.away.sum(axis=(1, 2))])
    assert parts.min() >= 0
    np.testing.assert_allclose(parts.sum(axis=0), 1, rtol=0, atol=1e-9)


def enumerated(economy, kind, policy, history):
    """The likelihood as a sum over every sequence of matches. A row is size, event, months and wage."""
    p, quarters, steps = lattice.own(economy, kind), np.zeros(3), []
    for n, (size, event, months, wage) in enumerate(history):
        work = lattice.interpolated(policy, n, quarters, p.learning)[WORK]
        c = lattice.choices(p, work, history[max(n - 1, 0)][0], n / 4)
        waited = c.leave[:, None] * (1 - c.find) ** (months - 1)
        moves = [np.diag(c.stay), c.home, c.away[:, size], waited * c.found_home, waited * c.found_away[size]][event]
        quarters[size] += 1
        noise = (wage - lattice.wages(p, size, quarters)) / p.noise_sd[size]
        density = 1 if np.isnan(wage) else np.exp(-(noise**2) / 2) / np.sqrt(2 * np.pi) / p.noise_sd[size]
        steps.append((np.tile(c.found_home / c.found_home.sum(), (10, 1)) if n == 0 else moves) * density)
    paths = np.array(list(product(range(10), repeat=len(history))))
    return np.prod([step[paths[:, max(n - 1, 0)], paths[:, n]] for n, step in enumerate(steps)], axis=0).sum()


def test_the_likelihood_equals_enumeration():
    nan, economy = np.nan, preset("college")
    histories = [
        [(0, 0, 0, 6.5)],
        [(1, 0, 0, nan), (1, 0, 0, 7.0), (1, 0, 0, nan)],
        [(0, 0, 0, 6.4), (0, 1, 0, nan), (2, 2, 0, 7.3), (2, 0, 0, 7.1)],
        [(2, 0, 0, nan), (2, 3, 5, 6.6), (1, 4, 1, 6.9), (1, 2, 0, nan)],
        [(1, 0, 0, 7.2), (1, 4, 3, nan), (1, 0, 0, 6.8), (0, 2, 0, 7.0)],
    ]
    rows, wages = np.zeros((5, 60, 4), np.int16), np.full((5, 60), nan)
    for worker, history in enumerate(histories):
        rows[worker, : len(history), :3], wages[worker, : len(history)] = (
            [r[:3] for r in history],
            [r[3] for r in history],
        )
    likelihood = Likelihood(Panel(np.arange(5), np.array(list(map(len, histories))), rows, wages), nodes=7)
    policies = solve(economy, 7).policies
    joint = np.array([[enumerated(economy, kind, policies[kind], one) for one in histories] for kind in range(2)])
    low = economy["low_share"][rows[:, 0, 0]]
    joint *= [low, 1 - low]
    np.testing.assert_allclose(likelihood(economy), np.log(joint.sum(axis=0)), rtol=0, atol=1e-7)
    np.testing.assert_allclose(likelihood.high_type(economy), joint[1] / joint.sum(axis=0), atol=1e-7)


KNOWN_MISSES = [  # in the effect on the premium
    "college: search, free mobility, medium",
    "college: search, restricted mobility, medium",
    "college: returns, restricted mobility, medium",
    "college: returns, restricted mobility, large",
]


@pytest.mark.slow
def test_the_paper_is_matched_but_for_the_known_misses():
    table, _ = versus_published(200_000, seed=0)
    assert len(table) == 84
    assert table["item"][~table["matched"].fillna(True)].tolist() == KNOWN_MISSES
    assert set(table["published_effect"][table["matched"].isna()].abs()) == {0.01}
    assert table["item"].isin(USED_TO_SET).sum() == 7

    effects = table.dropna(subset="published_effect")
    assert len(effects) == 32
    assert not matches(effects.assign(ours=effects["published"], our_effect=0.0)).any()
    assert not matches(table.assign(ours=0.0)[table["published_effect"].isna()]).any()


def test_the_printed_gamma_gives_too_many_moves():
    rates = simulate(solve(preset("high_school_printed")), 10_000).mobility().set_index("item")["value"]
    assert rates["moves"] > 1.8  # the paper has 1.4


@pytest.mark.parametrize("sample", SAMPLES)
def test_with_every_channel_equal_only_prices_differ(sample):
    economy = equalize(preset(sample), CHANNELS).replace(reach=0)
    panel = simulate(solve(economy), 50_000)
    np.testing.assert_allclose(panel.premia(), -economy["log_price"][1:], atol=0.012)
    assert (panel.sizes == panel.sizes[:, :1]).all()


def test_premia_equal_the_regression_on_every_row():
    panel = simulate(solve(preset("college")), 300, observed=0.5)
    years = np.tile(np.arange(1, 61) / 4, 300)
    frame = pd.DataFrame({"medium": panel.sizes.ravel() == 1, "large": panel.sizes.ravel() == 2})
    frame = frame.assign(x=years, x2=years**2, x3=years**3)
    fit = fit_linear(frame.assign(wage=panel.wages.ravel()), "wage", list(frame))
    np.testing.assert_allclose(panel.premia(), fit.coefficients[:2], atol=1e-10)


def test_shares_are_of_the_nominal_gap():
    table = decompose(preset("college"), 2_000).set_index(["mobility", "size", "experiment"]).sort_index()
    own = table.loc["restricted", "large"]
    base = own["premium"]["baseline"]
    assert own["share"]["returns"] == pytest.approx((base - own["premium"]["returns"]) / (base + 0.18))


def test_ten_percent_more_of_all_income_is_worth_ten_percent():
    # Quick re-employment and no quits make a life 260 quarters long, so the closed form applies.
    economy = preset("college").replace(layoff=0, benefit=-200, unemployed_offers=0.3)
    richer = apply_shocks(economy, [Shock(variable="wage", percent=10)])
    assert welfare(solve(economy), solve(richer)) == pytest.approx(dict.fromkeys(["all", "low", "high"], 1.1))


def test_a_shock_moves_only_its_cells():
    economy = preset("college")
    shocked = apply_shocks(economy, [Shock(variable="layoff", where="large", group="high", percent=50)])
    assert shocked.tidy().loc[shocked.vector() != economy.vector(), ["term", "value"]].to_numpy().tolist() == [
        ["layoff.high.large", 0.024]
    ]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"job_offers": 0.6}, "above one"),
        ({"layoff": -0.1}, "between 0 and 1"),
        ({"moving_sd": 0}, "above zero"),
        ({"reach": [1, 2]}, r"must be a number or \[small, medium, large\]"),
        ({"lay_off": 0}, "Did you mean 'layoff'"),
    ],
)
def test_parameters_that_describe_no_model_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        solve(preset("college").replace(**change))


def test_no_convergence_means_no_result():
    with pytest.raises(ConvergenceError, match="value of unemployment did not converge"):
        solve(preset("college"), solver=Solver(max_iterations=1))

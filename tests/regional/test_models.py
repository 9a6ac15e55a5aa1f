import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from spatialmw.errors import ConvergenceError, InputError, NotIdentifiedError
from spatialmw.numerics.roots import increasing_roots
from spatialmw.regional import CesProcess, NormalProcess, simulate
from spatialmw.regional.model.ces import CesMarket
from spatialmw.regional.model.economy import draw_economies, draw_latent
from spatialmw.regional.model.invert import invert
from spatialmw.regional.model.normal import NormalMarket

one = np.atleast_1d


@given(
    sigma=st.floats(0.2, 0.9),
    minimum=st.floats(-1.5, -0.1),
    rise=st.floats(0.01, 0.6),
    markdown=st.floats(0.1, 1),
    base=st.floats(0.01, 0.5),
    height=st.sampled_from([0, 0.3, 1.4]),
)
def test_the_normal_closed_forms_equal_numerical_integrals(sigma, minimum, rise, markdown, base, height):
    def latent(wage):
        return np.exp(-(((wage - 0.1) / sigma) ** 2) / 2) / (sigma * np.sqrt(2 * np.pi))

    spike = integrate.quad(latent, minimum + np.log(markdown), minimum)[0]

    def total(value, top):
        def integrand(wage):
            return value(wage) * (latent(wage) + height * latent(minimum) * max(0, 1 - (wage - minimum) / base))

        return spike * value(minimum) + integrate.quad(integrand, minimum, top, points=[minimum + base])[0]

    market, new = NormalMarket(one(0.1), one(sigma), one(minimum), markdown, base, height), minimum + rise
    jobs = total(lambda wage: 1, 9)
    gap = total(lambda wage: np.exp(new) - np.exp(wage), new) / total(np.exp, 9)
    assert market.employment[0] == pytest.approx(jobs, abs=1e-7)
    assert np.ravel(market.exposure(one(new))) == pytest.approx([total(lambda wage: 1, new) / jobs, gap], abs=1e-7)
    for q in (0.1, 0.25, 0.5, 0.9):
        assert total(lambda wage: 1, market.quantile(q)[0]) / jobs == pytest.approx(max(q, spike / jobs), abs=1e-7)


@pytest.mark.parametrize("labor_input", ["wage_bill", "efficiency_units"])
@pytest.mark.parametrize("substitution", [0.6, 1.0, 3.0])
def test_ces_prices_are_marginal_products(substitution, labor_input):
    process = CesProcess(substitution=substitution, labor_input=labor_input)
    prices = CesMarket(one(0.3), one(-1.5), process).prices[:, 0]
    units = [integrate.quad(lambda e: np.exp(e) * stats.norm.pdf(e, 0, 0.5), -1.5 - p, 6)[0] for p in prices]
    inputs = np.array([0.3, 0.7]) * units * (np.exp(prices) if labor_input == "wage_bill" else 1)
    rho, alpha = 1 - 1 / substitution, np.array([0.563, 0.437])

    def output(labor):
        return (alpha @ labor**rho) ** (1 / rho) if rho else np.prod(labor**alpha)

    assert np.exp(prices) == pytest.approx(optimize.approx_fprime(inputs, output), rel=1e-5)


@pytest.mark.parametrize(
    ("substitution", "alpha", "labor_input"),
    [(3, 0.563, "wage_bill"), (1.4, 0.493, "wage_bill"), (3, 0.5215, "efficiency_units")],
)
def test_the_papers_alphas_give_its_skill_premium(substitution, alpha, labor_input):
    process = CesProcess(substitution=substitution, alpha=alpha, labor_input=labor_input)
    skilled, unskilled = CesMarket(one(0.224), one(-2.2), process).prices[:, 0]
    assert skilled - unskilled == pytest.approx(0.5, abs=0.003)


def test_latent_draws_have_the_moments_asked_for():
    mu, sigma = draw_latent(NormalProcess(level_dispersion=0.2), (200_000,), np.random.default_rng(0))
    assert [*mu.std(axis=1), *sigma.std(axis=1)] == pytest.approx([0.123, 0.112, 0.026, 0.049], rel=0.01)
    assert np.corrcoef([*mu, *sigma])[np.triu_indices(4, 1)] == pytest.approx([0.894, 0.2, 0, 0, 0.2, 0.456], abs=0.01)


def test_regional_minimums_never_fall_and_cover_their_share():
    minimum = draw_economies(NormalProcess(regional_share=0.2), 3, 50, np.random.default_rng(0)).observed["minimum"]
    assert ((minimum[0] > -1).sum(axis=1) == 10).all()
    assert (minimum[1] >= np.maximum(minimum[0], -0.8)).all()


@given(
    mu=st.floats(-0.3, 3), sigma=st.floats(0.05, 1), markdown=st.floats(0.3, 1), low=st.sampled_from([0.1, 0.25, 0.9])
)
def test_inversion_recovers_the_latent_distribution(mu, sigma, markdown, low):
    market = NormalMarket(one(mu), one(sigma), one(-0.5), markdown)
    found = invert({q: market.quantile(q) for q in (low, 0.5)}, market.minimum, markdown)
    clear = market.quantile(low)[0] > -0.5 + 1e-6
    assert np.ravel(found) == pytest.approx([mu, sigma] if clear else [np.nan] * 2, abs=1e-7, nan_ok=True)


def test_inversion_declines_what_the_model_cannot_produce():
    median, top = np.array([0.0, 0.1, 0.5]), np.array([1.0, 3.0, 0.5])
    assert np.isnan(invert({0.5: median, 0.9: top}, np.zeros(3), 0.7)).all()


def test_impossible_experiments_are_refused():
    with pytest.raises(NotIdentifiedError, match="regional_share"):
        simulate(NormalProcess(), ["iv_three_instruments_ams"], replications=2)
    with pytest.raises(InputError, match="Did you mean 'gap'"):
        simulate(NormalProcess(), ["gaps"], replications=2)
    with pytest.raises(InputError, match="no outcome 'p11'"):
        simulate(NormalProcess(), outcomes=["p11"], replications=2)
    with pytest.raises(InputError, match="without jobs"):
        simulate(NormalProcess(minimum=(1, 2), mean_sigma=(0.1, 0.1)), replications=2)
    with pytest.raises(ValueError, match="correlations"):
        NormalProcess(level_dispersion=0.3)
    with pytest.raises(ConvergenceError, match="A root"):
        increasing_roots(lambda x: (x + 5, np.ones(1)), one(0.0), one(1.0), one(0.5), "A root")

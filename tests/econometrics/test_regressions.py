from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from spatialmw.econometrics.linear import fit_linear
from spatialmw.econometrics.poisson import fit_poisson
from spatialmw.report.regressions import regression_table


@pytest.fixture(scope="module")
def panel():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(
        [(h, w, t) for h in range(9) for w in range(8) for t in range(7)], columns=["home", "work", "year"]
    )
    frame = frame.sample(frac=0.9, random_state=0).eval("pair = 8 * home + work").eval("border = (home + 2 * work) % 5")
    z1, z2, z3, control, noise, other = rng.normal(size=(6, len(frame)))
    trend = rng.normal(0, 0.2, 72)[frame["pair"]] * frame["year"]
    x1, x2 = z1 + 0.3 * z2 + noise / 2 + trend, z2 - z3 + other
    frame = frame.assign(z1=z1, z2=z2, z3=z3, control=control, x1=x1, x2=x2, y=x1 - x2 + control + noise + 3 * trend)
    return frame.assign(weight=rng.uniform(0.5, 3, len(frame)), jobs=rng.poisson(np.exp(0.5 + 0.2 * frame["y"])))


def assert_same(fit, coefficients, errors, rtol=1e-8):
    ours = fit.tidy().set_index("term").loc[coefficients.index]
    assert_allclose(ours["estimate"], coefficients, rtol=rtol)
    assert_allclose(ours["std_error"], errors, rtol=rtol)


@pytest.mark.parametrize("clusters", [[], ["home"], ["pair"], ["home", "work"]])
@pytest.mark.parametrize("effects", [[], ["pair"], ["pair", "year"]])
def test_least_squares_equals_pyfixest(panel, effects, clusters):
    import pyfixest

    formula = "y ~ x1 + control" + (f" | {' + '.join(effects)}" if effects else "")
    vcov = {"CRV1": "+".join(clusters)} if clusters else "hetero"
    model = pyfixest.feols(formula, panel, vcov, weights="weight", demeaner=pyfixest.MapDemeaner(fixef_tol=1e-13))
    fit = fit_linear(panel, "y", ["x1", "control"], effects=effects, weights="weight", clusters=clusters)
    if np.linalg.eigvalsh(model._vcov).min() > 0:
        assert_same(fit, model.coef()[["x1", "control"]], model.se()[["x1", "control"]])
    assert (fit.r_squared, fit.adjusted_r_squared) == pytest.approx((model._r2, model._adj_r2))


def test_a_regression_through_the_origin(panel):
    fit = fit_linear(panel, "y", ["x1"], intercept=False)
    assert fit.coefficients.tolist() == pytest.approx([panel["x1"] @ panel["y"] / (panel["x1"] @ panel["x1"])])


def test_poisson_equals_pyfixest(panel):
    import pyfixest

    model = pyfixest.fepois(
        "jobs ~ x1 + x2 | pair + year",
        panel,
        {"CRV1": "home"},
        iwls_tol=1e-13,
        demeaner=pyfixest.MapDemeaner(fixef_tol=1e-13),
    )
    fit = fit_poisson(panel, "jobs", ["x1", "x2"], effects=["pair", "year"], clusters=["home"])
    assert_same(fit, model.coef(), model.se(), 1e-6)
    assert fit.observations == model._N


def test_two_endogenous_regressors_equal_linearmodels(panel):
    from linearmodels import IV2SLS

    model = IV2SLS.from_formula("y ~ 1 + control + [x1 + x2 ~ z1 + z2 + z3]", panel, weights=panel["weight"])
    result = model.fit(cov_type="clustered", clusters=panel["home"], debiased=True)
    fit = fit_linear(
        panel,
        "y",
        ["control"],
        endogenous=["x1", "x2"],
        instruments=["z1", "z2", "z3"],
        weights="weight",
        clusters=["home"],
    )
    assert_same(fit, result.params.drop("Intercept"), result.std_errors.drop("Intercept"))


def test_first_stage_statistics(panel):
    one = fit_linear(panel, "y", ["control"], endogenous=["x1"], instruments=["z1", "z2"], effects=["year"])
    stage = fit_linear(panel, "x1", ["control", "z1", "z2"], effects=["year"])
    assert one.first_stage_f["x1"] == pytest.approx(stage.wald(["z1", "z2"])[0])
    # Each is well predicted alone, but the instruments cannot tell the two apart.
    twins = panel.eval("twin = x1 + control")
    assert fit_linear(twins, "y", endogenous=["x1", "twin"], instruments=["z1", "z2"]).first_stage_f["x1"] < 10


def test_trends_and_four_way_errors_equal_brute_force(panel):
    clusters = ["border", "home", "work", "pair"]
    fit = fit_linear(panel, "y", ["x1", "x2"], effects=["pair", "year"], trends=[("pair", "year")], clusters=clusters)
    pairs, years = (pd.get_dummies(panel[name], dtype=float).to_numpy() for name in ("pair", "year"))
    design = np.column_stack([panel[["x1", "x2"]], pairs, years, pairs * panel[["year"]].to_numpy()])
    inverse = np.linalg.pinv(design, rcond=1e-11)
    residual = panel["y"].to_numpy() - design @ inverse @ panel["y"]
    meat = 0
    for chosen in (list(c) for order in range(1, 5) for c in combinations(clusters, order)):
        keys = panel[chosen].to_numpy()
        meat = meat - (-1) ** len(chosen) * (keys[:, None] == keys).all(axis=2) * np.outer(residual, residual)
    values, vectors = np.linalg.eigh(inverse[:2] @ meat @ inverse[:2].T)
    small_sample = (len(panel) - 1) / (len(panel) - 2 - 7) * 5 / 4
    assert_allclose(fit.coefficients, (inverse @ panel["y"])[:2], rtol=1e-9)
    assert_allclose(fit.covariance, small_sample * vectors * np.maximum(values, 0) @ vectors.T, rtol=1e-8)


def test_poisson_with_trends_equals_explicit_slopes(panel):
    slopes = {f"slope{home}": (panel["home"] == home) * panel["year"] for home in range(9)}
    explicit = fit_poisson(panel.assign(**slopes), "jobs", ["x1", *slopes], effects=["home"])
    absorbed = fit_poisson(panel, "jobs", ["x1"], trends=[("home", "year")])
    assert absorbed.tidy().iloc[0, 1:3].tolist() == pytest.approx(explicit.tidy().iloc[0, 1:3].tolist(), rel=1e-8)


@pytest.mark.parametrize(("fit", "outcome"), [(fit_linear, "y"), (fit_poisson, "jobs")])
def test_what_is_not_identified_has_no_number(panel, fit, outcome):
    frame = panel.eval("policy = 0.1 * year").eval("copy = 2 * x2")
    frame.iloc[0, frame.columns.get_loc("x1")] = np.nan
    result = fit(frame, outcome, ["x1", "policy", "x2", "copy"], effects=["pair", "year"], clusters=["home"])
    clean = fit(frame, outcome, ["x1", "x2"], effects=["pair", "year"], clusters=["home"])
    assert np.isnan(result.coefficients).tolist() == [False, True, True, True]
    assert result.tidy().iloc[0, 1:3].tolist() == pytest.approx(clean.tidy().iloc[0, 1:3].tolist())
    assert result.dropped["missing values"] == 1
    cells = regression_table("t", "T", result.tidy().assign(column="(1)"), {"x1": "X", "policy": "Policy"}).cells()
    assert (cells[0][1][-3:], cells[2]) == ("***", ("Policy", "not identified"))

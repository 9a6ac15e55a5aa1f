import numpy as np
import pandas as pd
import pytest

from spatialmw.econometrics.jackknife import LeaveOut
from spatialmw.econometrics.linear import fit_linear
from spatialmw.econometrics.poisson import fit_poisson


@pytest.fixture(scope="module")
def flows():
    rng = np.random.default_rng(3)
    rows = pd.DataFrame(
        [(a, b, year) for a in range(7) for b in range(7) if a != b for year in range(4)], columns=["a", "b", "year"]
    )
    wage, shock = rng.normal(size=(2, 7, 4))
    z = wage[rows["b"], rows["year"]] + rng.normal(0, 0.3, len(rows))
    x, w = z + rng.normal(0, 0.3, len(rows)), rng.uniform(0.5, 2, len(rows))
    y = x + shock[rows["b"], rows["year"]] + rng.normal(0, 0.3, len(rows))
    return rows.assign(x=x, y=y, z=z, w=w, link=rows[["a", "b"]].min(axis=1) * 7 + rows[["a", "b"]].max(axis=1))


def squared_steps(rows, left_out, **model):
    whole = fit_linear(rows, "y", **model).coefficient("x")
    return sum((fit_linear(rows[~out], "y", **model).coefficient("x") - whole) ** 2 for out in left_out)


@pytest.mark.parametrize("roles", [{"regressors": ["x", "z"]}, {"endogenous": ["x"], "instruments": ["z"]}])
def test_the_variance_is_that_of_refitting_without_each_group_and_link(flows, roles):
    model = {"effects": [("a", "b")], "weights": "w", **roles}
    by_group = squared_steps(flows, [flows["b"] == group for group in range(7)], **model)
    assert fit_linear(flows, "y", leave_out=LeaveOut("b"), **model).jackknife.covariance[0, 0] == pytest.approx(
        by_group
    )
    model |= {"regressors": ["x"]} if "regressors" in roles else {}
    groups = squared_steps(flows, [(flows[["a", "b"]] == group).any(axis=1) for group in range(7)], **model)
    links = squared_steps(flows, [flows["link"] == link for link in flows["link"].unique()], **model)
    assert groups > 2 * links
    dyadic = fit_linear(flows, "y", leave_out=LeaveOut("b", "a"), **model).jackknife
    assert dyadic.covariance[0, 0] == pytest.approx(groups - links)


def test_cells_of_two_rows_are_their_differences(flows):
    one, other = flows.assign(state=flows["a"], x=0.0, y=0.0), flows.assign(state=flows["b"])
    stacked, cell = pd.concat([one, other], ignore_index=True), ("a", "b", "year")
    within = fit_linear(stacked, "y", ["x"], effects=[cell], leave_out=LeaveOut("state", within=cell))
    differences = fit_linear(flows, "y", ["x"], intercept=False, leave_out=LeaveOut("a", "b"))
    pd.testing.assert_frame_equal(*(fit.tidy().filter(like="jackknife") for fit in (within, differences)))


def test_poisson_is_close_to_refitting(flows):
    rows, model = flows.assign(y=np.exp(0.1 * flows["y"])), {"regressors": ["x"], "effects": [("a", "b")]}
    fit = fit_poisson(rows, "y", leave_out=LeaveOut("b"), **model)
    steps = [fit_poisson(rows[rows["b"] != group], "y", **model).coefficients - fit.coefficients for group in range(7)]
    assert fit.jackknife.covariance[0, 0] == pytest.approx(np.square(steps).sum(), rel=0.03)


def test_equal_groups_count_in_full_and_one_group_gives_no_interval(flows):
    model = {"effects": ["b"], "leave_out": LeaveOut("b")}
    assert fit_linear(flows, "y", ["year"], **model).jackknife.degrees == pytest.approx(6)
    terms = fit_linear(flows.assign(x=flows["x"] * (flows["b"] == 0)), "y", ["x", "year"], **model).tidy()
    assert terms["estimate"].notna().all()
    assert terms["jackknife_lower"].isna().tolist() == [True, False]

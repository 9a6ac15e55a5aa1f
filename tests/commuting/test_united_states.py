"""The headline figures from the agencies' files, beside the paper's."""

from math import inf

import numpy as np
import pytest

from spatialmw.commuting import Parameters, Shock, solve_changes, sweep
from spatialmw.commuting.model.estimate import commuting_pairs, estimate_gravity
from spatialmw.commuting.settings import Sources
from spatialmw.commuting.steps.fit import fit_economy

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("us_commuting")]
PAPER = Parameters()


@pytest.fixture(scope="module")
def economy(real_data):
    return fit_economy(Sources().under(real_data))[0]


def test_every_county_and_job_is_there(economy):
    assert len(economy.places) == 3111
    assert economy.jobs.sum() == pytest.approx(179_543_700)
    assert economy.wage_bill.sum() == pytest.approx(8_866_784_000_000)


def test_commuting_gravity(economy):
    assert estimate_gravity(commuting_pairs(economy)).fit.coefficient("log_km") == pytest.approx(-4.43, rel=0.12)


@pytest.mark.parametrize(
    ("variable", "percent", "published"),
    [("commuting_cost", inf, -7.2), ("commuting_cost", -10, 2.7), ("trade_cost", -20, 11.66)],
)
def test_welfare(economy, variable, percent, published):
    welfare = solve_changes(economy, PAPER, [Shock(variable=variable, percent=percent)]).welfare
    assert 100 * (welfare - 1) == pytest.approx(published, rel=0.12)


def test_the_mean_elasticity_of_a_sample_of_counties(economy):
    ids = economy.places.ids
    sample = {*np.random.default_rng(0).choice(ids, 200, replace=False), "36061"}
    swept = sweep(economy, PAPER, zones=[code if code in sample else None for code in ids])
    assert swept.tidy()["employment"].mean() == pytest.approx(1.52, rel=0.12)
    alone = solve_changes(economy, PAPER, [Shock(variable="productivity", where="36061", percent=5)]).ratios()
    assert np.abs(swept.employment[sorted(sample).index("36061")] - np.log(alone["employment"])).max() < 1e-7

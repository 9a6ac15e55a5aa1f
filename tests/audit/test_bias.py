import copy

import numpy as np
import pandas as pd
import pytest

from spatialmw.audit.plan import placed_in
from spatialmw.audit.report.page import DESIGNS as LABELS
from spatialmw.audit.settings import AuditStudy, Rise
from spatialmw.audit.steps.bias import audit_designs
from spatialmw.audit.steps.designs import DESIGNS
from spatialmw.audit.steps.worlds import km_to_border, simulate_worlds
from spatialmw.city import Parameters, build_economy
from spatialmw.city.settings.study import CityStudy
from spatialmw.errors import InputError
from tests.city.slow_solver import solve_slowly
from tests.city.zones import make_zone

pytestmark = pytest.mark.xdist_group("audit")
ZONE = make_zone(size=10, seed=3, spread=0.15)
PLACES = ZONE.tables["locations"]
WEST = (PLACES["lon"] < PLACES["lon"].median()).to_numpy()
RISE = Rise(where=list(PLACES["id"][WEST]), bands=["none", 11], least_commuters=1e-6)
PARAMETERS = Parameters(epsilon=ZONE.epsilon)
LOG_RISE = np.log(1.1)


@pytest.fixture(scope="module")
def economy():
    return build_economy(**ZONE.tables)


@pytest.fixture(scope="module")
def audit(economy):
    return audit_designs(economy, PARAMETERS, RISE)


@pytest.fixture(scope="module")
def worlds(economy):
    return simulate_worlds(economy, PARAMETERS, RISE)


@pytest.fixture(scope="module")
def slow():
    """Workers before and after, [group, residence, workplace], from the solver that shares no code with the package."""
    wage = ZONE.wage.copy()
    wage[0, WEST] *= 1.1
    after = solve_slowly(ZONE, wage=wage)
    rho = after["employment_probability"][:, None]
    income = rho * wage[:, None] + (1 - rho) * ZONE.benefit[:, :, None]
    gain = income / ZONE.income * (1 + ZONE.rho[:, None] * ZONE.kappa) / (1 + rho * ZONE.kappa)
    workers = ZONE.seekers * rho * (gain / after["rent"][:, :, None] ** 0.4) ** ZONE.epsilon
    workers *= (after["employment"] / workers.sum(axis=1))[:, None]
    return np.array([ZONE.seekers * ZONE.rho[:, None], workers])


def row(audit, design, band="none", controls="near"):
    return audit.tidy().set_index(["design", "band_km", "controls"]).loc[design, band, controls]


def elasticity(counts):
    return np.log(counts[1] / counts[0]) / LOG_RISE


def test_cut_off_controls_leave_next_to_no_bias_and_linked_ones_do(audit):
    bias = audit.tidy().query("controls != 'both'")
    assert set(bias["design"]) == set(DESIGNS) == set(LABELS)
    assert set(bias["controls"]) == {"near", "far"}
    # Fraction affected keeps the error of its straight line, which this zone's wild group shares make large.
    exact = bias["design"].str.match("pairs|border")
    assert bias.loc[exact, "cut_off"].abs().max() < 1e-8
    assert row(audit, "pairs_residence")["commuting"] > 0.2
    assert bias[["cut_off", "migration", "commuting"]].sum(axis=1).to_numpy() == pytest.approx(bias["bias"].to_numpy())


def test_the_truth_has_the_regressions_weights_when_small_flows_drop_out(economy):
    audit = audit_designs(economy, PARAMETERS, Rise(where=RISE.where, bands="none", least_commuters=200))
    within, panel = row(audit, "border_same_residence"), row(audit, "border_panel")
    assert within["treated_units"] < 25
    assert abs(within["cut_off"]) < 1e-8 < 1e-4 < abs(within["truth"] - panel["truth"])


def test_fraction_affected_is_exact_when_cut_off_with_one_treated_place(economy):
    audit = audit_designs(economy, PARAMETERS, Rise(where=RISE.where[0], bands="none"))
    bias = audit.tidy().query("design.str.startswith('fraction')")
    assert bias["cut_off"].abs().max() < 1e-8 < 1e-4 < bias["bias"].abs().min()


def test_closing_the_border_to_commuters_leaves_migration(worlds):
    pairs = worlds.pairs
    crossing, untreated = WEST[pairs.residence] != WEST[pairs.workplace], ~WEST[pairs.workplace]
    for world in ("migration", "cut_off"):
        employed = worlds.employed[world]
        assert not employed[..., crossing].any()
        assert pairs.by_workplace(employed[0]) == pytest.approx(pairs.by_workplace(worlds.employed["linked"][0]))
    before, after = worlds.employed["cut_off"][..., untreated]
    assert after == pytest.approx(before, rel=1e-9)
    before, after = worlds.employed["migration"][:, 0, untreated].sum(axis=1)
    assert abs(after / before - 1) > 1e-4


def test_border_designs_equal_differences_of_means(audit, slow):
    change = elasticity(slow[:, 0])
    into, out, west, east = (change[np.ix_(home, work)] for home, work in
                             ((~WEST, WEST), (WEST, ~WEST), (WEST, WEST), (~WEST, ~WEST)))  # fmt: skip
    between_controls = east[~np.eye(5, dtype=bool)].mean()
    pooled = (into.mean() - east.mean() + west.mean() - out.mean()) / 2
    for design, controls, truth, estimate in [
        ("border_panel", "near", into.mean(), into.mean() - between_controls),
        ("border_same_residence", "near", into.mean(), into.mean() - east.mean()),
        ("border_same_residence", "both", into.mean(), pooled),
        ("border_same_workplace", "near", out.mean(), out.mean() - east.mean()),
    ]:
        found = row(audit, design, controls=controls)
        assert (found["truth"], found["estimate"]) == pytest.approx((truth, estimate), abs=1e-6)


@pytest.mark.parametrize(("end", "axis"), [("workplace", 1), ("residence", 2)])
@pytest.mark.parametrize("controls", ["near", "far"])
def test_pairs_equal_the_mean_difference_from_the_nearest_control(audit, slow, end, axis, controls):
    change, band = elasticity(slow[:, 0].sum(axis=axis)), (audit.locations["km_to_border"] <= 11).to_numpy()
    eligible = ~WEST & (band if controls == "near" else ~band)
    nearest = np.where(eligible, ZONE.kappa, np.inf).argmin(axis=1)
    found = row(audit, f"pairs_{end}", "11", controls)
    assert found["truth"] == pytest.approx(change[WEST & band].mean(), abs=1e-6)
    assert found["bias"] == pytest.approx(-change[nearest][WEST & band].mean(), abs=1e-6)


@pytest.mark.parametrize(
    ("design", "axis", "covered"),
    [("fraction_workplace", 0, WEST), ("fraction_residence", 1, WEST[:, None]), ("fraction_residence_traced", 1, WEST)],
)
def test_fraction_affected_equals_a_line_through_the_changes(audit, slow, design, axis, covered):
    total = slow.sum(axis=(1, 2 + axis))
    affected = (slow[0, 0] * covered).sum(axis=axis) / total[0]
    slope, found = np.polyfit(affected, elasticity(total), 1)[0], row(audit, design)
    assert found["truth"] == pytest.approx(elasticity(total)[WEST].mean(), abs=1e-6)
    assert found["estimate"] == pytest.approx(slope * affected[WEST].mean(), abs=1e-6)


def test_blocks_bring_the_border_nearer(economy):
    centres = km_to_border(economy.places, WEST)
    west, east = PLACES[WEST].iloc[0], PLACES[~WEST].iloc[0]
    blocks = pd.DataFrame({"location": [east["id"], ""], "lat": [west["lat"] + 0.001, west["lat"]], "lon": west["lon"]})
    km = km_to_border(economy.places, WEST, blocks)
    assert km[WEST][0] == pytest.approx(0.1112, abs=1e-4)
    assert (km[~WEST] == centres[~WEST]).all()


def test_what_cannot_be_estimated_is_counted(economy):
    audit = audit_designs(economy, PARAMETERS, RISE.model_copy(update={"bands": ("none",), "least_commuters": 1e9}))
    assert not audit.tidy()["design"].str.startswith("border").any()
    assert {note.unit: round(note.count) for note in audit.notes} == {
        "jobs": round((ZONE.seekers[0] * ZONE.rho[0]).sum()),
        "regressions": 5,
    }


def test_a_location_without_low_wage_jobs_is_left_out_and_counted():
    tables = copy.deepcopy(ZONE.tables)
    tables["flows"] = tables["flows"].query("not (workplace == @RISE.where[0] and group == 'low')")
    economy = build_economy(**tables)
    audit = audit_designs(economy, PARAMETERS, RISE.model_copy(update={"bands": ("none",)}))
    assert row(audit, "pairs_workplace")["treated_units"] == 4
    assert np.isfinite(audit.estimates["bias"]).all()
    assert [note.count for note in audit.notes if note.unit == "locations"] == [1]
    with pytest.raises(InputError, match="treated side has no low-wage jobs"):
        audit_designs(economy, PARAMETERS, Rise(where=RISE.where[0]))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"where": ZONE.ids}, "leaves no controls"),
        ({"where": "99999"}, "no location has the id '99999'"),
        ({"where": RISE.where, "bands": 1}, r"A band needs \d+ km"),
    ],
)
def test_refusals(economy, settings, message):
    with pytest.raises(InputError, match=message):
        audit_designs(economy, PARAMETERS, Rise(**settings))


def test_experiments_take_the_citys_zone_and_parameters():
    def city(*zones):
        lodes, labor = {"states": ["ri"], "years": [2019]}, {"wages": {"mid": 16, "high": 40}}
        return CityStudy(lodes=lodes, labor=labor, zones={name: {} for name in zones}, parameters={"bite": 0.3})

    def study(**settings):
        return AuditStudy(experiments={"a": {"where": "44007", **settings}})

    placed = placed_in(study(parameters={"epsilon": 8}), city("towns"))["a"]
    assert (placed.zone, placed.parameters) == ("towns", Parameters(epsilon=8, bite=0.3))
    with pytest.raises(InputError, match="no zone is named"):
        placed_in(study(), city("towns", "tracts"))
    with pytest.raises(InputError, match="Did you mean 'towns'"):
        placed_in(study(zone="town"), city("towns"))
    with pytest.raises(InputError, match="`city` section"):
        placed_in(study(), None)

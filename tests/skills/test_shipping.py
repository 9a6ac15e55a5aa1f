import numpy as np
import pandas as pd
import pytest

from spatialmw.errors import InputError, NotIdentifiedError
from spatialmw.skills.model.economy import kilometres
from spatialmw.skills.model.modes import compare_mode_costs, estimate_mode_costs
from spatialmw.skills.model.routes import Raster, least_cost_km
from spatialmw.skills.readers.raster import read_cost_grid

DEGREE_KM = 111.195
GRID = "ncols 3\nnrows 2\nxllcorner -100\nyllcorner 30\ncellsize 0.5\nNODATA_value -1\n1 2 3\n4 -1 6.5\n"


def test_a_uniform_raster_gives_great_circle_distances():
    random = np.random.default_rng(0)
    lat, lon = np.append(random.uniform(26, 47, 20), [35, 35.1]), np.append(random.uniform(-123, -70, 20), [-90, -90.1])
    marched = least_cost_km(Raster(np.full((140, 300), 2.0), -126, 24, 0.2), lat, lon)
    np.testing.assert_allclose(marched, 2 * kilometres(lat, lon), atol=2 * 0.2 * DEGREE_KM / 4)  # a quarter of a cell
    assert np.median(abs(marched - 2 * kilometres(lat, lon)) / (marched + 1e-9)) < 0.003


def test_a_route_bends_towards_the_cheap_side_as_snell_says():
    cost = np.ones((100, 200))
    cost[:50] = 3  # the north
    across = np.linspace(0, 6, 6001)
    best = (3 * np.hypot(2, across) + np.hypot(1, 6 - across)).min() * DEGREE_KM
    marched = least_cost_km(Raster(cost, 0, -2.5, 0.05), np.array([2.0, -1.0]), np.array([2.0, 8.0]))
    assert marched[0, 1] == pytest.approx(best, rel=0.01)


def test_a_route_goes_round_cells_without_data_or_is_refused():
    cost, lat, lon = np.ones((100, 200)), np.array([-1.5, -1.5]), np.array([3.0, 7.0])
    cost[20:, 100] = np.nan
    marched = least_cost_km(Raster(cost, 0, -2.5, 0.05), lat, lon)
    assert marched[0, 1] == pytest.approx(2 * np.hypot(2, 3) * DEGREE_KM, rel=0.03)
    with pytest.raises(InputError, match="off the map"):
        least_cost_km(Raster(cost, 0, -2.5, 0.05), lat, lon + 5)
    with pytest.raises(InputError, match="cell without data"):
        least_cost_km(Raster(cost, 0, -2.5, 0.05), lat, lon + 2.02)
    cost[:, 100] = np.nan
    with pytest.raises(InputError, match="no route"):
        least_cost_km(Raster(cost, 0, -2.5, 0.05), lat, lon)


def shipments(distances, variable, fixed, shape):
    weights = np.array([np.exp(-shape * (variable[m] * far + fixed[m])) for m, far in enumerate(distances.values())])
    costs = weights.sum(axis=0) ** (-1 / shape)
    sells, buys = np.random.default_rng(3).lognormal(size=(2, len(costs)))
    values = np.outer(sells, buys) * costs**-3 * weights / weights.sum(axis=0)
    origin, destination = np.indices(costs.shape).reshape(2, -1)
    flows = pd.DataFrame(values.reshape(len(distances), -1).T, columns=list(distances))
    flat = {mode: far.ravel() for mode, far in distances.items()}
    return flows.assign(origin=origin, destination=destination), flat, costs


def test_planted_mode_costs_are_recovered():
    random = np.random.default_rng(0)
    straight = kilometres(random.uniform(28, 48, 25), random.uniform(-120, -70, 25)) / 4500
    distances = {mode: straight * random.uniform(1, 2, (25, 25)) for mode in ("truck", "rail", "water", "air")}
    variable, fixed = [1.25, 1.1, 2.1, 0.5], [0, 0.9, 1.2, 1.7]
    flows, flat, costs = shipments(distances, variable, fixed, shape=2.5)
    found = estimate_mode_costs(flows, flat)
    np.testing.assert_allclose(found.tidy()[["variable", "fixed"]].T, [variable, fixed], atol=1e-6)
    np.testing.assert_allclose(found.trade_costs(distances), costs / costs.min(), rtol=1e-6)
    assert found.notes[0].count == 25
    with pytest.raises(NotIdentifiedError, match="Nothing is shipped between areas by air"):
        estimate_mode_costs(flows.assign(air=0), flat)


def test_variants_of_the_mode_costs_move_as_the_logit_says():
    random = np.random.default_rng(0)
    straight = kilometres(random.uniform(28, 48, 15), random.uniform(-120, -70, 15)) / 4500
    distances = {mode: straight * random.uniform(1, 2, (15, 15)) for mode in ("truck", "rail")}
    flows, flat, costs = shipments(distances, [1.25, 0.8], [0, 0.5], shape=2.5)
    plain, doubled, *_ = compare_mode_costs(flows, flat)[0].to_dict("records")
    # The flows were drawn at σ = 4, so at σ = 9 the same gravity means 3/8 of the log costs.
    assert (plain["variable_truck"], plain["fixed_rail"]) == pytest.approx((1.25 * 3 / 8, 0.5 * 3 / 8))
    assert plain["median"] == pytest.approx(np.median((costs / costs.min())[~np.eye(15, dtype=bool)] ** (3 / 8)))
    assert doubled["fixed_rail"] / doubled["variable_rail"] == pytest.approx((0.5 + np.log(2) / 2.5) / 0.8)
    found = estimate_mode_costs(flows, flat, held_slope=1.0)
    assert list(found.slopes) == [1, 1]
    rail = 1 / (1 + np.exp(found.slopes[1] * flat["rail"] + found.intercepts[1] - found.slopes[0] * flat["truck"]))
    gaps = rail - flows["rail"] / (flows["rail"] + flows["truck"])
    assert gaps[flows["origin"] != flows["destination"]].mean() == pytest.approx(0, abs=1e-9)


def test_one_distance_for_all_modes_gives_only_the_common_cost():
    straight = kilometres(np.linspace(28, 48, 12), np.linspace(-120, -70, 12)) / 4500
    distances = {"truck": straight, "rail": straight}
    found = estimate_mode_costs(*shipments(distances, [1.4, 1.4], [0, 0.5], shape=4)[:2])
    assert (found.distance_cost, found.intercepts[1]) == pytest.approx((1.4, 2.0))
    with pytest.raises(NotIdentifiedError, match="cost raster"):
        found.trade_costs(distances)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_grid_is_read(tmp_path, encoding):
    text = GRID.replace("xllcorner -100", "XLLCENTER -99.75").replace("\n", "\r\n")
    (tmp_path / "a.asc").write_text(text, encoding=encoding)
    cells, *frame = read_cost_grid(tmp_path / "a.asc")
    np.testing.assert_array_equal(cells, [[1, 2, 3], [4, np.nan, 6.5]])
    assert frame == [-100, 30, 0.5]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("6.5", "0", "grid row 2, column 3: 0 is no cost"),
        (" 6.5", "", "has 5 cells"),
        ("6.5", "x", "Give every cell a number"),
        ("yllcorner 30", "yllcorner 3000000", "not in degrees"),
        ("ncols", "II*", "not an Esri ASCII grid"),
    ],
)
def test_a_bad_grid_is_refused(tmp_path, old, new, message):
    (tmp_path / "a.asc").write_text(GRID.replace(old, new))
    with pytest.raises(InputError, match=message):
        read_cost_grid(tmp_path / "a.asc")

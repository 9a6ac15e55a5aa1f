"""A simulated country for the skills model, written as census microdata, crosswalks, shipments and cost rasters."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from spatialmw.data.storage import write_csv, write_text
from spatialmw.numerics.arrays import Floats, log_sum_exp, logistic
from spatialmw.skills.model.routes import Raster
from spatialmw.skills.model.solve import Equilibrium, Fundamentals, solve_levels
from spatialmw.skills.model.trade import Trade
from spatialmw.skills.settings import AMENITIES, DEMO_FILES, Parameters
from spatialmw.skills.steps.shipping import mode_distances

TRUTH = Parameters(theta=5, rho=3, phi=0.1, alpha=0.25)
VARIABLE, FIXED, SHAPE = np.array([1.2, 0.8, 1.0, 0.5]), np.array([0, 0.5, 0.7, 1.0]), 4.0  # truck, rail, water, air
WEST, SOUTH, CELL, ROWS, COLUMNS, WIDTH_KM = -112.0, 30.0, 0.5, 32, 64, 2800.0
PLACES, SAMPLED, INDUSTRIES, OCCUPATIONS = 240, 50, 12, 6  # SAMPLED of each skill in each place
FIRST_STATE = 94  # the Census Bureau has assigned none from here on


def simulate_skills(seed: int, folder: Path) -> dict[str, Any]:
    """Write the files under `folder`, and return what they were drawn from."""
    random, paths = np.random.default_rng(seed), {name: folder / path for name, path in DEMO_FILES.items()}
    places, rasters = _places(random), _rasters()
    for mode, raster in rasters.items():
        header = f"ncols {COLUMNS}\nnrows {ROWS}\nxllcorner {WEST}\nyllcorner {SOUTH}\ncellsize {CELL}\n"
        write_text(paths[mode], header + pd.DataFrame(raster.cost).to_csv(sep=" ", header=False, index=False))

    log_costs = _log_costs(_burdens(rasters, places))
    quality, bias = random.normal(0, 0.25, PLACES), random.normal(0, 0.12, PLACES)
    taste, productivity = random.normal(0, 0.1, PLACES), random.normal(0, 0.1, PLACES)
    fundamentals = Fundamentals(
        TRUTH,
        productivity,
        np.log(logistic(np.array([bias - 0.9, 0.9 - bias]))),
        np.array([quality, quality - taste]),
        Trade.at(np.exp(log_costs - log_costs.min()), TRUTH.sigma),
        np.array([4e6, 6e6]),
        mean_wage=22.0,
    )
    tables = {
        "workers": _census(places, solve_levels(fundamentals), bias, random),
        "flows": _flows(places, rasters, random),
    }
    tables |= _lookups(places, quality + random.normal(0, 0.05, PLACES))
    # Good places have clean air, dry summers and mild winters.
    amenities = random.normal([40, 65, 3], [8, 8, 4], (PLACES, 3)) + np.outer(quality, [-20, -15, 12])
    tables["attributes"][list(AMENITIES)] = amenities.round(1)
    for name, table in tables.items():
        write_csv(paths[name], table)
    return {"parameters": TRUTH.model_dump(), "variable": VARIABLE.tolist(), "fixed": FIXED.tolist()}


def _places(random: Generator) -> pd.DataFrame:
    """Each is one PUMA and one county. Three in four are metro areas."""
    north, east = random.uniform(0.05, 0.95, PLACES), random.triangular(0.03, 0.75, 0.97, PLACES)
    number = pd.Series(np.arange(1, PLACES + 1))
    state = pd.Series(FIRST_STATE + (4 * east).astype(int)).astype(str)
    area = pd.Series(100 + 10 * (12 * east).astype(int) + (3 * north).astype(int)).astype(str)
    frame = pd.DataFrame({"state": state, "puma": (100 * number).astype(str).str.zfill(5), "area": state + area})
    frame["county"] = state + number.astype(str).str.zfill(3)
    frame["metro"] = (70_000 + number).astype(str).where(number % 4 > 0)
    frame["name"] = ("Metro " + number.astype(str)).where(frame["metro"].notna())
    return frame.assign(lat=(SOUTH + ROWS * CELL * north).round(4), lon=(WEST + COLUMNS * CELL * east).round(4))


def _rasters() -> dict[str, Raster]:
    """A grid of highways with mountains in the west, a few railways, and one river."""
    row, column = np.indices((ROWS, COLUMNS))
    mountains = 1 + (np.abs(column - 14) < 4) * (row > 6)
    costs = {
        "truck": np.where((row % 8 == 3) | (column % 9 == 4), 1.0, 1.4) * mountains,
        "rail": np.where((row % 14 == 8) | (column % 20 == 10), 1.0, 2.5),
        "water": np.where(np.abs(column - 30 - row // 2) < 2, 1.0, 3.5),
    }
    return {mode: Raster(cost, WEST, SOUTH, CELL) for mode, cost in costs.items()}


def _burdens(rasters: dict[str, Raster], points: pd.DataFrame) -> Floats:
    return SHAPE * (VARIABLE * np.stack(list(mode_distances(rasters, points, WIDTH_KM).values()), axis=-1) + FIXED)


def _log_costs(burdens: Floats) -> Floats:
    return -log_sum_exp(-burdens, axis=-1) / SHAPE


def _flows(places: pd.DataFrame, rasters: dict[str, Raster], random: Generator) -> pd.DataFrame:
    areas = places.groupby("area")[["lat", "lon"]].mean()
    burdens = _burdens(rasters, areas)
    log_costs, (sells, buys) = _log_costs(burdens), random.normal(4, 0.7, (2, len(areas)))
    log_value = sells[:, None] + buys + (1 - TRUTH.sigma) * log_costs + random.normal(0, 0.15, log_costs.shape)
    by_mode = np.exp((log_value + SHAPE * log_costs)[..., None] - burdens + random.normal(0, 0.1, burdens.shape))
    pairs = pd.MultiIndex.from_product([areas.index] * 2, names=["orig_cfs_code", "dest_cfs_code"])
    flows = pd.DataFrame(by_mode.reshape(-1, 4).round(2), pairs, ["truck", "rail", "water", "air"]).reset_index()
    return flows[flows["orig_cfs_code"] != flows["dest_cfs_code"]]


def _census(places: pd.DataFrame, state: Equilibrium, bias: Floats, random: Generator) -> pd.DataFrame:
    """An IPUMS USA extract. A place's industries follow its technology, and not the tastes of its workers."""
    low, place, _ = np.indices((2, PLACES, SAMPLED)).reshape(3, -1)
    intensity = np.linspace(-1.5, 1.5, INDUSTRIES)
    mix = np.exp(5 * bias[:, None] * intensity)
    mix /= mix.sum(axis=1, keepdims=True)
    lean, target = np.zeros((PLACES, 1)), (state.workers[0] / state.workers.sum(axis=0))[:, None]
    for _ in range(50):  # until the industries' college shares add up to the place's
        lean += np.log(target / (mix * logistic(intensity + lean)).sum(axis=1, keepdims=True))
    odds = mix * logistic(np.array([intensity + lean, -intensity - lean]))
    industry = (np.log(odds[low, place]) + random.gumbel(size=(len(low), INDUSTRIES))).argmax(axis=1)

    older = random.uniform(-0.5, 0.5, PLACES)[place]  # the places differ in make-up, which the wage must not reflect
    age = 25 + (30 * random.uniform(size=len(low)) ** np.exp(-older)).astype(int)
    female, race = random.uniform(size=len(low)) < 0.45, random.choice([1, 2, 6], len(low), p=[0.8, 0.12, 0.08])
    experience, hours = age - np.where(low, 18, 22), random.choice([40, 45, 50], len(low))
    personal = 0.04 * experience - 0.0007 * experience**2 - 0.2 * female - 0.1 * (race > 1) - 0.35
    wage = state.wages[low, place] * np.exp(personal + random.normal(0, 0.04, len(low)))
    return pd.DataFrame(
        {
            "YEAR": 2000,
            "STATEFIP": places["state"].to_numpy()[place],
            "PUMA": places["puma"].to_numpy()[place],
            "PERWT": (state.workers[low, place] / SAMPLED).round(2),
            "SEX": 1 + female,
            "AGE": age,
            "RACE": race,
            "HISPAN": 0,
            "EDUC": np.where(low, 6, 10),
            "EDUCD": np.where(low, 63, 101),
            "OCC1990": 10 + 10 * (random.integers(0, OCCUPATIONS - 2, len(low)) + 2 * low),
            "IND1990": 10 + 10 * industry,
            "WKSWORK1": 52,
            "UHRSWORK": hours,
            "INCWAGE": (wage * hours * 52).round().astype(int),
        }
    )


def _lookups(places: pd.DataFrame, quality: Floats) -> dict[str, pd.DataFrame]:
    ids = places["metro"].fillna("P" + places["state"] + places["puma"])
    return {
        "crosswalk": places[["state", "puma", "county"]].rename(columns={"puma": "puma2k"}).assign(afact=1),
        "metros": places[["county", "metro", "name"]].dropna(),
        "counties": places[["county", "lat", "lon"]].set_axis(["GEOID", "INTPTLAT", "INTPTLONG"], axis=1),
        "areas": places[["county", "area"]].set_axis(["fips", "cfs_area"], axis=1),
        "attributes": pd.DataFrame({"id": ids, "quality_of_life": quality.round(4)}),
    }

"""Workers drawn from the Normal-markdown model, written as an IPUMS CPS extract and as RAIS files.

Latent wages are a stratified draw, so that a small sample shows the designs' biases rather than its own noise.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import ndtri

from spatialmw.data.storage import atomic_file, write_json
from spatialmw.numerics.arrays import Floats
from spatialmw.regional.demo import layout as files
from spatialmw.regional.model.economy import draw_latent, normal_periods, observe
from spatialmw.regional.settings import NormalProcess

# The states are the exposure designs' best case. In the microregions richer places are more unequal, as in Brazil.
STATES = NormalProcess(
    mean_sigma=(0.526, 0.526), sd_mu=(0.15, 0.15), sd_sigma=(0, 0), mu_persistence=1, sigma_persistence=0
)
MICROREGIONS = NormalProcess(sd_mu=(0.18, 0.17), level_dispersion=0.2)
CPS_MINIMUMS, RAIS_MINIMUMS = (7.25, 7.25, 7.25, 9.0), (500.0, 650.0)
CPS_SHAPE, RAIS_SHAPE = (40, 800), (60, 1000)  # regions, and potential workers in each
FIRST_STATE = 57
RAIS_STATE = 59  # IBGE has no such state
PARTICIPATION = 0.8
HOURS = 40


def write_demo(folder: Path, seed: int) -> None:
    random = np.random.default_rng([seed, 5])
    cps, cps_truth = _world(STATES, CPS_MINIMUMS, CPS_SHAPE, random)
    rais, rais_truth = _world(MICROREGIONS, RAIS_MINIMUMS, RAIS_SHAPE, random)
    extract = pd.concat([_ipums(wages, year, random) for year, wages in zip(files.CPS_YEARS, cps, strict=True)])
    _write(folder / files.CPS_FILE, extract)
    for path, wages in zip(files.RAIS_FILES, rais, strict=True):
        _write(folder / path, _rais(wages, random), sep=";", decimal=",", encoding="latin-1")

    number = np.arange(RAIS_SHAPE[0])
    towns = pd.DataFrame({"number": number.repeat(2), "town": np.tile([0, 1], len(number))})
    crosswalk = {
        "municipio": _municipality(towns["number"], towns["town"]),
        "microrregiao": RAIS_STATE * 1000 + towns["number"] + 1,
        "nome_microrregiao": "Região " + (towns["number"] + 1).astype(str),
    }
    _write(folder / files.MICROREGIONS_FILE, pd.DataFrame(crosswalk))
    people = pd.MultiIndex.from_product([RAIS_STATE * 1000 + number + 1, files.RAIS_YEARS], names=["region", "year"])
    population = people.to_frame().assign(population=round(RAIS_SHAPE[1] / PARTICIPATION))
    _write(folder / files.POPULATION_FILE, population)
    write_json(folder / files.TRUTH_FILE, {"cps": cps_truth, "rais": rais_truth})


def _world(
    process: NormalProcess, minimums: tuple[float, ...], shape: tuple[int, int], random: np.random.Generator
) -> tuple[list[Floats], dict[str, float]]:
    """Each year's wages [region, worker], NaN for those priced out, and the true effect of the last year's rise."""
    mu, sigma = draw_latent(process, shape[:1], random)
    mu += np.log(minimums[0]) - process.minimum[0]
    wages = []
    for year, minimum in enumerate(minimums):
        period, ranks = int(year == len(minimums) - 1), (np.arange(shape[1]) + random.random(shape)) / shape[1]
        latent = np.exp(mu[period, :, None] + sigma[period, :, None] * ndtri(ranks))
        wages.append(np.where(latent < process.markdown * minimum, np.nan, np.maximum(latent, minimum).round(2)))
    levels = np.log(minimums[-2:])[:, None] * np.ones(shape[0])
    effects = observe(normal_periods(mu, sigma, process), levels, levels[1]).effects
    truth = {name: float(values.mean()) for name, values in effects.items()}
    return wages, truth | {"emp": PARTICIPATION * truth["emp"]}


def _ipums(wages: Floats, year: int, random: np.random.Generator) -> pd.DataFrame:
    inactive = round(wages.shape[1] * (1 / PARTICIPATION - 1))
    people = np.pad(wages, ((0, 0), (0, inactive)), constant_values=np.nan)
    wage = people.ravel()
    works, hourly = ~np.isnan(wage), wage < 25
    columns = {
        "YEAR": year,
        "MONTH": random.integers(1, 13, len(wage)),
        "STATEFIP": FIRST_STATE + np.arange(len(people)).repeat(people.shape[1]),
        "EARNWT": 12_000,
        "EMPSTAT": np.where(works, 10, 34),
        "PAIDHOUR": np.select([hourly, works], [2, 1], 0),
        "HOURWAGE": np.where(hourly, wage, 999.99),
        "EARNWEEK": np.where(works, np.minimum(HOURS * wage, 2884.61).round(2), 9999.99),
        "UHRSWORK1": np.where(works, HOURS, 999),
    }
    return pd.DataFrame(columns)


def _municipality(number: Floats, town: Floats) -> Floats:
    return RAIS_STATE * 10_000 + 10 * number + town


def _rais(wages: Floats, random: np.random.Generator) -> pd.DataFrame:
    """Those priced out appear as jobs that ended before December."""
    wage, number = wages.ravel(), np.arange(len(wages)).repeat(wages.shape[1])
    columns = {
        "Município": _municipality(number, random.integers(0, 2, len(wage))),
        "Vínculo Ativo 31/12": np.isfinite(wage).astype(int),
        "Vl Remun Dezembro Nom": np.nan_to_num(wage),
        "Escolaridade após 2005": random.choice([5, 7, 9], len(wage), p=[0.4, 0.45, 0.15]),
    }
    return pd.DataFrame(columns)


def _write(path: Path, frame: pd.DataFrame, **layout: str) -> None:
    with atomic_file(path) as partial:
        frame.to_csv(partial, index=False, lineterminator="\n", **layout)

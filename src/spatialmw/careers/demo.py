"""A simulated survey of job histories with nominal wages, and the local prices that go with it."""

import numpy as np
import pandas as pd

from spatialmw.careers.model.economy import Economy
from spatialmw.careers.model.histories import WEEKS_A_MONTH
from spatialmw.careers.model.panel import QUARTERS
from spatialmw.careers.model.simulate import simulate
from spatialmw.careers.model.solve import solve
from spatialmw.careers.settings import SIZES

CITIES = 15  # of each size, named small_1 and so on
FIRST_YEAR, INFLATION, HOUSING_SHARE = 1980, 0.03, 0.3


def simulate_survey(economy: Economy, workers: int, seed: int) -> dict[str, pd.DataFrame]:
    """`histories`, `prices`, `shares` and `test_scores`. The economy's wages are in dollars of small_1 in 1980."""
    panel, random = simulate(solve(economy), workers, seed, observed=0.25), np.random.default_rng([seed, 1])
    events, months = panel.rows[:, :, 1], panel.rows[:, :, 2]
    moves = np.isin(events, (2, 4)) * random.integers(1, CITIES, events.shape)
    city = CITIES * panel.sizes + (random.integers(CITIES, size=(workers, 1)) + moves.cumsum(axis=1)) % CITIES
    elapsed = np.arange(QUARTERS) + months.cumsum(axis=1) // 3
    year, quarter = np.divmod(elapsed + random.integers(20, size=(workers, 1)), 4)
    schooling = random.integers(16, 19, (workers, 1))

    names = np.array([f"{size}_{number + 1}" for size in SIZES for number in range(CITIES)])
    spread = 0.01 * ((np.arange(CITIES) + CITIES // 2) % CITIES - CITIES // 2)  # zero in the first city and on average
    local = (economy["log_price"][:, None] + spread).ravel()
    columns = {
        "person": panel.people[:, None] + 1,
        "year": FIRST_YEAR + year,
        "quarter": quarter + 1,
        "job": 1 + (events > 0).cumsum(axis=1),
        "city": names[city],
        "size": np.array(SIZES)[panel.sizes],
        "unemployed_weeks": np.rint(months * WEEKS_A_MONTH).astype(int),
        "wage": np.round(np.exp(panel.wages + local[city] + INFLATION * year) / 100, 2),
        "schooling": schooling,
        "age": schooling + 6 + random.integers(3, size=(workers, 1)) + elapsed // 4,
    }
    histories = pd.DataFrame({name: np.broadcast_to(values, events.shape).ravel() for name, values in columns.items()})

    years = np.arange(year.max() + 1)
    grid = pd.MultiIndex.from_product([names, FIRST_YEAR + years], names=["city", "year"])
    rents = 500 * np.exp(local[:, None] / HOUSING_SHARE + INFLATION * years)
    housing = pd.DataFrame({"good": "housing", "price": rents.ravel().round(2)}, grid).reset_index()
    goods = {
        "city": "",
        "year": FIRST_YEAR + years,
        "good": "goods",
        "price": (100 * np.exp(INFLATION * years)).round(3),
    }
    shares = [
        (FIRST_YEAR + n, *pair) for n in years for pair in (("housing", HOUSING_SHARE), ("goods", 1 - HOUSING_SHARE))
    ]
    scores = random.normal(50 + 8 * np.asarray(panel.types), 20)  # a weak signal of the type
    return {
        "histories": histories,
        "prices": pd.concat([housing, pd.DataFrame(goods)]),
        "shares": pd.DataFrame(shares, columns=["year", "good", "share"]),
        "test_scores": pd.DataFrame({"person": panel.people + 1, "test_score": scores.round(1)}),
    }

"""Region-year statistics of a stream of workers, in memory that does not grow with the number of rows.

Sums give the means and the exposure measures exactly. Quantiles come from a histogram of log wages that keeps each
bin's mean, so a quantile is within 0.1% of the exact one, and equal to it on a spike that has its bin to itself.
"""

from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from spatialmw.errors import InputError
from spatialmw.numerics.arrays import Floats, Ints, sum_by
from spatialmw.places import refuse_rows, require_columns

Minimums = Callable[[str, int], tuple[float, float]]  # region, year → the minimum, and the one that exposure is to
PERCENTILES = (10, 25, 50, 75, 90)
SCHOOLING = ("below_high_school", "high_school", "college")
BIN = 0.001
BINS = 2**21  # to a region-year: enough for the log of any positive float
NEAR = 0.01  # a wage this close to the minimum is at it
ROUNDING = 1e-6  # a wage stored in single precision may fall this far short of the same minimum
HALVES = ("half1_", "half2_")
HALVED = ("employment", "wage_p10", "wage_p25", "wage_p50", "wage_p90", "fraction_affected", "gap")
HALF_COLUMNS = [half + name for half in HALVES for name in HALVED]
SUMS = (
    "population",
    "employment",
    "observations",
    "weight",
    "log",
    "square",
    "bill",
    "affected",
    "shortfall",
    "at",
    "below",
)


def build_panel(chunks: Iterable[pd.DataFrame], minimums: Minimums) -> pd.DataFrame:
    """One row a region and year, from frames of region, year, wage and weight.

    A row without a wage is a job and no more. Optional columns: `employed`, false for those who count only towards
    the population; `wage_weight`, the weight in wage statistics; `schooling`, one of SCHOOLING or missing;
    `random_half`, true for a random half of a survey's rows, which adds each half's own estimates of HALVED.
    """
    tally, halves = _Tally(minimums), [_Tally(minimums) for _ in HALVES]
    for chunk in chunks:
        tally.add(chunk)
        if "random_half" not in chunk:
            halves = []
        for half, side in zip(halves, (True, False), strict=False):
            half.add(chunk[chunk["random_half"] == side])
    panel = tally.panel()
    if not all(half.cells for half in halves):
        return panel
    keys = pd.MultiIndex.from_frame(panel[["region", "year"]])
    for prefix, half in zip(HALVES, halves, strict=False):
        own = half.panel().set_index(["region", "year"]).reindex(keys).reset_index()
        # A half tells the employment rate; its number of people is only the luck of the split.
        own["employment"] *= panel.get("population", panel["employment"]) / own.get("population", own["employment"])
        panel = panel.join(own[list(HALVED)].add_prefix(prefix))
    return panel


class _Tally:
    def __init__(self, minimums: Minimums) -> None:
        self.minimums = minimums
        self.cells: dict[tuple[str, int], int] = {}
        self.levels: list[tuple[float, float]] = []
        self.sums = np.zeros((len(SUMS) + len(SCHOOLING), 0))
        self.histograms: list[tuple[Ints, Floats]] = []  # keys, and [weight or weighted log wage, key]
        self.has_schooling = False

    def _cells_of(self, chunk: pd.DataFrame) -> Ints:
        (region, regions), (year, years) = (pd.factorize(chunk[name]) for name in ("region", "year"))
        refuse_rows(chunk, "workers", (region < 0) | (year < 0), "region or year is missing. Fill it in.")
        codes, pairs = pd.factorize(region * len(years) + year)
        regions, years = list(regions), list(years)
        keys = [(str(regions[pair // len(years)]), int(years[pair % len(years)])) for pair in pairs]
        for key in keys:
            if key not in self.cells:
                self.cells[key] = len(self.cells)
                self.levels.append(self.minimums(*key))
        return np.array([self.cells[key] for key in keys], dtype=np.int64)[codes]

    def add(self, chunk: pd.DataFrame) -> None:
        require_columns(chunk, "workers", ["region", "year", "wage", "weight"])
        if chunk.empty:
            return
        cell = self._cells_of(chunk)
        wage, people = chunk["wage"].to_numpy(float), chunk["weight"].to_numpy(float)
        jobs = people * chunk["employed"].to_numpy(bool) if "employed" in chunk else people
        weight = chunk["wage_weight"].to_numpy(float) if "wage_weight" in chunk else jobs
        refuse_rows(chunk, "workers", (wage <= 0) | np.isinf(wage), "wage {wage} is not above zero. Leave it missing.")
        unusable = ~(np.isfinite(people) & (people >= 0)) | ~(np.isnan(wage) | (np.isfinite(weight) & (weight >= 0)))
        refuse_rows(chunk, "workers", unusable, "the weight is missing or negative. Correct it.")

        paid = ~np.isnan(wage) & (weight > 0)
        wage, weight = np.where(paid, wage, 1.0), np.where(paid, weight, 0.0)
        log, (minimum, target) = np.log(wage), np.array(self.levels).T[:, cell]
        affected = weight * (wage < target * (1 - ROUNDING))
        columns = [people, jobs, paid, weight, weight * log, weight * log * log, weight * wage]
        columns += [affected, affected * (target - wage)]
        columns += [weight * (np.abs(wage / minimum - 1) <= NEAR), weight * (wage / minimum < 1 - NEAR)]
        if "schooling" in chunk:
            self.has_schooling = True
            columns += [jobs * chunk["schooling"].isin([group]).to_numpy() for group in SCHOOLING]
        self.sums = np.pad(self.sums, ((0, 0), (0, len(self.cells) - self.sums.shape[1])))
        for total, column in zip(self.sums, columns, strict=False):
            total += np.bincount(cell, column, len(total))

        keys = cell * BINS + BINS // 2 + np.floor(log / BIN).astype(np.int64)
        self.histograms.append(_merged([(keys[paid], np.stack([weight[paid], (weight * log)[paid]]))]))
        # Merging only once the new parts outgrow half the old one keeps the total work linear.
        if 2 * sum(len(keys) for keys, _ in self.histograms[1:]) > len(self.histograms[0][0]):
            self.histograms = [_merged(self.histograms)]

    def _quantiles(self) -> Floats:
        keys, (weight, logs) = _merged(self.histograms)
        edges = np.searchsorted(keys, np.arange(len(self.cells) + 1) * BINS)
        found = np.full((len(self.cells), len(PERCENTILES)), np.nan)
        for cell in np.flatnonzero(np.diff(edges)):
            below = np.cumsum(weight[edges[cell] : edges[cell + 1]])
            bins = edges[cell] + np.searchsorted(below, np.array(PERCENTILES) / 100 * below[-1] * (1 - 1e-12))
            found[cell] = [float(f"{wage:.10g}") for wage in np.exp(logs[bins] / weight[bins])]
        return found

    def panel(self) -> pd.DataFrame:
        if not self.cells:
            raise InputError("No workers are left to build a panel from. Check the files and the sample rules.")
        sums = pd.DataFrame(self.sums.T, columns=[*SUMS, *SCHOOLING])
        mean = sums.div(sums["weight"], axis=0)
        panel = pd.DataFrame(list(self.cells), columns=["region", "year"]).assign(
            minimum_wage=[minimum for minimum, _ in self.levels],
            exposure_minimum=[target for _, target in self.levels],
            employment=sums["employment"],
            **({"population": sums["population"]} if (sums["population"] > sums["employment"]).any() else {}),
            observations=sums["observations"].astype(int),
            **{f"wage_p{percent}": wages for percent, wages in zip(PERCENTILES, self._quantiles().T, strict=True)},
            mean_wage=mean["bill"],
            mean_log_wage=mean["log"],
            sd_log_wage=np.sqrt((mean["square"] - mean["log"] ** 2).clip(lower=0)),
            fraction_affected=mean["affected"],
            gap=sums["shortfall"] / sums["bill"],
            kaitz=lambda panel: panel["minimum_wage"] / panel["wage_p50"],
            at_minimum=mean["at"],
            below_minimum=mean["below"],
            **{group: sums[group] for group in SCHOOLING if self.has_schooling},
        )
        return panel.sort_values(["region", "year"], ignore_index=True)


def _merged(histograms: list[tuple[Ints, Floats]]) -> tuple[Ints, Floats]:
    keys, places = np.unique(np.concatenate([keys for keys, _ in histograms]), return_inverse=True)
    return keys, sum_by(np.concatenate([sums for _, sums in histograms], axis=1), places, len(keys))

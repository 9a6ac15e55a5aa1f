"""How often the two main designs are biased, over random Normal-markdown processes (Tables 6 and A12 to A14)."""

from collections.abc import Iterable, Iterator
from itertools import count

import numpy as np
import pandas as pd

from spatialmw.regional.model.designs import GAPS, outcome_of
from spatialmw.regional.model.economy import draw_economies
from spatialmw.regional.model.simulate import simulate
from spatialmw.regional.model.tables import TRUTH
from spatialmw.regional.settings import NormalProcess, correlations_possible

COMPARED = ("effective_mw", "fraction_affected")
OUTCOMES = ("emp", *GAPS)
EMPLOYMENT_FLOOR, WAGE_FLOOR, MOST_EMPLOYMENT = 0.005, 0.05, 0.04
SCREEN_SHAPE, SCREEN_SLACK = (10, 200), 1.15


def bias_threshold(outcome: pd.Series, truth: pd.Series) -> pd.Series:
    """The paper's line for a bias that matters: a quarter of the truth, and at least a floor."""
    return np.maximum(0.25 * truth.abs(), np.where(outcome.str.contains("emp"), EMPLOYMENT_FLOOR, WAGE_FLOOR))


def run_processes(numbers: Iterable[int], replications: int, seed: int) -> pd.DataFrame:
    """Each process draws from its own number, so any split into jobs gives the same rows."""
    return pd.concat([_run_process(number, replications, seed) for number in numbers], ignore_index=True)


def _run_process(number: int, replications: int, seed: int) -> pd.DataFrame:
    random = np.random.default_rng([seed, number])
    for attempt, process in zip(count(1), _candidates(random)):
        # A few replications discard the candidates that clearly fail; the full run decides on the rest.
        effects = {name: each.mean() for name, each in draw_economies(process, *SCREEN_SHAPE, random).effects.items()}
        if not _worth_keeping([outcome_of(effects, name) for name in OUTCOMES], SCREEN_SLACK):
            continue
        table = simulate(process, COMPARED, OUTCOMES, replications=replications, seed=[seed, number, attempt]).tidy()
        if _worth_keeping(table["truth"][: len(OUTCOMES)]):
            break
    return table.assign(process=number, draws=attempt, parameters=process.model_dump_json(exclude_unset=True))


def _candidates(random: np.random.Generator) -> Iterator[NormalProcess]:
    draw = random.uniform
    while True:
        mu, sigma, between = draw(0.838, 0.95), draw(0.228, 0.684), draw(0, 0.2)
        dispersion, minimum = draw(0.255, 0.813), draw(-1.5, -0.5)
        if correlations_possible(mu, sigma, between):
            yield NormalProcess(
                minimum=(minimum, minimum + draw(0.15, 0.5)),
                markdown=draw(0.1, 0.9),
                extra_base=draw(0.01, 0.5),
                extra_height=draw(0.01, 0.5),
                mean_sigma=(dispersion, dispersion + draw(-0.047, 0.047)),
                sd_mu=(draw(0.056, 0.185), draw(0.056, 0.185)),
                sd_sigma=(draw(0.012, 0.074), draw(0.012, 0.074)),
                mu_persistence=mu,
                sigma_persistence=sigma,
                level_dispersion=between,
            )


def _worth_keeping(effects: Iterable[object], slack: float = 1.0) -> bool:
    """Whether the minimum does something, but nothing drastic to employment."""
    employment, *gaps = np.abs(np.array(list(effects), dtype=float))
    binds = employment * slack >= EMPLOYMENT_FLOOR or max(gaps) * slack >= WAGE_FLOOR
    return bool(binds and employment < MOST_EMPLOYMENT * slack)


def summarise(runs: pd.DataFrame) -> pd.DataFrame:
    """table, panel, estimator, statistic, outcome, ours."""
    employment = runs["process"].map(runs[runs["outcome"] == "emp"].groupby("process")["truth"].first())
    panel = np.select([employment >= EMPLOYMENT_FLOOR, employment <= -EMPLOYMENT_FLOOR], ["A", "B"], "C")
    runs = runs.assign(panel=panel, size=runs["bias"] / bias_threshold(runs["outcome"], runs["truth"]))

    def without_upper_tail(design: str) -> pd.DataFrame:
        own = runs[runs["design"] == design]
        passing = own.loc[(own["outcome"] == "p90_p50") & (own["estimate"].abs() < WAGE_FLOOR), "process"]
        return own[own["process"].isin(passing)]

    tables = [("6", runs, 1), ("A12", runs, 2)]
    tables += [(name, without_upper_tail(design), 1) for name, design in zip(("A13", "A14"), COMPARED, strict=True)]
    rows: list[tuple[object, ...]] = []
    for name, kept, multiple in tables:
        for letter in "ABC":
            own = kept[kept["panel"] == letter]
            rows.append((name, letter, "none", "n_processes", "all", own["process"].nunique()))
            rows += [(name, letter, TRUTH, "mean", *cell) for cell in own.groupby("outcome")["truth"].mean().items()]
            for (design, outcome), size in own.groupby(["design", "outcome"])["size"]:
                rows.append((name, letter, design, "share_positive_bias", outcome, (size >= multiple).mean()))
                rows.append((name, letter, design, "share_negative_bias", outcome, (size <= -multiple).mean()))
    return pd.DataFrame(rows, columns=["table", "panel", "estimator", "statistic", "outcome", "ours"])

"""Monte Carlo experiments: each design's mean estimate beside the true effect."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.errors import InputError, NotIdentifiedError
from spatialmw.regional.model.batched import average_effects
from spatialmw.regional.model.designs import Data, chosen_designs, lowest_paid, outcome_of
from spatialmw.regional.model.economy import Economies, Process, draw_economies

BLOCK = 100  # replications at a time: small enough to stay in the processor's cache
LEAST_REGIONS = 5


@dataclass(frozen=True)
class Experiment:
    """One row for each design and outcome. `replications` counts those that identify the design."""

    table: pd.DataFrame

    def tidy(self) -> pd.DataFrame:
        """design, outcome, truth, estimate, bias, std_error (the mean one), spread (of estimates), replications."""
        return self.table.copy()


def simulate(
    process: Process,
    designs: Sequence[str] = ("effective_mw", "fraction_affected"),
    outcomes: Sequence[str] | None = None,
    *,
    replications: int = 1000,
    regions: int = 200,
    seed: int | Sequence[int] = 0,
) -> Experiment:
    """Without `outcomes`, each design gets employment and the wage outcomes that the paper reports for it."""
    if replications < 1 or regions < LEAST_REGIONS:
        raise InputError(f"A simulation needs a replication and {LEAST_REGIONS} regions. Ask for more.")
    random = np.random.default_rng(seed)
    blocks = (draw_economies(process, size, regions, random) for size in block_sizes(replications))
    wanted = {name: outcomes or ("emp", *design.wage_outcomes) for name, design in chosen_designs(designs).items()}
    table = run_designs(blocks, wanted)
    for name in table.loc[table["replications"] == 0, "design"]:
        raise NotIdentifiedError(
            f"Nothing in this process identifies {name}. Instrumenting with the minimum needs a regional_share above "
            "zero, and exposure needs a rise and regions that differ. Change the process or drop the design."
        )
    return Experiment(table)


def block_sizes(replications: int) -> list[int]:
    return [min(BLOCK, replications - done) for done in range(0, replications, BLOCK)]


def regression_data(economies: Economies) -> Data:
    median = economies.observed["p50"]
    fixed = economies.exposure | lowest_paid(median[0]) | {"mean_p50": median.mean(axis=0)}
    return economies.observed | fixed | {"post": np.array([0.0, 1.0]).reshape(2, 1, 1)}


def run_designs(blocks: Iterable[Economies], outcomes: Mapping[str, Sequence[str]]) -> pd.DataFrame:
    """`outcomes` names the designs to run, and the outcomes of each."""
    designs, results = chosen_designs(outcomes), []
    for economies in blocks:
        data = regression_data(economies)
        effects = {name: values.mean(axis=1) for name, values in economies.effects.items()}
        cells = []
        for name, design in designs.items():
            truth = np.column_stack([outcome_of(effects, outcome) for outcome in outcomes[name]])
            cells.append([truth, *average_effects(design, data, outcomes[name])])
        results.append(np.concatenate(cells, axis=2))
    truth, estimate, error = map(pd.DataFrame, np.concatenate(results, axis=1))
    table = pd.DataFrame([(name, each) for name in designs for each in outcomes[name]], columns=["design", "outcome"])
    return table.assign(
        truth=truth.mean(),
        estimate=estimate.mean(),
        bias=estimate.mean() - truth.mean(),
        std_error=error.mean(),
        spread=estimate.std(),
        replications=estimate.count(),
    )

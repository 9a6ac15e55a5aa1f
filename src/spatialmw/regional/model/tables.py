"""The process behind each panel of the paper's simulation tables, and recomputing their cells."""

from collections.abc import Sequence

import pandas as pd

from spatialmw.regional.model.economy import Process
from spatialmw.regional.model.simulate import simulate
from spatialmw.regional.settings import CesProcess, NormalProcess

TRUTH = "true_ate"
RECOVERED = {  # table → the unstated inputs that were found by fitting it
    **dict.fromkeys(("5", "A7", "A8", "A9"), "the extra jobs and first minimums"),
    **dict.fromkeys(("A4", "A5"), "the panels' minimums and rise"),
}
PUBLISHED_PROCESSES = 500


def processes() -> dict[tuple[str, str], Process]:
    """(table, panel) → process. docs/parts/regional.md lists the values that the paper leaves unstated."""
    states = NormalProcess()
    correlated = states.replace(level_dispersion=0.076)
    stable = NormalProcess(
        mean_sigma=(0.526, 0.526), sd_mu=(0.118, 0.118), sd_sigma=(0, 0), mu_persistence=0.999, sigma_persistence=0
    )
    low, high = stable.replace(minimum=(-1.1, -0.9)), stable.replace(minimum=(-0.7, -0.5))
    functional_form = [low, high, *(each.replace(extra_base=0.25, extra_height=1.4) for each in (low, high))]
    reverting = stable.replace(mu_persistence=0.894)
    dispersed = reverting.replace(sd_sigma=(0.038, 0.038), sigma_persistence=0.456)
    trends = [stable, reverting, dispersed, dispersed.replace(mean_sigma=states.mean_sigma)]
    canonical = [
        CesProcess(minimum=minimum, substitution=substitution, alpha=alpha)
        for minimum in ((-2.2, -2.0), (-1.8, -1.6), (-1.5, -1.3))
        for substitution, alpha in ((3.0, 0.563), (1.4, 0.493))
    ]
    panels: dict[str, Sequence[Process]] = {
        "1": [
            states.replace(sd_sigma=(0, 0), sigma_persistence=0),
            states,
            states.replace(minimum=(-1.0, -0.6)),
            states.replace(sd_sigma=(0.039, 0.074)),
        ],
        "2": [states, correlated],
        **dict.fromkeys(("5", "A7", "A8", "A9"), functional_form),
        "A3": [correlated.replace(regional_share=share) for share in (0, 0.2, 0.4)],
        **dict.fromkeys(("A4", "A5"), canonical),
        **dict.fromkeys(("A6", "A10"), trends),
        "A11": [each.replace(minimum=(-1.0, -1.0), placebo_rise=0.2) for each in trends],
    }
    lettered = {(table, "ABCDEF"[place]): each for table, own in panels.items() for place, each in enumerate(own)}
    return lettered | {("3", ""): states, ("4", ""): states}


def beyond_chance(count: float, processes: int, published: float) -> bool:
    """Whether a count of our random processes and one of the paper's differ as shares, by a z test at 5%."""
    pooled = (count + published) / (processes + PUBLISHED_PROCESSES)
    variance = pooled * (1 - pooled) * (1 / processes + 1 / PUBLISHED_PROCESSES)
    return bool(abs(count / processes - published / PUBLISHED_PROCESSES) > 1.96 * variance**0.5)


def recompute(cells: pd.DataFrame, replications: int, seed: int) -> pd.DataFrame:
    """Add `ours` and `our_se` to cells named by table, panel, estimator and outcome.

    Panels that share a process share one run.
    """
    known = processes()
    codes, distinct = pd.factorize(pd.Series([known[key] for key in zip(cells["table"], cells["panel"], strict=True)]))
    parts = []
    for code, own in cells.groupby(codes):
        designs = [name for name in own["estimator"].unique() if name != TRUTH]
        outcomes = list(own["outcome"].unique())
        run = simulate(distinct[code], designs, outcomes, replications=replications, seed=seed).tidy()
        truth = run.drop_duplicates("outcome").assign(design=TRUTH, estimate=run["truth"], std_error=float("nan"))
        ours = pd.concat([run, truth]).set_index(["design", "outcome"])[["estimate", "std_error"]]
        parts.append(own.join(ours.set_axis(["ours", "our_se"], axis=1), on=["estimator", "outcome"]))
    return pd.concat(parts).sort_index()

"""How often each border design's 95% interval holds the planted value, over many simulated panels.

python -m benchmarks.border_coverage [--seeds 100] [--side 6] [--state-shock 0]
"""

import click
import numpy as np
import pandas as pd

from spatialmw.border import Design, estimate, event_study, simulate_panel
from spatialmw.border.model.panel import prepare

WORKPLACE, RESIDENCE, SHARE = -0.25, 0.1, -0.03
LAGGED = (0.0, -0.2, -0.3)
# Name → the design, its term and the planted value.
CASES = {
    "panel": (Design(), "log_workplace_minimum", WORKPLACE),
    "state trends": (Design(effects="state_trends"), "log_workplace_minimum", WORKPLACE),
    "division years": (Design(effects="division_years"), "log_workplace_minimum", WORKPLACE),
    "pair trends": (Design(effects="pair_trends"), "log_workplace_minimum", WORKPLACE),
    "same residence": (Design("residence"), "gap", WORKPLACE),
    "same workplace": (Design("workplace"), "gap", -RESIDENCE),
    "corners": (Design("residence", corners=True), "gap", WORKPLACE),
    "job share": (Design(outcome="job_share"), "log_workplace_minimum", SHARE),
    "resident share": (Design(outcome="resident_share"), "log_workplace_minimum", 0.0),
    "Poisson panel": (Design(poisson=True), "log_workplace_minimum", WORKPLACE),
    "Poisson same residence": (Design("residence", "pairs", poisson=True), "gap", WORKPLACE),
}


def design_draws(seeds: range, cases: dict = CASES, **world: float) -> pd.DataFrame:
    draws = []
    for seed in seeds:
        panel = simulate_panel(seed, workplace_response=[WORKPLACE], residence_elasticity=RESIDENCE, **world).panel
        panel = prepare(panel)
        for name, (design, term, truth) in cases.items():
            terms = estimate(panel, design, ["population"]).tidy()
            draws.append(terms[terms["term"] == term].assign(case=name, truth=truth))
    return pd.concat(draws)


def event_draws(seeds: range, **world: float) -> pd.DataFrame:
    draws = []
    for seed in seeds:
        simulated = simulate_panel(seed, workplace_response=LAGGED, **world)
        terms = event_study(simulated.panel, simulated.wages, ["population"]).tidy()
        truth = [sum(LAGGED[: max(year + 1, 0)]) for year in terms["years_since"]]
        draws.append(terms.assign(case=terms["term"], truth=truth))
    return pd.concat(draws)


def summarise(draws: pd.DataFrame) -> pd.DataFrame:
    draws = draws.assign(covered=(draws["lower"] <= draws["truth"]) & (draws["truth"] <= draws["upper"]))
    cases = draws.groupby("case", sort=False)
    summary = cases[["truth", "estimate", "std_error", "covered"]].mean()
    return summary.assign(spread=cases["estimate"].std(), error_of_mean=cases["estimate"].std() / np.sqrt(cases.size()))


@click.command(help=__doc__)
@click.option("--seeds", default=100)
@click.option("--side", default=6, help="The grid has side × side states.")
@click.option("--state-shock", default=0.0, help="The size of yearly shocks to a whole state's jobs.")
def main(seeds: int, **world: float) -> None:
    events = event_draws(range(seeds), **world)
    print(summarise(pd.concat([design_draws(range(seeds), **world), events])).round(3).to_string())
    print(f"The pre-trend test rejects at 5% in {(events['pretrend_p_value'] < 0.05).mean():.1%} of panels")


if __name__ == "__main__":
    main()

"""How often each border design's 95% interval holds the planted value, over many simulated panels.

python -m benchmarks.border_coverage [--seeds 300] [--side 6] [--state-shock 0] [--no-poisson]

The jackknife was chosen on the seeds from 10,000 (`--first-seed`), and is measured on those from 0.
"""

import click
import numpy as np
import pandas as pd

from spatialmw.border import Design, estimate, event_study, simulate_panel
from spatialmw.border.model.designs import SHARES, WITHIN
from spatialmw.border.model.events import REACH, TERMS
from spatialmw.border.model.panel import ENDS, prepare
from spatialmw.border.model.simulate import SimulatedPanel
from spatialmw.econometrics.covariance import sandwich
from spatialmw.econometrics.effects import Effects, codes_of
from spatialmw.econometrics.fit import Fit
from spatialmw.econometrics.jackknife import Links

WORKPLACE, RESIDENCE, SHARE = -0.25, 0.1, -0.03
BATCH = 100  # seeds held in memory at once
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


def linear_draws(seeds: range, **world: float) -> pd.DataFrame:
    """The least-squares cases and the event study. Every seed has the same rows, so their effects are built once.

    Shares take each pair in the first seed's busier direction.
    """
    worlds = [
        simulate_panel(seed, workplace_response=[WORKPLACE], residence_elasticity=RESIDENCE, **world) for seed in seeds
    ]
    frame, columns = prepare(worlds[0].panel), [_columns(each) for each in worlds]
    cases = {name: (design, {term: truth}) for name, (design, term, truth) in CASES.items() if not design.poisson}
    cases["event study"] = WITHIN, {term: WORKPLACE * (year >= 0) for term, year in TERMS.items()}
    draws = []
    for name, (design, truths) in cases.items():
        rows, events = design.rows(frame), name == "event study"
        terms = [*(TERMS if events else design.terms), *(f"{end}_population" for end in design.free_ends)]
        effects, links = Effects.of(rows, design.groupings, design.trends), Links.of(rows, design.leave_out(rows))
        clusters, ones, kept = (
            [codes_of(rows, each) for each in design.clusters],
            np.ones(len(rows)),
            rows.index.to_numpy(),
        )
        stacked = np.column_stack([own[key][kept] for own in columns for key in (design.outcome, *terms)])
        parameters, basis = len(terms) + effects.parameters(clusters), np.eye(len(terms))
        for block in np.split(effects.remove(stacked, ones), len(worlds), axis=1):
            y, x = block[:, 0], np.ascontiguousarray(block[:, 1:])
            bread = np.linalg.inv(x.T @ x)
            slopes = bread @ (x.T @ y)
            residual = y - x @ slopes
            covariance, fewest, degrees = sandwich(bread, x * residual[:, None], clusters, parameters)
            resampled = links.jackknife(x, x, residual, ones, basis, basis.any(axis=0))
            fit = Fit(tuple(terms), slopes, covariance, len(y), fewest, degrees, jackknife=resampled)
            tests = zip(("pretrend_p_value", "jackknife_pretrend_p_value"), (False, True), strict=True)
            pretrend = {key: fit.wald(terms[:REACH], kind)[1] for key, kind in tests if events}
            for row in fit.tidy().to_dict("records"):
                if row["term"] in truths:
                    draws.append(
                        row | pretrend | {"case": row["term"] if events else name, "truth": truths[row["term"]]}
                    )
    return pd.DataFrame(draws)


def _columns(world: SimulatedPanel) -> dict[str, np.ndarray]:
    panel, wages = world.panel, world.wages
    columns = {name: panel[name].to_numpy() for name in (f"{end}_population" for end in ENDS)}
    columns |= {name: (panel[f"workplace_{name}"] - panel[f"residence_{name}"]).to_numpy() for name in SHARES}
    columns |= {f"log_{end}_minimum": np.log(panel[f"{end}_minimum"].to_numpy()) for end in ENDS}
    logs = np.log(wages["minimum_wage"].to_numpy()).reshape(wages["state"].nunique(), -1)
    home, work = (panel[end].to_numpy(int) // 1000 - int(wages["state"][0]) for end in ENDS)
    year = (panel["year"] - wages["year"][0]).to_numpy()
    gaps = {lag: logs[work, year - lag] - logs[home, year - lag] for lag in range(-REACH, REACH + 2)}
    columns |= {term: gaps.get(lag, 0) - gaps.get(lag + 1, 0) for term, lag in TERMS.items()}
    return columns | {"gap": gaps[0], "low": np.log(panel["low"].to_numpy())}


def summarise(draws: pd.DataFrame) -> pd.DataFrame:
    """`covered` is by the paper's clusters."""
    for kind in ("", "jackknife_"):
        draws = draws.assign(**{f"{kind}covered": draws["truth"].between(draws[f"{kind}lower"], draws[f"{kind}upper"])})
    cases = draws.groupby("case", sort=False)
    summary = cases[["truth", "estimate", "std_error", "jackknife_std_error", "covered", "jackknife_covered"]].mean()
    return summary.assign(spread=cases["estimate"].std(), error_of_mean=cases["estimate"].std() / np.sqrt(cases.size()))


@click.command(help=__doc__)
@click.option("--seeds", default=300)
@click.option("--first-seed", default=0)
@click.option("--side", default=6, help="The grid has side × side states.")
@click.option("--state-shock", default=0.0, help="The size of yearly shocks to a whole state's jobs.")
@click.option("--poisson/--no-poisson", default=True, help="These two cases take most of the time.")
def main(seeds: int, first_seed: int, poisson: bool, **world: float) -> None:
    chosen = range(first_seed, first_seed + seeds)
    draws = pd.concat([linear_draws(chosen[start : start + BATCH], **world) for start in range(0, seeds, BATCH)])
    rejected = (draws.filter(like="pretrend").dropna() < 0.05).mean()
    if poisson:
        draws = pd.concat([draws, design_draws(chosen, {k: v for k, v in CASES.items() if v[0].poisson}, **world)])
    print(summarise(draws).round(3).to_string())
    print("The pre-trend test rejects at 5% in {:.1%} of panels, and by the jackknife in {:.1%}".format(*rejected))


if __name__ == "__main__":
    main()

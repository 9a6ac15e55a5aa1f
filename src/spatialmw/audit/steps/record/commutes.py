"""The `city` model among Utah's towns: its forecasts of later flows, and its own-wage elasticity."""

from collections.abc import Iterator
from itertools import pairwise

import pandas as pd

from spatialmw.audit.steps.record.scores import Standing, described, errors, mean_change
from spatialmw.city.model.economy import build_economy
from spatialmw.city.model.estimate import estimate_epsilon
from spatialmw.city.model.forecast import forecast_flows
from spatialmw.city.model.sensitivity import own_wage_elasticity
from spatialmw.city.model.solve import solve_changes
from spatialmw.city.settings.parameters import Baseline, Parameters, Shock
from spatialmw.city.steps.zone_economy import with_estimate
from spatialmw.notes import Note

INTERVAL = "95%, of the mean over home towns, weighted by residents. It leaves out shocks that all towns share."
POPULATION = "The outcome's own: jobs with both ends in a town. The later jobs and residents of each town are given."
STANDINGS: dict[Baseline, Standing] = {
    "observed": Standing("yes", "None but the totals.", POPULATION),
    "fitted": Standing("yes", "None but the totals: ε is fitted to the first year.", POPULATION),
    "pooled": Standing("partly", "Pooling three years was adopted after a trial on these flows.", POPULATION),
}
KEYS = ["residence", "workplace", "group"]
LABOR = pd.DataFrame({"group": ["low", "mid", "high"], "wage": [7.25, 16, 40], "per_worker": [0.1, 0.05, 0.025]})
REPLACEMENT_RATE, PERCENT = 0.3, 10


def totals_of(flows: pd.DataFrame) -> pd.DataFrame:
    """id, group, jobs, residents."""
    ends = {"jobs": "workplace", "residents": "residence"}
    sums = {name: flows.groupby([flows[end].rename("id"), "group"])["workers"].sum() for name, end in ends.items()}
    return pd.DataFrame(sums).fillna(0).reset_index()


def model_elasticity(flows: pd.DataFrame, locations: pd.DataFrame) -> tuple[float, list[Note]]:
    """The own-wage elasticity of a rise in every town, with the default parameters and ε from `flows`, one year's."""
    labor = totals_of(flows).merge(LABOR)
    labor = labor.assign(unemployed=labor["per_worker"] * labor["residents"], benefit=REPLACEMENT_RATE * labor["wage"])
    economy = build_economy(flows.drop(columns="year"), locations, labor)
    parameters, estimated = with_estimate(Parameters(), estimate_epsilon(economy).tidy().iloc[0].to_dict())
    result = solve_changes(economy, parameters, [Shock(variable="minimum_wage", percent=PERCENT)]).sound()
    groups = "; ".join(f"{row.group}, ${row.wage:g} and {row.per_worker:.1%}" for row in LABOR.itertuples())
    text = (
        f"The `city` model is solved for a {PERCENT}% rise in all {len(locations)} towns in {flows['year'].max()}, "
        f"with benefits of {REPLACEMENT_RATE:.0%} of pay, and these wages and unemployed per worker: {groups}."
    )
    return float(own_wage_elasticity(result)), [Note("assumed", text), estimated, *economy.notes]  # type: ignore[arg-type]


def score_flows(flows: pd.DataFrame, locations: pd.DataFrame, years: list[int]) -> Iterator[pd.DataFrame]:
    """A test for each group and each step between `years`.

    The errors are of the change in each flow, in workers. The given totals fix the flows' mean change, so forecast and
    outcome are the change, in points, in the share of a town's residents who work in another.
    """
    for start, end in pairwise(years):
        known, later = flows[flows["year"] <= start], flows[flows["year"] == end]
        found = {name: forecast_flows(known, locations, totals_of(later), name) for name in STANDINGS}
        cells = found["observed"][[*KEYS, "observed"]].rename(columns={"observed": "before"})
        cells = cells.merge(later[[*KEYS, "workers"]], how="left").fillna({"workers": 0})
        changes = pd.DataFrame({name: own["forecast"] - own["baseline"] for name, own in found.items()})
        changes["outcome"] = cells["workers"] - cells["before"]
        for group, own in cells.groupby("group", sort=False):
            change = changes.loc[own.index]
            points, residents = _leaving_town(own, change)
            scores = mean_change(points.pop("outcome"), points, points.index, residents)
            yield described(
                scores.join(errors(change["outcome"], change[list(found)], own["residence"])),
                STANDINGS,
                test=f"commuting_{group}_{start}_{end}",
                measure="commuting",
                title=f"{str(group).capitalize()} wages, {start}-{end % 100:02d}",
                interval=INTERVAL,
            )


def _leaving_town(cells: pd.DataFrame, changes: pd.DataFrame) -> tuple[pd.DataFrame, pd.Series]:
    """By town with residents in both years: the change in the share who work elsewhere, and its first residents."""
    residents = cells.groupby("residence")[["before", "workers"]].sum().query("before > 0 and workers > 0")
    at_home = cells[cells["residence"] == cells["workplace"]]
    stay = changes.loc[at_home.index].assign(before=at_home["before"]).set_axis(at_home["residence"])
    stay = stay.loc[residents.index]
    before = stay.pop("before")
    later = stay.add(before, axis=0).div(residents["workers"], axis=0)
    return 100 * later.rsub(before / residents["before"], axis=0), residents["before"]

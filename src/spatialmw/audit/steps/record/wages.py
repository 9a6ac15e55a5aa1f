"""Low pay in 2024-25, foretold by `impact` from the surveys of 2022-23, against the last published figures.

Wages grow as they did between the two surveys, which a forecaster at the start of 2024 could have known.
"""

from datetime import date

import numpy as np
import pandas as pd

from spatialmw.audit.steps.record.scores import Standing, described, errors, mean_change
from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, read_table
from spatialmw.errors import InputError
from spatialmw.impact.settings import Parameters, Proposal
from spatialmw.impact.steps.case import Case
from spatialmw.notes import Note
from spatialmw.states import state_fips

OLD, NEW = "January 2023 through December 2023", "July 2024 through June 2025"
MID_COUNT = date(2025, 1, 1)
# A year after 2023's mean interview, and under the law of May, to which the OEWS refers.
YEAR_ON = date(2024, 6, 15)
INTERVAL = "95%, of the mean change, clustered by state. It leaves out shocks that all states share."
HINDSIGHT = "The default growth was set when the outcome could be known."


def past_growth(survey: pd.DataFrame) -> float:
    """The yearly growth of the geometric mean wage from the survey's first year to its last."""
    paid = survey[survey["wage"] > 0]
    means = {year: np.average(np.log(own["wage"]), weights=own["weight"]) for year, own in paid.groupby("year")}
    if len(means) < 2:
        raise InputError("audit.track_record: cps_2022 and cps_2023 hold one year between them. Give both years.")
    first, last = min(means), max(means)
    return float(np.expm1((means[last] - means[first]) / (last - first)))


def _carried(case: Case, day: date, growth: float) -> dict[str, pd.DataFrame]:
    """The workers on `day`, under current law, by method."""
    proposal = Proposal(steps={day: 1})
    methods = {"impact": Parameters(wage_growth=growth), "impact_default": Parameters()}
    return {name: case.assess(proposal, own, bounds=False).workers() for name, own in methods.items()}


def _changes(file: TableFile, wide: pd.DataFrame, case: Case, ends: list, unit: str) -> tuple[pd.DataFrame, list[Note]]:
    """The cells, indexed first by state, that have both `ends` and a survey."""
    cells = wide.reindex(columns=ends).set_axis(["old", "new"], axis=1)
    usable = cells.notna().all(axis=1) & cells.index.isin(case.workforce.locations["state"], level="state")
    if cells[usable].index.unique("state").size < 2:
        raise InputError(f"{file.path} needs two or more states with figures for both {ends[0]} and {ends[1]}.")
    lost = Note("dropped", f"{file.path.name}: blank at either date, or not in the survey.", int((~usable).sum()), unit)
    return cells[usable], [lost] if lost.count else []


def _wide(file: TableFile, columns: list[Column]) -> pd.DataFrame:
    """`columns` are the state, any other keys, the period and the value."""
    table = read_table(file, columns)
    first, *keys, period, value = (column.name for column in columns)
    frame = table.frame.assign(state=table.frame[first].map(lambda name: state_fips(name) or name))
    if (twice := frame.duplicated(["state", *keys, period])).any():
        raise table.error(twice.idxmax(), "it repeats an earlier row's state and date. Keep one.")
    return frame.pivot(index=["state", *keys], columns=period, values=value)


def _scores(outcome: pd.Series, forecasts: pd.DataFrame) -> pd.DataFrame:
    states = outcome.index.get_level_values("state")
    return mean_change(outcome, forecasts, states).join(errors(outcome, forecasts, states))


def score_shares(case: Case, file: TableFile, growth: float) -> tuple[pd.DataFrame, list[Note]]:
    """The change, in points, in the share of each state's workers under each threshold."""
    columns = [Column("state_abb", "text"), Column("low_wage_threshold"), Column("dates", "text")]
    wide = _wide(file, [*columns, Column("low_wage_share", blanks=True, least=0, most=1)])
    cells, notes = _changes(file, wide, case, [OLD, NEW], "shares")

    def shares(workers: pd.DataFrame, wage: str) -> list[float]:
        states = {state: own.to_numpy().T for state, own in workers[[wage, "jobs"]].groupby(workers["state"])}
        return [np.average(states[state][0] < limit, weights=states[state][1]) for state, limit in cells.index]

    carried = _carried(case, MID_COUNT, growth)
    levels = {name: shares(own, "w1") for name, own in carried.items()}
    forecasts = pd.DataFrame(levels | {"old_survey": shares(carried["impact"], "wage")}, cells.index)
    latest = carried["impact"].query("year == year.max()")
    forecasts = forecasts.sub(cells["old"], axis=0)
    forecasts.insert(1, "impact_anchored", np.subtract(shares(latest, "w1"), shares(latest, "wage")))
    scores = _scores(100 * (cells["new"] - cells["old"]), 100 * forecasts)
    population = "All wage earners, as in the outcome, but EPI's own processing of the CPS differs from its extracts."
    anchored = "The change that `impact` foretells for the 2023 survey, added to EPI's own share."
    shared = (
        "The outcome is later than the surveys, but some households are in both. The ripple's values are those of EPI, "
        "which also counted the outcome, and were kept after a comparison with it."
    )
    standings = {
        "impact": Standing("partly", shared, population),
        "impact_anchored": Standing("no", "It was added once the plain forecast was seen to miss.", anchored),
        "impact_default": Standing("no", HINDSIGHT, population),
        "old_survey": Standing("yes", "Some households are in both surveys.", population),
    }
    title = "States, 2023 to 2024-25"
    facts = {"test": "low_pay_shares", "measure": "low_pay_shares", "title": title, "interval": INTERVAL}
    return described(scores, standings, **facts), notes


def score_tenth(case: Case, file: TableFile, growth: float) -> tuple[pd.DataFrame, list[Note]]:
    """The growth, in percent, of each state's 10th-percentile wage."""
    columns = [Column("state_fips", "code", width=2), Column("year", "integer")]
    wide = _wide(file, [*columns, Column("p10_hourly_wage", blanks=True, positive=True)])
    cells, notes = _changes(file, wide, case, [YEAR_ON.year - 1, YEAR_ON.year], "states")

    def rise(own: pd.DataFrame) -> float:
        old, new = (np.quantile(own[wage], 0.1, weights=own["jobs"], method="inverted_cdf") for wage in ("wage", "w1"))
        return float(new / old - 1)

    forecasts = pd.DataFrame(
        {
            name: workers[workers["year"] == YEAR_ON.year - 1].groupby("state")[["wage", "w1", "jobs"]].apply(rise)
            for name, workers in _carried(case, YEAR_ON, growth).items()
        }
    )
    forecasts = forecasts.reindex(cells.index).assign(growth_only=growth)
    population = "The CPS asks households; the outcome, from the OEWS, asks employers and pools three years of replies."
    standings = dict.fromkeys(("impact", "growth_only"), Standing("yes", "None.", population))
    standings["impact_default"] = Standing("no", HINDSIGHT, population)
    facts = {"test": "tenth_percentile", "measure": "tenth_percentile", "title": "States, 2023-24"}
    scores = _scores(100 * (cells["new"] / cells["old"] - 1), 100 * forecasts)
    return described(scores, standings, interval=INTERVAL, **facts), notes

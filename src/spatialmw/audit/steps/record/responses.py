"""Jobs and pay after real rises, from `border`'s designs, against the elasticities that `impact` and `city` imply."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from spatialmw.audit.settings import TrackRecord
from spatialmw.audit.steps.record.scores import Standing, against, described
from spatialmw.border.model.outcomes import elasticities
from spatialmw.border.settings import BorderInputs
from spatialmw.border.steps.outcomes import WEAK, read_panel
from spatialmw.config.files import TableFile
from spatialmw.data.adjacency import read_adjacency
from spatialmw.data.table import Column, read_table
from spatialmw.errors import InputError
from spatialmw.impact.model.assess import assess
from spatialmw.impact.readers.evidence import FEWEST_STUDIES, read_studies
from spatialmw.impact.settings import Parameters, Proposal, StudyChoice
from spatialmw.impact.steps.case import Case
from spatialmw.impact.steps.published import restaurant_payroll
from spatialmw.notes import Note

INTERVAL = "95%, of the regression's estimate, from a jackknife over states."
SURVEY = "the 2014 CPS of eight south-eastern states and DC"
CITY = Standing(
    "yes",
    "None: the parameters are the paper's, ε comes from Utah's flows, and wages and unemployment are assumed.",
    "The model speaks of all jobs under $1,250 a month in Utah's towns, not of the outcome's workers.",
)


@dataclass(frozen=True)
class Outcomes:
    """A panel, and `border.elasticities` of it."""

    name: str
    workers: str
    panel: pd.DataFrame
    estimates: pd.DataFrame

    def score(
        self, outcome: str, measure: str, forecasts: Mapping[str, list[float]], standings: Mapping[str, Standing]
    ) -> Iterator[pd.DataFrame]:
        """A test for each design. A forecast is its value, and then any others that its range holds."""
        first, last = self.panel["year"].agg(["min", "max"])
        ranges = pd.DataFrame(
            [(name, min(own), max(own)) for name, own in forecasts.items() if len(own) > 1],
            columns=["method", "forecast_lower", "forecast_upper"],
        ).set_index("method")
        for row in self.estimates[self.estimates["outcome"] == outcome].itertuples():
            central = {name: own[0] for name, own in forecasts.items()}
            scores, interval = against(central, row.estimate, row.jackknife_lower, row.jackknife_upper), INTERVAL
            if row.first_stage_f < WEAK:
                scores["verdict"] = "inconclusive"
                interval += f" It is unreliable, since the minimum barely moves pay (F = {row.first_stage_f:.1f})."
            design = "county pairs" if row.design == "pairs" else "states" if self.name == "states" else "counties"
            yield described(
                scores.join(ranges),
                standings,
                test=f"{measure}_{design.replace(' ', '_')}",
                measure=measure,
                title=f"{self.workers.capitalize()}, {design.removeprefix('county ')}, {first}-{last % 100:02d}",
                interval=interval,
            )


def read_outcomes(record: TrackRecord, inputs: BorderInputs) -> tuple[list[Outcomes], dict[str, list[Note]]]:
    found, notes = [], {}
    for name, workers in (("states", "restaurants"), ("counties", "fast food"), ("teens", "teenagers")):
        panel = getattr(record, name)
        frame, own = read_panel(panel, inputs)
        neighbors, more = read_adjacency(panel.adjacency) if panel.adjacency else (None, [])
        if name != "teens" and "pay" not in frame:
            raise InputError(f"{panel.files[0].path} has no column 'pay', which the tests of {workers} need. Add it.")
        estimates = elasticities(frame, neighbors)
        for row in estimates.dropna(subset="reason").itertuples():
            raise InputError(f"{panel.files[0].path} gives no {row.design} estimate: {row.reason}. Add more of it.")
        lost = estimates.query("outcome == 'jobs' and dropped != ''").itertuples()
        notes[workers] = [*own, *more, *(Note("dropped", f"The {row.design} design: {row.dropped}.") for row in lost)]
        found.append(Outcomes(name, workers, frame, estimates))
    return found, notes


def score_responses(panels: list[Outcomes], studies: TableFile, survey: Case, city: float) -> Iterator[pd.DataFrame]:
    """`survey` is the 2014 MORG, and `city` that model's own-wage elasticity."""
    *restaurants, teens = panels
    for own in restaurants:
        forecasts, standings = own_wage_forecasts(studies, own.panel["year"].min(), "restaurants_retail")
        yield from own.score("own_wage", "restaurant_jobs", forecasts | {"city": [city]}, standings | {"city": CITY})

    # The panel has no teenagers' pay, so each own-wage elasticity needs a forecast of that too.
    ends = teens.panel.sort_values("year").groupby("state")["minimum_wage"].agg(["first", "last"])
    rises = np.log(ends["last"] / ends["first"])
    rise = rises[rises > 0].mean()
    pay = teen_pay(survey, rise)
    forecasts, standings = own_wage_forecasts(studies, teens.panel["year"].min(), "teens")
    text = (
        f" It is multiplied by {pay:.2f}: the elasticity of pay at ages 16-19 to the panel's mean rise, "
        f"{np.expm1(rise):.0%}, in {SURVEY}, which is later than the outcome. The jobs are of ages 14-18."
    )
    forecasts = {name: [pay * value for value in own] for name, own in (forecasts | {"city": [city]}).items()}
    standings = {
        name: own._replace(population=own.population + text) for name, own in (standings | {"city": CITY}).items()
    }
    yield from teens.score("jobs", "teen_jobs", forecasts, standings)

    payroll = [row[-1] for row in restaurant_payroll(survey)]
    standing = Standing(
        "partly",
        "No parameter comes from the QCEW, but the state panel starts before the survey.",
        f"Restaurant payroll at fixed hours in {SURVEY}, for $10.10 (the range reaches to $12). "
        "The outcome is weekly pay in all states, after rises of all sizes; by county, in fast food alone.",
    )
    for own in restaurants:
        later = own.panel["year"].min() > survey.workforce.survey["year"].max()
        known = standing._replace(out_of_sample="yes", shared_data="None.") if later else standing
        yield from own.score("pay", "restaurant_pay", {"impact": payroll}, {"impact": known})


def own_wage_forecasts(file: TableFile, start: int, kind: str) -> tuple[dict[str, list[float]], dict[str, Standing]]:
    """The published US studies' median and range: of all, and of those that came out before the year `start`."""
    columns = [Column("study_id", "text"), Column("country", "text")]
    listed = read_table(file, [*columns, *(Column(name, "integer") for name in ("year", "published", kind))]).frame
    listed = listed[(listed["country"].str.upper() == "US") & (listed["published"] > 0)]
    earlier, since = listed[listed["year"] < start], listed[listed["year"] >= start]
    forecasts, workers = {"impact": read_studies(file, StudyChoice())[1]}, kind.replace("_", " or ")
    population = "The median study, of all kinds of workers, not only the outcome's."
    shared = (
        f"{len(since)} of its {len(listed)} studies came out in {start} or later and may cover the same years; "
        f"{since[kind].sum()} of those are of {workers}."
    )
    standings = {"impact": Standing("no" if len(since) else "yes", shared, population)}
    if len(earlier) >= FEWEST_STUDIES:
        forecasts["impact_earlier"] = read_studies(file, StudyChoice(ids=tuple(earlier["study_id"])))[1]
        shared = f"None: only the {len(earlier)} studies that came out before {start}."
        standings["impact_earlier"] = Standing("yes", shared, population)
    return forecasts, standings


def teen_pay(survey: Case, rise: float) -> float:
    """The elasticity of teenagers' pay to an overnight log `rise` in every state's minimum."""
    if "age" not in survey.workforce.survey:
        raise InputError("audit.track_record.morg_2014 has no ages, which the test of teenagers needs. Add `age`.")
    schedule = survey.place(Proposal(steps={date(2014, 12, 1): 1})).schedule
    schedule = replace(schedule, proposal=schedule.law * np.exp(rise))
    teens = assess(survey.workforce, schedule, Parameters(wage_growth=0), bounds=False).workers().query("age < 20")
    return float(np.average(np.log(teens["w2"] / teens["w1"]), weights=teens["jobs"]) / rise)

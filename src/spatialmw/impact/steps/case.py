"""The workers, places and law against which any proposal is set."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from spatialmw.data.law import Law, match_localities
from spatialmw.errors import InputError, list_some
from spatialmw.impact.model.assess import Impact, Schedule, assess
from spatialmw.impact.model.wages import ELIGIBLE_ABOVE, ROUNDING, interview_dates
from spatialmw.impact.model.workforce import Commutes, Workforce, build_workforce
from spatialmw.impact.readers.evidence import read_studies
from spatialmw.impact.readers.survey import read_local_wages, read_survey
from spatialmw.impact.settings import CurrentLaw, Parameters, Proposal, Question, Sources, StudyChoice
from spatialmw.impact.steps.where import named_states, select
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats, Mask

GIVEN = "given"


@dataclass(frozen=True)
class Placed:
    """A proposal among the locations."""

    schedule: Schedule
    place: str
    basis: list[str]  # of the covered workplaces' law, by date
    notes: list[Note]


@dataclass(frozen=True)
class Case:
    workforce: Workforce
    law: Law
    current_law: tuple[CurrentLaw, ...]
    parameters: Parameters
    has_flows: bool
    studies: int | None  # how many the job elasticity was read from
    notes: list[Note]

    def assess(self, proposal: Proposal, parameters: Parameters | None = None, bounds: bool = True) -> Impact:
        return assess(self.workforce, self.place(proposal).schedule, parameters or self.parameters, bounds)

    def place(self, proposal: Proposal, key: str = "proposal") -> Placed:
        locations, levels = self.workforce.locations, proposal.levels()
        covered, name, notes = select(locations, proposal.where, f"{key}.where")
        dates = np.array(sorted({*levels, *(proposal.tipped_steps or ())}), "datetime64[D]")
        self.workforce.require_after_survey(dates)
        counted = covered & (self.workforce.pool >= 0)
        states = locations["state_name"][counted].unique()
        if proposal.where is None:
            name = list_some(states) if len(states) <= 3 else name
        elif len(states) and (unseen := set(locations["state_name"][covered]) - set(states)):
            notes.append(Note("warning", f"{key}.where: the flows have no jobs in {list_some(sorted(unseen))}."))
        law, tipped_law, basis, doubts = self._law_on(dates, counted)
        if proposal.tipped_steps:
            if "tipped" not in self.workforce.survey:
                raise InputError(f"{key}.tipped_steps: the survey does not tell who is tipped. Add a `tipped` column.")
            if unknown := sorted(set(locations["state"][counted & np.isnan(tipped_law).any(axis=0)])):
                raise InputError(
                    f"{key}.tipped_steps: no list has a tipped minimum for state {list_some(unknown)} on those dates. "
                    "Add a `tipped` column to state_minimum_wage."
                )
            notes.append(
                Note("assumed", "Tipped workers keep their tips. Those with no stated rate get the cash minimum.")
            )
        tipped = _in_force(proposal.tipped_steps or {}, dates)
        schedule = Schedule(dates, covered, law, _in_force(levels, dates), np.nan_to_num(tipped_law), tipped)
        return Placed(schedule, name, basis, [*notes, *doubts])

    def _law_on(self, dates: np.ndarray, counted: Mask) -> tuple[Floats, Floats, list[str], list[Note]]:
        """The regular and tipped minimums by date and location; and, where `counted`, their basis and any doubts."""
        locations, working = self.workforce.locations, self.workforce.pool >= 0
        state, states = pd.factorize(locations["state"].where(working))
        listed = self.law.at(np.tile(states, len(dates)), np.repeat(dates, len(states)))
        basis, bases = pd.factorize(listed["basis"])
        law, tipped, basis = (
            np.reshape(column, (len(dates), -1))[:, state] for column in (listed["minimum"], listed["tipped"], basis)
        )
        localities, notes = self._localities(counted)
        ordinances = {key: np.zeros((len(dates), 1)) for key in localities}
        for step, day in enumerate(dates if localities else ()):
            for own in self.law.local_at(day).itertuples():
                if (key := (own.state, own.locality)) in localities:
                    ordinances[key][step] = own.minimum
        for key, rows in localities.items():
            law[:, rows] = np.maximum(law[:, rows], ordinances[key])
        federal = self.law.federal.rate("", dates.astype(int))[:, None]
        chosen = [select(locations, own.where, f"current_law[{i}].where") for i, own in enumerate(self.current_law)]
        # The narrowest entry wins. A state's rate repeals neither a city's nor the federal one.
        for known, (rows, _, more) in sorted(zip(self.current_law, chosen, strict=True), key=lambda x: -x[1][0].sum()):
            level, floor = _in_force(known.steps, dates), np.zeros(law.shape) + (federal if known.where else 0)
            for key, inside in localities.items():
                if (rows & ~inside).any():
                    floor[:, inside] = np.maximum(floor[:, inside], ordinances[key])
            given = rows & (level > 0)
            law = np.where(given, np.maximum(level, floor), law)
            basis, notes = np.where(given & (level >= floor), len(bases), basis), notes + more
        relied_on = (basis < len(bases)) & counted
        local = [key for key, rows in localities.items() if relied_on[:, rows].any()]
        if relied_on.any():
            notes += self.law.warnings(
                states[np.unique(state[relied_on.any(axis=0)])], dates[relied_on.any(axis=1)], local
            )
        names = [", ".join([*bases, GIVEN][code] for code in np.unique(own[counted])) for own in basis]
        return law, tipped, names, notes

    def _localities(self, counted: Mask) -> tuple[dict[tuple[str, str], Mask], list[Note]]:
        """The locations under each local minimum."""
        locations, listed = self.workforce.locations, self.law.localities
        if listed.empty:
            return {}, [Note("assumed", "No city or county has a minimum of its own, but for any in `current_law`.")]
        kinds = [kind for kind in ("place", "subdivision", "county") if kind in locations]
        named = [locations[[kind, f"{kind}_name"]].set_axis(["id", "name"], axis=1) for kind in kinds]
        matches = match_localities(listed, pd.concat(named).dropna().drop_duplicates("id")) if named else {}
        here = listed[listed["state"].isin(locations["state"][counted])]
        notes = []
        if lost := [name for state, name in here.itertuples(index=False) if (state, name) not in matches]:
            text = f"The local minimums of {list_some(lost, 4)} match no location and are left out. See `current_law`."
            notes.append(Note("warning", text, len(lost), "localities"))
        return {key: locations[kinds].isin(ids).any(axis=1).to_numpy() for key, ids in matches.items()}, notes


def _in_force(steps: Mapping[date, float], dates: np.ndarray) -> Floats:
    """[date, 1]; zero before the first step."""
    return np.append(0.0, list(steps.values()))[
        np.searchsorted(np.array(list(steps), dates.dtype), dates, "right"), None
    ]


def build_case(
    sources: Sources,
    question: Question,
    locations: pd.DataFrame | None = None,
    commutes: Commutes | None = None,
    earlier: Iterable[Note] = (),
) -> Case:
    survey, notes = read_survey(sources.workers)
    notes = [*earlier, *notes]
    law = Law.read(sources.state_minimum_wage, sources.federal_minimum_wage, sources.local_minimum_wage)
    if locations is None or commutes is None:
        locations = named_states(pd.DataFrame({"state": sorted(survey["state"].unique())}))
        locations = locations.assign(id=locations["state"], name=locations["state_name"])
        asked = [select(locations, own.where, f"{name}.where")[0] for name, own in question.named.items()]
        locations = locations[np.any(asked, axis=0) | locations["state"].isin(law.state.places)].reset_index(drop=True)
        states, each = locations["state"], np.arange(len(locations))
        flows = Commutes(each, each, 0 * each, survey.groupby("state")["weight"].sum()[states].to_numpy())
        notes.append(Note("assumed", "Without flows, everyone works in the state where they live."))
    else:
        locations, flows = named_states(locations), commutes
        states = locations["state"][np.bincount(flows.work, flows.workers, len(locations)) > 0].unique()
    if (elsewhere := ~survey["state"].isin(states)).any():
        notes.append(Note("dropped", "Surveyed workers of states outside the study.", int(elsewhere.sum()), "rows"))
    survey = survey[~elsewhere].reset_index(drop=True)
    survey["minimum"], doubts = _minimums_then(survey, law)

    local_wages = None
    if sources.acs and sources.pumas:
        if "county" not in locations:
            raise InputError("`acs` sets wages by county, and the locations have none. Add a `county` column.")
        local_wages, more = read_local_wages(sources.acs, sources.pumas)
        notes += more
    workforce = build_workforce(survey, locations, flows, local_wages)
    parameters, studies = _with_studies(sources, question)
    notes += [*law.notes, *doubts, *_survey_notes(survey, parameters, commutes is not None)]
    return Case(workforce, law, question.current_law, parameters, commutes is not None, studies, notes)


def _minimums_then(survey: pd.DataFrame, law: Law) -> tuple[Floats, list[Note]]:
    if survey.empty:
        return np.zeros(0), []
    dates = interview_dates(survey)
    minimum = law.at(survey["state"], dates)["minimum"].to_numpy()
    return minimum, law.warnings(survey["state"].unique(), dates)


def _with_studies(sources: Sources, question: Question) -> tuple[Parameters, int | None]:
    parameters = question.parameters
    if sources.studies is None:
        if question.studies:
            raise InputError("`studies` chooses among the rows of a file. Name it, as `studies` beside `workers`.")
        return parameters, None
    if (parameters.job_elasticity, parameters.job_elasticity_range) != (
        Parameters().job_elasticity,
        Parameters().job_elasticity_range,
    ):
        raise InputError("The job elasticity is given twice. Remove parameters.job_elasticity or the file of studies.")
    count, (median, *ends) = read_studies(sources.studies, question.studies or StudyChoice())
    return parameters.replace(job_elasticity=median, job_elasticity_range=ends), count


def _survey_notes(survey: pd.DataFrame, parameters: Parameters, has_flows: bool) -> list[Note]:
    known = survey.reindex(columns=["hours", "month"]) > 0
    outside = survey["wage"] <= ELIGIBLE_ABOVE * survey["minimum"] + ROUNDING
    counted = [
        (~known["hours"], "imputed", f"Unknown hours are taken as {parameters.weekly_hours:g} a week."),
        (~known["month"], "imputed", "An unknown month of interview is taken as July."),
        (
            outside,
            "assumed",
            f"Those paid {ELIGIBLE_ABOVE:.0%} of the minimum or less are outside the regular minimum.",
        ),
    ]
    notes = [Note(kind, text, int(rows.sum()), "rows") for rows, kind, text in counted if rows.any()]  # type: ignore[arg-type]
    if has_flows and not known["hours"].any():
        text = "The survey has no hours, so workers are ranked by hourly wage. That overstates how much places differ."
        notes.append(Note("warning", text))
    return notes

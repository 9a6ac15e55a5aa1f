"""Every test, from the files."""

from dataclasses import replace

import pandas as pd

from spatialmw.audit.settings import TrackRecord
from spatialmw.audit.steps.record.commutes import model_elasticity, score_flows
from spatialmw.audit.steps.record.responses import read_outcomes, score_responses
from spatialmw.audit.steps.record.wages import past_growth, score_shares, score_tenth
from spatialmw.border.settings import BorderInputs
from spatialmw.city.readers.flows import read_own_flows
from spatialmw.city.settings.parameters import POOLED_YEARS
from spatialmw.impact.steps.published import ComparisonSettings
from spatialmw.notes import Note


def track_record(files: TrackRecord) -> tuple[pd.DataFrame, dict[str, list[Note]]]:
    """The rows of track_record.csv, and the notes on each source. Paths are taken as they stand."""
    states, federal = files.state_minimum_wage, files.federal_minimum_wage
    panels, notes = read_outcomes(files, BorderInputs(state_minimum_wage=states, federal_minimum_wage=federal))
    surveys = ComparisonSettings(state_minimum_wage=states, federal_minimum_wage=(federal,))
    morg, cps = surveys.case(files.morg_2014), surveys.case(files.cps_2022, files.cps_2023)

    growth = past_growth(cps.workforce.survey)
    shares, on_shares = score_shares(cps, files.later_shares, growth)
    tenth, on_tenth = score_tenth(cps, files.percentiles, growth)
    text = f"Wages grow by {growth:.1%} a year, as between the two surveys. The later minimum wages are taken as known."

    years = sorted(files.utah.years)
    pooled = {year - back for year in years[:-1] for back in range(POOLED_YEARS)}
    utah = read_own_flows(files.utah.model_copy(update={"years": tuple(sorted({*pooled, *years}))}))
    towns = utah.locations[["id", "name", "lat", "lon"]]
    city, on_city = model_elasticity(utah.flows[utah.flows["year"] == years[0]], towns)

    tests = [*score_responses(panels, files.studies, morg, city), shares, tenth, *score_flows(utah.flows, towns, years)]
    notes |= {
        # Only ratios are taken from it, so its missing months call for no warning.
        "2014 survey": [replace(note, kind="assumed") if "12 months" in note.text else note for note in morg.notes],
        "low pay": [Note("assumed", text), *cps.notes, *on_shares, *on_tenth],
        "Utah": [*utah.notes, *on_city],
    }
    return pd.concat(tests, ignore_index=True), notes

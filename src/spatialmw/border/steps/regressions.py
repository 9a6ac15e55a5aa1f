"""Every regression that a sample allows, in one tidy table."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

import pandas as pd
from tqdm import tqdm

from spatialmw.border.model.designs import SHARES, TABLES, WITHIN, Design
from spatialmw.border.model.estimate import COLUMNS, fit_design
from spatialmw.border.model.events import event_study
from spatialmw.border.model.panel import prepare
from spatialmw.border.steps.panel import BorderSample
from spatialmw.errors import ConvergenceError
from spatialmw.notes import Note

EVENTS, BANDS = "events", "bands"  # in `table`, beside the paper's numbers
KEYS = ["table", "column", "term"]


def estimate_all(sample: BorderSample, poisson: bool) -> tuple[pd.DataFrame, list[Note]]:
    """Each fit's `tidy()`, with its table, its column and its design."""
    if sample.panel["year"].nunique() < 2 or not prepare(sample.panel)["crosses"].any():
        lack = "has one year" if sample.panel["year"].nunique() == 1 else "keeps no county pair that crosses a border"
        text = f"A sample that {lack} identifies no elasticity: every design compares a pair with itself over time."
        return pd.DataFrame(columns=[*KEYS, "estimate", "observations"]), [Note("warning", text)]
    controls, fits, notes = sample.facts["controls"], [], []
    for table, column, design, panel in tqdm(list(_plan(sample, poisson)), "Regressions", delay=5, mininterval=5):
        try:
            fit = fit_design(design.rows(panel), design, design.terms, controls)
        except ConvergenceError as error:
            notes.append(Note("warning", f"Table {table}, column {column} has no result. {error}"))
        else:
            fits.append(fit.tidy().assign(table=table, column=column, **asdict(design)))
    if sample.facts["own_state_flows"]:
        events = event_study(sample.panel, sample.wages, controls)
        fits.append(events.tidy().assign(table=EVENTS, column="(1)", **asdict(WITHIN)))
    else:
        text = (
            "Without main files there are no flows within a state, so the same-residence and same-workplace designs, "
            "the event study and the low-wage shares are left out."
        )
        notes.append(Note("assumed", text))
    estimates = pd.concat(fits, ignore_index=True)
    estimates["controls"] &= bool(controls)
    return estimates[[*KEYS, *estimates.columns.drop(KEYS)]], notes


def _plan(sample: BorderSample, poisson: bool) -> Iterator[tuple[str, str, Design, pd.DataFrame]]:
    panel, complete = prepare(sample.panel), sample.facts["own_state_flows"]
    for table, columns in TABLES.items():
        for column, design in columns.items():
            possible = complete or not (design.needs_own_state or design.outcome in SHARES)
            if possible and (poisson or not design.poisson):
                yield table, column, design, panel
    main, *others = sample.facts["bands"]
    for band in [main, *others] if others else []:
        rows = panel if band == main else prepare(sample.other_bands[sample.other_bands["band"] == band])
        yield BANDS, band, WITHIN if complete else Design(), rows


def read_estimates(folder: Path) -> pd.DataFrame:
    text = dict.fromkeys([*KEYS, "reason", "dropped"], str)
    estimates = pd.read_csv(folder / "estimates.csv", dtype=text).drop(columns="data", errors="ignore")
    # A file without the jackknife, or without any estimate, still has every column that a report reads.
    return estimates.reindex(columns=list(dict.fromkeys([*estimates, *COLUMNS, "jackknife_pretrend_p_value"])))
